"""The PROTOs of everything in a world but the robot. One field feeds both what is drawn and what collides."""

import math
from typing import Any

from darwinop.core.registry import default_task
from darwinop.world.parts import MOVER_HEIGHT, MOVER_RADIUS
from darwinop.world.vrml import Is, Node, appearance, proto_text

KEEPER_DEPTH, KEEPER_WIDTH, KEEPER_HEIGHT = 0.1, 0.24, 0.36  # m; the last is to the shoulders
MARKER_SIDE = 0.1  # m
MAT_THICKNESS = 0.06  # m, most of which is below the floor
BALL_RADIUS, BALL_MASS = 0.0335, 0.058
BALL_DECELERATION = 0.295
"""m/s²: a ball rolling at 1 m/s stops in 1.7 m."""
FLOOR, BALL = "TaskFloor", "TaskBall"
"""Webots has a Floor and a Ball of its own, and uses only one PROTO of a name."""
FORMER_NAMES = {"Floor": FLOOR, "Ball": BALL}
"""Worlds of release 0.1 use these, so they are shipped too."""

_Field = tuple[str, str, Any, str]
_DARK, _LIGHT = (0.08, 0.08, 0.08), (0.85, 0.85, 0.85)
_KEEPER_FIELDS: list[_Field] = [
    ("SFFloat", "speed", 0, "m/s, towards the left post at first"),
    ("SFBool", "uneven", False, "it turns, rests and slows down at random"),
    ("SFBool", "reacts", False, "it covers the ball's line, in place of patrolling"),
]
_MEAN_COLOUR: _Field = ("MFColor", "meanColour", [], "what the report draws in place of the colour, if anything")
_SURFACE_FIELDS: list[_Field] = [
    ("SFNode", "texture", None, "an ImageTexture, which the colour tints"),
    ("SFVec2f", "repeats", (1, 1), "of the texture on each face"),
    _MEAN_COLOUR,
]
_MOVER_FIELDS: list[_Field] = [
    ("SFVec2f", "velocity", (0.06, 0), "along the world's x and y, m/s"),
    ("SFFloat", "reverseEvery", 25, "s; 0 for never"),
]


def prop_texts() -> dict[str, str]:
    """Each PROTO's text by its name."""
    radius: _Field = ("SFFloat", "radius", 0.15, "m")
    box = Node("Box", size=Is("size"))
    cylinder = Node("Cylinder", radius=Is("radius"), height=Is("height"))
    sphere = Node("Sphere", radius=Is("radius"), subdivision=3)
    tape = Node("IndexedFaceSet", coord=Node("Coordinate", point=Is("edges")), coordIndex=Is("faces"))
    texts = {
        FLOOR: _floor(),
        "Mat": _mat(),
        "BoxObstacle": _solid(
            "BoxObstacle",
            "A box that stands still. Its origin is its centre.",
            [("SFVec3f", "size", (0.3, 0.3, 0.3), "m"), *_SURFACE_FIELDS],
            children=[_surfaced(box)],
            boundingObject=box,
        ),
        "CylinderObstacle": _solid(
            "CylinderObstacle",
            "An upright cylinder that stands still. Its origin is its centre.",
            [radius, ("SFFloat", "height", 0.3, "m"), *_SURFACE_FIELDS],
            children=[_surfaced(cylinder)],
            boundingObject=cylinder,
        ),
        "DomeObstacle": _solid(
            "DomeObstacle",
            "A sphere that stands still; at height 0 half of it shows.",
            [radius, *_SURFACE_FIELDS],
            children=[_surfaced(sphere)],
            boundingObject=sphere,
        ),
        BALL: _solid(
            BALL,
            "A ball, by default a tennis ball.",
            [
                ("SFFloat", "radius", BALL_RADIUS, "m"),
                ("SFFloat", "mass", BALL_MASS, "kg"),
                ("MFString", "texture", ["textures/plain.png"], "a grey picture, which the colour tints"),
                ("SFVec2f", "velocity", (0, 0), "at which the referee sets it rolling, m/s"),
                (
                    "SFFloat",
                    "deceleration",
                    BALL_DECELERATION,
                    "a note of what WorldInfo's rollingFriction gives, m/s^2",
                ),
            ],
            children=[Node("Shape", appearance=appearance(Is("colour"), baseColorMap=_picture()), geometry=sphere)],
            contactMaterial="ball",
            boundingObject=sphere,
            physics=Node("Physics", density=-1, mass=Is("mass")),
        ),
        "Tape": _solid(
            "Tape",
            "A flat strip on the floor. The referee knows it by its name, and judges by the points that draw it.",
            [
                (
                    "MFVec3f",
                    "edges",
                    [(0, 0.025, 0), (0, -0.025, 0), (1, 0.025, 0), (1, -0.025, 0)],
                    "left, right, ...",
                ),
                ("MFInt32", "faces", [0, 1, 2, -1, 1, 3, 2, -1], "two triangles for each painted piece"),
            ],
            children=[_shape(tape, castShadows=False)],
        ),
        "Mover": _mover(),
        "RoundMover": _solid(
            "RoundMover",
            "An upright cylinder of any size, which the referee moves as it does a Mover. Its origin is its centre.",
            [radius, ("SFFloat", "height", 0.09, "m"), *_MOVER_FIELDS],
            children=[_shape(cylinder)],
            boundingObject=cylinder,
        ),
        "Keeper": _keeper(),
        "BlockKeeper": _block_keeper(),
        "Marker": _marker(),
    }
    for former, name in FORMER_NAMES.items():
        note = f"# The name of {name} in worlds of release 0.1. Webots' own {former} cannot share a world with it."
        texts[former] = texts[name].replace(f"\nPROTO {name} ", f"{note}\n\nPROTO {former} ")
    return texts | _instructions()


