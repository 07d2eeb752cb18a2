"""How much each pixel looks like a tape, as 0, WIDE or NARROW: the input of the seed fill."""

import cv2
import numpy as np

from darwinop.core.geometry import Array, clamp
from darwinop.perception.colours import Colour
from darwinop.perception.learning import contrast_vectors
from darwinop.perception.light import sparse_pixels
from darwinop.perception.settings import LineSettings

_BLACK = 10.0  # levels added to the floor's brightness, so that noise in the dark is not taken for contrast

# The method `contrast`.
_UNIT = 64  # the level that stands for the learnt contrast
_MIN_BARE_SHARE = 0.25  # of the lower half that must look like floor for the rest to be left out of the floor's colour
_VIVID_CONTRAST = 0.3  # tape whose tint differs from the floor's by more is told by colour alone,
_VIVID_GREY_SHARE = 0.55  # unless a grey differs from the floor in the same way by more than this share of that
_BRIGHTNESS_WEIGHT, _VIVID_BRIGHTNESS_WEIGHT = 0.35, 0.05  # of a difference's grey part
_FAINTEST = 0.03  # the least contrast that a sample is taken to have
_ASIDE_PENALTY = 1.5  # on the part of a difference that is not in the tape's direction

# The method `bands`.
_WIDEST_BAND = 0.34  # as a share of the picture's height
_LOG_OFFSET = 40.0  # levels added before the logarithm, which evens out the tint of a tape in sun and in shade
_LOG = np.log(np.arange(256, dtype=np.float32) + _LOG_OFFSET)
_LEAST_TINT, _USUAL_TINT, _TINT_SHARE = 0.17, 0.55, 0.75  # of a hued tape; the most, and the share, that is asked of it
_HUE_STRICTNESS = 0.7  # the weight against a pixel of the tint that it has beside the tape's
_MOST_CAST = 0.27  # the logarithm of red or blue over green
_BLEACHED, _BLEACHED_CONTRAST = 205, 24  # the second brightest channel's level, and its lead over both sides
_BLEACHABLE = 0.6  # a tape can bleach if its second brightest channel has this share of the brightest


def has_hue(colour: Colour) -> bool:
    """Whether a tape stands out by its hue, which shade and sun change little, and not just by its brightness."""
    return _tint_contrast(colour) > _LEAST_TINT


def is_coloured(colour: Colour) -> bool:
    """Whether it has a hue, and more of one than the camera's white balance gives a white on a coloured floor."""
    red, green, blue = np.log(np.median(colour.shades, axis=0) + _BLACK)
    return has_hue(colour) and bool(max(abs(red - green), abs(blue - green)) >= _MOST_CAST)


def band_levels(image: Array, colour: Colour, settings: LineSettings) -> Array:
    """By how far a pixel is more like the tape than what lies on both sides of it, within a tape's width.

    That is the top-hat transform. It ignores a lone edge, such as a shadow's, and a floor that changes its colour.
    """
    if not has_hue(colour):
        along, start = _along(image, colour)
        return _levels(_top_hat(cv2.subtract(along, np.full(4, float(start)))), 0, _UNIT - start, settings)
    axes, unit = _hue_axes(colour), min(_TINT_SHARE * _tint_contrast(colour), _USUAL_TINT)
    matrix = np.column_stack([axes, -axes @ _cast(image, colour)]) * _UNIT / unit
    along, across = cv2.split(cv2.transform(cv2.LUT(image, _LOG), matrix))
    return _levels(_top_hat(cv2.convertScaleAbs(np.maximum(along - np.abs(across), 0))), 0, _UNIT, settings)


def bleached_bands(image: Array, colour: Colour) -> Array:
    """Booleans (height, width): bands so bright that a light tape's hue would be lost. Painted lines are among them."""
    _, middle, brightest = sorted(np.median(colour.shades, axis=0))
    if middle < _BLEACHABLE * brightest:
        return np.zeros(image.shape[:2], bool)
    blue, green, red = cv2.split(image)
    second = cv2.max(cv2.min(blue, green), cv2.min(cv2.max(blue, green), red))
    return (second > _BLEACHED) & (_top_hat(second) > _BLEACHED_CONTRAST)


def contrast_levels(image: Array, colour: Colour, settings: LineSettings) -> Array:
    """By how far a pixel differs from the floor in view the way the tape did from its floor."""
    return _levels(*_along(image, colour), _UNIT, settings)


