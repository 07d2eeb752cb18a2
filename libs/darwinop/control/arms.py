"""Lets a behaviour hold arm joints while the gait, or a finished motion, has the rest."""

from darwinop.core.geometry import Array, clamp
from darwinop.model.darwin_op import LEGS, PERIOD

ArmGoals = tuple[float | None, ...]
"""An angle in rad for each arm joint, in the order of `JOINTS`; None leaves that joint to the gait."""
ARM_JOINTS = LEGS.start
"""How many there are. They come first in every array of angles."""
NO_ARM_GOALS: ArmGoals = (None,) * ARM_JOINTS


class ArmOverride:
    """Moves joints to their goals, and back into the gait's swing, no faster than `speed`, rad/s."""

    def __init__(self, speed: float) -> None:
        self._reach = speed * PERIOD
        self._held = [False] * ARM_JOINTS

    def apply(self, goals: ArmGoals, previous: Array, angles: Array) -> Array:
        """Changes and returns `angles`, the next cycle's targets, (20,). `previous` holds the last cycle's."""
        for joint, goal in enumerate(goals):
            if goal is not None or self._held[joint]:
                way = (angles[joint] if goal is None else goal) - previous[joint]
                angles[joint] = previous[joint] + clamp(way, -self._reach, self._reach)
                self._held[joint] = goal is not None or abs(way) > self._reach
        return angles
