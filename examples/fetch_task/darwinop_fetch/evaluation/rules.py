"""The referee's side."""

import math
from typing import Any

from darwinop import GroundTruth, Rules, Scene, Verdict

NEAR_ENOUGH = 0.35  # from the torso to the ball, m


class FetchRules(Rules):
    """The robot must end near the ball, having touched nothing."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        if not any(prop.kind == "ball" for prop in scene.props):
            raise scene.lacks("a Ball")
        self.distance = math.inf

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """None while the run goes on."""
        self.distance = math.dist(sample.torso[:2], sample.ball[:2])
        if sample.touching:
            return Verdict(False, f"touched the {sample.touching[0]}", sample.t)
        if sample.ended and not sample.gave_up and self.distance <= NEAR_ENOUGH:
            return Verdict(True, "stopped at the ball", sample.t)
        return self.stopped_short(sample)

    def standing(self) -> str:
        """Ends the reason of a failure, as in "out of time after 60 s, 1.20 m from the ball"."""
        return f"{self.distance:.2f} m from the ball"

    def metrics(self) -> dict[str, Any]:
        """These go into result.json, and become columns of a bench's results.csv."""
        return {"final_distance_m": self.distance}
