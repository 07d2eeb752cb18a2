"""What every random room and home guarantees."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.navigation.evaluation.layout import NavigationLayout
from darwinop.world.parts import Obstacle

PASSAGE, HEADROOM = 0.45, 0.55
"""A cylinder this wide and this high can always travel from the start to the goal, m."""
CLEAR = 0.45
"""No obstacle, and no mover's path, comes nearer than this to the start or the goal, m."""
_CELL = 0.04


def to_walls(room: NavigationLayout, points: Array) -> Array:
    """The distance from each of the points (..., 2) to the nearest outer wall; negative outside, m."""
    centre, size = room.floor_extent
    return (np.divide(size, 2) - np.abs(points - centre)).min(axis=-1)


def passable(room: NavigationLayout, obstacles: Sequence[Obstacle], way: Array) -> bool:
    """Whether the PASSAGE leads from the first point of `way` (2, 2) to the second."""
    centre, size = room.floor_extent
    corner = np.subtract(centre, np.divide(size, 2))
    cells = corner + _CELL * np.moveaxis(np.indices([math.ceil(side / _CELL) for side in size]), 0, -1)
    clearance = to_walls(room, cells)
    for obstacle in (obstacle for obstacle in obstacles if obstacle.elevation < HEADROOM):
        low, high = (
            np.rint((np.add.outer((-1, 1), (0, 0)) * (obstacle.reach + PASSAGE) + obstacle.position - corner) / _CELL)
            .clip(0)
            .astype(int)
        )
        near = np.s_[low[0] : high[0], low[1] : high[1]]
        clearance[near] = np.minimum(clearance[near], obstacle.distance_to(cells[near]))
    # Between two neighbouring cells the clearance dips by at most half a cell.
    regions = cv2.connectedComponents((clearance >= (PASSAGE + _CELL) / 2).astype(np.uint8), connectivity=4)[1]
    first, last = (regions[tuple(cell)] for cell in np.rint((way - corner) / _CELL).astype(int))
    return bool(first == last != 0)
