"""What a Supervisor or the user can change about a run."""

from dataclasses import dataclass, field
from typing import NamedTuple

PAUSE, REAL_TIME, FAST = range(3)


class Label(NamedTuple):
    """A Supervisor's text. `x`, `y` and `size` are fractions of the picture, and `colour` is 0xRRGGBB."""

    text: str
    x: float
    y: float
    size: float
    colour: int


@dataclass
class RunState:
    """`mode` is PAUSE, REAL_TIME or FAST. `status` is the exit status, once somebody has asked to quit."""

    mode: int
    status: int | None = None
    labels: dict[int, Label] = field(default_factory=dict)
