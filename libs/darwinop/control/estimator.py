"""Attitude and odometry from the gyro, the accelerometer and the legs.

The gyro is integrated. A tilt error would make gravity look like acceleration, so the velocity that the accelerometer
implies is compared with that of the standing leg, and the difference turns the attitude back: unlike an accelerometer
used as a plumb line, this is not misled when the robot speeds up.
"""

import math
from typing import NamedTuple

from darwinop.core.geometry import Vector, clamp
from darwinop.model.darwin_op import ACCELEROMETER, GRAVITY, LEFT_LEG, PERIOD, RIGHT_LEG
from darwinop.model.interface import SensorReadings
from darwinop.model.kinematics.legs import LEFT, RIGHT, sole_in_torso

TILT_BANDWIDTH = 2.0  # rad/s; balances the gyro's noise against the legs' slip
BIAS_MEMORY = 60.0  # s of rest that the gyro's bias is averaged over
UPRIGHT = math.cos(0.7)  # tilted further, the feet say nothing about the floor
Rows = tuple[Vector, Vector, Vector]


class Estimate(NamedTuple):
    position: Vector  # of the torso's origin; x and y from where it started, z above the floor
    angles: Vector  # roll, pitch, yaw
    rate: Vector  # in the torso's frame, less the gyro's bias
    up: Vector  # the vertical, in the torso's frame


class Estimator:
    def __init__(self, first: SensorReadings) -> None:
        ax, ay, az = first.acceleration
        level = abs(math.hypot(ax, ay, az) - GRAVITY) > GRAVITY / 4  # still dropping onto the floor
        roll, pitch = (0.0, 0.0) if level else (math.atan2(ay, az), math.atan2(-ax, math.hypot(ay, az)))
        cr, sr, cp, sp = math.cos(roll / 2), math.sin(roll / 2), math.cos(pitch / 2), math.sin(pitch / 2)
        self._quaternion = cr * cp, sr * cp, cr * sp, -sr * sp
        self._time = first.time - PERIOD
        self._bias, self._rested = [0.0, 0.0, 0.0], [0.0, 0.0, 0.0]
        self._velocity = self._error = self._position = self._sensor = 0j
        self._soles: list[Vector] = []

    def update(self, readings: SensorReadings, still: tuple[bool, bool, bool] = (False, False, False)) -> Estimate:
        """`still` names the axes about which the torso is known not to turn: there the gyro shows its bias."""
        period, self._time = max(readings.time - self._time, PERIOD / 8), readings.time
        for axis in range(3):
            if still[axis]:
                self._rested[axis] = min(self._rested[axis] + period, BIAS_MEMORY)
                self._bias[axis] += (readings.gyro[axis] - self._bias[axis]) * period / self._rested[axis]
        rate = readings.gyro[0] - self._bias[0], readings.gyro[1] - self._bias[1], readings.gyro[2] - self._bias[2]
        rows = self._turn(rate, period)
        up = rows[2]

        joints = readings.joints.tolist()
        soles = [_apply(rows, sole_in_torso(side, joints[leg])) for side, leg in ((LEFT, LEFT_LEG), (RIGHT, RIGHT_LEG))]
        standing = int(soles[1][2] < soles[0][2])
        sensor, moved = complex(*_apply(rows, ACCELEROMETER)[:2]), 0j
        if self._soles and up[2] > UPRIGHT:
            stride = complex(*self._soles[standing][:2]) - complex(*soles[standing][:2])
            self._position += stride
            moved = stride + sensor - self._sensor
        self._soles, self._sensor = soles, sensor
        self._error = moved / period - self._velocity
        force = complex(*_apply(rows, readings.acceleration)[:2])
        self._velocity += (force + 2 * TILT_BANDWIDTH * self._error) * period

        angles = math.atan2(up[1], up[2]), -math.asin(clamp(up[0], -1, 1)), math.atan2(rows[1][0], rows[0][0])
        return Estimate((self._position.real, self._position.imag, -soles[standing][2]), angles, rate, up)

    def _turn(self, rate: Vector, period: float) -> Rows:
        """Turns by the gyro's rate in the torso's axes, and by the correction in the world's."""
        w, x, y, z = self._quaternion
        p, q, r = (value * period / 2 for value in rate)
        correction = self._error * TILT_BANDWIDTH**2 / GRAVITY * period / 2
        a, b = -correction.imag, correction.real
        w, x, y, z = (
            w - x * (p + a) - y * (q + b) - z * r,
            x + w * (p + a) + y * r - z * (q - b),
            y + w * (q + b) - x * r + z * (p - a),
            z + w * r + x * (q - b) - y * (p - a),
        )
        size = math.hypot(w, x, y, z)
        self._quaternion = w, x, y, z = w / size, x / size, y / size, z / size
        return (
            (1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
            (2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
            (2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)),
        )


def _apply(rows: Rows, vector: Vector) -> Vector:
    (a, b, c), (d, e, f), (g, h, i) = rows
    x, y, z = vector
    return a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z
