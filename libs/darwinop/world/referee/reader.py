"""Reads the scene from the live world, so that whatever was changed in the GUI is what gets judged."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Array, Point, Vector
from darwinop.world.outlines import rectangle
from darwinop.world.parts import MOVER_RADIUS
from darwinop.world.props import BALL, FLOOR, FORMER_NAMES, KEEPER_DEPTH, KEEPER_WIDTH, MARKER_SIDE
from darwinop.world.referee.keepers import GoalLine, Reaction, UnevenPatrol, even_patrol
from darwinop.world.referee.scene import GREY, Path, Prop, Scene, Shuttle, Tape, TimedForce, Waypoint
from darwinop.world.robot_proto import DRAWN_NAME

_UNKNOWN_RADIUS = 0.05
# Webots' own PROTOs, with the field that gives a ground's size.
_STOCK_GROUNDS = {
    "Floor": "size",
    "RectangleArena": "floorSize",
    **dict.fromkeys(("CircleArena", "RobocupSoccerField", "RobotstadiumSoccerField"), ""),
}
_STOCK_BALLS = ("Ball", "SoccerBall", "FifaSoccerBall", "RobocupSoccerBall", "PingPongBall")
_ROLES = {
    "Mover": "mover",
    "RoundMover": "mover",
    "Keeper": "keeper",
    "BlockKeeper": "keeper",
    **dict.fromkeys((BALL, *_STOCK_BALLS), "ball"),
}
_UNKNOWN_GROUND_SIZE, _TURF_HEIGHT = (10.0, 10.0), 0.01  # m


@dataclass
class Driven:
    """A mover or the keeper; `column` is its name in the trace."""

    column: str
    path: Path
    translation: Any
    height: float


@dataclass
class World:
    """The scene, and Webots' handles on what must be watched or moved."""

    scene: Scene
    robot: Any
    floor: Any = None
    mats: list[tuple[Prop, Any]] = field(default_factory=list)
    stock_grounds: list[tuple[Any, float]] = field(default_factory=list)  # each with the height of its surface, m
    ball: Any = None
    solids: list[tuple[Prop, Any]] = field(default_factory=list)
    driven: list[Driven] = field(default_factory=list)


def read_world(supervisor: Any) -> World:
    """The scene that a Webots Supervisor sees. Raises InputError if the referee cannot judge it."""
    own = supervisor.getSelf()
    if own.getTypeName() != "Referee":
        raise InputError('the controller "referee" runs only in a Referee node, which names the task')
    scene = Scene(own.getField("task").getSFString().strip().lower(), own.getField("timeLimit").getSFFloat())
    world = World(scene, supervisor.getFromDef("ROBOT"))
    if world.robot is None or world.robot.getField("customData") is None:
        raise scene.lacks("a robot with DEF ROBOT")
    scene.conditions = "real" if world.robot.getTypeName() == DRAWN_NAME else "clean"
    judged = {own.getId(), world.robot.getId()}
    for node in _items(supervisor.getRoot().getField("children")):
        if node.getId() not in judged:
            _read_node(world, node)
    if world.floor is None and not world.stock_grounds:
        raise scene.lacks("a Floor")
    # The keeper's patrol depends on the posts, which may come after it.
    for prop, node in world.solids:
        if prop.kind in ("mover", "keeper"):
            number = 1 + sum(driven.column.startswith(prop.kind) for driven in world.driven)
            column = "keeper" if (prop.kind, number) == ("keeper", 1) else f"{prop.kind}{number}"
            path = _keeper_path(scene, prop, node) if prop.kind == "keeper" else _shuttle(prop, node)
            translation = node.getField("translation")
            if math.dist(translation.getSFVec3f(), node.getPosition()) > 1e-4:
                raise InputError(f'the referee cannot move "{prop.name}" inside a Pose; put it at the top level')
            world.driven.append(Driven(column, path, translation, node.getPosition()[2]))
    scene.waypoints.sort(key=lambda waypoint: waypoint.start_s)
    return world


def _items(nodes: Any) -> list[Any]:
    return [nodes.getMFNode(index) for index in range(nodes.getCount())]


