"""What stands on the floor all round the robot: at each bearing, the foot of whatever hides the floor beyond it.

A post or a wall hides all the floor behind it. Lines, shadows and low things such as the ball do not, so they drop out.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera

BEARING_STEP = 0.006  # rad
OPEN = 8.0  # m; the range given where the floor runs on
_DEPRESSIONS = np.arange(0.05, 1.2, 0.003)  # rad below the horizon
_LEAST_HEIGHT = 0.15  # m of a thing that must be in view
_COLOUR_HEIGHTS = np.linspace(0.07, 0.14, 5)  # m
_LINE_LEVELS, _LONGEST_LINE = 12, 0.4  # by which a painted line is whiter than what stands on it; m along a ray
_BEFORE_FOOT = 0.08  # m; nearer to a thing, paint cannot be told from it


class FloorView(NamedTuple):
    """One image with its camera in the world. `floor` is booleans (height, width)."""

    camera: Camera
    image: Array
    floor: Array

    def sample(self, points: Array) -> tuple[Array, Array, Array]:
        """At points (..., 2) of the floor: whether each is in the picture, whether floor shows, and the colour."""
        pixels = np.nan_to_num(self.camera.to_image(points), nan=-1).round()
        seen = np.asarray(((pixels >= 0) & (pixels < self.floor.shape[::-1])).all(axis=-1))
        columns, rows = np.moveaxis(np.where(seen[..., None], pixels, 0).astype(int), -1, 0)
        return seen, self.floor[rows, columns] & seen, self.image[rows, columns]


class Skyline(NamedTuple):
    """A row for each bearing, from right to left.

    Attributes:
        eye: The camera's x + iy in the world, m.
        bearings: In the world, rad.
        ranges: To the foot, m; OPEN if there is none, NaN if it is out of view.
        colours: Of what stands there, (n, 3).
        paint: Booleans (n, depressions): where something low, such as a line, lies on the floor.
        height: The camera's, m.
    """

    eye: complex
    bearings: Array
    ranges: Array
    colours: Array
    paint: Array
    height: float

    @property
    def feet(self) -> Array:
        """As x + iy in the world, m."""
        return self.eye + self.ranges * np.exp(1j * self.bearings)

    def painted(self, points: Array) -> tuple[Array, Array]:
        """For points x + iy of the floor, in the world: whether each is in plain view, and whether it is painted."""
        middle = self.bearings.mean()
        bearings = middle + np.angle((points - self.eye) * np.exp(-1j * middle))
        distances = np.abs(points - self.eye)
        columns = np.searchsorted(self.bearings, bearings).clip(0, len(self.bearings) - 1)
        rows = np.searchsorted(_DEPRESSIONS, np.arctan2(self.height, distances)).clip(0, len(_DEPRESSIONS) - 1)
        return distances < self.ranges[columns] - _BEFORE_FOOT, self.paint[columns, rows]


def skyline(views: Sequence[FloorView]) -> Skyline:
    """Of views that were taken from one place, in order. Each bearing is read in the view that faces it best."""
    headings, half = np.unwrap([view.camera.heading for view in views]), views[0].camera.lens.field_of_view / 2
    bearings = np.arange(headings.min() - half, headings.max() + half, BEARING_STEP)
    ranges, colours = np.full(len(bearings), np.nan), np.zeros((len(bearings), 3))
    paint = np.zeros((len(bearings), len(_DEPRESSIONS)), bool)
    best = np.abs(bearings[:, None] - headings).argmin(axis=1)
    eye = np.mean([view.camera.position[:2] for view in views], axis=0) @ (1, 1j)
    for index, view in enumerate(views):
        if (own := best == index).any():
            ranges[own], colours[own], paint[own] = _feet(view, eye, bearings[own])
    smooth = cv2.medianBlur(np.nan_to_num(ranges, nan=OPEN).astype(np.float32)[None], 3)[0]
    ranges = np.where(np.isnan(ranges), np.nan, smooth)
    return Skyline(complex(eye), bearings, ranges, colours, paint, float(views[0].camera.position[2]))


def _feet(view: FloorView, eye: complex, bearings: Array) -> tuple[Array, Array, Array]:
    height, each = view.camera.position[2], np.arange(len(bearings))
    distances = height / np.tan(_DEPRESSIONS)
    points = eye + np.exp(1j * bearings)[:, None] * distances
    seen, floor, colours = view.sample(np.stack([points.real, points.imag], axis=-1))
    marked = seen & ~floor
    floor[:, :-2] &= floor[:, 1:-1] & floor[:, 2:]
    top, foot = seen.argmax(axis=1), floor.argmax(axis=1)
    tall = height * (1 - distances[foot] / distances[top]) > _LEAST_HEIGHT
    above = np.searchsorted(-distances, -distances[foot, None] / (1 - _COLOUR_HEIGHTS / height))
    own = np.median(colours[each[:, None], above], axis=1)
    # A line on the floor just before the thing is no part of it.
    rows = np.arange(len(distances))
    painted = (colours.min(axis=2) > own.min(axis=1)[:, None] + _LINE_LEVELS) & (
        distances < distances[foot, None] + _LONGEST_LINE
    )
    last = np.where(~painted & (rows < foot[:, None] - 1), rows, 0).max(axis=1)
    ranges = np.interp(np.where(last < foot - 2, last + 0.5, foot - 0.5), rows, distances)
    return np.where(floor.any(axis=1), np.where(tall, ranges, OPEN), np.nan), own, marked
