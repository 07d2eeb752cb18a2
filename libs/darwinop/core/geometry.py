"""Poses in the plane and rotations in space. x forward, y left, z up; radians."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Point = tuple[float, float]
Vector = tuple[float, float, float]

_NO_ROTATION = 1e-9  # rad, below which a rotation's axis is rounding error


def wrap(angle: float) -> float:
    """The same direction, from -pi up to pi."""
    return (angle + math.pi) % math.tau - math.pi


def clamp(value: float, low: float, high: float) -> float:
    """The nearest number from `low` to `high`. For one number it is much quicker than NumPy's `clip`."""
    return low if value < low else high if value > high else value


class Pose(NamedTuple):
    """A planar frame, given in its parent frame: its origin in m, and its yaw anticlockwise from x, rad."""

    x: float = 0.0
    y: float = 0.0
    yaw: float = 0.0

    def compose(self, local: "Pose") -> "Pose":
        """`local`, given in this frame, in the parent frame."""
        c, s = math.cos(self.yaw), math.sin(self.yaw)
        return Pose(self.x + c * local.x - s * local.y, self.y + s * local.x + c * local.y, self.yaw + local.yaw)

    def relative(self, other: "Pose") -> "Pose":
        """`other`, given in the parent frame, in this frame."""
        c, s = math.cos(self.yaw), math.sin(self.yaw)
        dx, dy = other.x - self.x, other.y - self.y
        return Pose(c * dx + s * dy, c * dy - s * dx, wrap(other.yaw - self.yaw))

    def to_parent(self, points: ArrayLike) -> Array:
        """Points of shape (..., 2) in this frame, in the parent frame."""
        c, s = math.cos(self.yaw), math.sin(self.yaw)
        return np.asarray(points, float) @ np.array([[c, s], [-s, c]]) + (self.x, self.y)

    def to_local(self, points: ArrayLike) -> Array:
        """Points of shape (..., 2) in the parent frame, in this frame."""
        c, s = math.cos(self.yaw), math.sin(self.yaw)
        return (np.asarray(points, float) - (self.x, self.y)) @ np.array([[c, -s], [s, c]])


def rotation_about(axis: ArrayLike, angle: ArrayLike) -> Array:
    """Rodrigues' formula for a unit axis. Angles of shape (...) give matrices of shape (..., 3, 3)."""
    x, y, z = np.asarray(axis, float)
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    turn = np.asarray(angle, float)[..., None, None]
    return np.eye(3) + np.sin(turn) * cross + (1 - np.cos(turn)) * (cross @ cross)


def rotation_from_angles(roll: float, pitch: float, yaw: float) -> Array:
    """The matrix Rz(yaw) Ry(pitch) Rx(roll), (3, 3): a positive pitch is nose down."""
    cr, sr, cp, sp = math.cos(roll), math.sin(roll), math.cos(pitch), math.sin(pitch)
    cy, sy = math.cos(yaw), math.sin(yaw)
    return np.array(
        [
            [cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr],
            [sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr],
            [-sp, cp * sr, cp * cr],
        ]
    )


def axis_angle(rotation: Array) -> tuple[float, float, float, float]:
    """A rotation matrix, (3, 3), as Webots writes it: a unit axis, then an angle."""
    axis = np.linalg.svd(rotation - np.eye(3))[2][-1]
    skew = rotation - rotation.T
    angle = math.atan2(float(axis @ (skew[2, 1], skew[0, 2], skew[1, 0])), float(np.trace(rotation)) - 1)
    if abs(angle) < _NO_ROTATION:
        return 0.0, 0.0, 1.0, 0.0
    x, y, z = axis * math.copysign(1, angle)
    return float(x), float(y), float(z), abs(angle)
