"""Which pixels of a picture have a learnt colour."""

import functools
from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.colours import Colour
from darwinop.perception.hsi import box_around
from darwinop.perception.seed_fill import NARROW, WIDE
from darwinop.perception.settings import Tolerance
from darwinop.perception.tables import MOST_COLOURS, BitTables, LookupTable

_NARROW_BITS = np.uint32(0xAAAAAAAA)  # each shade takes two bits: its wide box, then its narrow one


def colour_levels(image: Array, colours: Sequence[Colour], tolerance: Tolerance) -> Array:
    """For each pixel of a BGR image 0, WIDE or NARROW, as (height, width) bytes: the input of the seed fill."""
    return _table(tuple(colours), tolerance)(image)


def colour_mask(image: Array, colours: Sequence[Colour], tolerance: Tolerance) -> Array:
    """Booleans (height, width): whether each pixel of a BGR image is within the tolerance of any shade."""
    return colour_levels(image, colours, tolerance) >= WIDE


def fill_holes(mask: Array) -> Array:
    """The mask with everything that it encloses, as bytes of 0 and 1."""
    filled = np.zeros(mask.shape, np.uint8)
    outlines, _ = cv2.findContours(mask.astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return cv2.drawContours(filled, outlines, -1, (1,), cv2.FILLED)


@functools.lru_cache(maxsize=4)
def _table(colours: tuple[Colour, ...], tolerance: Tolerance) -> LookupTable:
    shades = [shade[::-1] for colour in colours for shade in colour.shades]
    boxes = [box_around(shade, tolerance, share) for shade in shades for share in (1.0, tolerance.narrow)]
    tables = [BitTables(boxes[first : first + MOST_COLOURS]) for first in range(0, len(boxes), MOST_COLOURS)]

    def level(bgr: Array) -> Array:
        bits = np.zeros(len(bgr), np.uint32)
        for table in tables:
            bits |= table(bgr)
        return np.where(bits & _NARROW_BITS, NARROW, np.where(bits, WIDE, 0))

    return LookupTable(level)
