"""Second thoughts about the map: it may show a way that the robot will not take, or none where there is one."""

import math
from collections import deque

import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.planning.cost_to_go import CostPenalty
from darwinop.planning.occupancy_grid import OccupancyGrid
from darwinop.tasks.navigation.trajectory_rollout import RolloutStart

HEADWAY = 0.12  # a robot that has not come so far in the time of doubt has stalled, m
EXCUSE = 0.4  # it has reason to with its goal so near, or a mover, m
RADIUS, PRICE, LIFE = 0.18, 40.0, 40.0  # of the toll on a place where it stalled: m, cost of a metre, s


class StallRecovery:
    def __init__(self, doubt_time: float) -> None:
        self._doubt_time = doubt_time
        self._stalls: deque[tuple[float, Array]] = deque(maxlen=8)
        self._anchor: tuple[float, Point] = 0.0, (math.inf, math.inf)
        self._open_at = -math.inf  # when there last was a way
        self._doubted: Point | None = None  # the goal for which the map has been made anew

    def penalties(self, time: float) -> list[CostPenalty]:
        return [CostPenalty(place, RADIUS, PRICE) for since, place in self._stalls if time - since < LIFE]

    def watch(self, now: RolloutStart, way: Array) -> None:
        """A gap may be just wide enough for the route and just too tight for a manoeuvre. After a stall it costs."""
        place, (since, anchor) = now.pose[:2], self._anchor
        reasons = [np.array(now.goal), *(track.at(now.time) for track in now.tracks)]
        excused = not now.costs.exists or min(math.dist(place, reason) for reason in reasons) < EXCUSE
        if excused or math.dist(place, anchor) > HEADWAY:
            self._anchor = now.time, place
        elif now.time - since > self._doubt_time:
            ahead = way[1:5]
            self._stalls.append((now.time, ahead[np.argmin(now.costs.clearance.at(ahead))]))
            self._anchor = now.time, place

    def hopeless(self, now: RolloutStart, memory: OccupancyGrid) -> bool:
        """A map may hold things that have since moved away, so the first that shows no way is forgotten."""
        if now.costs.exists or math.isinf(self._open_at):
            self._open_at = now.time
        if now.time - self._open_at < self._doubt_time:
            return False
        if self._doubted == now.goal:
            return True
        memory.forget_obstacles(before=now.time - self._doubt_time)
        self._doubted, self._open_at = now.goal, now.time
        return False
