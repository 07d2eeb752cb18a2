"""A stand-in for Webots' ROBOTIS OP2 and DARwIn-OP: its joints, masses, devices and slots, in the shape of boxes.

Each link's frame lies on its joint, and is parallel to the torso's (x forward, y left, z up) when all angles are 0.
The tables are in mm, g and kg mm^2, for the left side; the right is its mirror image.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from wbtsim.stock.stand_in import Part, StandIn, Values, box, linked, numbers, paint, placed_fields, pose

_Triple = tuple[float, float, float]


class _Link(NamedTuple):
    """`anchor` is in the parent's frame. `box` is a centre, a size, and a turn about x in degrees."""

    anchor: _Triple
    mass: float
    centre_of_mass: _Triple
    inertia: _Triple
    box: tuple[_Triple, _Triple, float]
    collides: bool = True


_LINKS = {
    "Neck": _Link((0, 0, 51), 24.4, (-0.7, 1.4, -16.6), (11, 5, 8), ((0, 0, -14), (22, 40, 34), 0), False),
    "Head": _Link((0, 0, 0), 158, (18.5, 0, 7.7), (129, 124, 105), ((-6, 0, 30), (75, 85, 66), 0)),
    "PelvY": _Link((-5, 37, -122.2), 27.1, (0.5, 0, 18.4), (6, 15, 11), ((0, 0, 20), (45, 26, 28), 0), False),
    "Pelv": _Link((0, 0, 0), 167.1, (-18.2, 0, -13.9), (42, 123, 111), ((-18, 0, -10), (80, 40, 44), 0), False),
    "LegUpper": _Link((0, 0, 0), 119, (0.7, -0.3, -63), (115, 98, 33), ((3, 0, -52), (42, 50, 104), 0)),
    "LegLower": _Link((0, 0, -93), 70.3, (6.5, -0.6, -54), (114, 93, 46), ((4, 0, -42), (44, 54, 100), 0)),
    "Ankle": _Link((0, 0, -93), 167.1, (-18.5, 0, 13.9), (42, 121, 109), ((-18, 0, 4), (80, 40, 44), 0), False),
    "Foot": _Link((0, 0, 0), 79.4, (-0.5, 9.5, -26), (36, 68, 88), ((-1, 11, -27), (105, 66, 13), 0)),
    "Shoulder": _Link((0, 82, 0), 25.9, (1.4, -13.5, 10.3), (5, 10, 11), ((0, -8, -5), (44, 34, 38), 0), False),
    "ArmUpper": _Link((0, 0, -16), 168.4, (0.7, 26.1, -25.2), (113, 82, 78), ((2, 24, -24), (44, 34, 76), 45)),
    "ArmLower": _Link((16, 42.4, -42.4), 59.3, (45.8, 14.3, -4.8), (21, 86, 87), ((70, 14, -8), (118, 26, 32), 45)),
}
_HALF = math.sqrt(0.5)
# Each limb's joints from the torso outwards: the axis, the motor's limits and the starting squat, in rad.
# The order of the limbs is the stock PROTO's, by which a saved world numbers the joints.
_LIMBS: list[dict[str, tuple[_Triple, float, float, float]]] = [
    {"Neck": ((0, 0, 1), -1.81, 1.81, 0), "Head": ((0, -1, 0), -0.36, 0.94, 0.19)},
    {
        "PelvYL": ((0, 0, -1), -0.69, 2.5, -0.02),
        "PelvL": ((-1, 0, 0), -1, 0.93, -0.01),
        "LegUpperL": ((0, -1, 0), -0.5, 1.68, 1.15),
        "LegLowerL": ((0, -1, 0), -2.25, 0.03, -2.25),
        "AnkleL": ((0, 1, 0), -1.39, 1.22, -1.23),
        "FootL": ((1, 0, 0), -1.02, 0.6, -0.02),
    },
    {
        "PelvYR": ((0, 0, -1), -2.42, 0.66, -0.01),
        "PelvR": ((-1, 0, 0), -1.01, 1.01, 0.02),
        "LegUpperR": ((0, 1, 0), -1.77, 0.45, -1.15),
        "LegLowerR": ((0, 1, 0), -0.02, 2.25, 2.25),
        "AnkleR": ((0, -1, 0), -1.24, 1.38, 1.22),
        "FootR": ((1, 0, 0), -0.68, 1.04, 0.05),
    },
    {
        "ShoulderL": ((0, 1, 0), -3.14, 2.85, 0.72),
        "ArmUpperL": ((-1, 0, 0), -2.25, 0.77, 0.36),
        "ArmLowerL": ((0, _HALF, _HALF), -1.18, 1.63, -0.52),
    },
    {
        "ShoulderR": ((0, -1, 0), -3.14, 3.14, -0.84),
        "ArmUpperR": ((-1, 0, 0), -0.68, 2.3, -0.33),
        "ArmLowerR": ((0, -_HALF, _HALF), -1.65, 1.16, 0.51),
    },
]
_JOINTS = {name: joint for limb in _LIMBS for name, joint in limb.items()}
_SAVED_ANGLE = re.compile(r"position_(\d+)_(\d+)")
_SAVED_OVERSHOOT = 0.1  # rad; a joint under load may have been saved this far beyond its motor's limit
_LEVEL_HEAD = (0, 1, 0, math.pi / 4)  # at angle 0 the head looks down by 45 degrees
_Y_UP = (1, 1, 1, math.tau / 3)  # the stock slots have x left, y up and z forward
_COVER, _SERVO = paint("IS plasticColor"), paint("0.1 0.1 0.11")