def _shape(geometry: Node, colour: Any = Is("colour"), **fields: Any) -> Node:  # noqa: B008
    return Node("Shape", appearance=appearance(colour), geometry=geometry, **fields)


def _at(place: tuple[float, float, float], child: Node, **fields: Any) -> Node:
    return Node("Pose", translation=place, **fields, children=[child])


def _proto(name: str, summary: str, fields: list[_Field], root: Node) -> str:
    text = proto_text(name, summary, fields, root)
    for kind, key, *_ in fields:
        # Webots warns of a plain field that the body does not use; these are for the referee to read.
        if f"IS {key}" not in text:
            text = text.replace(f"field {kind} {key} ", f"unconnectedField {kind} {key} ")
    return text


def _solid(kind: str, summary: str, fields: list[_Field], **body: Any) -> str:
    placing: list[_Field] = [
        ("SFVec3f", "translation", (0, 0, 0), "m"),
        ("SFRotation", "rotation", (0, 0, 1, 0), "axis and angle"),
        ("SFString", "name", kind.removesuffix("Obstacle").removeprefix("Task").lower(), "unique in the world"),
    ]
    root = Node("Solid", **{key: Is(key) for _, key, *_ in placing}, **body)
    return _proto(kind, summary, [*placing, ("SFColor", "colour", (0.5, 0.5, 0.5), "red, green, blue"), *fields], root)


def _picture() -> Node:
    return Node("ImageTexture", url=Is("texture"))


def _textured(picture: Node | Is) -> Node:
    return appearance(
        Is("colour"), baseColorMap=picture, textureTransform=Node("TextureTransform", scale=Is("repeats"))
    )


def _surfaced(geometry: Node) -> Node:
    return Node("Shape", appearance=_textured(Is("texture")), geometry=geometry)


def _mat() -> str:
    box = Node("Box", size=Is("size"))
    fields: list[_Field] = [
        ("SFVec3f", "size", (1, 0.6, MAT_THICKNESS), "m"),
        ("MFString", "texture", ["textures/plain.png"], "a grey picture, which the colour tints"),
        ("SFVec2f", "repeats", (1, 0.6), "of the texture; equal to the size for its true scale"),
        _MEAN_COLOUR,
    ]
    summary = "A part of the floor: a box that is sunk into it, so that only its top shows. Its origin is its centre."
    shape = Node("Shape", appearance=_textured(_picture()), geometry=box, castShadows=False)
    return _solid("Mat", summary, fields, children=[shape], contactMaterial="floor", boundingObject=box)


def _floor() -> str:
    plane = Node("Plane", size=Is("size"))
    fields: list[_Field] = [
        ("SFVec2f", "size", (4, 4), "of what is drawn, m; it carries the robot beyond that too"),
        ("MFString", "texture", ["textures/plain.png"], "a grey picture, which the colour tints"),
        ("SFVec2f", "repeats", (4, 4), "of the texture; equal to the size for its true scale"),
        _MEAN_COLOUR,
    ]
    shape = Node("Shape", appearance=_textured(_picture()), geometry=plane, castShadows=False)
    return _solid(FLOOR, "A level floor.", fields, children=[shape], contactMaterial="floor", boundingObject=plane)


def _mover() -> str:
    def disc(radius: float, height: float) -> Node:
        return Node("Cylinder", radius=radius, height=height, subdivision=24)

    wheel = _shape(disc(0.02, 0.005), _DARK)
    parts = [
        _at((0, 0, 0.02), _shape(disc(0.034, 0.038))),
        _at((0, 0, 0.041), _shape(disc(MOVER_RADIUS, 0.004), _LIGHT)),
        _at((0.012, 0, 0.0465), _shape(Node("Box", size=(0.02, 0.034, 0.007)), _DARK)),
        _at((-0.016, 0, 0.0455), _shape(Node("Box", size=(0.014, 0.014, 0.005)))),
        *(_at((0, y, 0.02), wheel, rotation=(1, 0, 0, math.pi / 2)) for y in (-0.029, 0.029)),
        *(_at((x, 0, 0.024), _shape(Node("Box", size=(0.006, 0.014, 0.012)), _DARK)) for x in (-0.033, 0.033)),
    ]
    summary = "A small wheeled robot, the size of an e-puck. The referee moves it, and it never gives way."
    bounds = _at((0, 0, MOVER_HEIGHT / 2), disc(MOVER_RADIUS, MOVER_HEIGHT))
    return _solid("Mover", summary, _MOVER_FIELDS, children=parts, boundingObject=bounds)


