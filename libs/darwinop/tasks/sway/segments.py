"""Colour segments, flooded from evenly spaced seeds (Yoo et al., section 2)."""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.sway.settings import HUES, SegmentSettings

_DARKEST = 15  # of 255; below it noise decides the hue
GREYS, _GREY_LEVELS = ("black", "grey", "white"), (70, 150)
_FREE, _BARRED, _FLOODED = 0, 1, 2


class Segment(NamedTuple):
    """Connected pixels of one hue, or of none: a name from HUES or GREYS, and their rows (n,) and columns (n,)."""

    colour: str
    rows: Array
    columns: Array


def grow_segments(image: Array, depth: Array, floor: Array, settings: SegmentSettings) -> Iterator[Segment]:
    """Each seed of a wanted colour floods the pixels of about its own hue, up to the floor or a step in depth.

    Pixels without a depth are flooded too, so that holes in the depth image do not split a segment.

    Args:
        image: 8-bit BGR, (height, width, 3).
        depth: (height, width), m.
        floor: Booleans (height, width).
    """
    # A median quiets the hue in dim light and leaves the edges where they are.
    hue, saturation, value = cv2.split(cv2.cvtColor(cv2.medianBlur(image, 5), cv2.COLOR_BGR2HSV_FULL))
    colourless = (saturation < 255 * settings.least_saturation) | (value < _DARKEST)
    borders = floor | _behind_a_step(depth, settings.depth_step)
    barred = borders | colourless
    mask = np.pad(barred.view(np.uint8), 1, constant_values=_BARRED)
    state, spacing = mask[1:-1, 1:-1], settings.seed_spacing
    reach = (round(settings.hue_deg * 256 / 360),)
    flags = 4 | _FLOODED << 8 | cv2.FLOODFILL_FIXED_RANGE | cv2.FLOODFILL_MASK_ONLY
    for row, column in (np.argwhere(state[::spacing, ::spacing] == _FREE) * spacing).tolist():
        own = int(hue[row, column])
        colour = HUES[round(own * len(HUES) / 256) % len(HUES)]
        if state[row, column] != _FREE or colour not in settings.colours:
            continue
        # Bytes wrap round as hues do, so with the seed's hue in the middle, red has no seam.
        centred = hue + np.uint8((128 - own) % 256)
        left, top, width, height = cv2.floodFill(centred, mask, (column, row), (0,), reach, reach, flags)[3]
        box = state[top : top + height, left : left + width]
        rows, columns = np.nonzero(box == _FLOODED)
        box[rows, columns] = _BARRED
        yield Segment(colour, rows + top, columns + left)
    if settings.colourless:
        yield from _by_depth(colourless & ~borders & (depth > 0) & (depth < np.inf), value, spacing**2)


def _by_depth(allowed: Array, value: Array, least_area: int) -> Iterator[Segment]:
    """The connected patches of the allowed pixels, named by their brightest part, since their sides are in shade."""
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(allowed.view(np.uint8), connectivity=4)
    for label, (left, top, width, height, area) in enumerate(boxes.tolist()):
        if label and area >= least_area:
            rows, columns = np.nonzero(labels[top : top + height, left : left + width] == label)
            rows, columns = rows + top, columns + left
            yield Segment(GREYS[int(np.digitize(np.quantile(value[rows, columns], 0.9), _GREY_LEVELS))], rows, columns)


def _behind_a_step(depth: Array, step: float) -> Array:
    """The pixels with a much nearer neighbour."""
    known = (depth > 0) & (depth < np.inf)
    far = np.where(known, depth, 1e6).astype(np.float32)
    return known & (far - cv2.erode(far, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))) > step)
