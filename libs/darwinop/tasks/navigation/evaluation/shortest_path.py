"""The length of the shortest way to a goal, for success weighted by path length (SPL; Anderson et al., 2018)."""

import math

import cv2
import numpy as np

from darwinop.core.geometry import Point
from darwinop.planning.cost_to_go import shortest_paths
from darwinop.planning.grid import Grid
from darwinop.world.referee.scene import GOAL_RADIUS, Scene

ROBOT_RADIUS, ROBOT_HEIGHT = 0.135, 0.455  # m
_CELL, _MOST_CELLS = 0.02, 400  # m; a larger floor gets larger cells
_FRACTION_BITS = 4  # of the corners that OpenCV draws
_LIMIT = 1e4  # m


def shortest_path(scene: Scene, start: Point, goal: Point) -> float:
    """For a cylinder of the robot's size, round still obstacles, to the goal's rim, m. Straight if there is none."""
    size = np.array(scene.floor.get("size", (0, 0)))
    centre = np.array(scene.floor.get("centre", start))
    corners = np.vstack([centre - size / 2, centre + size / 2, start, goal])
    origin, cell = corners.min(axis=0), max(_CELL, np.ptp(corners, axis=0).max() / _MOST_CELLS)
    free = np.ones(np.ceil(np.ptp(corners, axis=0) / cell + 1).astype(int)[::-1], np.uint8)
    for prop in (prop for prop in scene.props if prop.kind == "obstacle" and prop.underside < ROBOT_HEIGHT):
        points = np.array([prop.centre]) if prop.outline is None else prop.outline
        drawn = np.rint((points - origin) / cell * 2**_FRACTION_BITS).astype(np.int32)
        if prop.outline is None:
            cv2.circle(
                free, drawn[0].tolist(), round(prop.radius / cell * 2**_FRACTION_BITS), (0,), -1, 8, _FRACTION_BITS
            )
        else:
            cv2.fillPoly(free, [drawn], (0,), shift=_FRACTION_BITS)
    open_floor = cell * cv2.distanceTransform(free, cv2.DIST_L2, cv2.DIST_MASK_PRECISE) >= ROBOT_RADIUS - cell
    rows, columns = np.indices(free.shape)
    straight = np.hypot(origin[0] + cell * columns - goal[0], origin[1] + cell * rows - goal[1])
    ends = np.where(straight <= max(GOAL_RADIUS, cell), straight, np.inf)
    found = float(Grid(shortest_paths(np.where(open_floor, cell, _LIMIT), ends, _LIMIT / 4), origin, cell).at(start))
    return max((found if math.isfinite(found) else math.dist(start, goal)) - GOAL_RADIUS, 0)
