"""Faults to inject, written as KIND[:VALUE][@SECONDS]."""

import math
from typing import NamedTuple

from darwinop.backends.cm730.registers import BOARD, SERVOS
from darwinop.core.errors import InputError
from darwinop.model.darwin_op import JOINTS

# What each kind's value is: a device, a number with its upper bound, or nothing.
DEVICE_FAULTS = ("silent", "short", "overload", "hot")
NUMBER_FAULTS = {"corrupt": 1.0, "voltage": 25.5, "return-delay": 510.0, "usb-latency": 255.0}
PLAIN_FAULTS = ("unplug", "freeze", "mode", "reset")


class Fault(NamedTuple):
    kind: str
    value: float = 0.0
    at: float = 0.0  # s after the torque first comes on; 0 is from the very start


def parse_fault(text: str) -> Fault:
    what, timed, when = text.strip().lower().partition("@")
    kind, _, value = what.partition(":")
    at = _number(text, when, math.inf, "the time after @") if timed else 0.0
    if kind in DEVICE_FAULTS:
        return Fault(kind, _device(text, value, kind in ("silent", "short")), at)
    if kind in NUMBER_FAULTS:
        return Fault(kind, _number(text, value, NUMBER_FAULTS[kind], "the value after the colon"), at)
    if kind not in PLAIN_FAULTS:
        raise InputError(f"--fault {text}: choose from {', '.join([*DEVICE_FAULTS, *NUMBER_FAULTS, *PLAIN_FAULTS])}")
    if value:
        raise InputError(f"--fault {text}: {kind} takes no value; for a time write {kind}@{value}")
    return Fault(kind, 0.0, at)


def _device(text: str, value: str, board_too: bool) -> int:
    devices = {name: servo for servo in SERVOS for name in (str(servo), JOINTS[servo - 1].name.lower())}
    devices |= {str(BOARD): BOARD, "board": BOARD} if board_too else {}
    if value not in devices:
        raise InputError(f"--fault {text}: name a servo after the colon, by its ID (1 to 20) or as in LegLowerR")
    return devices[value]


def _number(text: str, value: str, most: float, role: str) -> float:
    try:
        if 0 <= float(value) <= most:
            return float(value)
    except ValueError:
        pass
    raise InputError(f"--fault {text}: {role} must be a number from 0{'' if most == math.inf else f' to {most:g}'}")
