"""Rotations and rigid frames."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wbtsim.vrml.node import Node

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Vector = Sequence[float] | Array


class Frame(NamedTuple):
    """The map x -> rotation @ x + position. Below a Transform, `rotation` carries its scale too."""

    position: Array
    rotation: Array

    def then(self, inner: Frame) -> Frame:
        """A frame that is given in this one, in this one's parent."""
        return Frame(self.position + self.rotation @ inner.position, self.rotation @ inner.rotation)

    def inverse(self) -> Frame:
        """The parent in this frame, which must have no scale."""
        return Frame(-self.position @ self.rotation, self.rotation.T)

    def apply(self, points: Vector) -> Array:
        """Points shaped (..., 3), from this frame into its parent."""
        return np.asarray(points) @ self.rotation.T + self.position


IDENTITY = Frame(np.zeros(3), np.eye(3))


def frame_of(pose: Node) -> Frame:
    """A Pose, Transform or Solid in its parent."""
    rotation = matrix_of(pose["rotation"])
    return Frame(np.array(pose["translation"]), rotation * pose["scale"] if pose.type == "Transform" else rotation)


def matrix_of(axis_angle: Vector) -> Array:
    """The (3, 3) rotation for an axis and an angle in rad, by Rodrigues' formula. A null axis means no rotation."""
    x, y, z, angle = axis_angle
    length = math.hypot(x, y, z)
    if not length:
        return np.eye(3)
    x, y, z, c, s = x / length, y / length, z / length, math.cos(angle), math.sin(angle)
    t = 1 - c
    return np.array(
        [
            [t * x * x + c, t * x * y - s * z, t * x * z + s * y],
            [t * x * y + s * z, t * y * y + c, t * y * z - s * x],
            [t * x * z - s * y, t * y * z + s * x, t * z * z + c],
        ]
    )


def quaternion_of(rotation: Array) -> tuple[float, float, float, float]:
    """(w, x, y, z) with w >= 0, from the largest row of the matrix 4 q q^T (Shepperd's method)."""
    (a, b, c), (d, e, f), (g, h, i) = rotation.tolist()
    rows = (
        (1 + a + e + i, h - f, c - g, d - b),
        (h - f, 1 + a - e - i, b + d, c + g),
        (c - g, b + d, 1 - a + e - i, f + h),
        (d - b, c + g, f + h, 1 - a - e + i),
    )
    w, x, y, z = rows[max(range(4), key=lambda k: rows[k][k])]
    length = math.copysign(math.hypot(w, x, y, z), w)
    return w / length, x / length, y / length, z / length


def axis_angle_of(rotation: Array) -> tuple[float, float, float, float]:
    """A unit axis, then the angle in rad, from 0 to pi."""
    w, x, y, z = quaternion_of(rotation)
    sine = math.hypot(x, y, z)
    return (x / sine, y / sine, z / sine, 2 * math.atan2(sine, w)) if sine > 1e-12 else (0.0, 0.0, 1.0, 0.0)
