"""Between joint angles and the servos' ticks."""

import math
from collections.abc import Mapping

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Reply
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import LOWER, PERIOD, UPPER
from darwinop.model.motors import MOTOR_MODELS

FOLLOWING = -math.expm1(-MOTOR_MODELS["mx28"].gain * PERIOD)  # the share of its error that a servo closes in a period


class Joints:
    """A joint that was not read follows its goal with a servo's lag, as far off as when it was last read."""

    def __init__(self, trims: Array, servo_limits: Array) -> None:
        self._zero = reg.CENTRE + trims
        # The servo's own limits come last, because a goal beyond them is refused.
        self._lowest, self._highest = (
            np.rint(self._zero + limit / reg.TICK).clip(*servo_limits) for limit in (LOWER, UPPER)
        )
        self.goals, self._expected, self._deviation = np.zeros((3, len(reg.SERVOS)))

    def hold(self, ticks: Array) -> None:
        """Makes those positions the goals."""
        self.goals = self._expected = (ticks - self._zero) * reg.TICK

    def aim(self, targets: Array) -> None:
        if not np.isfinite(targets).all():
            raise ValueError(f"the joint targets are not all numbers: {targets}")
        self.goals = targets

    def goal_bytes(self) -> dict[int, bytes]:
        ticks = np.rint(self._zero + self.goals / reg.TICK).clip(self._lowest, self._highest)
        return dict(zip(reg.SERVOS, map(reg.word_bytes, ticks.astype(int).tolist()), strict=True))

    def angles(self, replies: Mapping[int, Reply]) -> Array:
        """Call it once a period, with whichever servos have answered."""
        foreseen = (self._zero + self._expected / reg.TICK).tolist()
        for servo, (_, data) in replies.items():
            ticks = reg.word(data, 0 if len(data) == 2 else reg.POSITION - reg.TORQUE_LIMIT)
            if ticks <= reg.LAST_TICK:
                self._deviation[servo - 1] = (ticks - foreseen[servo - 1]) * reg.TICK
        angles = self._expected + self._deviation
        self._expected = self._expected + (self.goals - self._expected) * FOLLOWING
        return angles
