"""A short memory of where the floor has the line's colour. Points on the floor are complex numbers, x + iy."""

import cv2
import numpy as np

from darwinop.core.geometry import Array, Pose
from darwinop.perception.camera import Camera

UNSEEN, FLOOR, BLEACHED, TAPE = range(4)
"""BLEACHED is a band too bright to show a hue: tape in the sun, or a painted line."""
CELL = 0.01  # m
RANGE = 1.5  # m; further off, one row of pixels covers more floor than half a tape's width
WIDEST = 0.13  # m; a band that measures more is no tape
_HALF = 160  # cells from the robot to the map's edge
_SIZE = 2 * _HALF + 1, 2 * _HALF + 1
_IN_RANGE = np.hypot(*(np.indices(_SIZE) - _HALF)) * CELL <= RANGE
_THINNEST = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))  # joints between tiles are thinner
_PATCH_ELONGATION, _PATCH_FILL = 4, 0.7  # a patch is less elongated than this, and fills more of its rectangle


def place(pose: Pose) -> complex:
    """A pose's position as x + iy, m."""
    return complex(pose.x, pose.y)


class FloorMap:
    """A grid in the odometry's frame that scrolls with the robot. Each view replaces what it covers."""

    def __init__(self) -> None:
        self._seen: Array = np.zeros(_SIZE, np.uint8)
        self._cells = self._seen  # the same, without patches
        self._origin = 0j  # of cell (0, 0), in cells

    def add(self, mask: Array, camera: Camera, bleached: Array | None = None) -> None:
        """Projects an image onto the floor.

        Args:
            mask: Booleans (height, width), true on the line's colour.
            camera: In the odometry's frame.
            bleached: Likewise, true on bleached bands.
        """
        levels = np.where(mask, np.uint8(TAPE), FLOOR if bleached is None else bleached.view(np.uint8) + FLOOR)
        origin = complex(*(np.rint(camera.position[:2] / CELL) - _HALF))
        shift, self._origin = self._origin - origin, origin
        scroll = np.array([[1, 0, shift.real], [0, 1, shift.imag]])
        cells = cv2.warpAffine(self._seen, scroll, _SIZE, flags=cv2.INTER_NEAREST)
        cell_to_floor = np.array([[CELL, 0, CELL * origin.real], [0, CELL, CELL * origin.imag], [0, 0, 1]])
        seen = cv2.warpPerspective(
            levels.astype(np.uint8),
            camera.floor_to_image() @ cell_to_floor,
            _SIZE,
            flags=cv2.INTER_NEAREST | cv2.WARP_INVERSE_MAP,
        )
        np.copyto(cells, seen, where=(seen != UNSEEN) & _IN_RANGE)
        self._seen = cv2.morphologyEx(cells, cv2.MORPH_OPEN, _THINNEST)
        self._seen[[0, -1]] = self._seen[:, [0, -1]] = UNSEEN
        self._cells = _without_patches(self._seen)

    def trust_bleached(self) -> None:
        """Until the next image, takes every bleached band for tape."""
        self._cells = _without_patches(np.where(self._seen == BLEACHED, TAPE, self._seen).astype(np.uint8))

    def at(self, points: Array) -> Array:
        """UNSEEN, FLOOR, BLEACHED or TAPE for each point x + iy, m. The result has the shape of `points`."""
        cells = points / CELL + (0.5 + 0.5j - self._origin)
        rows, columns = (np.minimum(np.maximum(part, 0), 2 * _HALF).astype(int) for part in (cells.imag, cells.real))
        return self._cells[rows, columns]

    def tape(self) -> Array:
        """The middle of each cell of the line's colour."""
        rows, columns = np.nonzero(self._cells == TAPE)
        return (self._origin + columns + 1j * rows) * CELL


def _without_patches(cells: Array) -> Array:
    """A patch is an island that is wider than tape and fills its bounding rectangle, as no bend does."""
    cells = cells.copy()
    for outline in cv2.findContours((cells == TAPE).view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        width, length = sorted(cv2.minAreaRect(outline)[1])
        if (
            width * CELL > WIDEST
            and length < _PATCH_ELONGATION * width
            and cv2.contourArea(outline) > _PATCH_FILL * width * length
        ):
            cv2.fillPoly(cells, [outline], (FLOOR,))
    return cells
