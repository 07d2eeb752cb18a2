"""Recovery from a route that the robot does not get through."""

import math
from collections import deque

import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.planning.cost_to_go import CostPenalty
from darwinop.tasks.navigation.settings import MemorySettings
from darwinop.tasks.navigation.trajectory_rollout import RolloutStart

MIN_PROGRESS = 0.12  # a robot that has moved less than this within the timeout has stalled, m
WAITING_RANGE = 0.4  # this near to its goal or to a mover, standing still is no stall, m
PENALTY_RADIUS = 0.18  # of the cost penalty on the place of a stall, m
PENALTY_WEIGHT = 25.0  # what it adds to the cost of a metre
PENALTY_LIFETIME = 20.0  # s
MAX_PENALTIES = 8
_JUST_AHEAD = slice(1, 5)  # the path's points, about half a metre of it, in which the narrow place is sought


class StallRecovery:
    """Raises the cost of the places where the robot has stalled, so that it tries another route."""

    def __init__(self, settings: MemorySettings) -> None:
        self._settings = settings
        self._stalls: deque[tuple[float, Array]] = deque(maxlen=MAX_PENALTIES)
        self._last_progress: tuple[float, Point] = 0.0, (math.inf, math.inf)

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