def _number(node: Any, name: str) -> float:
    return node.getField(name).getSFFloat()


def _colour(node: Any) -> Vector:
    """A picture's mean if the node has one. The PROTOs of an earlier release lack that field."""
    mean = node.getField("meanColour")
    return mean.getMFColor(0) if mean and mean.getCount() else node.getField("colour").getSFColor()


def _place(node: Any) -> Point:
    x, y, _ = node.getPosition()
    return x, y


def _on_floor(node: Any, points: Any) -> Array:
    """Points (n, 2) or (n, 3) of the node's own frame, seen from above in the world's."""
    local = np.asarray(points, float)
    return local @ np.reshape(node.getOrientation(), (3, 3))[:2, : local.shape[1]].T + _place(node)


def _vectors(values: Any) -> Array:
    return np.array([values.getMFVec3f(index) for index in range(values.getCount())]).reshape(-1, 3)


def _read_node(world: World, node: Any) -> None:
    kind, scene = node.getTypeName(), world.scene
    if kind in FORMER_NAMES and node.getField("colour"):  # Webots' own namesakes have no such field
        kind = FORMER_NAMES[kind]
    if kind in _STOCK_GROUNDS:
        turf = kind == "RobocupSoccerField" and node.getField("turfPhysics").getSFBool()
        world.stock_grounds.append((node, node.getPosition()[2] + _TURF_HEIGHT * turf))
        size = node.getField(_STOCK_GROUNDS[kind]).getSFVec2f() if _STOCK_GROUNDS[kind] else _UNKNOWN_GROUND_SIZE
        scene.floor = scene.floor or {"centre": list(_place(node)), "size": list(size), "colour": list(GREY)}
        # Its walls and goals are obstacles like any other.
        world.solids.append((_prop(node, kind), node))
    elif kind == FLOOR:
        world.floor = node
        size, colour = node.getField("size").getSFVec2f(), _colour(node)
        scene.floor = {"centre": list(_place(node)), "size": list(size), "colour": list(colour)}
    elif kind == "Mat":
        scene.mats.append(Prop("marking", "mat", _place(node), colour=_colour(node), **_form(node, node, "Box")))
        world.mats.append((scene.mats[-1], node))
    elif kind == "Marker":
        outline, colour = _on_floor(node, rectangle(MARKER_SIDE, MARKER_SIDE)), node.getField("colour").getSFColor()
        scene.mats.append(Prop("marking", "marker", _place(node), outline=outline, colour=colour))
    elif kind == "Tape":
        scene.tapes.append(_tape(node))
    elif kind == "Waypoint":
        scene.waypoints.append(Waypoint(_place(node), _number(node, "from")))
    elif kind == "Push":
        start = _number(node, "at")
        scene.pushes.append(TimedForce(start, start + _number(node, "duration"), node.getField("force").getSFVec3f()))
    elif kind in ("Group", "Pose"):
        for child in _items(node.getField("children")):
            _read_node(world, child)
    elif node.getBaseTypeName() in ("Solid", "Robot"):
        prop = _prop(node, kind)
        scene.props.append(prop)
        world.solids.append((prop, node))
        if prop.kind == "ball" and world.ball is None:
            world.ball = node


def _tape(node: Any) -> Tape:
    name, faces = node.getField("name").getSFString(), node.getField("faces")
    edges = _on_floor(node, _vectors(node.getField("edges")))
    if len(edges) < 4 or len(edges) % 2:
        raise InputError(f'the Tape "{name}" needs two or more pairs of edge points, but has {len(edges)} points')
    # Each piece is two triangles, eight indices, and begins with its own left edge point.
    firsts = [faces.getMFInt32(index) for index in range(0, faces.getCount(), 8)]
    painted = np.isin(np.arange(0, len(edges) - 2, 2), firsts)
    return Tape(name, edges[0::2], edges[1::2], painted, node.getField("colour").getSFColor())


