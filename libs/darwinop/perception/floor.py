"""Finding the floor in a picture."""

from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.colours import Colour
from darwinop.perception.learning import cluster, learn_colour
from darwinop.perception.masks import colour_mask
from darwinop.perception.settings import VisionSettings
from darwinop.perception.sightings import FloorInImage

_LEAST_SPREAD = 0.17  # the standard deviation of a floor shade's columns, in patch widths; 0.29 if it is everywhere
_CLUSTERS = 6  # shades into which the patch is divided
_MIN_SHADE_SHARE = 0.06
_ROWS_PER_PIXEL = 240  # joints and speckle are closed up by one pixel for so many rows of the image


def find_floor(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> FloorInImage:
    """The pixels of the floor's colour, with joints and speckle closed up.

    Args:
        image: 8-bit BGR, (height, width, 3).
        colours: The floor's samples; with none, the floor is what lies at the bottom centre of the image.
    """
    height, width = image.shape[:2]
    smooth = cv2.blur(image, (3, 3))
    colours = colours or [_widespread_colour(smooth[2 * height // 3 :, width // 4 : width - width // 4])]
    mask = colour_mask(smooth, colours, settings.floor).view(np.uint8)
    square = np.ones((2 * max(height // _ROWS_PER_PIXEL, 1) + 1,) * 2, np.uint8)
    return FloorInImage(cv2.morphologyEx(cv2.morphologyEx(mask, cv2.MORPH_CLOSE, square), cv2.MORPH_OPEN, square) > 0)


def _widespread_colour(patch: Array) -> Colour:
    """The commonest shade and those that run across the patch; a ball or a strip of tape keeps to a part of it."""
    grid = patch[:: max(len(patch) // 24, 1), :: max(patch.shape[1] // 48, 1)]
    pixels, across = grid.reshape(-1, 3), np.tile(np.linspace(0, 1, grid.shape[1]), len(grid))
    _, labels = cluster(pixels, _CLUSTERS)
    wide = [label for label in np.unique(labels) if across[labels == label].std() > _LEAST_SPREAD]
    return learn_colour(pixels[np.isin(labels, [np.bincount(labels).argmax(), *wide])], least_share=_MIN_SHADE_SHARE)
