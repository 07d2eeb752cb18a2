"""The goal on the floor, and its area."""

import cmath
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Pose
from darwinop.tasks.penalty.settings import FieldSettings

WIDTH_ERROR = 0.06  # m by which a post that is seen at a slant may seem to stand further in


class Goal(NamedTuple):
    """The goal as the robot has measured it. Lengths are in m."""

    frame: Pose  # midway between the posts, x into the goal
    half_width: float  # of the mouth
    depth: float  # to its back; 0 for a bare frame

    @staticmethod
    def between(right: complex, left: complex, *, post: float) -> "Goal":
        """A bare frame, from its posts' axes as x + iy and their thickness, m."""
        middle = (right + left) / 2
        return Goal(
            Pose(middle.real, middle.imag, cmath.phase((left - right) / 1j)), (abs(left - right) - post) / 2, 0.0
        )

    @property
    def posts(self) -> Array:
        """The right and the left end of the mouth, (2, 2)."""
        return self.on_line([-self.half_width, self.half_width])

    def area_half_width(self, field: FieldSettings) -> float:
        """Half the goal area's width, m."""
        return max(field.area_width / 2, self.half_width + field.area_beside + WIDTH_ERROR)

    def area_distance(self, points: ArrayLike, field: FieldSettings) -> Array:
        """From points (..., 2) to the goal area, which runs on behind the line; negative inside."""
        local = self.frame.to_local(points)
        before = -field.area_depth - local[..., 0]
        beside = np.abs(local[..., 1]) - self.area_half_width(field)
        return np.where((before > 0) & (beside > 0), np.hypot(before, beside), np.maximum(before, beside))

    def on_line(self, y: ArrayLike) -> Array:
        """The points (..., 2) of the goal line at `y` (...,) metres to the left of its middle."""
        return self.frame.to_parent(np.stack([np.zeros(np.shape(y)), np.asarray(y)], axis=-1))