def _metres(millimetres: Sequence[float], side: int = 1) -> _Triple:
    x, y, z = millimetres
    return x / 1000, side * y / 1000, z / 1000


def _angles(values: Values) -> dict[str, float]:
    """The squat, or the angles that the GUI saved as `hidden position_SOLID_JOINT`."""
    saved = sorted(
        (int(key[1]), int(key[2]), value) for name, value in values.items() if (key := _SAVED_ANGLE.fullmatch(name))
    )
    if not saved:
        return {name: joint[3] for name, joint in _JOINTS.items()}
    # The torso is Solid 0 and holds each limb's first joint; the other joints follow limb by limb.
    names = [next(iter(limb)) for limb in _LIMBS] + [name for limb in _LIMBS for name in list(limb)[1:]]
    angles = {name: angle for name, (_, _, angle) in zip(names, saved, strict=False)}
    limited = {name: min(max(angle, _JOINTS[name][1]), _JOINTS[name][2]) for name, angle in angles.items()}
    if len(saved) != len(names) or any(abs(angles[name] - limited[name]) > _SAVED_OVERSHOOT for name in names):
        raise ValueError("its saved joint angles cannot be matched to the joints; delete its 'hidden' lines")
    return limited


def _limb(names: Sequence[str], angles: dict[str, float]) -> str:
    """The first of the joints, with the rest below it."""
    if not names:
        return ""
    name, side = names[0], -1 if names[0].endswith("R") else 1
    link, (axis, low, high, _) = _LINKS[name.rstrip("LR")], _JOINTS[name]
    anchor, (centre, size, roll) = numbers(_metres(link.anchor, side)), link.box
    part = Part(
        box(*_metres(size)),
        _COVER if link.collides else _SERVO,
        _metres(centre, side),
        (side, 0, 0, math.radians(roll)),
    )
    if name == "Head":
        x, _, z = part.at
        part = part._replace(at=(_HALF * (x + z), 0, _HALF * (z - x)), turn=_LEVEL_HEAD)
    return f"""HingeJoint {{
        jointParameters HingeJointParameters {{
            position {angles[name]} axis {numbers(axis)} anchor {anchor} dampingConstant 0.002 staticFriction 0.025 }}
        device [
            RotationalMotor {{ name "{name}" minPosition {low} maxPosition {high} maxTorque 2.5 maxVelocity 12.26
                acceleration 55 sound "" }}
            PositionSensor {{ name "{name}S" }} ]
        endPoint Solid {{ name "{name} link" translation {anchor} rotation {numbers((*axis, angles[name]))}
            children [ {part.shape()} {_fittings(name, side)} {_limb(names[1:], angles)} ]
            {f"boundingObject {part.bounding()}" if link.collides else ""}
            physics Physics {{ density -1 mass {link.mass / 1000}
                centerOfMass {numbers(_metres(link.centre_of_mass, side))}
                inertiaMatrix [ {numbers(moment * 1e-6 for moment in link.inertia)} 0 0 0 ] }} }} }}"""


def _slot(name: str, at: _Triple = (0, 0, 0)) -> str:
    return pose(f"Group {{ children IS {name} }}", at, _Y_UP)


