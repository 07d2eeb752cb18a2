"""Colour constancy: the colour and the strength of the light in a picture."""

import cv2
import numpy as np

from darwinop.core.geometry import Array

_MOST_WARMTH = 0.8  # ln(R / B) of the warmest light, and minus that of the coldest
_MOST_TINT = 0.14  # ln(G / sqrt(R B)): lamps and daylight differ in warmth, and hardly at all in this
_CLIPPED = 240  # the level above which a channel may have been cut off
_RISE = 1.6  # (R - G) / (G - B) of an orange
_ENOUGH = 0.15  # share of the picture that must be grey for the estimate to count in full
_SAMPLED_ROWS = 40
_DARKEST_GREY = 0.3  # as a share of the image's bright level; a darker pixel's tint is mostly noise
_BRIGHTEST_GREY = 252  # a brighter pixel has lost its tint to clipping
_MAX_RESTORED = 0.6  # the exponent of the gain that a wholly clipped channel may get back


def estimate_light(image: Array) -> Array:
    """The colour (3,) of a bright grey in an image's light: blue, green and red from 0 to 255.

    A grey-world estimate would turn a green field grey. So only pixels that could be grey under some lamp count, and
    where there are few the light is taken as neutral.

    Args:
        image: 8-bit BGR, (height, width, 3).
    """
    pixels = sparse_pixels(image, _SAMPLED_ROWS).astype(np.float32) + 1
    brightest = pixels.max(axis=1)
    level = float(np.sort(brightest)[len(pixels) * 9 // 10])
    blue, green, red = np.log(pixels).T
    warmth = red - blue
    grey = (np.abs(green - (red + blue) / 2) < _MOST_TINT) & (np.abs(warmth) < _MOST_WARMTH)
    grey &= (brightest > _DARKEST_GREY * level) & (brightest < _BRIGHTEST_GREY)
    cast = float(np.median(warmth[grey])) * min(grey.mean() / _ENOUGH, 1) if grey.any() else 0.0
    return np.exp(np.array([-cast, 0, cast]) / 2 - abs(cast) / 2) * (level - 1) + 1e-3


def balanced(image: Array, light: Array) -> Array:
    """A BGR picture as it would look if its light were neutral and as strong as that light's weakest channel.

    A channel at the top of its range was clipped from something higher. It is turned down less where the other two
    rise towards it, as in an overexposed orange, but not where they are level, as in an overexposed grey.
    """
    gains = (light.min() + 1) / (light + 1)
    result = cv2.LUT(image, np.rint(np.arange(256)[:, None] * gains).astype(np.uint8)[None])
    strong = int(np.argmax(light))
    rows, columns = np.nonzero(cv2.extractChannel(image, strong) > _CLIPPED)
    pixels = result[rows, columns].astype(np.float32)
    lowest, continued = pixels[:, strong], pixels[:, 1] + _RISE * (pixels[:, 1] - pixels[:, 2 - strong])
    clipped = (image[rows, columns, strong] - _CLIPPED) / (255 - _CLIPPED)
    result[rows, columns, strong] = np.clip(continued, lowest, lowest / gains[strong] ** (_MAX_RESTORED * clipped))
    return result


def sparse_pixels(image: Array, rows: int) -> Array:
    """An even grid of a picture's pixels with about that many rows, as (n, 3)."""
    step = max(len(image) // rows, 1)
    return image[::step, ::step].reshape(-1, 3)
