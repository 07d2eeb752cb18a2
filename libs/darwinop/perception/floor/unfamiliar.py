"""A check on the floor network, for two kinds of patch whose colour the floor has never had.

A toy is so low and so small that its parallax is lost in a bold pattern. A bare wall has no parallax at all, and in a
picture that ends below the horizon it looks just like a plain rug.
"""

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.perception.floor.cues import SIZE
from darwinop.perception.floor.network import Surfaces

UNLIKE = 110  # the likeness, of 255, under which a colour is unfamiliar
SMALL_AREAS = 5, 250  # pixels at HALF
LEAST_FILL, MOST_ASPECT = 0.6, 2.0  # of a small patch's bounding box; streaks of light and shade are thinner
WAVERING = 3.5  # the network has a doubt about a patch if its log odds of floor fall below this somewhere in it
SMALL_THING, MAY_MOVE = -3.0, -1.0  # the log odds that such a patch is then given: of floor, and at least of moving
UNDECIDED = 0.1  # the most log odds of floor for a patch that may be a wall


def with_unfamiliar_doubted(surfaces: Surfaces, likeness: Array, camera: Camera) -> Surfaces:
    """The surfaces, with less trust in such patches. `likeness` is `FloorAppearance`'s, at HALF."""
    count, labels, boxes, _ = cv2.connectedComponentsWithStats((likeness < UNLIKE).view(np.uint8))
    left, top, width, height, area = np.asarray(boxes).T
    patches, odds = np.asarray(labels, np.intp), surfaces.floor[::2, ::2]
    inside = (left > 0) & (top > 0) & (left + width < odds.shape[1]) & (top + height < odds.shape[0])
    compact = (area > LEAST_FILL * width * height) & (
        np.maximum(width, height) <= MOST_ASPECT * np.minimum(width, height)
    )
    wavering = np.bincount(patches[odds < WAVERING], minlength=count) > 0
    small = inside & compact & wavering & (area >= SMALL_AREAS[0]) & (area <= SMALL_AREAS[1])
    without_horizon = camera.top_rise < 0
    walls = (top == 0) & (area > SMALL_AREAS[1]) & without_horizon
    small[0] = walls[0] = False  # the familiar pixels
    if not (small.any() or walls.any()):
        return surfaces
    ceilings = np.select([small, walls], [SMALL_THING, UNDECIDED], np.inf).astype(np.float32)
    return surfaces._replace(
        floor=np.minimum(surfaces.floor, cv2.resize(ceilings[patches], SIZE, interpolation=cv2.INTER_NEAREST)),
        moving=np.where(small[patches], np.maximum(surfaces.moving, MAY_MOVE), surfaces.moving),
    )
