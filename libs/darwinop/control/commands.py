"""What can be asked of the gait, and the limits on it."""

import math
from typing import NamedTuple

from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Array, Point, clamp


class Velocity(NamedTuple):
    """In the robot's frame: m/s, m/s, rad/s."""

    forward: float = 0.0
    left: float = 0.0
    turn: float = 0.0


class Step(NamedTuple):
    """The navigation paper's walking command (SF, SL, θ, TSS, TDS): metres, radians and seconds for one step."""

    forward: float
    left: float
    turn: float
    single_support: float
    double_support: float

    @property
    def duration(self) -> float:
        """Of the whole step, s."""
        return self.single_support + self.double_support

    @property
    def velocity(self) -> Velocity:
        """That of repeating this step."""
        return Velocity(self.forward / self.duration, self.left / self.duration, self.turn / self.duration)


def within_limits(velocity: Velocity, gait: GaitSettings) -> Velocity:
    """The same path, slowed until the gait can walk it."""
    ahead = gait.max_forward if velocity.forward >= 0 else gait.max_backward
    return Velocity(*_shrink(velocity, (ahead, gait.max_sideways, gait.max_turn), gait.limit_norm))


def ramped(last: Velocity, wanted: Velocity, duration: float, gait: GaitSettings) -> Velocity:
    """As near to `wanted` as the limit on acceleration allows after `duration`."""
    share = duration / gait.ramp_time
    # A turn or a side step carries little momentum, so either may change faster.
    limits = gait.max_forward * share, 2 * gait.max_sideways * share, 2 * gait.max_turn * share
    changes = (clamp(new - old, -limit, limit) for old, new, limit in zip(last, wanted, limits, strict=True))
    return within_limits(Velocity(*(old + change for old, change in zip(last, changes, strict=True))), gait)


def towards(point_on_floor: Point | Array, speed: float = 0.3) -> Velocity:
    """Turns to a point in the robot's frame and walks there, slowing down over the last second."""
    x, y = float(point_on_floor[0]), float(point_on_floor[1])
    bearing = math.atan2(y, x)
    return Velocity(min(speed, math.hypot(x, y)) * max(0.0, math.cos(bearing)) ** 2, 0.0, 2 * bearing)


def _shrink(values: tuple[float, ...], limits: tuple[float, ...], norm: float) -> list[float]:
    size = sum(abs(value / limit) ** norm for value, limit in zip(values, limits, strict=True)) ** (1 / norm)
    return [value / max(1.0, size) for value in values]
