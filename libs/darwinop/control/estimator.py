"""Attitude and odometry from the gyro, the accelerometer and the legs.

The gyro is integrated. A tilt error would make gravity look like acceleration, so the velocity that the accelerometer
implies is compared with that of the standing leg, and the difference turns the attitude back: unlike an accelerometer
used as a plumb line, this is not misled when the robot speeds up.
"""

import cmath
import math
from typing import NamedTuple

from darwinop.control.imu_calibration import ImuCalibration, Support
from darwinop.core.geometry import Pose, Vector, clamp
from darwinop.model.darwin_op import ACCELEROMETER, GRAVITY, LEFT_LEG, PERIOD, RIGHT_LEG, SOLE_FROM_ANKLE, SOLE_SIZE
from darwinop.model.interface import SensorReadings
from darwinop.model.kinematics.legs import LEFT, RIGHT, sole_in_torso, torso_on_sole

TILT_BANDWIDTH = 2.0  # rad/s; balances the gyro's noise against the legs' slip
HEIGHT_DOUBT = 30.0  # m/s of disagreement with the accelerometer that weigh as much as a foot held 1 m higher
VELOCITY_TIME = 0.05  # s in which the torso's velocity follows the legs
UPRIGHT = math.cos(0.7)  # tilted further, the feet say nothing about the floor
Rows = tuple[Vector, Vector, Vector]


class Estimate(NamedTuple):
    """What the robot believes of its torso."""

    position: Vector  # of the torso's origin; x and y from where it started, z above the floor, m
    angles: Vector  # roll, pitch, yaw, rad
    rate: Vector  # in the torso's frame, less the gyro's bias, rad/s
    up: Vector  # the vertical, in the torso's frame
    acceleration: Vector  # the accelerometer's reading less its offset, m/s²
    torso_on_floor: Pose  # from the point midway between the ankles, facing as the feet do on average


class Estimator:
    """Starts from the first readings, at the origin and facing along x."""

    def __init__(self, first: SensorReadings) -> None:
        ax, ay, az = first.acceleration
        level = abs(math.hypot(ax, ay, az) - GRAVITY) > GRAVITY / 4  # still dropping onto the floor
        roll, pitch = (0.0, 0.0) if level else (math.atan2(ay, az), math.atan2(-ax, math.hypot(ay, az)))
        cr, sr, cp, sp = math.cos(roll / 2), math.sin(roll / 2), math.cos(pitch / 2), math.sin(pitch / 2)
        self._quaternion = cr * cp, sr * cp, cr * sp, -sr * sp
        self._time = first.time - PERIOD
        self._calibration = ImuCalibration()
        self._velocity = self._error = self._position = self._sensor = self._torso_velocity = 0j
        self._soles: list[Vector] = []

    def update(self, readings: SensorReadings, support: Support = Support.MOVING) -> Estimate:
        """Call it once a motor cycle. `support` says what the feet did during that cycle."""
        period, self._time = max(readings.time - self._time, PERIOD / 8), readings.time
        joints = readings.joints.tolist()
        legs = (LEFT, joints[LEFT_LEG]), (RIGHT, joints[RIGHT_LEG])
        (a, b, c), (d, e, f) = on_each = [torso_on_sole(*leg) for leg in legs]
        on_soles = (a + d) / 2, (b + e) / 2, (c + f) / 2
        rate, acceleration = self._calibration.correct(readings.gyro, readings.acceleration, on_soles, support, period)
        rows = self._turn(rate, period)
        up = rows[2]
        angles = math.atan2(up[1], up[2]), -math.asin(clamp(up[0], -1, 1)), math.atan2(rows[1][0], rows[0][0])

        soles = [_apply(rows, sole_in_torso(*leg)) for leg in legs]
        force, sensor = _apply(rows, acceleration), complex(*_apply(rows, ACCELEROMETER)[:2])
        moved = 0j
        if self._soles and up[2] > UPRIGHT:
            lowest = [
                sole[2] - (abs(angles[1] - pitch) * SOLE_SIZE[0] + abs(angles[0] - roll) * SOLE_SIZE[1]) / 2
                for sole, (roll, pitch, _) in zip(soles, on_each, strict=True)
            ]
            stride = self._stride(soles, lowest, force, period)
            self._position += stride
            moved = stride + sensor - self._sensor
        self._soles, self._sensor = soles, sensor
        self._error = moved / period - self._velocity
        self._velocity += (complex(*force[:2]) + 2 * TILT_BANDWIDTH * self._error) * period

        middle = (complex(*soles[0][:2]) + complex(*soles[1][:2])) / 2
        torso = SOLE_FROM_ANKLE[0] - middle * cmath.exp(1j * (on_soles[2] - angles[2]))
        position = self._position.real, self._position.imag, -min(soles[0][2], soles[1][2])
        return Estimate(position, angles, rate, up, acceleration, Pose(torso.real, torso.imag, on_soles[2]))

    def _stride(self, soles: list[Vector], lowest: list[float], force: Vector, period: float) -> complex:
        """How far the torso has moved over the standing foot, m. `force` is the accelerometer's, in the world's axes.

        Height alone cannot tell which foot stands, since a swinging one skims the floor and the floor may have steps.
        It is the one whose `lowest` corner is lower, or whose motion agrees better with the accelerometer. A foot that
        bears little weight may slide, and then counts for less.
        """
        velocity = self._torso_velocity + complex(*force[:2]) * period
        pairs = zip(self._soles, soles, strict=True)
        left, right = (complex(was[0] - now[0], was[1] - now[1]) / period - velocity for was, now in pairs)
        surprise = left if abs(left) + HEIGHT_DOUBT * (lowest[0] - lowest[1]) < abs(right) else right
        weight = clamp(force[2] / GRAVITY, 0, 1.5) ** 2
        self._torso_velocity = velocity + surprise * min(1.0, weight * period / VELOCITY_TIME)
        return (velocity + surprise * min(1.0, 2 * weight)) * period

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
