"""The variable-threshold seed fill: a region starts on a narrow tolerance and grows on a wide one."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Point

WIDE, NARROW = 1, 2

# Table 1 of the penalty and marathon papers: a region's pixels, and the least share of them that must be narrow.
_PIXELS = (20, 40, 80, 160, 320, 640, 1280, 2560, 5120, 10240)
_LEAST_LAMBDA = (0.15, 0.25, 0.45, 0.5, 0.5, 0.45, 0.4, 0.4, 0.35, 0.3)


@dataclass(frozen=True, eq=False)
class Region:
    """Connected pixels. `box` is x, y, width, height, and `inside` marks the region's pixels within that box."""

    box: tuple[int, int, int, int]
    inside: Array
    area: int
    centre: Point

    @property
    def roundness(self) -> float:
        """The share of the region that lies in the disk of the same centre and area."""
        rows, columns = np.nonzero(self.inside)
        squares = (columns + self.box[0] - self.centre[0]) ** 2 + (rows + self.box[1] - self.centre[1]) ** 2
        return float(np.mean(squares <= self.area / np.pi))

    def paint(self, mask: Array) -> None:
        """Set the region's pixels in a mask of the whole picture."""
        x, y, width, height = self.box
        mask[y : y + height, x : x + width] |= self.inside


def least_lambda(pixels: ArrayLike) -> Array:
    """The lower bound on lambda = narrow pixels / wide pixels, linear between the rows of the table."""
    return np.interp(np.asarray(pixels, float), _PIXELS, _LEAST_LAMBDA)


def seed_fill(levels: Array, least_area: float = 1, *, use_lambda: bool = True) -> list[Region]:
    """The 4-connected regions of WIDE or NARROW pixels that hold a NARROW one and pass the table, largest first.

    Growing from every seed gives just the connected components that hold one, which OpenCV labels in one scan.
    """
    left, top, width, height = cv2.boundingRect(levels)
    levels = levels[top : top + height, left : left + width]
    if not (levels == NARROW).any():
        return []
    count, labels, stats, centres = cv2.connectedComponentsWithStats((levels >= WIDE).view(np.uint8), connectivity=4)
    areas = stats[:, cv2.CC_STAT_AREA]
    shares = np.bincount(labels[levels == NARROW], minlength=count) / np.maximum(areas, 1)
    keep = (shares > 0) & (areas >= least_area)
    if use_lambda:
        keep &= shares >= least_lambda(areas)
    regions = []
    for label in np.flatnonzero(keep):
        x, y, width, height, area = map(int, stats[label])
        inside = labels[y : y + height, x : x + width] == label
        centre = float(centres[label, 0]) + left, float(centres[label, 1]) + top
        regions.append(Region((x + left, y + top, width, height), inside, area, centre))
    return sorted(regions, key=lambda region: -region.area)