def relative_contrast(bgr: Array, floor: Array, brightness_weight: float = _BRIGHTNESS_WEIGHT) -> Array:
    """The differences (..., 3) of colours from the floor's, as shares of its brightness."""
    return contrast_vectors(bgr - floor, brightness_weight) / (floor.mean() + _BLACK)


def _levels(plane: Array, zero: float, full: float, settings: LineSettings) -> Array:
    grow, seed = (zero + (full - zero) * share for share in (settings.grow_contrast, settings.seed_contrast))
    return (plane > grow).view(np.uint8) + (plane > seed)


def _top_hat(plane: Array) -> Array:
    square = np.ones((round(_WIDEST_BAND * len(plane)) | 1,) * 2, np.uint8)
    narrow = cv2.dilate(cv2.erode(plane, square), square)
    return cv2.subtract(plane, narrow)


def _tint(rgb: Array) -> Array:
    logs = np.log(np.asarray(rgb, float)[::-1] + _LOG_OFFSET)
    return logs - logs.mean()


def _cast(image: Array, colour: Colour) -> Array:
    """Half of how the floor's tint (3,) has changed since the sample, as the cause may be the light or the floor."""
    if not colour.surroundings:
        return np.zeros(3)
    floor = np.median(sparse_pixels(image[len(image) // 2 :], 12), axis=0)[::-1]
    change = _tint(floor) - _tint(np.median(colour.surroundings, axis=0))
    return change / 2 * (np.linalg.norm(change) < _MOST_CAST + 0.1)


def _hue_axes(colour: Colour) -> Array:
    """Rows (2, 3) in the plane of tints: along the tape's, and across it."""
    along = _tint(np.median(colour.shades, axis=0))
    along /= np.linalg.norm(along) + 1e-9
    return np.array([along, _HUE_STRICTNESS * np.cross(along, np.ones(3) / np.sqrt(3))])


def _tint_contrast(colour: Colour) -> float:
    def likeness(shades: tuple[tuple[int, int, int], ...]) -> float:
        along, across = _hue_axes(colour) @ _tint(np.median(shades, axis=0))
        return max(float(along - abs(across)), 0.0)

    return likeness(colour.shades) - (likeness(colour.surroundings) if colour.surroundings else 0.0)


def _along(image: Array, colour: Colour) -> tuple[Array, float]:
    """Each pixel's difference from the floor in the tape's direction, in _UNIT; and the level that a grey reaches.

    Differences are relative to the floor's brightness, so exposure drops out; most of a cast goes with the floor's
    colour; and glare, which adds white, changes only the grey part, which has little weight.
    """
    tape = np.median(colour.shades, axis=0)[::-1]
    pixels = sparse_pixels(image[len(image) // 2 :], 24)
    learnt_floor = np.mean(colour.surroundings, axis=0)[::-1] if colour.surroundings else np.median(pixels, axis=0)
    # Close up, tape can fill half the view, so pixels that look like tape are left out of the floor's colour.
    bare = np.linalg.norm(pixels - learnt_floor, axis=1) < np.linalg.norm(pixels - tape, axis=1)
    floor = np.median(pixels[bare] if bare.mean() > _MIN_BARE_SHARE else pixels, axis=0)
    # Where colour alone tells the tape, from its floor and from any grey, brightness would only mislead.
    tint = relative_contrast(tape, learnt_floor, 0)
    vivid = tint @ tint > _VIVID_CONTRAST**2 and tint @ relative_contrast(
        np.zeros(3), learnt_floor, 0
    ) < _VIVID_GREY_SHARE * (tint @ tint)
    weight = _VIVID_BRIGHTNESS_WEIGHT if vivid else _BRIGHTNESS_WEIGHT
    expected = relative_contrast(tape, learnt_floor, weight)
    size = max(float(np.linalg.norm(expected)), _FAINTEST)
    # One affine map takes a pixel to its contrast along the expected one and, twice, across it.
    axes = np.linalg.svd(expected[None])[2]
    axes[0] = expected / size
    matrix = _UNIT * contrast_vectors(axes, weight) / (size * (floor.mean() + _BLACK))
    along, *across = cv2.split(cv2.transform(image, np.column_stack([matrix, (0, 128, 128) - matrix @ floor])))
    aside = np.maximum(*(cv2.absdiff(plane, np.full_like(plane, 128)) for plane in across))
    along = cv2.addWeighted(along, 1, cv2.subtract(aside, along // 4), -_ASIDE_PENALTY, 0)
    # On a coloured floor a grey, too, differs somewhat in the tape's way: the scale then starts there.
    start = clamp(float(matrix[0] @ (floor.mean() - floor)), 0, _UNIT / 2) if vivid else 0
    return along, start