def _led(name: str, fields: str, size: _Triple, *places: _Triple) -> str:
    shapes = " ".join(Part(box(*_metres(size)), _SERVO, _metres(place)).shape() for place in places)
    return f'LED {{ name "{name}" {fields} children [ {shapes} ] }}'


def _fittings(joint: str, side: int) -> str:
    """The devices and slots on the link that a joint carries."""
    which = "left" if side == 1 else "right"
    if joint == "Head":
        camera = """Camera { name "Camera" translation 0.036 0 0.0329 fieldOfView 1.0123
            width IS cameraWidth height IS cameraHeight }"""
        eyes = _led("EyeLed", "color [] gradual TRUE", (2, 22, 22), (32, -23, 32), (32, 23, 32))
        brow = _led("HeadLed", "color [] gradual TRUE", (2, 14, 8), (32, 0, 55))
        return pose(f"{camera} {eyes} {brow} {_slot('headSlot', (-0.012, 0, 0.022))}", turn=_LEVEL_HEAD)
    if joint.startswith("Foot"):
        return _slot(f"{which}FootSlot")
    if joint.startswith("ArmLower"):
        along_the_forearm = pose(_slot(f"{which}HandSlot"), turn=(0, -1, 0, math.pi / 2))
        return pose(along_the_forearm, turn=(side, 0, 0, math.pi / 4))
    return ""


def _robot(values: Values, model: str) -> str:
    torso, angles = Part(box(0.112, 0.112, 0.112), _COVER, (-0.02, 0, -0.034)), _angles(values)
    colours = {"Red": "1 0 0", "Green": "0 1 0", "Blue": "0 0 1"}
    leds = " ".join(
        _led(f"BackLed{name}", f"color {colour}", (2, 6, 6), (-77, 12 * place, 10))
        for place, (name, colour) in enumerate(colours.items(), -1)
    )
    return f"""Robot {{ model "{model}"
        {linked("translation rotation name controller controllerArgs customData supervisor synchronization")}
        {linked("selfCollision battery")}
        children [
            Group {{ children IS bodySlot }} {torso.shape()} {leds} Speaker {{ name "Speaker" }}
            Accelerometer {{ name "Accelerometer" translation -0.01 0 -0.068 rotation 0 0 1 {-math.pi / 2}
                lookupTable [ -39.24 0 0, 39.24 1024 0 ] }}
            Gyro {{ name "Gyro" translation 0.01 0 -0.068 rotation 0 0 1 {math.pi}
                lookupTable [ -27.925 0 0, 27.925 1024 0 ] }}
            Receiver {{ channel IS channel }} Emitter {{ channel IS channel }}
            Emitter {{ name "super_emitter" channel 2 }}
            {" ".join(_limb(list(limb), angles) for limb in _LIMBS)} ]
        boundingObject {torso.bounding()}
        physics Physics {{ density -1 mass 0.9756 centerOfMass -0.05 0 -0.08
            inertiaMatrix [ 0.003108 0.006379 0.005332, -0.000255 0.002032 0.000164 ] }} }}"""


def _stand_in(model: str, grey: float) -> StandIn:
    slots = "; ".join(
        f"MFNode {at}Slot []" for at in ("body", "head", "leftFoot", "rightFoot", "leftHand", "rightHand")
    )
    fields = f"""{placed_fields(model, 0.227)}; SFString controller "motion_player"; MFString controllerArgs [];
        SFString customData ""; SFBool supervisor FALSE; SFBool synchronization TRUE; SFBool selfCollision FALSE;
        SFColor plasticColor {grey} {grey} {grey}; SFInt32 cameraWidth 160; SFInt32 cameraHeight 120;
        MFFloat battery []; SFNode jersey NULL; SFInt32 channel 0; {slots}"""
    return StandIn(fields, lambda values: _robot(values, model), "window showWindow")


CONTROLLERS = ("motion_player", "walk", "soccer", "symmetry", "visual_tracking")
"""The C++ programs that Webots keeps beside these PROTOs, and finds from any project."""
_OP2, _OP = _stand_in("ROBOTIS OP2", 0.8), _stand_in("DARwIn-OP", 0.3)
# The Hinge2 variants model two joints about one point as a single node, and move alike.
STAND_INS = {"RobotisOp2": _OP2, "RobotisOp2Hinge2": _OP2, "Darwin-op": _OP, "Darwin-opHinge2": _OP}