def _prop(node: Any, kind: str) -> Prop:
    label = node.getField("name")
    name = label.getSFString() if label else kind
    role = _ROLES.get(kind, "obstacle")
    if kind == "Mover":
        form: dict[str, Any] = {"radius": MOVER_RADIUS}
    elif kind == "RoundMover":
        form = _form(node, node, "Cylinder")
    elif role == "keeper":
        form = {"outline": _on_floor(node, rectangle(KEEPER_DEPTH, _keeper_width(node)))}
    elif kind in ("BoxObstacle", "CylinderObstacle", "DomeObstacle", BALL):
        form = _form(node, node, kind.removesuffix("Obstacle"))
        form |= (
            {"velocity": tuple(rolling.getSFVec2f())} if kind == BALL and (rolling := node.getField("velocity")) else {}
        )
    elif role == "ball":
        # A stock ball without that field rests on the floor.
        radius = _number(node, "radius") if node.getField("radius") else node.getPosition()[2]
        return Prop(role, name, _place(node), radius=radius)
    else:
        return Prop(role, name, _place(node), **_foreign_form(node))
    return Prop(role, name, _place(node), colour=_colour(node), **form)


def _form(node: Any, geometry: Any, kind: str) -> dict[str, Any]:
    if kind == "Box":
        length, width, height = geometry.getField("size").getSFVec3f()
        return {"outline": _on_floor(node, rectangle(length, width)), "underside": node.getPosition()[2] - height / 2}
    if kind == "Cylinder":
        middle, half = node.getPosition()[2], _number(geometry, "height") / 2
        return {"radius": _number(geometry, "radius"), "height": middle + half, "underside": middle - half}
    if kind in ("Dome", BALL, "Sphere", "Capsule"):
        return {"radius": (radius := _number(geometry, "radius")), "underside": node.getPosition()[2] - radius}
    coordinates = geometry.getField("coord").getSFNode() if kind == "IndexedFaceSet" else None
    if coordinates and len(points := _vectors(coordinates.getField("point"))):
        lowest = points[:, 2].min()
        return {
            "outline": _on_floor(node, points[points[:, 2] < lowest + 1e-6]),
            "underside": node.getPosition()[2] + lowest,
        }
    return {"radius": _UNKNOWN_RADIUS}


def _foreign_form(node: Any) -> dict[str, Any]:
    """For the plan only: a plain Solid is drawn as its first Shape, and anything else as a dot."""
    for child in _items(node.getField("children")) if node.getTypeName() == "Solid" else []:
        if child.getTypeName() == "Shape" and (geometry := child.getField("geometry").getSFNode()):
            surface = child.getField("appearance").getSFNode()
            tinted = surface and surface.getTypeName() == "PBRAppearance"
            colour = surface.getField("baseColor").getSFColor() if tinted else GREY
            return _form(node, geometry, geometry.getTypeName()) | {"colour": colour}
    return {"radius": _UNKNOWN_RADIUS}


def _shuttle(prop: Prop, node: Any) -> Shuttle:
    x, y = node.getField("velocity").getSFVec2f()
    return Shuttle(prop.centre, (x, y), _number(node, "reverseEvery"))


def _keeper_path(scene: Scene, keeper: Prop, node: Any) -> Path:
    """From where it stands, along the line of the posts, never further than until an arm reaches one."""
    speed = _number(node, "speed")
    if not speed:
        return Shuttle(keeper.centre, (0, 0), 0)
    right, left = scene.post("right"), scene.post("left")
    span = math.dist(right.centre, left.centre)
    along = np.subtract(left.centre, right.centre) / span
    line = GoalLine(np.array(right.centre), along, span, keeper.centre, right.radius + _keeper_width(node) / 2)
    if _is_set(node, "reacts"):
        return Reaction(line, speed)
    return UnevenPatrol(line, speed) if _is_set(node, "uneven") and np.ptp(line.limits) else even_patrol(line, speed)


def _keeper_width(node: Any) -> float:
    return node.getField("size").getSFVec3f()[1] if node.getTypeName() == "BlockKeeper" else KEEPER_WIDTH


def _is_set(node: Any, name: str) -> bool:
    """The PROTOs in a run folder of an earlier release lack some fields."""
    return bool(node.getField(name) and node.getField(name).getSFBool())
