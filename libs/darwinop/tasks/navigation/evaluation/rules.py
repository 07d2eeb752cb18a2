"""Navigation: reach the last goal, from its time on, with no contact and no fall. Under `real`, come to rest there."""

import math
from collections import deque
from typing import Any

from darwinop.core.geometry import Point, Pose
from darwinop.tasks.navigation.evaluation.shortest_path import shortest_path
from darwinop.world.referee.rules import GroundTruth, Rules, Verdict
from darwinop.world.referee.scene import GOAL_RADIUS, Scene

PATH_STEP = 0.1
"""The path is measured in steps of this length, so that the torso's sway does not count as distance, m."""
REST_TIME, REST_REACH = 0.5, 0.01
"""A robot whose torso has stayed within so many metres of where it is, for so many seconds, is at rest."""


class NavigationRules(Rules):
    """Tells the robot each goal when its time comes, and measures the torso's distance from it."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        if not scene.waypoints:
            raise scene.lacks("a Waypoint")
        self._scene, self._goals = scene, scene.waypoints
        self._distances: dict[int, list[float]] = {}
        """For each goal that has had its turn: the distance at its start, the least, and the latest."""
        self._distance = self._walked = 0.0
        self._mark: Point | None = None
        self._start: Pose | None = None
        self._recent: deque[tuple[float, Point]] = deque()
        self._last_leg: tuple[Point, float] | None = None
        """Where the robot was when the last goal had its turn, and how far it had walked by then."""
        self._succeeded = False

    def message(self, t: float) -> dict[str, Any] | None:
        """The goal at time `t`, whether it is the last, and where the robot started."""
        turn = self._turn(t)
        goal = {"goal": list(self._goals[turn].position), "last": turn == len(self._goals) - 1} if turn >= 0 else {}
        return goal | ({"start": list(self._start)} if self._start else {}) or None

    def metrics(self) -> dict[str, Any]:
        """The distances to each goal and the length of the path, m; and SPL for the way to the last goal."""
        found = {"final_distance_m": self._distance, "path_length_m": self._walked}
        if self._last_leg:
            start, before = self._last_leg
            shortest = shortest_path(self._scene, start, self._goals[-1].position)
            efficiency = shortest / max(self._walked - before, shortest) if shortest else 1.0
            found |= {"shortest_path_m": shortest, "spl": self._succeeded * efficiency}
        for turn, distances in self._distances.items():
            names = (f"goal{turn + 1}_{moment}_distance_m" for moment in ("start", "least", "end"))
            found.update(zip(names, distances, strict=True))
        return found

    def _turn(self, t: float) -> int:
        return sum(goal.start_s <= t for goal in self._goals) - 1

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """A contact fails at once. Reaching the last goal succeeds, unless the robot has fallen."""
        place, turn = (sample.torso.x, sample.torso.y), self._turn(sample.t)
        self._start = self._start or sample.torso
        self._measure_path(place)
        self._distance = distance = math.dist(place, self._goals[max(turn, 0)].position)
        if turn >= 0:
            first, least, _ = self._distances.get(turn, [distance] * 3)
            self._distances[turn] = [first, min(least, distance), distance]
            self.share_done = (turn + 1 - min(least / max(first, GOAL_RADIUS), 1)) / len(self._goals)
        if turn == len(self._goals) - 1:
            self._last_leg = self._last_leg or (place, self._walked)
        resting = self._scene.conditions == "clean" or self._at_rest(sample.t, place)
        if sample.touching:
            return Verdict(False, f"touched the {sample.touching[0]}", sample.t)
        if turn == len(self._goals) - 1 and distance <= GOAL_RADIUS:
            self._succeeded = resting and not self.falls
            reason = "reached the goal" + (", but after a fall" if self.falls else "")
            return Verdict(self._succeeded, reason, sample.t) if resting else None
        return self.stopped_short(sample)

    def _at_rest(self, t: float, place: Point) -> bool:
        self._recent.append((t, place))
        while len(self._recent) > 1 and t - self._recent[1][0] >= REST_TIME:
            self._recent.popleft()
        long_enough = t - self._recent[0][0] >= REST_TIME
        return long_enough and all(math.dist(place, earlier) <= REST_REACH for _, earlier in self._recent)

    def _measure_path(self, place: Point) -> None:
        if self._mark is None or math.dist(place, self._mark) >= PATH_STEP:
            self._walked += math.dist(place, self._mark or place)
            self._mark = place

    def standing(self) -> str:
        """The distance to the goal."""
        return f"{self._distance:.2f} m from the goal"
