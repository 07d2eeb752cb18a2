"""A layout's parts as Webots nodes."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Point, Pose, Vector
from darwinop.world import outlines
from darwinop.world.parts import MOVER_HEIGHT, MOVER_RADIUS, Mover, Obstacle
from darwinop.world.surfaces import Painted, solid_fields
from darwinop.world.vrml import Node, appearance

TAPE_HEIGHT = 0.001
_SHELL = 0.006


def box(name: str, centre: Vector, size: Vector, colour: Vector, yaw: float = 0.0) -> Node:
    """A box that stands still. `centre` and `size` are in m, `yaw` in rad."""
    turn = {"rotation": (0, 0, 1, yaw)} if yaw else {}
    return Node("BoxObstacle", translation=centre, **turn, name=name, colour=colour, size=size)


def cylinder(name: str, place: Point, radius: float, height: float, colour: Vector) -> Node:
    """An upright cylinder that stands on the floor at `place`; lengths in m."""
    centre = (*place, height / 2)
    return Node("CylinderObstacle", translation=centre, name=name, colour=colour, radius=radius, height=height)


def obstacle(part: Obstacle) -> Node:
    """The node of an entry of a layout's `obstacles`."""
    node = _standing(part)
    x, y, z = node.fields["translation"]
    node.fields["translation"] = x, y, z + part.elevation
    return node if part.shape == "polygon" else painted(node, part)


def painted(node: Node, part: Painted) -> Node:
    """A box's, a cylinder's or a dome's node with that surface.

    Webots lays a texture once over each face, so a box shows the true scale only on its largest.
    """
    if "size" in node.fields:
        length, width, height = node.fields["size"]
        extent = (length, width) if height < min(length, width) else (max(length, width), height)
    else:
        extent = math.tau * node.fields["radius"], node.fields.get("height", math.pi * node.fields["radius"])
    return Node(node.kind, **node.fields | solid_fields(part, extent))


def _standing(part: Obstacle) -> Node:
    name, yaw = " ".join(part.name.split()) or part.shape, math.radians(part.heading_deg)
    if part.shape == "box":
        return box(name, (*part.position, part.size[2] / 2), part.size, part.colour, yaw)
    if part.shape == "cylinder":
        return cylinder(name, part.position, part.radius, part.height, part.colour)
    if part.shape == "dome":
        return Node("DomeObstacle", translation=(*part.position, 0), name=name, colour=part.colour, radius=part.radius)
    corners = outlines.anticlockwise(np.array(part.points, float))
    look = solid_fields(part, (2 * part.reach,) * 2)
    scale = Node("TextureTransform", scale=look.get("repeats"))
    maps = {"baseColorMap": look["texture"], "textureTransform": scale} if "texture" in look else {}
    return Node(
        "Solid",
        translation=(*part.position, 0),
        rotation=(0, 0, 1, yaw),
        name=name,
        children=[Node("Shape", appearance=appearance(part.colour, **maps), geometry=_prism(corners, part.height))],
        boundingObject=_shell(corners, part.height),
    )


def _prism(corners: Array, height: float) -> Node:
    count = len(corners)
    sides = [(i, (i + 1) % count, (i + 1) % count + count, i + count, -1) for i in range(count)]
    top = [(a + count, b + count, c + count, -1) for a, b, c in outlines.triangles(corners)]
    points = [(x, y, z) for z in (0, height) for x, y in corners]
    return Node("IndexedFaceSet", coord=Node("Coordinate", point=points), coordIndex=[*sides, *top])


def _shell(corners: Array, height: float) -> Node:
    """Thin boxes inside the edges: they follow a concave outline, and collide more steadily than a mesh."""
    panels = []
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        (x, y), (dx, dy) = (start + end) / 2, end - start
        edge = Pose(x, y, math.atan2(dy, dx))
        panel = Node("Box", size=(math.dist(start, end), _SHELL, height))
        centre = (*edge.to_parent((0, _SHELL / 2)), height / 2)
        panels.append(Node("Pose", translation=centre, rotation=(0, 0, 1, edge.yaw), children=[panel]))
    return Node("Group", children=panels)


def mover(part: Mover) -> Node:
    """The node of an entry of a layout's `movers`."""
    size = (
        {}
        if (part.radius, part.height) == (MOVER_RADIUS, MOVER_HEIGHT)
        else {"radius": part.radius, "height": part.height}
    )
    return Node(
        "RoundMover" if size else "Mover",
        translation=(*part.position, part.height / 2 if size else 0),
        rotation=(0, 0, 1, math.atan2(part.velocity[1], part.velocity[0])),
        name="mover",
        colour=part.colour,
        velocity=part.velocity,
        reverseEvery=part.reverse_every,
        **size,
    )


def tape(
    name: str, points: ArrayLike, width: float, colour: Vector, gaps: Sequence[Point] = (), layer: int = 0
) -> Node:
    """A strip along `points` with mitred corners. Where tapes overlap, the higher `layer` shows."""
    line = np.asarray(points, float)
    along = outlines.stations(line)
    cuts = np.unique(np.round([end for gap in gaps for end in gap if np.abs(along - end).min() > 1e-4], 4))
    along = np.sort(np.concatenate([along, cuts]))
    line = outlines.points_at(line, along)
    ahead = np.diff(line, axis=0) / np.diff(along)[:, None]
    before, after = np.vstack([ahead[:1], ahead]), np.vstack([ahead, ahead[-1:]])
    # The mitre is (before + after) / (1 + cos turn), held short where the line doubles back.
    mitre = (before + after) / np.maximum(1 + (before * after).sum(axis=1, keepdims=True), 0.3)
    left = mitre[:, ::-1] * (-width / 2, width / 2)
    middles, painted = (along[:-1] + along[1:]) / 2, np.ones(len(ahead), bool)
    for start, end in gaps:
        painted &= (middles < start) | (middles > end)
    origin = line[0]
    return Node(
        "Tape",
        translation=(*origin, TAPE_HEIGHT * (1 + layer / 4)),
        name=name,
        colour=colour,
        edges=[(*edge, 0) for edge in np.stack([line + left, line - left], axis=1).reshape(-1, 2) - origin],
        faces=[(i, i + 1, i + 2, -1, i + 1, i + 3, i + 2, -1) for i in 2 * np.flatnonzero(painted)],
    )
