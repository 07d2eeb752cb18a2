"""A second look at what closes the way. The grid may hold what has since moved away, or was never there."""

import math
from collections import deque

import numpy as np

from darwinop.core.geometry import Point, Pose
from darwinop.planning.cost_to_go import STRIDE, CostPenalty, weakest_barrier
from darwinop.planning.grid import CELL
from darwinop.planning.occupancy_grid import OccupancyGrid
from darwinop.tasks.navigation.settings import MemorySettings
from darwinop.tasks.navigation.trajectory_rollout import RolloutStart

SECOND_LOOK = 1.0  # s without a route, after which the weakest barrier is doubted
TRIED_RADIUS, TRIED_WEIGHT = 0.4, 12.0  # of the cost penalty on a barrier that was doubted and seen again
MOST_TRIED = 32  # so many of those are remembered
CLOSE_LOOK, LONGEST_DOUBT = 0.45, 20.0  # a barrier stays in doubt until the robot is so near, m, or for so long, s
LONG_DETOUR = 1.5  # by which the cost to go has risen, m
LOOKS_BEFORE_DETOUR = 2  # after so many in vain the detour is taken, since a long wall has no end of places to doubt
BREAKTHROUGH = 0.5  # a robot that is so much nearer to its goal than ever has got past what blocked it, m


class BarrierCheck:
    """Makes a barrier doubtful, so that the route leads to it for a look. `min_clearance` is the planner's, m."""

    def __init__(self, settings: MemorySettings, min_clearance: float) -> None:
        self._settings, self._min_clearance = settings, min_clearance
        self._last_route = -math.inf
        self._tried: deque[CostPenalty] = deque(maxlen=MOST_TRIED)
        self._doubted, self._doubted_at = np.empty((0, 2)), 0.0
        self._goal: Point | None = None
        self._least_cost = self._first_blocked = self._nearest = self._nearest_when_blocked = math.inf

    def exploring(self, time: float) -> bool:
        """Whether the way has been closed for so long that any opening is worth more than a short route."""
        return time - self._first_blocked > self._settings.search_time / 3 and not len(self._doubted)

    def unreachable(self, now: RolloutStart, grid: OccupancyGrid, has_route: bool) -> bool:
        """Whether there is no route, and the way was first found closed over `search_time` ago.

        Until then the weakest barrier is doubted each time that there is no route.
        """
        distance = math.dist(now.pose[:2], now.goal)
        if now.goal != self._goal or distance < self._nearest_when_blocked - BREAKTHROUGH:
            self._goal, self._first_blocked, self._nearest = now.goal, math.inf, distance
            self._nearest_when_blocked = -math.inf
            self._tried.clear()
        self._nearest = min(self._nearest, distance)
        if has_route or math.isinf(self._last_route):
            self._last_route = now.time
        if now.time - self._last_route < SECOND_LOOK:
            return False
        self._doubt_barrier(now, grid, math.inf)
        self._last_route = now.time
        return now.time - self._first_blocked > self._settings.search_time

    def keep_doubt(self, time: float, pose: Pose, grid: OccupancyGrid) -> None:
        """Holds the last barrier in doubt until the robot is near it, since from afar it would look the same again."""
        near = (np.linalg.norm(self._doubted - pose[:2], axis=1) < CLOSE_LOOK).any()
        if near or time - self._doubted_at > LONGEST_DOUBT:
            self._doubted = self._doubted[:0]
        self._doubt(grid)

    def detour_doubted(self, now: RolloutStart, grid: OccupancyGrid) -> bool:
        """Before a long detour, doubts what has just closed the way, if that is slight. Says whether it did."""
        cost = float(now.costs.to_go.at(now.pose[:2])) if now.costs.exists else self._least_cost + LONG_DETOUR
        if now.goal != self._goal or cost < self._least_cost + LONG_DETOUR:
            self._least_cost = cost if now.goal != self._goal else min(self._least_cost, cost)
            return False
        self._least_cost = cost if now.costs.exists else self._least_cost
        worth_a_look = now.costs.exists and len(self._tried) < LOOKS_BEFORE_DETOUR
        return worth_a_look and self._doubt_barrier(now, grid, cost - LONG_DETOUR / 2)

    def _doubt(self, grid: OccupancyGrid) -> None:
        for point in self._doubted[::2]:
            grid.doubt(point, self._min_clearance + STRIDE * CELL)

    def _doubt_barrier(self, now: RolloutStart, grid: OccupancyGrid, most_cost: float) -> bool:
        if math.isinf(self._first_blocked):
            self._first_blocked, self._nearest_when_blocked = now.time, self._nearest
        area = grid.known_area(now.goal, STRIDE)
        barrier, cost = weakest_barrier(area, now.pose[:2], now.goal, self._min_clearance, self._tried)
        if not len(barrier) or cost > most_cost:
            return False
        self._doubted, self._doubted_at = barrier, now.time
        self._doubt(grid)
        self._tried.append(CostPenalty(barrier[len(barrier) // 2], TRIED_RADIUS, TRIED_WEIGHT))
        return True
