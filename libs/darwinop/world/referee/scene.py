"""What the referee knows of a world, as plain records."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Array, Point, Vector

GREY = (0.5, 0.5, 0.5)
GOAL_RADIUS = 0.15
"""A robot this near to a Waypoint has reached it, m."""


@dataclass(frozen=True, eq=False)
class Prop:
    """A thing on the floor: a disc of `radius`, or a polygon if it has an `outline`."""

    kind: str
    name: str
    centre: Point
    radius: float = 0.0
    outline: Array | None = None
    height: float = 0.0
    colour: Vector = GREY
    velocity: Point = (0.0, 0.0)  # of a ball at the start, m/s
    underside: float = 0.0  # above the floor, m


@dataclass(frozen=True, eq=False)
class Tape:
    """Its two edges, (n, 2) each, and which of the n - 1 pieces between them are painted."""

    name: str
    left: Array
    right: Array
    painted: Array
    colour: Vector = GREY

    @property
    def middle(self) -> Array:
        """Its centre line, (n, 2), m."""
        return (self.left + self.right) / 2

    @property
    def corners(self) -> Array:
        """The points of both edges, (2 n, 2), m."""
        return np.vstack([self.left, self.right])


@dataclass(frozen=True)
class Waypoint:
    """A goal in the world, m, and the time from which it holds."""

    position: Point
    start_s: float


class Path:
    """The way that the referee moves a thing."""

    def position(self, t: float) -> Point:
        """Its x and y at time `t`, m."""
        raise NotImplementedError

    def watch(self, t: float, ball: Point) -> None:
        """Tells it where the ball is, for a thing that heeds that."""


@dataclass(frozen=True)
class Shuttle(Path):
    """Goes to and fro between `origin` and `origin + velocity * leg_s`; at time 0 it has done `done_s` of a leg."""

    origin: Point
    velocity: Point
    leg_s: float
    done_s: float = 0.0

    def position(self, t: float) -> Point:
        """See `Path`."""
        travelled = self.leg_s - abs((t + self.done_s) % (2 * self.leg_s) - self.leg_s) if self.leg_s > 0 else t
        return self.origin[0] + self.velocity[0] * travelled, self.origin[1] + self.velocity[1] * travelled


@dataclass(frozen=True)
class TimedForce:
    """A push on the robot's torso, along the world's axes, N."""

    start_s: float
    end_s: float
    force: Vector


@dataclass
class Scene:
    """What stands in a world at the start. Positions are in the world, m, and `time_limit` is in s."""

    task: str
    time_limit: float
    floor: dict[str, Any] = field(default_factory=dict)
    props: list[Prop] = field(default_factory=list)
    mats: list[Prop] = field(default_factory=list)
    tapes: list[Tape] = field(default_factory=list)
    waypoints: list[Waypoint] = field(default_factory=list)
    pushes: list[TimedForce] = field(default_factory=list)
    conditions: str = "clean"

    def lacks(self, what: str) -> InputError:
        """The error to raise for a world without `what`, such as "a Ball"."""
        return InputError(f"the task {self.task} needs {what}, which this world lacks; see docs/layouts.md")

    def tape(self, name: str) -> Tape:
        """The tape of that name. Raises InputError if there is none."""
        for tape in self.tapes:
            if tape.name == name:
                return tape
        raise self.lacks(f'a Tape named "{name}"')

    def post(self, side: str) -> Prop:
        """The goal's `left` or `right` post. Raises InputError if there is none."""
        for prop in self.props:
            if prop.name == f"{side} post":
                return prop
        raise self.lacks(f'a CylinderObstacle named "{side} post"')
