"""Faults to inject, written as KIND[:VALUE][@SECONDS]."""

import math
from typing import NamedTuple

from darwinop.backends.cm730.registers import BOARD, SERVOS
from darwinop.core.errors import InputError
from darwinop.model.darwin_op import JOINTS

DEVICE_FAULTS = ("silent", "short", "overload", "hot")  # the value names a device
# The value is a number between these bounds, in the units of docs/robot.md.
NUMBER_FAULTS = {
    "corrupt": (0.0, 1.0),
    "voltage": (0.0, 25.5),
    "dip": (0.0, 25.5),
    "usb-latency": (0.0, 255.0),
    "gyro-scale": (0.1, 10.0),
    "camera-pitch": (-20.0, 20.0),
}
# The same, for all servos, or after `SERVO=` for one.
SERVO_FAULTS = {"return-delay": (0.0, 510.0), "firmware": (0.0, 255.0), "limit": (1.0, 180.0), "zero": (-90.0, 90.0)}
# The value is one of these, and is kept as the index of the axis that is inverted, or that is left out of a swap.
AXIS_FAULTS = {"gyro-inverted": ("x", "y", "z"), "accelerometer-swapped": ("yz", "xz", "xy")}
PLAIN_FAULTS = ("unplug", "freeze", "mode", "reset")
KINDS = (*DEVICE_FAULTS, *NUMBER_FAULTS, *SERVO_FAULTS, *AXIS_FAULTS, *PLAIN_FAULTS)


class Fault(NamedTuple):
    """One `--fault`. The tables above say what `value` is for each kind."""

    kind: str
    value: float = 0.0
    at: float = 0.0  # s after the torque first comes on; 0 is from the very start
    servo: int = 0  # the ID that one of SERVO_FAULTS is for; 0 is all


def parse_fault(text: str) -> Fault:
    """The fault that a `--fault` flag describes. Raises InputError."""
    what, timed, when = text.strip().lower().partition("@")
    kind, _, value = what.partition(":")
    at = _number(text, when, (0, math.inf), "the time after @") if timed else 0.0
    if kind in DEVICE_FAULTS:
        return Fault(kind, _device(text, value, kind in ("silent", "short")), at)
    if kind in NUMBER_FAULTS:
        return Fault(kind, _number(text, value, NUMBER_FAULTS[kind], "the value after the colon"), at)
    if kind in SERVO_FAULTS:
        name, named, number = value.rpartition("=")
        amount = _number(text, number, SERVO_FAULTS[kind], "the value, alone or after SERVO=,")
        return Fault(kind, amount, at, _device(text, name, False) if named else 0)
    if kind in AXIS_FAULTS:
        if (axes := "".join(sorted(value))) not in AXIS_FAULTS[kind]:
            raise InputError(f"--fault {text}: after the colon, choose from {', '.join(sorted(AXIS_FAULTS[kind]))}")
        return Fault(kind, AXIS_FAULTS[kind].index(axes), at)
    if kind not in PLAIN_FAULTS:
        raise InputError(f"--fault {text}: choose from {', '.join(KINDS)}")
    if value:
        raise InputError(f"--fault {text}: {kind} takes no value; for a time write {kind}@{value}")
    return Fault(kind, 0.0, at)


def _device(text: str, value: str, board_too: bool) -> int:
    devices = {name: servo for servo in SERVOS for name in (str(servo), JOINTS[servo - 1].name.lower())}
    devices |= {str(BOARD): BOARD, "board": BOARD} if board_too else {}
    if value not in devices:
        raise InputError(f"--fault {text}: name a servo after the colon, by its ID (1 to 20) or as in LegLowerR")
    return devices[value]


def _number(text: str, value: str, bounds: tuple[float, float], role: str) -> float:
    least, most = bounds
    try:
        if least <= float(value) <= most:
            return float(value)
    except ValueError:
        pass
    span = f"from {least:g}" + ("" if most == math.inf else f" to {most:g}")
    raise InputError(f"--fault {text}: {role} must be a number {span}")
