"""Between joint angles and the servos' ticks."""

from collections.abc import Mapping

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Reply
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import LOWER, PERIOD, UPPER
from darwinop.model.motors import MOTOR_MODELS

SPEED_PER_GAIN = (
    MOTOR_MODELS["mx28"].gain / reg.FACTORY_GAIN
)  # rad/s that a servo turns, per rad of error and unit of P


class Joints:
    """The joints' goals and angles.

    A joint that was not read in a cycle is predicted: it follows its goal with a servo's lag, and stays as far off
    that prediction as when it was last read.

    Attributes:
        goals: (20,), rad.
        gains: The servos' P, (20,).
    """

    def __init__(self, trims: Array, servo_limits: Array) -> None:
        """`trims`, (20,), are added to the goals, which `servo_limits`, (2, 20), bound. Both are in ticks."""
        self.gains = np.full(len(reg.SERVOS), reg.FACTORY_GAIN)
        self._zero = reg.CENTRE + trims
        # The servo's own limits come last, because a goal beyond them is refused.
        self._lowest, self._highest = (
            np.rint(self._zero + limit / reg.TICK).clip(*servo_limits) for limit in (LOWER, UPPER)
        )
        self.goals, self._expected, self._deviation = np.zeros((3, len(reg.SERVOS)))

    def hold(self, ticks: Array) -> None:
        """Makes those positions, (20,), the goals."""
        self.goals = self._expected = (ticks - self._zero) * reg.TICK

    def aim(self, targets: Array) -> None:
        """Sets the goals, (20,), rad."""
        if not np.isfinite(targets).all():
            raise ValueError(f"the joint targets are not all numbers: {targets}")
        self.goals = targets

    def goal_bytes(self) -> dict[int, bytes]:
        """Each servo's goal register, by ID: trimmed, and within the model's limits and its own."""
        ticks = np.rint(self._zero + self.goals / reg.TICK).clip(self._lowest, self._highest)
        return dict(zip(reg.SERVOS, map(reg.word_bytes, ticks.astype(int).tolist()), strict=True))

    def angles(self, replies: Mapping[int, Reply]) -> Array:
        """The joints' angles, (20,), rad. Call it once a period, with whichever servos have answered."""
        foreseen = (self._zero + self._expected / reg.TICK).tolist()
        for servo, (_, data) in replies.items():
            ticks = reg.word(data, 0 if len(data) == 2 else reg.POSITION - reg.TORQUE_LIMIT)
            if ticks <= reg.LAST_TICK:
                self._deviation[servo - 1] = (ticks - foreseen[servo - 1]) * reg.TICK
        angles = self._expected + self._deviation
        self._expected = self.goals + (self._expected - self.goals) * np.exp(-SPEED_PER_GAIN * PERIOD * self.gains)
        return angles
