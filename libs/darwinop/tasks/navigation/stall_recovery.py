"""Recovery from two faults of the map: a route that the robot does not get through, and no route where there is one."""

import math
from collections import deque

import numpy as np

from darwinop.core.geometry import Array, Point, Pose
from darwinop.planning.cost_to_go import STRIDE, CostPenalty, weakest_barrier
from darwinop.planning.grid import CELL
from darwinop.planning.occupancy_grid import OccupancyGrid
from darwinop.tasks.navigation.settings import MemorySettings
from darwinop.tasks.navigation.trajectory_rollout import RolloutStart

MIN_PROGRESS = 0.12  # a robot that has moved less than this within the timeout has stalled, m
WAITING_RANGE = 0.4  # this near to its goal or to a mover, standing still is no stall, m
PENALTY_RADIUS = 0.18  # of the cost penalty on the place of a stall, m
PENALTY_WEIGHT = 25.0  # what it adds to the cost of a metre
PENALTY_LIFETIME = 20.0  # s
MAX_PENALTIES = 8
SECOND_LOOK = 1.0  # s without a route, after which the weakest barrier is doubted
TRIED_RADIUS, TRIED_WEIGHT = 0.4, 12.0  # of the cost penalty on a barrier that was doubted and seen again
CLOSE_LOOK, LONGEST_DOUBT = 0.45, 20.0  # a barrier stays in doubt until the robot is so near, m, or for so long, s
LONG_DETOUR = 1.5  # by which the cost to go has risen, m
BREAKTHROUGH = 0.5  # a robot that is so much nearer to its goal than ever has got past what blocked it, m
_JUST_AHEAD = slice(1, 5)  # the path's points, about half a metre of it, in which the narrow place is sought


class StallRecovery:
    """`min_clearance` is the planner's, m."""

    def __init__(self, settings: MemorySettings, min_clearance: float) -> None:
        self._settings, self._min_clearance = settings, min_clearance
        self._stalls: deque[tuple[float, Array]] = deque(maxlen=MAX_PENALTIES)
        self._last_progress: tuple[float, Point] = 0.0, (math.inf, math.inf)
        self._last_route = -math.inf
        self._tried: deque[CostPenalty] = deque(maxlen=4 * MAX_PENALTIES)
        self._doubted, self._doubted_at = np.empty((0, 2)), 0.0
        self._goal: Point | None = None
        self._least_cost = self._first_blocked = self._nearest = self._nearest_when_blocked = math.inf

    def penalties(self, time: float) -> list[CostPenalty]:
        """Those on the places of recent stalls."""
        recent = (position for since, position in self._stalls if time - since < PENALTY_LIFETIME)
        return [CostPenalty(position, PENALTY_RADIUS, PENALTY_WEIGHT) for position in recent]

    def detect_stall(self, now: RolloutStart, path: Array) -> None:
        """After a stall, raises the cost of the narrowest place just ahead on `path` (n, 2), to force another route.

        A gap can be just wide enough for the cost to go, and just too narrow for every manoeuvre.
        """
        position, (since, anchor) = now.pose[:2], self._last_progress
        awaited = [np.array(now.goal), *(track.at(now.time) for track in now.tracks)]
        waiting = not now.costs.exists or min(math.dist(position, thing) for thing in awaited) < WAITING_RANGE
        if waiting or math.dist(position, anchor) > MIN_PROGRESS:
            self._last_progress = now.time, position
        elif now.time - since > self._settings.doubt_time:
            ahead = path[_JUST_AHEAD]
            self._stalls.append((now.time, ahead[np.argmin(now.costs.clearance.at(ahead))]))
            self._last_progress = now.time, position

    def unreachable(self, now: RolloutStart, grid: OccupancyGrid) -> bool:
        """Whether the goal is cut off, and was so `search_time` ago already.

        The grid may hold what has since moved away, or was never there. So until then its weakest barrier is doubted
        each time, and the robot goes to look at that place again.
        """
        distance = math.dist(now.pose[:2], now.goal)
        if now.goal != self._goal or distance < self._nearest_when_blocked - BREAKTHROUGH:
            self._goal, self._first_blocked, self._nearest = now.goal, math.inf, distance
            self._nearest_when_blocked = -math.inf
            self._tried.clear()
        self._nearest = min(self._nearest, distance)
        if now.costs.exists or math.isinf(self._last_route):
            self._last_route = now.time
        if now.time - self._last_route < SECOND_LOOK:
            return False
        if math.isinf(self._first_blocked):
            self._first_blocked, self._nearest_when_blocked = now.time, self._nearest
        self._doubt_barrier(now, grid, math.inf)
        self._last_route = now.time
        return now.time - self._first_blocked > self._settings.search_time

    def keep_doubt(self, time: float, pose: Pose, grid: OccupancyGrid) -> None:
        """Holds the last barrier in doubt until the robot is near it, since from afar it would look the same again."""
        near = (np.linalg.norm(self._doubted - pose[:2], axis=1) < CLOSE_LOOK).any()
        if near or time - self._doubted_at > LONGEST_DOUBT:
            self._doubted = self._doubted[:0]
        self._doubt(grid)

    def _doubt(self, grid: OccupancyGrid) -> None:
        for point in self._doubted[::2]:
            grid.doubt(point, self._min_clearance + STRIDE * CELL)

    def detour_doubted(self, now: RolloutStart, grid: OccupancyGrid) -> bool:
        """Before a long detour, doubts what has just closed the way, if that is slight. Says whether it did."""
        cost = float(now.costs.to_go.at(now.pose[:2])) if now.costs.exists else self._least_cost + LONG_DETOUR
        if now.goal != self._goal or cost < self._least_cost + LONG_DETOUR:
            self._least_cost = cost if now.goal != self._goal else min(self._least_cost, cost)
            return False
        self._least_cost = cost if now.costs.exists else self._least_cost
        return now.costs.exists and self._doubt_barrier(now, grid, cost - LONG_DETOUR / 2)

    def _doubt_barrier(self, now: RolloutStart, grid: OccupancyGrid, most_cost: float) -> bool:
        area = grid.known_area(now.goal, STRIDE)
        barrier, cost = weakest_barrier(area, now.pose[:2], now.goal, self._min_clearance, self._tried)
        if not len(barrier) or cost > most_cost:
            return False
        self._doubted, self._doubted_at = barrier, now.time
        self._doubt(grid)
        self._tried.append(CostPenalty(barrier[len(barrier) // 2], TRIED_RADIUS, TRIED_WEIGHT))
        return True
