"""The paper's objective over pixels (section 4): O = C + p1 + p2 + p3 + p4, each penalty 0 or infinite.

C is the distance from the pixel's place on the floor to the goal. p1 forbids a pixel where the robot's rectangle would
cover an obstacle, p2 one with an obstacle on or between its lines to the robot's two sides, p3 the half of the picture
beside which an obstacle has just left the view, and p4 too sharp a turn. The paper's p2 tests only the lines, but a
mover fits between them.
"""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.perception.camera import Camera

FURTHEST = 8.0  # m; rows beyond it, up to the horizon, are not searched


@dataclass(frozen=True)
class PixelProblem:
    """All that the objective depends on. The camera and the goal are in the robot's frame.

    Attributes:
        radius: The robot's, with its margin, m.
        widest_turn: Pixels at a larger bearing are forbidden (p4), rad.
        shun_left: Whether the image's left half is forbidden (p3).
        shun_right: The same for the right half.
    """

    free: Array  # 255 where the robot may go
    camera: Camera
    goal: Point
    radius: float
    widest_turn: float
    shun_left: bool = False
    shun_right: bool = False

    def bounds(self) -> tuple[Array, Array]:
        """The first and the last pixel of the search."""
        height, width = self.free.shape
        far = self.camera.to_image([(FURTHEST, FURTHEST), (FURTHEST, -FURTHEST)])[:, 1]
        top = np.nan_to_num(far).max().clip(0, height - 1)
        return np.array([0, math.ceil(top)]), np.array([width - 1, height - 1])

    def nearest_pixels(self) -> Array:
        """Just under the bottom row, the robot's width apart: the left one, then the right one."""
        height, width = self.free.shape
        ahead = self.camera.to_floor(((width - 1) / 2, height))[0]
        columns = self.camera.to_image([(ahead, self.radius), (ahead, -self.radius)])[:, 0]
        return np.column_stack([columns.round().clip(0, width - 1), (height, height)])

    def rectangles(self, rows: Array) -> Array:
        """The robot standing at a pixel of each row, as (half width, top row, bottom row)."""
        height, width = self.free.shape
        places = self.camera.to_floor(np.column_stack([np.full(len(rows), (width - 1) / 2), rows]))
        sides = self.camera.to_image(places[:, None] + self.radius * np.array([(0, -1), (1, 0), (-1, 0)]))
        half = np.nan_to_num(sides[:, 0, 0] - (width - 1) / 2).clip(0, width)
        top, bottom = (np.nan_to_num(sides[:, side, 1], nan=height).clip(0, height - 1) for side in (1, 2))
        return np.column_stack([half, np.minimum(top, rows), np.maximum(bottom, rows)]).round().astype(int)


class Objective:
    """Tables built once a picture make each penalty a look-up.

    p1 is four corners of an integral image. For p2, let a and b be the cotangents of a triangle's angles at the two
    nearest pixels: it holds another pixel if that one's a and b are both as large. So with the obstacles' outlines
    sorted by a, one running maximum of b answers for all of them.
    """

    def __init__(self, problem: PixelProblem) -> None:
        height, width = problem.free.shape
        blocked = cv2.threshold(problem.free, 0, 1, cv2.THRESH_BINARY_INV)[1]
        self._sums = cv2.integral(blocked).ravel()
        half, top, bottom = problem.rectangles(np.arange(height)).T
        self._corner_rows = np.array([top, top, bottom + 1, bottom + 1]) * (width + 1)
        self._corner_columns = np.array([-half, half + 1, -half, half + 1])
        self._signs, self._columns = np.array([1, -1, -1, 1], np.int32), np.arange(width + 1)

        (left, _), (right, _) = problem.nearest_pixels()
        outlines = cv2.findContours(blocked, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]
        x, y = np.vstack([np.empty((0, 1, 2)), *outlines])[:, 0].T
        a, b = (x - left) / (height - y), (right - x) / (height - y)
        order = a.argsort()
        self._a, self._most_b = a[order], np.append(np.maximum.accumulate(b[order][::-1])[::-1], -np.inf)

        self._penalty = np.where(
            np.where(np.arange(width) < width / 2, problem.shun_left, problem.shun_right), np.inf, 0
        )
        to_floor = np.linalg.inv(problem.camera.floor_to_image())
        # Six ratios of terms that are linear in the pixel: its place (x, y), the goal from there, a and b.
        from_goal = to_floor[:2] - np.outer(problem.goal, to_floor[2])
        numerators = [*to_floor[:2], *from_goal, (1, 0, -left), (-1, 0, right)]
        terms = np.array([*numerators, *[to_floor[2]] * 4, *[(0, -1, height)] * 2])
        self._linear, self._offset = terms[:, :2].copy(), terms[:, 2:].copy()
        self._widest_turn = problem.widest_turn

    def __call__(self, particles: Array) -> Array:
        """The value at the pixel nearest to each particle (n, 2), which must lie within the problem's bounds."""
        pixels = np.rint(particles.T)
        x, y = pixels.astype(np.intp)
        terms = self._linear.dot(pixels)
        terms += self._offset
        ahead, aside, short, wide, a, b = terms[:6] / terms[6:]
        corners = self._columns.take(self._corner_columns.take(y, 1) + x, mode="clip")
        corners += self._corner_rows.take(y, 1)
        forbidden = self._signs.dot(self._sums.take(corners)).astype(bool)
        forbidden |= self._most_b.take(self._a.searchsorted(a)) >= b
        forbidden |= np.arctan2(np.abs(aside), ahead) > self._widest_turn
        values = np.hypot(short, wide) + self._penalty.take(x)
        values[forbidden] = np.inf
        return np.asarray(values)
