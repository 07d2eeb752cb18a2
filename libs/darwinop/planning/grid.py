"""Values on a regular grid of the floor."""

from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.core.geometry import Array, Point

CELL = 0.02
"""The side of an occupancy grid's cell, m."""


@dataclass(frozen=True)
class Grid:
    """Values on the floor.

    Attributes:
        values: (rows, columns). Rows run along y, and columns along x.
        origin: The middle of the first cell, (2,), m.
        cell: A cell's side, m.
    """

    values: Array
    origin: Array
    cell: float = CELL

    def index(self, points: Array | Point) -> tuple[Array, Array]:
        """The rows and columns of the cells nearest to the points (..., 2)."""
        cells = np.rint((points - self.origin) / self.cell).astype(int)
        # `clip` takes several times as long on so few numbers.
        cells = np.minimum(np.maximum(cells, 0), (self.values.shape[1] - 1, self.values.shape[0] - 1))
        return cells[..., 1], cells[..., 0]

    def at(self, points: Array | Point) -> Array:
        """The values (...,) of the cells nearest to points (..., 2), m. Beyond the grid, those of its edge."""
        return np.asarray(self.values[self.index(points)])

    def between(self, places: Array) -> Array:
        """The values (n, m), interpolated at positions (n, m) that are complex numbers, x + iy, m."""
        cells = ((places - complex(*self.origin)) / self.cell).astype(np.complex64).view(np.float32)
        return cv2.remap(
            self.values, cells.reshape(*places.shape, 2), None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE
        )

    def part(self, low: Array, high: Array, stride: int = 1) -> "Grid":
        """A view of the cells between two corners, beginning at a multiple of `stride`."""
        (top, bottom), (left, right) = (each.tolist() for each in self.index(np.array([low, high])))
        top, left = top - top % stride, left - left % stride
        origin = self.origin + self.cell * np.array([left, top])
        return Grid(self.values[top : bottom + 1, left : right + 1], origin, self.cell)

    def fill(self, points: Array, value: float) -> None:
        """Sets the cells in the convex hull of points (n, 2), m."""
        cells = np.rint((points - self.origin) / self.cell).astype(np.int32)
        cv2.fillConvexPoly(self.values, cv2.convexHull(cells), (value,))

    def disc(self, centre: Array | Point, radius: float, value: float) -> None:
        """Sets the cells within `radius` of `centre`, m."""
        x, y = np.rint((centre - self.origin) / self.cell).astype(int).tolist()
        cv2.circle(self.values, (x, y), round(radius / self.cell), (value,), cv2.FILLED)
