"""The run succeeds when the behaviour returns in time."""

import math
from typing import Any

from darwinop.core.geometry import Point
from darwinop.world.referee.rules import GroundTruth, Rules, Verdict
from darwinop.world.referee.scene import Scene


class FreeRules(Rules):
    """Falls and contacts are counted, but do not fail the run."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._start: Point | None = None
        self._distance = 0.0

    def metrics(self) -> dict[str, Any]:
        """How far the robot is from its start, m."""
        return {"distance_from_start_m": self._distance}

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """The run succeeds when the behaviour returns."""
        self._start = self._start or sample.torso[:2]
        self._distance, self.share_done = math.dist(sample.torso[:2], self._start), sample.t / self.time_limit
        if sample.says == "done":
            return Verdict(True, f"finished {self._distance:.2f} m from its start", sample.t)
        return self.stopped_short(sample)

    def standing(self) -> str:
        """The behaviour has not ended."""
        return "before the behaviour returned"
