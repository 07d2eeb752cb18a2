"""Notices a number that was probably meant in another unit: milliseconds, centimetres or degrees."""

import math
import re
from typing import Any, NamedTuple


class Unit(NamedTuple):
    """A unit of ours, and the one that people write in its place."""

    name: str
    mistaken: str
    size: float  # of the mistaken unit, in ours
    leeway: float  # how many times a setting's default is still plausible


_UNITS = {
    "s": Unit("seconds", "ms", 0.001, 100),
    "m": Unit("metres", "cm", 0.01, 20),
    "m/s": Unit("metres a second", "cm/s", 0.01, 20),
    "rad": Unit("radians", "degrees", math.pi / 180, 15),
    "rad/s": Unit("radians a second", "degrees a second", math.pi / 180, 15),
}


def unit_of(description: str) -> Unit | None:
    """The unit in a setting's description, where it follows a comma or "in", or stands first, and ends a clause."""
    found = re.search(rf"(?:^|, | in )({'|'.join(_UNITS)})(?:$|[;.,])", description)
    return _UNITS[found[1]] if found else None


def largest(value: Any) -> float:
    """The greatest magnitude in a number or in nested tuples of numbers; 0 for anything else."""
    if isinstance(value, tuple | list):
        return max(map(largest, value), default=0.0)
    return abs(value) if isinstance(value, int | float) else 0.0


def advice(unit: Unit, number: float) -> str:
    """Names the unit, and converts the number from the one that was probably meant."""
    return f"the unit is {unit.name}, so for {number:g} {unit.mistaken} write {number * unit.size:.3g}"
