"""Checks of what a behaviour passes to its Body, so that a mistake is reported at the line that made it."""

import math
import os
import sys
from collections.abc import Mapping
from pathlib import Path

from darwinop.control.commands import Step, Velocity
from darwinop.core.errors import warn
from darwinop.core.files.wording import unknown
from darwinop.model.darwin_op import INDEX, JOINTS, LEGS, PERIOD

# Beyond these, a number was probably meant in another unit. The order is still carried out.
PLAUSIBLE_SPEED = 3.0  # m/s
PLAUSIBLE_TURN = 4 * math.pi  # rad/s
PLAUSIBLE_WAIT = 100.0  # s

_LIBRARY = f"{Path(__file__).parents[1]}{os.sep}"
_BODY = f"{Path(__file__).parent}{os.sep}"
_warned: set[tuple[str, int]] = set()


def check_walk(command: Velocity | Step) -> None:
    """Raises TypeError or ValueError unless the gait can follow the command."""
    if not hasattr(command, "forward"):
        raise TypeError(f"walk takes a Velocity or a Step, as in walk(Velocity(0.1, 0, 0)), not {command!r}")
    if not all(map(math.isfinite, command)) or (isinstance(command, Step) and min(command[3:]) < PERIOD):
        raise ValueError(f"cannot walk {command}: it needs finite numbers, and phases of {PERIOD} s or more")
    forward, left, turn = command.velocity if isinstance(command, Step) else command
    if math.hypot(forward, left) > PLAUSIBLE_SPEED or abs(turn) > PLAUSIBLE_TURN:
        _warn_caller(f"walk({command}) is far beyond the gait's limits; the units are metres, radians and seconds")


def check_look(pan: float, pitch: float) -> None:
    """Raises ValueError for an angle that is no number, and warns of one that looks like degrees."""
    if math.isnan(pan) or math.isnan(pitch):
        raise ValueError("cannot look at NaN; `to_floor` gives that for a pixel above the horizon")
    if abs(pan) > math.pi or abs(pitch) > math.pi / 2:
        _warn_caller(
            f"look({pan:g}, {pitch:g}) is beyond the neck's reach; angles are in radians, so for degrees write "
            f"look({math.radians(pan):.2f}, {math.radians(pitch):.2f})"
        )


def check_joints(angles: Mapping[str, float]) -> None:
    """Raises ValueError unless each is a joint of an arm or the head, with an angle in its range."""
    legs = [joint.name for joint in JOINTS[LEGS]]
    for name, angle in angles.items():
        if name in legs:
            raise ValueError(
                f"{name} is a leg's joint, which keeps the robot upright; move it with a motion and `play`"
            )
        if name not in INDEX:
            raise ValueError(unknown("joint", name, (other for other in INDEX if other not in legs)))
        joint = JOINTS[INDEX[name]]
        if not joint.lower <= angle <= joint.upper:
            raise ValueError(f"{name} is {angle:g}, outside its range of {joint.lower} to {joint.upper} radians")


def check_duration(method: str, seconds: float) -> None:
    """Warns of a time that looks like milliseconds."""
    if PLAUSIBLE_WAIT <= seconds < math.inf:
        _warn_caller(f"{method}({seconds:g}) is in seconds; for {seconds:g} ms write {method}({seconds / 1000:g})")


def _warn_caller(text: str) -> None:
    """Warns once for each line of a user's code, however often a loop repeats it, and never for our own."""
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_BODY):
        frame = frame.f_back
    file, line = frame.f_code.co_filename, frame.f_lineno
    if not file.startswith(_LIBRARY) and (file, line) not in _warned:
        _warned.add((file, line))
        warn(f"{file}:{line}: {text}")
