"""Learns the gyro's bias and the accelerometer's offset from the legs, whenever both feet are planted.

The board's gyro reads nothing within ±4.48 °/s, so standing still cannot reveal its bias. The robot therefore wiggles
its torso once it has risen: the rates then sweep over many counts, whose rounding averages out, and the legs say how
far the torso truly turned.
"""

import math
from collections.abc import Iterator
from enum import Enum, auto

from darwinop.control.posture import standing_posture
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Array, Vector
from darwinop.model.darwin_op import GRAVITY, PERIOD
from darwinop.model.firmware import GYRO_STEP

WIGGLE_ANGLES, WIGGLE_PERIOD, WIGGLE_RAMP = (0.012, 0.018, 0.03), 0.35, 0.1  # rad of roll, pitch and yaw; s; s
FIRST_SWING = 1.6  # of those angles
BIAS_MEMORY = 60.0  # s that the gyro's bias is averaged over
ACTIVITY_TIME = 0.1  # s over which a gyro axis' changes are counted
NOISY, QUIET = 0.45, 0.05  # shares of the cycles in which its reading changes
STUCK = 1e-6  # rad/s; the encoders have not moved
LEGS_TRUST = 0.75  # the share of a disagreement about the vertical that is blamed on the accelerometer
MAX_OFFSET = 0.09 * GRAVITY  # m/s²; a larger disagreement means that the floor slopes


class Support(Enum):
    """What the feet did during a motor cycle."""

    MOVING = auto()
    RISING = auto()  # planted, though they may rock; the torso does not turn about the vertical
    STANDING = auto()
    WIGGLING = auto()


class ImuCalibration:
    """Starts with no bias and no offset."""

    def __init__(self) -> None:
        self._bias, self._seen = [0.0, 0.0, 0.0], [0.0, 0.0, 0.0]  # rad/s; s of evidence for it
        self._activity = [QUIET, QUIET, QUIET]
        self._disagreement, self._wiggled = 0j, 0.0
        self._gyro: Vector = (0.0, 0.0, 0.0)
        self._on_soles: Vector = (0.0, 0.0, 0.0)

    def correct(
        self, gyro: Vector, acceleration: Vector, on_soles: Vector, support: Support, period: float
    ) -> tuple[Vector, Vector]:
        """The torso's true rates (rad/s) and specific force (m/s²), as far as is known.

        Args:
            on_soles: The torso's roll, pitch and yaw as the legs' angles give them, rad.
            period: Since the last call, s.
        """
        x, y, z = (self._rate(axis, gyro[axis], on_soles[axis], support, period) for axis in range(3))
        self._gyro, self._on_soles = gyro, on_soles
        forward, left, up = acceleration
        if support is Support.WIGGLING:
            self._wiggled += period
            gravity = GRAVITY * complex(-math.sin(on_soles[1]), math.sin(on_soles[0]))
            self._disagreement += (complex(forward, left) - gravity - self._disagreement) * period / self._wiggled
        offset = LEGS_TRUST * self._disagreement * (abs(self._disagreement) < MAX_OFFSET)
        return (x, y, z), (forward - offset.real, left - offset.imag, up)

    def _rate(self, axis: int, reading: float, angle: float, support: Support, period: float) -> float:
        self._activity[axis] += ((reading != self._gyro[axis]) - self._activity[axis]) * min(1, period / ACTIVITY_TIME)
        by_legs = (angle - self._on_soles[axis]) / period
        still = support is Support.STANDING or (support is Support.RISING and axis == 2)
        # At rest, and so too while a joint sticks, only a gyro whose noise spans several counts shows its bias.
        if (support is Support.WIGGLING and abs(by_legs) > STUCK) or (still and self._activity[axis] > NOISY):
            self._seen[axis] = min(self._seen[axis] + period, BIAS_MEMORY)
            self._bias[axis] += (reading - by_legs - self._bias[axis]) * period / self._seen[axis]
        if support is Support.WIGGLING:
            return by_legs
        rate = reading - self._bias[axis]
        return 0.0 if self._activity[axis] < QUIET and abs(rate) < GYRO_STEP else rate


def wiggle(gait: GaitSettings, duration: float) -> Iterator[tuple[Array, Support]]:
    """The joint targets of each motor cycle, from and to the standing posture, and what to make of that cycle.

    A wider swing comes before `duration`, in which feet that rising has strained slip into place. Rolling while turning
    about another axis traces a cone, which adds a little to the gyro's yaw, so the roll changes its sign halfway.
    """
    pairs = max(1, round(duration / WIGGLE_PERIOD / 2))
    parts = (WIGGLE_PERIOD, 1, FIRST_SWING, Support.MOVING), (duration, 2 * pairs, 1.0, Support.WIGGLING)
    for seconds, swings, width, support in parts if duration else ():
        cycles = round(seconds / PERIOD)
        for cycle in range(1, cycles + 1):
            ramp = min(1.0, min(cycle, cycles - cycle) * PERIOD / WIGGLE_RAMP)
            roll, pitch, yaw = (width * ramp * math.sin(math.tau * swings * cycle / cycles) * a for a in WIGGLE_ANGLES)
            yield standing_posture(gait, (roll if 2 * cycle < cycles else -roll, pitch, yaw)), support
