"""Stand-ins for balls, boxes, walls, tables and chairs. Lengths are in m, and masses in kg."""

import math

from wbtsim.stock.stand_in import (
    Part,
    StandIn,
    Values,
    appearance_field,
    box,
    cylinder,
    linked,
    paint,
    placed_fields,
    positive,
    solid,
)

_FOOTBALL = paint("1 1 1", "football")
_FIFA_SIZES = {1: (0.07, 0.205), 2: (0.085, 0.25), 3: (0.095, 0.31), 4: (0.1025, 0.37), 5: (0.1125, 0.43)}
"""Radius and mass."""


def _physics(mass: float, more: str = "") -> str:
    """Nothing for a mass of 0 or less, with which the stock objects stand still."""
    return f"physics Physics {{ density -1 mass {mass} {more} }}" if mass > 0 else ""


def _damping(linear: float, angular: float) -> str:
    return f"damping Damping {{ linear {linear} angular {angular} }}"


def _sphere(radius: float, appearance: str, more: str) -> str:
    return solid([Part(f"Sphere {{ radius {radius} }}", appearance)], more)


def _ball(values: Values) -> str:
    positive(values, "radius", "mass")
    damping = "damping Damping { linear IS linearDamping angular IS angularDamping }"
    physics = _physics(values["mass"], f"{linked('centerOfMass')} {damping}")
    return _sphere(values["radius"], paint("IS color"), f"{linked('contactMaterial')} {physics}")


def _soccer_ball(values: Values) -> str:
    positive(values, "radius", "mass")
    return _sphere(values["radius"], _FOOTBALL, _physics(values["mass"]))


def _fifa_ball(values: Values, material: str = "default", damping: str = "") -> str:
    if values["size"] not in _FIFA_SIZES:
        raise ValueError("'size' must be from 1 to 5")
    radius, mass = _FIFA_SIZES[values["size"]]
    return _sphere(radius, _FOOTBALL, f'contactMaterial "{material}" {_physics(mass, damping)}')


def _robocup_ball(values: Values) -> str:
    return _fifa_ball(values, "robocup soccer ball", _damping(0.77, 0.77))


def _ping_pong_ball(_: Values) -> str:
    physics = _physics(0.0028, _damping(0.05, 0.1))
    return _sphere(0.02, paint("1 1 1"), f'contactMaterial "ping pong ball material" {physics}')


def _solid_box(values: Values) -> str:
    positive(values, "size")
    part = Part(box(*values["size"]), appearance_field(values, "appearance", "concrete"))
    return solid([part], linked("contactMaterial physics"), collides=values["enableBoundingObject"])


def _closed_box(name: str, material: str, ignored: str) -> StandIn:
    def body(values: Values) -> str:
        positive(values, "size")
        return solid([Part(box(*values["size"]), paint("1 1 1", material))], _physics(values["mass"]))

    return StandIn(f"{placed_fields(name, 0.3)}; SFVec3f size 0.6 0.6 0.6; SFFloat mass 0", body, ignored)


def _wall(values: Values) -> str:
    positive(values, "size")
    appearance = appearance_field(values, "appearance", "roughcast")
    return solid([Part(box(*values["size"]), appearance, (0, 0, values["size"][2] / 2))])


def _legs(x: float, y: float, size: tuple[float, float, float], appearance: str) -> list[Part]:
    """Four boxes that stand on the floor, centred at plus and minus x and y."""
    return [Part(box(*size), appearance, (a * x, b * y, size[2] / 2)) for a in (-1, 1) for b in (-1, 1)]


def _table(values: Values) -> str:
    positive(values, "size", "frameThickness")
    (depth, width, height), (a, b), thickness = values["size"], values["feetSize"], values["frameThickness"]
    top = appearance_field(values, "trayAppearance", "pine")
    parts = [Part(box(depth, width, thickness), top, (0, 0, height - thickness / 2))]
    if min(a, b, height - thickness) > 0:
        x, y = (depth - a) / 2 - values["feetPadding"], (width - b) / 2 - values["feetPadding"]
        parts += _legs(x, y, (a, b, height - thickness), appearance_field(values, "legAppearance", "pine"))
    return solid(parts)


def _desk(_: Values) -> str:
    wood = paint("IS color", "pine")
    top = Part(box(0.7, 1.2, 0.02), wood, (0, 0, 0.7))
    return solid([top, *_legs(0.29, 0.535, (0.045, 0.045, 0.69), wood)], linked("physics"))


def _round_table(values: Values) -> str:
    wood = appearance_field(values, "appearance", "pine")
    pieces = (box(0.5, 0.5, 0.04), 0.02), (box(0.09, 0.09, 0.7), 0.39), (cylinder(1, 0.02), 0.75)
    return solid([Part(geometry, wood, (0, 0, z)) for geometry, z in pieces], linked("physics"))