def _keeper() -> str:
    own = Is("colour")
    blocks: list[tuple[tuple[float, float, float], tuple[float, float, float], Any]] = [
        ((0, 0, 0.29), (KEEPER_DEPTH, 0.14, 0.14), own),
        ((0, 0, 0.41), (0.08, 0.09, 0.09), own),
    ]
    for side in (-1, 1):
        blocks += [
            ((0, side * 0.05, 0.015), (KEEPER_DEPTH, 0.07, 0.03), own),
            ((0, side * 0.05, 0.075), (0.05, 0.05, 0.09), (0.55, 0.55, 0.57)),
            ((0, side * 0.05, 0.17), (0.06, 0.06, 0.1), own),
            ((0, side * (KEEPER_WIDTH / 2 - 0.022), 0.26), (0.04, 0.044, 0.19), (0.55, 0.55, 0.57)),
        ]
    return _solid(
        "Keeper",
        "A figure the size of the robot. With a speed, the referee moves it to and fro between the posts.",
        _KEEPER_FIELDS,
        children=[_at(place, _shape(Node("Box", size=size), colour)) for place, size, colour in blocks],
        boundingObject=Node("Group", children=[_at(place, Node("Box", size=size)) for place, size, _ in blocks]),
    )


def _block_keeper() -> str:
    body, head = Node("Box", size=Is("size")), Node("Box", size=(0.08, 0.09, 0.09))
    return _solid(
        "BlockKeeper",
        "A keeper of any width, closed down to the floor. The referee moves it as it does a Keeper.",
        [("SFVec3f", "size", (KEEPER_DEPTH, KEEPER_WIDTH, KEEPER_HEIGHT), "change only the width, m"), *_KEEPER_FIELDS],
        children=[_at((0, 0, KEEPER_HEIGHT / 2), _shape(body)), _at((0, 0, KEEPER_HEIGHT + 0.045), _shape(head))],
        boundingObject=_at((0, 0, KEEPER_HEIGHT / 2), body),
    )


def _marker() -> str:
    ground = _shape(Node("Plane", size=(MARKER_SIDE, MARKER_SIDE)), castShadows=False)
    figure = Node("IndexedFaceSet", coord=Node("Coordinate", point=Is("corners")), coordIndex=Is("faces"))
    fields: list[_Field] = [
        ("SFColor", "figureColour", (0.95, 0.95, 0.95), "red, green, blue"),
        ("MFVec3f", "corners", [(-0.03, -0.03, 0), (0.03, 0, 0), (-0.03, 0.03, 0)], "of the figure, m"),
        ("MFInt32", "faces", [0, 1, 2, -1], "its convex parts"),
    ]
    parts = [ground, _at((0, 0, 0.0003), _shape(figure, Is("figureColour"), castShadows=False))]
    return _solid(
        "Marker", "A printed square that lies on the floor. The robot comes along its x.", fields, children=parts
    )


def _instructions() -> dict[str, str]:
    """The referee, and the nodes that only tell it what to do."""
    pin = _shape(Node("Cone", bottomRadius=0.04, height=0.12), (0.95, 0.75, 0.1), castShadows=False)
    referee = Node("Robot", name="referee", controller=Is("controller"), supervisor=True, children=[Node("Emitter")])
    return {
        "Waypoint": _proto(
            "Waypoint",
            "A goal to walk to. Its pin floats above the robot's horizon, so it never looks like an obstacle.",
            [("SFVec3f", "translation", (0, 0, 0), "m"), ("SFFloat", "from", 0, "when it becomes the goal, s")],
            Node("Pose", translation=Is("translation"), children=[_at((0, 0, 0.7), pin, rotation=(1, 0, 0, math.pi))]),
        ),
        "Push": _proto(
            "Push",
            "A force that the referee puts on the robot's torso.",
            [
                ("SFFloat", "at", 5, "s"),
                ("SFVec3f", "force", (25, 0, 0), "in the world's axes, N"),
                ("SFFloat", "duration", 0.2, "s"),
            ],
            Node("Group"),
        ),
        "Referee": _proto(
            "Referee",
            "Judges the robot with DEF ROBOT, moves the movers and the keeper, and sends the goals.",
            [
                ("SFString", "task", default_task().name, "whose rules apply"),
                ("SFFloat", "timeLimit", 300, "s"),
                ("SFString", "controller", "referee", "<extern> lets you start it yourself"),
            ],
            referee,
        ),
    }
