"""Hue, saturation and intensity, each as one byte, and boxes in that space."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array
from darwinop.perception.settings import Tolerance

HUE_STEPS = 256


def to_hsi(bgr: ArrayLike) -> tuple[Array, Array, Array]:
    """Bytes of hue (256 to the turn, red at 0), saturation and intensity, for pixels of shape (..., 3).

    H = atan2(sqrt(3) (G - B), 2 R - G - B), I = (R + G + B) / 3, S = 1 - min(R, G, B) / I: marathon paper, equation 1.
    """
    blue, green, red = np.moveaxis(np.asarray(bgr, np.int32), -1, 0)
    total = red + green + blue
    turns = np.arctan2(math.sqrt(3) * (green - blue), 2 * red - green - blue) / math.tau
    hue = np.rint(turns * HUE_STEPS).astype(np.int32) % HUE_STEPS
    excess = total - 3 * np.minimum(np.minimum(red, green), blue)
    saturation = (255 * excess + total // 2) // np.maximum(total, 1)
    return hue.astype(np.uint8), saturation.astype(np.uint8), ((total + 1) // 3).astype(np.uint8)


def hue_decides(saturation: float, intensity: float, tolerance: Tolerance) -> bool:
    """Whether hue, rather than intensity, tells a colour: S > 1 - a I / 255 (marathon paper, equation 2).

    The published threshold falls to zero for bright pixels, which would give white a hue, so it has a floor.
    """
    return saturation / 255 > max(1 - tolerance.saturation_slope * intensity / 255, tolerance.least_saturation)


class HsiBox(NamedTuple):
    """Closed intervals of bytes. A hue interval whose start lies above its end wraps round through red."""

    hue: tuple[int, int] = (0, 255)
    saturation: tuple[int, int] = (0, 255)
    intensity: tuple[int, int] = (0, 255)


def box_around(bgr: ArrayLike, tolerance: Tolerance, share: float = 1.0) -> HsiBox:
    """The colours within `share` of the tolerance of one shade."""
    hue, saturation, intensity = map(float, to_hsi(bgr))
    noise = share * tolerance.noise
    saturation_noise = 255 * noise / max(intensity - noise, 1)
    hue_noise = HUE_STEPS / math.tau * saturation_noise / max(saturation, 1)
    reach = round(share * tolerance.hue_deg * HUE_STEPS / 360 + hue_noise)
    if hue_decides(saturation, intensity, tolerance):
        palest = saturation * (1 - share * tolerance.paler) - saturation_noise
        purest = saturation + 255 * share * tolerance.purer + saturation_noise
        # Near black, noise alone gives a pixel any hue.
        darkest = max(intensity / tolerance.darker**share, min(3 * tolerance.noise, intensity / 2))
        brightest = intensity * tolerance.brighter**share
    else:
        # A grey's faint tint counts only when it stands well clear of the noise.
        tint = 255 * share * tolerance.least_saturation / 2 + saturation_noise
        palest, purest = saturation - tint, saturation + tint
        reach = HUE_STEPS if palest <= 0 else 2 * reach
        darkest, brightest = intensity / tolerance.grey_factor**share, intensity * tolerance.grey_factor**share
        darkest, brightest = darkest - noise, brightest + noise
    hues = (0, 255) if 2 * reach + 1 >= HUE_STEPS else (int(hue - reach) % HUE_STEPS, int(hue + reach) % HUE_STEPS)
    return HsiBox(hues, _bytes(palest, purest), _bytes(darkest, brightest))


def _bytes(low: float, high: float) -> tuple[int, int]:
    return max(math.floor(low), 0), min(math.ceil(high), 255)
