"""How far each pixel is from the floor's colour, in a way that shade and sun hardly change."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.learning import cluster
from darwinop.perception.light import sparse_pixels
from darwinop.perception.similarity import FULL

_OFFSET = 20.0  # levels added to a pixel's brightness, so that noise in the dark has no tint
_DARKEST = 20  # levels; a darker pixel, such as those round a fisheye's picture, says nothing of the floor
_CLUSTERS, _SAME_FLOOR = 6, 0.5  # tints into which the lower half is divided; those this near the commonest join it
_GREEN_WEIGHT = 3  # by which a green tint outvotes others, since most fields are green
_SECOND_SHARE = 0.08  # of the picture's lower three quarters that a second green must cover
_SECOND_TINT = 0.8  # as a share of the first green's
_WHITE_SHARE = 0.6  # of the way from the floor's brightness to the brightest white, from where on a pixel is white
_GREY, _VIVID = 0.08, 0.3  # a floor's tint: up to the first it is told by brightness too, from the second on hardly
# The weights of a difference on those two floors.
_BRIGHTER, _DARKER, _PURER, _ASIDE = (0.5, 0.12), (0.2, 0.0), (1.0, 0.15), (1.0, 0.55)
_LEAST_UNIT, _TINT_SHARE, _SPREADS = 0.17, 0.62, 5.0  # FULL is at least that, this share of the tint, so many spreads


class FloorColour(NamedTuple):
    """A floor's colour.

    Attributes:
        tint: Its blue, green and red over their mean, less 1, (3,).
        brightness: That mean, in levels of 255.
        unit: The difference that is surely no floor.
    """

    tint: Array
    brightness: float
    unit: float = 1.0

    def contrast(self, image: Array) -> Array:
        """Bytes (height, width) for a BGR picture: 0 on the floor, FULL where it surely is something else."""
        return cv2.convertScaleAbs(np.minimum(self.differences(image), self.unit), alpha=FULL / self.unit)

    def differences(self, image: Array) -> Array:
        """Each pixel's distance from it, in tint and a little in brightness, (height, width)."""
        size = float(np.linalg.norm(self.tint))
        along = self.tint / size if size > 1e-3 else np.array([1, 0, -1]) / np.sqrt(2)
        axes = np.array([along - size / 3, np.cross(along, np.ones(3) / np.sqrt(3)), np.ones(3) / 3])
        purer, aside, mean = cv2.split(
            cv2.transform(image.astype(np.float32), np.column_stack([axes, (0, 0, _OFFSET)]))
        )
        light, dark, pure, hue = (
            np.float32(np.interp(size, (_GREY, _VIVID), weights)) for weights in (_BRIGHTER, _DARKER, _PURER, _ASIDE)
        )
        brighter = cv2.log(mean / np.float32(self.brightness + _OFFSET))
        tinted: Array = cv2.magnitude(np.maximum(pure * purer, -purer), hue * aside) / mean
        return cv2.magnitude(tinted, np.maximum(light * brighter, -dark * brighter))


def floor_colours(image: Array) -> list[FloorColour]:
    """That of the commonest tint in the lower half of a BGR picture; on a green field, any other common green too."""
    pixels = sparse_pixels(image[len(image) // 2 :], 20).astype(np.float32)
    lit = pixels.max(axis=1) > _DARKEST
    pixels = pixels[lit] if lit.any() else pixels
    main = _commonest(pixels)
    others = sparse_pixels(image[len(image) // 4 :], 20).astype(np.float32)
    tints = _tints(others)
    left = _is_green(tints) & (main.contrast(others[None])[0] > FULL / 4) & (others.max(axis=1) > 2 * _DARKEST)
    # White in a greenish light is paler.
    left &= np.linalg.norm(tints, axis=1) > _SECOND_TINT * np.linalg.norm(main.tint)
    return [main, _commonest(others[left])] if _is_green(main.tint) and left.mean() > _SECOND_SHARE else [main]


def floor_contrast(image: Array, floors: Sequence[FloorColour] = ()) -> Array:
    """`FloorColour.contrast` to the nearest of the floors; by default those of the picture itself."""
    return np.minimum.reduce([floor.contrast(image) for floor in floors or floor_colours(image)])


def whiteness(image: Array, contrast: Array) -> Array:
    """Like `contrast`, for white things alone. Brightness is sharper than tint in a JPEG, and leaves out dark feet."""
    blue, green, red = cv2.split(image)
    least = cv2.min(cv2.min(blue, green), red)
    sparse, on_floor = least[::6, ::6], contrast[::6, ::6] < FULL / 2
    floor = float(np.median(sparse[on_floor] if on_floor.any() else sparse))
    scale = FULL / max(_WHITE_SHARE * (float(np.quantile(sparse, 0.998)) - floor), 30)
    return cv2.min(cv2.addWeighted(least, scale, least, 0, -scale * floor), contrast)


def _tints(pixels: Array) -> Array:
    return (pixels + 1) / (pixels.mean(axis=1, keepdims=True) + 1) - 1


def _is_green(tints: Array) -> Array:
    blue, green, red = tints.T
    return (green > blue + _GREY) & (green > red + 3 * _GREY)


def _commonest(pixels: Array) -> FloorColour:
    tints = _tints(pixels)
    centres, labels = cluster(100 * tints, _CLUSTERS)
    centres = centres / 100
    reach = _SAME_FLOOR * np.linalg.norm(centres, axis=1, keepdims=True) + _GREY / 2
    near = np.linalg.norm(centres[:, None] - centres, axis=2) <= reach
    votes = near @ np.bincount(labels, minlength=len(centres)) * np.where(_is_green(centres), _GREEN_WEIGHT, 1)
    own = near[votes.argmax()][labels]
    tint = np.median(tints[own], axis=0)
    floor = FloorColour(tint - tint.mean(), float(np.median(pixels[own].mean(axis=1))))
    spread, size = float(np.median(floor.differences(pixels[None, own]))), float(np.linalg.norm(floor.tint))
    return floor._replace(unit=max(_LEAST_UNIT, _TINT_SHARE * size, min(_SPREADS * spread, 0.8 * size)))
