"""Keeps a keyframe motion upright: the ankle under the weight pushes against any tilt that was not planned."""

import numpy as np

from darwinop.control.estimator import Estimate
from darwinop.core.geometry import Array, clamp
from darwinop.model.darwin_op import INDEX, LEFT_LEG, LOWER, PERIOD, RIGHT_LEG, UPPER
from darwinop.model.kinematics.legs import LEFT, RIGHT, sole_in_torso, torso_on_sole

SERVO_LAG = 0.035  # s by which the joints follow their targets
RATE_FILTER = 0.03  # s
MAX_CORRECTION = 0.15  # rad
ANKLES = {LEFT: (INDEX["FootL"], INDEX["AnkleL"]), RIGHT: (INDEX["FootR"], INDEX["AnkleR"])}


class AnkleStrategy:
    """`gains` are for roll, its rate (s), pitch and its rate (s)."""

    def __init__(self, gains: tuple[float, float, float, float], start: Array, estimate: Estimate) -> None:
        self._gains, self._followed = gains, start.copy()
        self._planned = self._plan()[1]
        self._at_first = np.subtract(estimate.angles[:2], self._planned)  # a slope, or the joints' zeros
        self._rate_error = np.zeros(2)

    def correct(self, targets: Array, estimate: Estimate) -> Array:
        """Call it once a motor cycle."""
        self._followed += (targets - self._followed) * PERIOD / SERVO_LAG
        side, planned = self._plan()
        rate_error = np.subtract(estimate.rate[:2], (planned - self._planned) / PERIOD).clip(-2, 2)
        self._rate_error += (rate_error - self._rate_error) * PERIOD / RATE_FILTER
        self._planned, error = planned, estimate.angles[:2] - planned - self._at_first
        roll, pitch = np.multiply(self._gains[::2], error) + np.multiply(self._gains[1::2], self._rate_error)
        corrected = targets.copy()
        corrected[ANKLES[side][0]] += clamp(roll, -MAX_CORRECTION, MAX_CORRECTION)
        corrected[ANKLES[side][1]] += side * clamp(pitch, -MAX_CORRECTION, MAX_CORRECTION)
        return corrected.clip(LOWER, UPPER)

    def _plan(self) -> tuple[int, Array]:
        """The side of the sole that is more nearly under the torso, and the torso's roll and pitch on that sole."""
        angles = self._followed.tolist()
        left, right = sole_in_torso(LEFT, angles[LEFT_LEG]), sole_in_torso(RIGHT, angles[RIGHT_LEG])
        side, leg = (LEFT, LEFT_LEG) if left[1] + right[1] < 0 else (RIGHT, RIGHT_LEG)
        return side, np.array(torso_on_sole(side, angles[leg])[:2])
