"""How a keeper moves along the goal line. A station is a distance along it from the right post's axis, m."""

import math
from dataclasses import dataclass
from random import Random

import numpy as np

from darwinop.core.geometry import Array, Point, clamp
from darwinop.world.referee.scene import Path, Shuttle

_SLOWEST_SHARE, _PAUSE_CHANCE, _LONGEST_PAUSE = 0.4, 0.4, 2.0  # of an uneven patrol's speed; after a leg; s
_SHOT_SPEED = 0.2  # m/s towards the line; a slower ball is covered as if it lay still


@dataclass(frozen=True, eq=False)
class GoalLine:
    """Where a keeper may go. It keeps its own distance from the line of the posts."""

    right: Array  # the right post's axis, (2,), m
    along: Array  # towards the left post, of length 1
    span: float  # between the posts' axes, m
    start: Point  # of the keeper
    margin: float  # that its middle keeps from a post's axis, m

    @property
    def station(self) -> float:
        """The keeper's, at the start."""
        return float((self.start - self.right) @ self.along)

    @property
    def limits(self) -> Point:
        """The least and the greatest station."""
        return min(self.margin, self.station), max(self.span - self.margin, self.station)

    def at(self, station: float) -> Point:
        """The keeper's x and y there, m."""
        x, y = (self.start + (station - self.station) * self.along).tolist()
        return x, y

    def local(self, point: Point) -> complex:
        """A point's station, plus i times its distance before the line."""
        x, y = point - self.right
        return complex(x, y) / complex(*self.along)


def even_patrol(line: GoalLine, speed: float) -> Shuttle:
    """From post to post at one speed, m/s, towards the left post at first if that is positive."""
    first, last = line.limits[:: 1 if speed > 0 else -1]
    if first == last:
        return Shuttle(line.start, (0, 0), 0)
    x, y = (speed * line.along).tolist()
    return Shuttle(line.at(first), (x, y), (last - first) / speed, (line.station - first) / speed)


class UnevenPatrol(Path):
    """Walks to one random place after another, each at its own speed of up to `speed` m/s, and sometimes rests."""

    def __init__(self, line: GoalLine, speed: float) -> None:
        self._line, self._speed = line, abs(speed)
        self._chance = Random(f"{line.station:.4f} {speed:.4f}")
        self._times, self._stations = [0.0], [line.station]

    def position(self, t: float) -> Point:
        """See `Path`."""
        while self._times[-1] < t:
            station, speed = self._chance.uniform(*self._line.limits), self._chance.uniform(_SLOWEST_SHARE, 1)
            arrival = self._times[-1] + abs(station - self._stations[-1]) / (speed * self._speed)
            rest = self._chance.uniform(0, _LONGEST_PAUSE) * (self._chance.random() < _PAUSE_CHANCE)
            self._times += [arrival, arrival + rest]
            self._stations += [station, station]
        return self._line.at(float(np.interp(t, self._times, self._stations)))


class Reaction(Path):
    """Goes to where a shot will cross the line, with no delay. Until then it halves the angle that the ball has."""

    def __init__(self, line: GoalLine, speed: float) -> None:
        self._line, self._speed = line, abs(speed)
        self._time, self._station, self._target = 0.0, line.station, line.station
        self._ball: complex | None = None

    def watch(self, t: float, ball: Point) -> None:
        """See `Path`."""
        now, span = self._line.local(ball), self._line.span
        velocity = (now - self._ball) / (t - self._time) if self._ball is not None and t > self._time else 0j
        self._station, self._time, self._ball = self._station_at(t), t, now
        if -velocity.imag > _SHOT_SPEED:
            target = now.real - now.imag * velocity.real / velocity.imag
        else:
            target = span * abs(now) / (abs(now) + abs(now - span))
        self._target = clamp(target, *self._line.limits)

    def position(self, t: float) -> Point:
        """See `Path`."""
        return self._line.at(self._station_at(t))

    def _station_at(self, t: float) -> float:
        way = self._target - self._station
        return self._station + math.copysign(min(abs(way), self._speed * (t - self._time)), way)
