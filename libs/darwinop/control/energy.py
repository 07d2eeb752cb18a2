"""The energy measures of Zhong et al., section 3.3, over the twelve leg motors."""

import math
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import LEGS

# Equation 12 adds watts to N²m². An MX-28's winding turns 1 N²m² into about 2.7 W of heat (1.4 A at 12 V for 2.5 N·m).
LOSS_WEIGHT = 2.7
DEVIATION_WEIGHT = 1.0


class Energy(NamedTuple):
    """Means over `duration` seconds."""

    duration: float
    mean_power: float  # equation 8, W: the mean of the sum of |τ·ω|
    power_deviation: float  # equation 10, W: the root mean square of the sum of τ·ω, less the mean power
    torque_loss: float  # equation 11, N²m²: the mean of the sum of τ²

    @property
    def cost(self) -> float:
        """Equation 12 with its terms weighted into watts, times the duration: joules."""
        return (
            self.mean_power + DEVIATION_WEIGHT * self.power_deviation + LOSS_WEIGHT * self.torque_loss
        ) * self.duration


class EnergyMeter:
    """Keeps running sums only, so its memory does not grow."""

    def __init__(self) -> None:
        self._last: tuple[float, Array] | None = None
        self._duration = self._work = self._power = self._power_squared = self._loss = 0.0

    def add(self, time: float, joints: Array, torques: Array) -> None:
        """Takes one motor cycle: its time in s, and all twenty angles (rad) and torques (N·m)."""
        last, self._last = self._last, (time, joints)
        if last is None:
            return
        period, torque = time - last[0], torques[LEGS]
        powers = torque * (joints[LEGS] - last[1][LEGS]) / period
        power = float(powers.sum())
        self._duration += period
        self._work += float(np.abs(powers).sum()) * period
        self._power += power * period
        self._power_squared += power**2 * period
        self._loss += float(torque @ torque) * period

    def read(self) -> Energy:
        """The measures since the meter began."""
        duration = self._duration or math.inf
        mean = self._work / duration
        variance = (self._power_squared - 2 * mean * self._power) / duration + mean**2
        return Energy(self._duration, mean, math.sqrt(max(0.0, variance)), self._loss / duration)
