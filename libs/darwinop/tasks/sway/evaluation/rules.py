"""The robot must not fall, and the sightings that it writes must have lost most of their sway."""

import contextlib
import math
from typing import Any

from darwinop.tasks.sway.evaluation.variation import Variation, judged_variations
from darwinop.tasks.sway.measure import CylinderSample
from darwinop.world.referee.rules import GroundTruth, Rules, Verdict
from darwinop.world.referee.scene import Scene

LEAST_SWAY = 0.01
"""A coordinate that varies by less has nothing but noise to cancel, m."""
MOST_LEFT = 0.54
"""The share of the sway that may remain: the most in the paper's table 1."""


class SwayRules(Rules):
    """The robot does as it likes until it says that it is done. Its table `sightings` is then judged."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._centres = [prop.centre for prop in scene.props if prop.outline is None]
        self._torsos: list[tuple[float, ...]] = []
        self._table: list[Variation] = []

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """A fall fails at once. The sway is judged from side to side, where every walk has it."""
        self.share_done = sample.t / self.time_limit
        self._torsos.append((sample.t, *sample.torso))
        if self.falls:
            return Verdict(False, "fell", sample.t)
        if sample.says != "done":
            return self.stopped_short(sample)
        self._table = list(judged_variations(self._sightings(), self._torsos, self._centres))
        swaying = [row for row in self._table if row.axis == "y" and row.original >= LEAST_SWAY]
        if not swaying:
            lack = "its sightings did not sway" if self._table else "it wrote no whole period of sightings"
            return Verdict(True, f"finished without a fall, but nothing was measured: {lack}", sample.t)
        worst = max(swaying, key=lambda row: row.left)
        reason = f"left {100 * worst.left:.0f} % of the sideways sway"
        allowed = worst.left <= MOST_LEFT
        return Verdict(
            allowed, reason + f" of {worst.obstacle}; {100 * MOST_LEFT:.0f} % may remain" * (not allowed), sample.t
        )

    def metrics(self) -> dict[str, Any]:
        """For each cylinder and axis: the variation before and after cancellation, m, and the share that is left."""
        found: dict[str, Any] = {}
        for row in self._table:
            key = f"{row.obstacle.replace(' ', '_')}_{row.axis}"
            found |= {f"{key}_original_m": row.original, f"{key}_cancelled_m": row.cancelled, f"{key}_left": row.left}
        return found

    def standing(self) -> str:
        """The behaviour has not ended."""
        return "before the robot said that it was done"

    def _sightings(self) -> list[CylinderSample]:
        """A user's table of that name may have other columns, or blanks."""
        samples = []
        for row in self.robots_table("sightings"):
            with contextlib.suppress(KeyError, ValueError, TypeError):
                t, raw_x, raw_y, x, y = (float(row[key]) for key in ("t", "raw_x", "raw_y", "x", "y"))
                samples += [CylinderSample(t, row["obstacle"], raw_x, raw_y, x, y)] * math.isfinite(
                    t + raw_x + raw_y + x + y
                )
        return samples
