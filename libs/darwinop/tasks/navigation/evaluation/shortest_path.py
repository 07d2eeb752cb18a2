"""The length of the shortest way to a goal, for success weighted by path length (SPL; Anderson et al., 2018).

The referee must run with NumPy alone, so this shares nothing with the behaviour's planner, which needs OpenCV.
"""

import heapq
import itertools
import math

import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.world.outlines import distance_to_polygon
from darwinop.world.referee.scene import GOAL_RADIUS, Prop, Scene

ROBOT_RADIUS, ROBOT_HEIGHT = 0.135, 0.455  # m
_CELL, _MOST_CELLS = 0.04, 250  # m; a larger floor gets larger cells
# With these 32 moves a path is at most 1.3 % longer than the straight line.
_MOVES = [(x, y, math.hypot(x, y)) for x, y in itertools.product(range(-3, 4), repeat=2) if math.gcd(x, y) == 1]


def shortest_path(scene: Scene, start: Point, goal: Point) -> float:
    """For a cylinder of the robot's size, round still obstacles, to the goal's rim, m. Straight if there is none."""
    size = np.array(scene.floor.get("size", (0, 0)))
    centre = np.array(scene.floor.get("centre", start))
    corners = np.vstack([centre - size / 2, centre + size / 2, start, goal]) - start
    cell = max(_CELL, np.ptp(corners, axis=0).max() / _MOST_CELLS)
    low, high = np.floor(corners.min(axis=0) / cell), np.ceil(corners.max(axis=0) / cell)
    cells = np.mgrid[low[0] : high[0] + 1, low[1] : high[1] + 1].reshape(2, -1).T.astype(int)
    for prop in (prop for prop in scene.props if prop.kind == "obstacle" and prop.underside < ROBOT_HEIGHT):
        cells = cells[~_too_near(prop, start + cell * cells, ROBOT_RADIUS - cell / 2)]
    end = (goal[0] - start[0]) / cell, (goal[1] - start[1]) / cell
    found = cell * _search({(x, y) for x, y in cells.tolist()}, end, max(GOAL_RADIUS / cell, 1))
    return max((found if math.isfinite(found) else math.dist(start, goal)) - GOAL_RADIUS, 0)


def _too_near(prop: Prop, points: Array, gap: float) -> Array:
    """Which of the points (n, 2) are within `gap` of it, m."""
    if prop.outline is None:
        return np.asarray(np.linalg.norm(points - prop.centre, axis=1) - prop.radius < gap)
    near = ((points > prop.outline.min(axis=0) - gap) & (points < prop.outline.max(axis=0) + gap)).all(axis=1)
    near[near] = distance_to_polygon(points[near], prop.outline) < gap
    return np.asarray(near)


def _search(free: set[tuple[int, int]], end: Point, near: float) -> float:
    """A* from the cell (0, 0) to `end`, straight from within `near` of it, all in cells. Infinite without a way."""
    queue, best = [(math.hypot(*end), 0.0, (0, 0))], {(0, 0): 0.0}
    while queue:
        whole, walked, (x, y) = heapq.heappop(queue)
        if whole - walked <= near:
            return whole
        if walked > best[x, y]:
            continue
        for dx, dy, length in _MOVES:
            if (to := (x + dx, y + dy)) in free and walked + length < best.get(to, math.inf):
                best[to] = walked + length
                heapq.heappush(queue, (best[to] + math.dist(to, end), best[to], to))
    return math.inf
