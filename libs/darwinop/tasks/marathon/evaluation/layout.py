"""The layout keys of the task marathon."""

import functools
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from darwinop.core.geometry import Array, Point, Pose, Vector
from darwinop.core.records import setting
from darwinop.world import outlines
from darwinop.world.layout import Layout
from darwinop.world.parts import STONE, Floor, colour_key, heading_key, place_key, size_key

Direction = Literal["left", "right", "forward"]
TURNS: dict[Direction, float] = {"left": math.pi / 2, "right": -math.pi / 2, "forward": 0.0}


@dataclass(frozen=True)
class Line:
    """The key `line`."""

    points: tuple[Point, ...] = place_key(((0.0, 0.0), (3.0, 0.0)), "joined by straight pieces")
    width: float = size_key(0.05)
    colour: Vector = colour_key((0.8, 0.1, 0.1))
    gaps: tuple[Point, ...] = setting((), "unpainted stretches: from and to, in m along the line")

    def __post_init__(self) -> None:
        if len(self.path) < 2:
            raise ValueError(f"points: a line needs at least two different points, found {len(self.path)}")
        for start, end in self.gaps:
            if start >= end:
                raise ValueError(f"gaps: [{start:g}, {end:g}] must end after it starts")
            if start < 0 or end > self.length + 1e-9:
                raise ValueError(f"gaps: [{start:g}, {end:g}] lies outside the line, which is {self.length:g} m long")

    @functools.cached_property
    def path(self) -> Array:
        """The points, without any that repeats the one before it."""
        points = np.array(self.points, float).reshape(-1, 2)
        return points[np.linalg.norm(np.diff(points, axis=0, prepend=np.inf), axis=1) > 1e-6]

    @functools.cached_property
    def length(self) -> float:
        """Along its points, m."""
        return float(outlines.stations(self.path)[-1])


@dataclass(frozen=True)
class Patch:
    """An entry of the key `patches`."""

    position: Point = place_key((1.0, 0.4))
    size: Point = size_key((0.1, 0.1), "length and width, m", plausible=30)
    heading_deg: float = heading_key()
    colour: Vector | None = setting(None, "by default the line's", ge=0, le=1)


@dataclass(frozen=True)
class Marker:
    """An entry of the key `markers`."""

    position: Point = place_key((3.05, 0.0))
    heading_deg: float = heading_key()
    direction: Direction = setting("forward", "where the line resumes, for a robot that comes along the heading")
    kind: Literal["arrow", "apriltag"] = setting("arrow", "what is printed on it")
    inverted: bool = setting(False, "arrow: black on white, in place of white on black")
    boldness: float = setting(0.5, "arrow: from slim to fat", ge=0, le=1)
    border: bool = setting(False, "arrow: a thin frame in its colour")
    black: Vector = colour_key((0.08, 0.08, 0.08))


@dataclass(frozen=True)
class MarathonLayout(Layout):
    """A line on the floor. Unless `start` is given, the robot stands on its first point and faces along it."""

    floor: Floor = Floor(colour=STONE, pattern="tiles")
    line: Line = setting(Line(), "the line to follow")
    patches: tuple[Patch, ...] = setting((), "stray patches of colour, and painted lines")
    markers: tuple[Marker, ...] = setting((), "squares of 10 cm that tell the way across a gap")

    @property
    def seconds(self) -> float:
        """The time limit, s. Without one the robot gets a minute, and then as long as 0.05 m/s takes."""
        return self.time_limit or 60 + math.ceil(self.line.length / 0.05)

    @property
    def start_pose(self) -> Pose:
        """Where the robot starts, in the world."""
        if self.start:
            return super().start_pose
        (x, y), (next_x, next_y) = self.line.path[:2].tolist()
        return Pose(x, y, math.atan2(next_y - y, next_x - x))

    @property
    def course(self) -> Array:
        """The line's points, (n, 2), m."""
        return self.line.path
