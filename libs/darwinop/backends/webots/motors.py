"""The two ways to drive Webots' motors: by their own position control, or by the torque of a drawn robot's servos."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import PERIOD
from darwinop.model.drawn_parts import DrawnParts
from darwinop.model.motors import MotorModel

# Webots warns on every call that passes a limit, and rounding must not cause that.
LIMIT_MARGIN = 1e-6


class PositionControl:
    """`motors` are Webots' devices in the order of JOINTS."""

    def __init__(self, motors: Sequence[Any], model: MotorModel) -> None:
        self._motors, self._model = motors, model
        for motor in motors:
            motor.setControlPID(model.gain, 0.0, 0.0)
            motor.setVelocity(min(model.speed, motor.getMaxVelocity()))
            motor.setAvailableTorque(min(model.torque, motor.getMaxTorque()))
            motor.setAcceleration(-1.0)
        self._lower = np.array([motor.getMinPosition() for motor in motors]) + LIMIT_MARGIN
        self._upper = np.array([motor.getMaxPosition() for motor in motors]) - LIMIT_MARGIN
        self._torque_limits = np.array([motor.getMaxTorque() for motor in motors])
        self._angles: Array | None = None
        self._targets: Array | None = None

    def drive(self, targets: Array | None) -> None:
        """Sets the targets for the next step, rad. Without any the last ones hold."""
        if targets is not None:
            self._targets = targets.clip(self._lower, self._upper)
            for motor, target in zip(self._motors, self._targets.tolist(), strict=True):
                motor.setPosition(target)

    def sense(self, angles: Array) -> Array:
        """Takes the true angles after a step, and gives the measured ones, rad."""
        if self._model.weakens and self._angles is not None and self._targets is not None:
            torques = self._model.available_torque((angles - self._angles) / PERIOD, self._targets - angles)
            for motor, torque in zip(self._motors, np.minimum(torques, self._torque_limits).tolist(), strict=True):
                motor.setAvailableTorque(torque)
        self._angles = angles
        return angles

    def feel(self, period_ms: int) -> None:
        """Makes `torques` available."""
        for motor in self._motors:
            motor.enableTorqueFeedback(period_ms)

    def torques(self) -> Array:
        """In the last step, N·m."""
        return np.nan_to_num([motor.getTorqueFeedback() for motor in self._motors])


class TorqueControl:
    """As PositionControl. `gains` holds each servo's P, and may be changed at any time."""

    def __init__(self, motors: Sequence[Any], parts: DrawnParts, gain: int) -> None:
        self._motors, self._parts = motors, parts
        self.gains = np.full(len(motors), float(gain))
        self._angles: Array | None = None

    def drive(self, targets: Array | None) -> None:
        """Until the first step has been sensed, Webots' own position control holds the joints."""
        if self._angles is not None:
            torques = self._parts.torques(targets, self._angles, self.gains)
            for motor, torque in zip(self._motors, torques.tolist(), strict=True):
                motor.setTorque(torque)

    def sense(self, angles: Array) -> Array:
        """Takes the true angles after a step, and gives what the encoders read, rad."""
        self._angles = angles
        return self._parts.encoder(angles)

    def feel(self, period_ms: int) -> None:
        """Webots' torque feedback leaves out `setTorque`, so the servo model is asked instead."""

    def torques(self) -> Array:
        """In the last step, N·m."""
        return self._parts.output
