"""Reads the three AprilTags of the family 36h11 that stand for directions.

OpenCV's reader is missing from its version 4.6 on PyPI, and needs sharper pictures than a walking robot takes.
"""

import functools
import itertools

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.markers.patches import SIDE, normalised

CODES = {"forward": 0x92D18FE9B, "right": 0x7089014BB, "left": 0x193979E27}
"""The IDs 1, 2 and 3: six rows of six cells, the top left one first, 1 for white."""

_CELL = SIDE // 6  # samples
_BLURS = (0.8, 0.8), (1.6, 1.6), (1.2, 2.2), (2.2, 1.2)  # samples, across and along
_PROMISING, _LEAST_CORRELATION = 0.45, 0.84  # before the corners are adjusted, and after
_NUDGES = 0.05, 0.025  # by which corners are moved in turn, as shares of the tag's size
_MOST_WRONG_CELLS = 4  # any other tag of the family differs in 11 or more


def cells(direction: str) -> Array:
    """The tag with its black border, (8, 8), 1 for white."""
    return np.pad(np.array([int(bit) for bit in f"{CODES[direction]:036b}"]).reshape(6, 6), 1)


def read_tag(grey: Array, corners: Array) -> tuple[str, float] | None:
    """The direction and the correlation, or None if this is none of the three tags.

    Args:
        grey: The picture, (height, width) float32.
        corners: Of the black square, clockwise in the picture, (4, 2), pixels.
    """
    templates, readings = _templates()

    def scores(quads: Array) -> Array:
        return normalised(np.array([_data_cells(grey, quad) for quad in quads])) @ templates.T

    if scores(corners[None]).max() < _PROMISING:
        return None
    # Blur rounds the corners, so each side is moved in and out, and tilted, to where the cells fit best.
    for nudge, side in itertools.product(_NUDGES, range(4)):
        moves = np.zeros((5, 4, 1))
        moves[:, [side, side - 1], 0] = (0, 0), (1, 1), (-1, -1), (1, -1), (-1, 1)
        quads = corners + nudge * moves * (corners[side] - corners[(side + 1) % 4])
        fits = scores(quads)
        corners = quads[fits.max(axis=1).argmax()]
    best = int(fits.max(axis=0).argmax())
    seen, expected = (
        patch.reshape(6, _CELL, 6, _CELL).mean(axis=(1, 3))
        for patch in (normalised(_data_cells(grey, corners)[None]), templates[best])
    )
    wrong = np.count_nonzero(np.abs(seen - expected) > np.abs(expected).mean())
    return (
        (readings[best], float(fits.max())) if fits.max() > _LEAST_CORRELATION and wrong <= _MOST_WRONG_CELLS else None
    )


def _data_cells(grey: Array, corners: Array) -> Array:
    square = np.array([(0, 0), (8, 0), (8, 8), (0, 8)], np.float32) * _CELL - _CELL - 0.5
    to_picture = cv2.getPerspectiveTransform(square, corners.astype(np.float32))
    return cv2.warpPerspective(grey, to_picture, (SIDE, SIDE), flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP)


@functools.cache
def _templates() -> tuple[Array, list[str]]:
    patches, readings = [], []
    for direction, turn, (across, along) in itertools.product(CODES, range(4), _BLURS):
        sharp = np.kron(np.rot90(cells(direction), turn), np.ones((_CELL, _CELL))).astype(np.float32)
        patches.append(cv2.GaussianBlur(sharp, (0, 0), across, sigmaY=along)[_CELL:-_CELL, _CELL:-_CELL])
        readings.append(direction)
    return normalised(np.array(patches)), readings
