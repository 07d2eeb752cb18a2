"""Classification by look-up: the papers' three bit-mask tables, and one lazily filled table over all colours."""

from collections.abc import Callable, Sequence

import cv2
import numpy as np
from numpy.typing import DTypeLike

from darwinop.core.geometry import Array
from darwinop.perception.hsi import HsiBox, to_hsi

MOST_COLOURS = 32
_BLOCK = 1 << 17  # pixels looked up at once: their indices stay in the processor's cache
_FIRST_STRIDE = 61  # every 61st new colour of a block is computed first, since most of the others repeat those


class BitTables:
    """HClass, SClass and IClass: bit j of HClass[H] & SClass[S] & IClass[I] says that a pixel lies in box j.

    Penalty paper, section 2.1.
    """

    def __init__(self, boxes: Sequence[HsiBox]) -> None:
        if len(boxes) > MOST_COLOURS:
            raise ValueError(f"the tables hold at most {MOST_COLOURS} colours, not {len(boxes)}")
        self._tables = np.zeros((3, 256), np.uint32)
        for bit, box in enumerate(boxes):
            for table, (low, high) in zip(self._tables, box, strict=True):
                table[np.arange(low, high + 1 if low <= high else high + 257) % 256] |= np.uint32(1 << bit)

    def __call__(self, bgr: Array) -> Array:
        """The words (...,) of BGR pixels (..., 3)."""
        hue, saturation, intensity = to_hsi(bgr)
        return self._tables[0][hue] & self._tables[1][saturation] & self._tables[2][intensity]


class LookupTable:
    """A rule from colours to unsigned integers, applied to images by one look-up a pixel.

    A colour's entry is computed when it is first seen, so a new table costs nothing and the result is exact. Entries
    are stored inverted, which lets untouched memory stand for "not computed yet". The table spans 16 MB for each byte
    of `dtype`.

    Args:
        rule: From BGR pixels (n, 3) to their values (n,).
    """

    def __init__(self, rule: Callable[[Array], Array], dtype: DTypeLike = np.uint8) -> None:
        self._rule = rule
        self._inverted: Array = np.zeros(1 << 24, dtype)

    def __call__(self, image: Array) -> Array:
        """The rule's value for each pixel of a BGR picture."""
        height, width = image.shape[:2]
        values = np.empty((height, width), self._inverted.dtype)
        rows = max(_BLOCK // max(width, 1), 1)
        indices = np.empty(min(rows, height) * width, np.intp)  # `take` would allocate these anew for each block
        for top in range(0, height if width else 0, rows):
            # Signed, because `take` refuses uint32 on the robot's 32-bit computer.
            keys = cv2.cvtColor(image[top : top + rows], cv2.COLOR_BGR2BGRA).view("<i4").ravel()
            keys &= 0xFFFFFF
            block = values[top : top + rows].ravel()
            indices[: keys.size] = keys
            self._inverted.take(indices[: keys.size], out=block, mode="wrap")
            if block.min() == 0:
                self._fill(keys, block)
            np.invert(block, out=block)
        return values

    def _fill(self, keys: Array, block: Array) -> None:
        for stride in (_FIRST_STRIDE, 1):
            new = keys[block == 0][::stride]
            if new.size:
                colours = np.ascontiguousarray(new).view(np.uint8).reshape(-1, 4)[:, :3]
                self._inverted[new] = ~self._rule(colours).astype(block.dtype)
                self._inverted.take(keys, out=block, mode="wrap")


def classifier(boxes: Sequence[HsiBox]) -> LookupTable:
    """From a BGR picture to the narrowest word a pixel that has a bit j for each box j."""
    return LookupTable(BitTables(boxes), np.min_scalar_type((1 << len(boxes)) - 1))
