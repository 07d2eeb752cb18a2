"""The two ball detectors of the papers."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.colours import Colour
from darwinop.perception.masks import colour_levels, fill_holes
from darwinop.perception.seed_fill import NARROW, Region, seed_fill
from darwinop.perception.settings import BallSettings, VisionSettings
from darwinop.perception.sightings import BallInImage

_DARKEST = 20  # under this level a pixel's differences are noise


def difference_filter(image: Array, colours: Sequence[Colour], gradient: float) -> Array:
    """True where R - G and G - B are both within the gradient of a shade's (KUBO paper, equation 18).

    The published test survives added light but not dimming, so shade and gradient are scaled to the pixel's brightness.
    """
    blue, green, red = (channel.astype(np.float32) for channel in cv2.split(image))
    brightest = np.maximum(np.maximum(red, green), blue)
    scale = 1 / np.maximum(brightest, 1)
    red_green, green_blue = (red - green) * scale, (green - blue) * scale
    mask = np.zeros(image.shape[:2], bool)
    for r, g, b in (shade for colour in colours for shade in colour.shades):
        top = max(r, g, b, 1)
        mask |= (np.abs(red_green - (r - g) / top) < gradient) & (np.abs(green_blue - (g - b) / top) < gradient)
    return mask & (brightest >= _DARKEST)


def kubo_balls(image: Array, colours: Sequence[Colour], settings: BallSettings) -> list[BallInImage]:
    """The balls in a BGR image by colour filter, hole filling, opening and centroid (KUBO paper, section 4)."""
    filled = fill_holes(difference_filter(image, colours, settings.gradient))
    disk = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * math.floor(settings.least_radius) + 1,) * 2)
    return _as_balls(seed_fill(cv2.morphologyEx(filled, cv2.MORPH_OPEN, disk) * NARROW), image)


def seed_fill_balls(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> list[BallInImage]:
    """The balls in a BGR image by HSI tables and the seed fill with its lambda test (penalty paper, section 2)."""
    levels = colour_levels(image, colours, settings.objects)
    mask = np.zeros(levels.shape, bool)
    for region in seed_fill(levels, math.pi * settings.ball.least_radius**2):
        region.paint(mask)
    # Glare leaves a hole, which would pull the centroid aside.
    return _as_balls(seed_fill(fill_holes(mask) * NARROW), image)


def _as_balls(regions: list[Region], image: Array) -> list[BallInImage]:
    """Each region as the disk of its area, the roundest first."""
    balls = []
    for region in regions:
        (x, y, width, height), (centre_x, centre_y) = region.box, region.centre
        radius = math.sqrt(region.area / math.pi)
        cut = x == 0 or y == 0 or x + width == image.shape[1] or y + height == image.shape[0]
        # Any speck is round, so size counts a little.
        balls.append(BallInImage(centre_x, centre_y, radius, region.roundness * radius / (radius + 1), cut))
    return sorted(balls, key=lambda ball: -ball.score)
