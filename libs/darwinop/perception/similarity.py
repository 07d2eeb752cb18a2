"""How much a colour looks like the ball's, whatever the brightness."""

import functools

import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.colours import Colour
from darwinop.perception.hsi import HUE_STEPS, to_hsi
from darwinop.perception.light import balanced
from darwinop.perception.tables import LookupTable

FULL = 160  # the byte that stands for a similarity of 1; a purer colour than the learnt one scores higher
_BLACK = 12.0  # levels added to a pixel's brightness, so that noise in the dark is not taken for colour
_USUAL_LIGHT = (230, 230, 230)
_GREY = 0.15  # purity under which a sample has no usable hue
_PALE = 0.3  # purity under which it may be a white in a coloured light
_PALER = 0.7  # of its floor's tint
_PURITY_QUANTILE = 0.4  # of the samples' purities, the one that stands for a similarity of 1
_GREY_PURITY_SPAN = 0.4  # for a grey ball, the similarity falls to 0 at this much more purity
# In `match`, each factor rises from 0 at the first share of the samples' value to 1 so much above it.
_MIN_PURITY, _PURITY_SPAN = 0.15, 0.7
_MIN_BRIGHTNESS, _BRIGHTNESS_SPAN = 0.15, 0.5
_HUE_FALLOFF = 3  # the factor for hue is exp(-this) at a difference of `hue_deg`


def purity(bgr: Array) -> Array:
    """(max - min) / max of the channels of pixels (..., 3), from 0 to 1, damped near black."""
    blue, green, red = np.moveaxis(np.asarray(bgr, np.float32), -1, 0)
    brightest = np.maximum(np.maximum(red, green), blue)
    return (brightest - np.minimum(np.minimum(red, green), blue)) / (brightest + _BLACK)


def _mirrors_its_floor(colour: Colour) -> bool:
    """Whether it is only a paler shade of what it lay on, as a white ball is in the light that turf throws back."""
    if not colour.surroundings:
        return False
    own, floor = (np.median(shades, axis=0) + 1 for shades in (colour.shades, colour.surroundings))
    tint, floor_tint = own / own.mean() - 1, floor / floor.mean() - 1
    size, floor_size = np.linalg.norm(tint), np.linalg.norm(floor_tint)
    return bool(size < _PALER * floor_size and tint @ floor_tint > 0)


class ColourSimilarity:
    """How much colours resemble a ball's samples. It expects them balanced to a neutral light.

    For a coloured ball that is a pixel's purity as a share of the samples', fading with the distance from their hues.
    For a white, grey or black ball it is nearness in brightness, fading with purity.

    Attributes:
        of_picture: From an image to its similarities as bytes, (height, width), with FULL for 1.
        pale: Whether the samples have too little colour to find a ball by.
    """

    def __init__(self, colours: tuple[Colour, ...], hue_deg: float) -> None:
        self._hue_deg = hue_deg
        lights = [np.array(colour.light or _USUAL_LIGHT)[::-1] for colour in colours]
        samples = [
            balanced(np.array([[shade[::-1] for shade in colour.shades]], np.uint8), light)[0]
            for colour, light in zip(colours, lights, strict=True)
        ]
        shades = np.concatenate(samples)
        self._lightness = min(
            (float(np.median(sample.max(axis=1))) + 1) / (light.min() + 1)
            for sample, light in zip(samples, lights, strict=True)
        )
        purities = purity(shades)
        self.has_hue = bool(np.median(purities) > _GREY)
        self.pale = bool(np.median(purities) < _PALE) or all(map(_mirrors_its_floor, colours))
        if self.has_hue:
            shades, purities = shades[purities > _GREY], purities[purities > _GREY]
        self._purity = float(np.quantile(purities, _PURITY_QUANTILE))
        hues, _, intensities = (values.astype(float) for values in to_hsi(shades))
        steps = np.arange(256.0)[:, None]
        turns = np.abs((steps - hues + HUE_STEPS / 2) % HUE_STEPS - HUE_STEPS / 2).min(axis=1) / HUE_STEPS
        self._hue_error_deg = 360 * turns
        self._brightness = np.exp(-2 * np.log((steps + _BLACK) / (intensities + _BLACK)) ** 2).max(axis=1)
        self.of_picture = LookupTable(lambda bgr: np.minimum(FULL * self.of_pixels(bgr), 254))

    def of_pixels(self, bgr: Array) -> Array:
        """The similarity (...,) of BGR pixels (..., 3): 1 for the samples' colour, and more for a purer one."""
        hue, _, intensity = to_hsi(bgr)
        if not self.has_hue:
            return self._brightness[intensity] * np.clip(1 - (purity(bgr) - self._purity) / _GREY_PURITY_SPAN, 0, 1)
        return purity(bgr) / self._purity * np.maximum(1 - (self._hue_error_deg[hue] / self._hue_deg) ** 2, 0)

    def match(self, bgr: Array, light: float) -> Array:
        """Scores (n,) from 0 to 1 for whole objects' mean colours (n, 3), which are less noisy than a pixel's.

        Args:
            light: The level of a bright grey in the image. Brown is only a dark orange, so brightness must count.
        """
        if not self.has_hue:
            return self.of_pixels(bgr)
        error = self._hue_error_deg[to_hsi(bgr)[0]] / self._hue_deg
        pure = np.clip((purity(bgr) / self._purity - _MIN_PURITY) / _PURITY_SPAN, 0, 1)
        bright = np.clip(
            (bgr.max(axis=-1) / (light + 1) / min(self._lightness, 1) - _MIN_BRIGHTNESS) / _BRIGHTNESS_SPAN, 0, 1
        )
        return np.exp(-_HUE_FALLOFF * error**2) * pure * bright


@functools.lru_cache(maxsize=2)
def similarity_to(colours: tuple[Colour, ...], hue_deg: float) -> ColourSimilarity:
    """One for each calibration, so that its look-up table is kept from frame to frame."""
    return ColourSimilarity(colours, hue_deg)
