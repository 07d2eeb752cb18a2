"""What the floor has looked like: a colour histogram that forgets (Ulrich and Nourbakhsh, 2000)."""

import cv2
import numpy as np

from darwinop.core.geometry import Array

BINS = 24, 32, 32  # of log brightness, and of two log colour ratios
DARK = 12  # levels added before the logarithm, so that noise in the dark has no colour
KEPT = 0.8  # the share of the histogram that outlasts each lesson
COMMON = 0.05  # a colour whose bin holds this share of the fullest one is fully like the floor
BEFORE_FEET = np.s_[-12:, 24:56]  # in a picture of 80 × 64 pixels
_LOGARITHM = np.log(np.arange(256, dtype=np.float32) + DARK)
# From the logarithms of blue, green and red to bins.
_TO_BINS = np.array([(2.57, 2.57, 2.57, -19.6), (-12, 0, 12, 16), (-10, 20, -10, 16)], np.float32)


class FloorAppearance:
    """Starts by knowing nothing."""

    def __init__(self) -> None:
        self._histogram = np.zeros(BINS, np.float32)

    @property
    def empty(self) -> bool:
        """Whether it has had no lesson yet."""
        return not self._histogram.any()

    def learn(self, pixels: Array) -> None:
        """Adds 8-bit BGR pixels, (n, 3), that are known to show floor."""
        if len(pixels):
            counts = np.bincount(_bins(pixels[None])[0], minlength=self._histogram.size).reshape(BINS)
            lesson = cv2.GaussianBlur(counts.astype(np.float32).reshape(BINS[0], -1), (3, 3), 0).reshape(BINS)
            lesson[:, 1:-1] += (lesson[:, :-2] + lesson[:, 2:]) / 2
            self._histogram = KEPT * self._histogram + lesson / len(pixels)

    def unlearn(self, pixels: Array) -> None:
        """Halves the weight of the colours of 8-bit BGR pixels, (n, 3), that are known to show something else."""
        if len(pixels):
            self._histogram.ravel()[_bins(pixels[None])[0]] /= 2

    def likeness(self, image: Array) -> Array:
        """Bytes (height, width) for a BGR picture, from 0 for a colour never seen on the floor to 255."""
        share = self._histogram.ravel()[_bins(image)] / max(COMMON * self._histogram.max(), 1e-9)
        return cv2.convertScaleAbs(cv2.sqrt(share), alpha=255)


def log_colours(image: Array) -> Array:
    """The logarithm of each 8-bit level. In it shade adds the same to all of a surface's pixels."""
    return cv2.LUT(image, _LOGARITHM)


def _bins(image: Array) -> Array:
    bins = cv2.transform(log_colours(image), _TO_BINS).astype(np.intp)
    return np.ravel_multi_index((bins[..., 0], bins[..., 1], bins[..., 2]), BINS, mode="clip")