def _seat(size: tuple[float, float, float], seat_height: float, thickness: float, appearance: str) -> list[Part]:
    """A seat and its back, facing x. `size` is the whole chair's."""
    depth, width, height = size
    seat = Part(box(depth, width, thickness), appearance, (0, 0, seat_height - thickness / 2))
    back = Part(box(0.04, width, height - seat_height), appearance, (0.02 - depth / 2, 0, (height + seat_height) / 2))
    return [seat, back]


def _chair(_: Values) -> str:
    wood = paint("IS color", "oak")
    return solid(_seat((0.5, 0.5, 1), 0.5, 0.1, wood) + _legs(0.22, 0.22, (0.06, 0.06, 0.4), wood), linked("physics"))


def _wooden_chair(_: Values) -> str:
    wood = paint("IS color", "pine")
    legs = _legs(0.178, 0.178, (0.03, 0.03, 0.463), wood)
    return solid(_seat((0.42, 0.42, 0.944), 0.483, 0.02, wood) + legs, linked("physics"))


def _simple_chair(values: Values) -> str:
    legs = _legs(0.21, 0.255, (0.075, 0.075, 0.52), paint("IS legColor"))
    return solid(_seat((0.52, 0.6, 1.25), 0.595, 0.075, paint("IS seatColor")) + legs, _physics(values["mass"]))


def _office_chair(values: Values) -> str:
    dark = paint("0.15 0.15 0.17")
    parts = [*_seat((0.48, 0.48, 1), 0.5, 0.07, dark), Part(cylinder(0.045, 0.33), dark, (0, 0, 0.265))]
    for angle in (math.pi + k * math.tau / 5 for k in range(5)):
        x, y = 0.125 * math.cos(angle), 0.125 * math.sin(angle)
        parts.append(Part(box(0.25, 0.05, 0.05), dark, (x, y, 0.08), (0, 0, 1, angle)))
        parts.append(Part("Sphere { radius 0.028 }", dark, (2 * x, 2 * y, 0.028)))
    return solid(parts, _physics(6 if values["enablePhysics"] else 0))


_TINTED = "SFColor color 1 1 1; SFNode physics NULL"
STAND_INS = {
    "Ball": StandIn(
        f"""{placed_fields("ball", 0.1625)}; SFColor color 1 0.54 0.08; SFFloat radius 0.0325; SFFloat mass 0.055;
        MFVec3f centerOfMass [ 0 0 -0.0001 ]; SFFloat linearDamping 0.17; SFFloat angularDamping 0.33;
        SFString contactMaterial "default\"""",
        _ball,
    ),
    "SoccerBall": StandIn(
        f"{placed_fields('soccer ball', 0.11)}; SFFloat radius 0.113; SFFloat mass 0.6", _soccer_ball
    ),
    "FifaSoccerBall": StandIn(f"{placed_fields('fifa soccer ball', 0.1125)}; SFInt32 size 5", _fifa_ball),
    "RobocupSoccerBall": StandIn(f"{placed_fields('robocup soccer ball', 0.07)}; SFInt32 size 1", _robocup_ball),
    "PingPongBall": StandIn(placed_fields("ping pong ball", 0.02), _ping_pong_ball, "textureUrl"),
    "SolidBox": StandIn(
        f"""{placed_fields("box", 1)}; SFVec3f size 2 2 2; SFString contactMaterial "default"; SFNode appearance NULL;
        SFNode physics NULL; SFBool enableBoundingObject TRUE""",
        _solid_box,
        "castShadows recognitionColors",
    ),
    "WoodenBox": _closed_box("wooden box", "wood", "locked"),
    "CardboardBox": _closed_box("cardboard box", "cardboard", "locked"),
    "Wall": StandIn(f"{placed_fields('wall')}; SFVec3f size 0.2 1 2.4; SFNode appearance NULL", _wall),
    "Table": StandIn(
        f"""{placed_fields("table")}; SFVec3f size 1 1.8 0.74; SFVec2f feetSize 0.1 0.1; SFFloat feetPadding 0;
        SFFloat frameThickness 0.05; SFNode trayAppearance NULL; SFNode legAppearance NULL""",
        _table,
    ),
    "Desk": StandIn(f"{placed_fields('desk')}; {_TINTED}", _desk, "textureUrl"),
    "RoundTable": StandIn(f"{placed_fields('round table')}; SFNode appearance NULL; SFNode physics NULL", _round_table),
    "Chair": StandIn(f"{placed_fields('chair')}; {_TINTED}", _chair, "textureUrl"),
    "WoodenChair": StandIn(f"{placed_fields('wooden chair')}; {_TINTED}", _wooden_chair),
    "SimpleChair": StandIn(
        f"{placed_fields('simple chair')}; SFColor legColor 1 1 0; SFColor seatColor 1 0.65 0; SFFloat mass 5",
        _simple_chair,
    ),
    "OfficeChair": StandIn(f"{placed_fields('office chair')}; SFBool enablePhysics TRUE", _office_chair),
}
