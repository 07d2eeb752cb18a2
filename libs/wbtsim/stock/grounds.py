"""Stand-ins for floors, arenas and soccer fields. Lengths are in m."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from wbtsim.stock.stand_in import (
    Part,
    StandIn,
    Values,
    appearance_field,
    box,
    cylinder,
    numbers,
    paint,
    placed_fields,
    pose,
    positive,
    solid,
)

_Polygon = Sequence[tuple[float, float]]
_LINE = 0.05  # the width of a field's markings
_CIRCLE_SIDES = 48


def _flat(polygons: Sequence[_Polygon], appearance: str, tile: Sequence[float] = (1, 1), height: float = 0) -> str:
    """A level Shape of counter-clockwise polygons. Its texture repeats every `tile`, from the first corner."""
    points = [point for polygon in polygons for point in polygon]
    (x0, y0), faces, start = points[0], "", 0
    for polygon in polygons:
        faces += f"{numbers(range(start, start + len(polygon)))} -1 "
        start += len(polygon)
    return f"""Shape {{ appearance {appearance} geometry IndexedFaceSet {{ coordIndex [ {faces} ]
        coord Coordinate {{ point [ {" ".join(numbers((x, y, height)) for x, y in points)} ] }}
        texCoord TextureCoordinate {{
            point [ {" ".join(numbers(((x - x0) / tile[0], (y - y0) / tile[1])) for x, y in points)} ] }} }} }}"""


def _rectangle(length: float, width: float, x: float = 0, y: float = 0) -> _Polygon:
    return [(x + a * length / 2, y + b * width / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _circle(radius: float) -> _Polygon:
    angles = (math.tau * side / _CIRCLE_SIDES for side in range(_CIRCLE_SIDES))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def _ground(shapes: str, parts: Sequence[Part] = (), material: str = "IS contactMaterial", height: float = 0) -> str:
    """An endless plane to stand on, drawn as `shapes`, with `parts` standing on it."""
    bounding = " ".join([pose("Plane {}", (0, 0, height)), *(part.bounding() for part in parts)])
    more = f"contactMaterial {material} boundingObject Group {{ children [ {bounding} ] }}"
    return solid(parts, more, shapes, collides=False)


def _floor(values: Values) -> str:
    positive(values, "size", "tileSize")
    appearance = appearance_field(values, "appearance", "chequered")
    return _ground(_flat([_rectangle(*values["size"])], appearance, values["tileSize"]))


def _arena(values: Values, outline: _Polygon) -> str:
    """A floor, and a wall outside each of its sides."""
    positive(values, "floorTileSize", "wallThickness", "wallHeight")
    thickness, height, walls = values["wallThickness"], values["wallHeight"], []
    for (x0, y0), (x1, y1) in zip(outline, [*outline[1:], outline[0]], strict=True):
        heading, length = math.atan2(y1 - y0, x1 - x0), math.hypot(x1 - x0, y1 - y0)
        at = (x0 + x1 + thickness * math.sin(heading)) / 2, (y0 + y1 - thickness * math.cos(heading)) / 2, height / 2
        geometry = box(length + 2 * thickness * math.tan(math.pi / len(outline)), thickness, height)
        walls.append(Part(geometry, appearance_field(values, "wallAppearance", "aluminium"), at, (0, 0, 1, heading)))
    floor = _flat([outline], appearance_field(values, "floorAppearance", "chequered"), values["floorTileSize"])
    return _ground(floor, walls)


def _rectangle_arena(values: Values) -> str:
    positive(values, "floorSize")
    return _arena(values, _rectangle(*values["floorSize"]))


def _circle_arena(values: Values) -> str:
    positive(values, "radius")
    return _arena(values, _circle(values["radius"]))


class _Pitch(NamedTuple):
    """A soccer field that is long along x. Sizes are to the outer edges of the lines.

    Attributes:
        border: The grass beyond the lines.
        circle: The centre circle's diameter.
        mark: From the goal line to the penalty mark.
        areas: The depth and width of each box in front of a goal.
        goal: The width and height of its mouth, and its depth.
    """

    length: float
    width: float
    border: float
    circle: float
    mark: float
    areas: tuple[tuple[float, float], ...]
    goal: tuple[float, float, float]


# RoboCup's Humanoid League of 2021, and its Standard Platform League of 2014.
_HUMANOID = {
    "kid": _Pitch(9, 6, 1, 1.5, 1.5, ((1, 3), (2, 5)), (2.6, 1.2, 0.6)),
    "adult": _Pitch(14, 9, 1, 3, 2.1, ((1, 4), (3, 6)), (2.6, 1.8, 0.6)),
}
_STANDARD_PLATFORM = _Pitch(9, 6, 0.7, 1.5, 1.3, ((0.6, 2.2),), (1.5, 0.8, 0.5))


def _markings(pitch: _Pitch) -> list[_Polygon]:
    def outline(length: float, width: float, x: float) -> list[_Polygon]:
        along = [_rectangle(length, _LINE, x, side * (width - _LINE) / 2) for side in (-1, 1)]
        return along + [_rectangle(_LINE, width, x + side * (length - _LINE) / 2) for side in (-1, 1)]

    lines = [*outline(pitch.length, pitch.width, 0), _rectangle(_LINE, pitch.width), _rectangle(4 * _LINE, _LINE)]
    for side in (-1, 1):
        x = side * (pitch.length / 2 - pitch.mark)
        lines += [_rectangle(4 * _LINE, _LINE, x), _rectangle(_LINE, 4 * _LINE, x)]
        for depth, width in pitch.areas:
            lines += outline(depth, width, side * (pitch.length - depth) / 2)
    inner, outer = _circle(pitch.circle / 2 - _LINE), _circle(pitch.circle / 2)
    return lines + [[inner[k - 1], outer[k - 1], outer[k], inner[k]] for k in range(_CIRCLE_SIDES)]


def _goal(pitch: _Pitch, side: int, colour: str, radius: float) -> list[Part]:
    """Posts, a bar and three translucent sheets for the net, at the end of the field on that side of x."""
    (width, height, depth), x = pitch.goal, side * pitch.length / 2
    span, top, frame = width + 2 * radius, height + radius, paint(colour)
    net = paint("0.3 0.3 0.3", more="transparency 0.7")
    parts = [Part(cylinder(radius, span + 2 * radius), frame, (x, 0, top), (1, 0, 0, math.pi / 2))]
    for y in (-span / 2, span / 2):
        parts.append(Part(cylinder(radius, top), frame, (x, y, top / 2)))
        parts.append(Part(box(depth, 0.02, top), net, (x + side * depth / 2, y, top / 2)))
    return [*parts, Part(box(0.04, span, top), net, (x + side * depth, 0, top / 2))]


def _soccer_field(pitch: _Pitch, goals: list[Part], material: str, height: float) -> str:
    carpet = _rectangle(pitch.length + 2 * pitch.border, pitch.width + 2 * pitch.border)
    grass = _flat([carpet], paint("1 1 1", "grass"), height=height)
    lines = _flat(_markings(pitch), paint("1 1 1"), height=height + 0.001)
    return _ground(grass + lines, goals, material, height)


def _robocup_field(values: Values) -> str:
    """With `turfPhysics` the ground is 1 cm higher and of the material "grass"."""
    pitch = _HUMANOID.get(values["size"], _HUMANOID["adult"])
    goals = [*_goal(pitch, 1, "1 1 1", 0.05), *_goal(pitch, -1, "1 1 1", 0.05)]
    material, height = ('"grass"', 0.01) if values["turfPhysics"] else ('"default"', 0)
    return _soccer_field(pitch, goals, material, height)


def _robotstadium_field(values: Values) -> str:
    positive(values, "postRadius")
    pitch, radius = _STANDARD_PLATFORM, values["postRadius"]
    goals = [*_goal(pitch, 1, "IS frame1Color", radius), *_goal(pitch, -1, "IS frame2Color", radius)]
    return _soccer_field(pitch, goals, "IS contactMaterial", 0)


_MATERIAL = 'SFString contactMaterial "default"'
_ARENA = f"""{_MATERIAL}; SFVec2f floorTileSize 0.5 0.5; SFNode floorAppearance NULL; SFFloat wallThickness 0.01;
    SFFloat wallHeight 0.1; SFNode wallAppearance NULL"""
STAND_INS = {
    "Floor": StandIn(
        f"{placed_fields('floor')}; {_MATERIAL}; SFVec2f size 10 10; SFVec2f tileSize 0.5 0.5; SFNode appearance NULL",
        _floor,
    ),
    "RectangleArena": StandIn(f"{placed_fields('rectangle arena')}; {_ARENA}; SFVec2f floorSize 1 1", _rectangle_arena),
    "CircleArena": StandIn(
        f"{placed_fields('circle arena')}; {_ARENA}; SFFloat radius 1", _circle_arena, "subdivision"
    ),
    "RobocupSoccerField": StandIn(
        f'{placed_fields("soccer_field")}; SFString{{"adult", "kid"}} size "adult"; SFBool turfPhysics TRUE',
        _robocup_field,
    ),
    "RobotstadiumSoccerField": StandIn(
        f"""{placed_fields("robotstadium soccer field")}; {_MATERIAL}; SFColor frame1Color 1 1 1;
        SFColor frame2Color 1 1 1; SFFloat postRadius 0.05""",
        _robotstadium_field,
    ),
}
