"""Stands between a simulator's ideal joints and sensors and the controller, and makes them those of a drawn robot."""

from collections import deque

import numpy as np

from darwinop.core.geometry import Array, Vector
from darwinop.model.darwin_op import PERIOD
from darwinop.model.firmware import accelerometer_counts, gyro_counts, gyro_rates
from darwinop.model.imperfections import DrawnRobot
from darwinop.model.imu import ACCELEROMETER_SCALE, GYRO_SCALE, ZERO_COUNT, acceleration_in_torso, gyro_in_torso
from darwinop.model.servo import ServoModel


class DrawnParts:
    """The servos with their delay, the gyro and the accelerometer."""

    def __init__(self, robot: DrawnRobot) -> None:
        self._parameters, self._delay = robot.servos, round(robot.delay / PERIOD)
        self._servos: ServoModel | None = None
        self._goals: deque[Array] = deque(maxlen=self._delay + 1)  # the oldest has just reached the servos
        self.output: Array = np.zeros(len(robot.resistance))  # the motors' latest torques, N·m
        self._gyro_scale, self._gyro_bias = GYRO_SCALE * np.array(robot.gyro_scale), np.array(robot.gyro_bias)
        self._offset = np.array(robot.accelerometer_offset)
        self._noise = np.random.default_rng(robot.seed)

    def encoder(self, angles: Array) -> Array:
        """What the servos report at these true angles, rad."""
        return self._parameters.encoder(angles)

    def torques(self, targets: Array | None, angles: Array, gain: float | Array) -> Array:
        """What to apply to the joints for one motor cycle, N·m.

        Args:
            targets: In the encoders' terms, rad. Without any the last ones hold, or at first the present angles.
            angles: The true ones, rad.
            gain: The servos' P.
        """
        if self._servos is None:
            self._servos = ServoModel(self._parameters, angles)
            self._goals.extend([self.encoder(angles)] * (self._delay + 1))
        self._goals.append(self._goals[-1] if targets is None else np.array(targets))
        torques = self._servos.torque(self._goals[0], angles, gain)
        self.output = self._servos.output
        return torques

    def gyro_signal(self, gyro: Array) -> Array:
        """The chip's rates along its own axes, rad/s, from the exact readings of the PROTO's gyro."""
        return (gyro - ZERO_COUNT) * self._gyro_scale + self._gyro_bias

    def imu_counts(self, gyro: Array, accelerometer: Array) -> tuple[Array, Array]:
        """The board's counts, from the exact readings of the PROTO's two sensors."""
        forces = (accelerometer - ZERO_COUNT + self._noise.standard_normal(3)) * ACCELEROMETER_SCALE + self._offset
        return gyro_counts(self.gyro_signal(gyro)), accelerometer_counts(forces)

    def imu_in_torso(self, gyro: Array, accelerometer: Array) -> tuple[Vector, Vector]:
        """The rates (rad/s) and the specific force (m/s²) that a driver makes of `imu_counts`."""
        rates, forces = self.imu_counts(gyro, accelerometer)
        return gyro_in_torso(gyro_rates(rates).tolist()), acceleration_in_torso(forces.tolist())
