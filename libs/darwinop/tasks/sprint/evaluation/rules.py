"""The sprint: both feet over the end line, then backwards until both are over the start line."""

import math
from typing import Any

import numpy as np

from darwinop.core.geometry import Pose, clamp, wrap
from darwinop.world.referee.rules import UPRIGHT_TILT, GroundTruth, Rules, Verdict
from darwinop.world.referee.scene import Scene

BOTH_FEET = 0.1
"""Floor contacts spread wider than this across the robot cannot all be one foot's, m."""


class SprintRules(Rules):
    """Works in the lane's frame, x from the start line to the end line."""

    needs_soles = True

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        start, end = scene.tape("start line"), scene.tape("end line")
        (x, y), (end_x, end_y) = start.middle.mean(axis=0), end.middle.mean(axis=0)
        self._lane = lane = Pose(x, y, math.atan2(end_y - y, end_x - x))
        self._start, self._end = lane.to_local(start.corners)[:, 0].min(), lane.to_local(end.corners)[:, 0].max()
        # A foot may tread on a side line, but not beyond it.
        self._left = lane.to_local(scene.tape("left side line").corners)[:, 1].max()
        self._right = lane.to_local(scene.tape("right side line").corners)[:, 1].min()
        self._prints = np.empty((0, 2))
        """Where the feet have stood since either last stood short of the line."""
        self._turn_t: float | None = None
        self._start_yaw: float | None = None
        self._x = self._t = self._worst_offset = self._worst_heading = 0.0

    def metrics(self) -> dict[str, Any]:
        """The worst offset and heading, and the time of each leg."""
        found = {"max_offset_m": self._worst_offset, "max_heading_deg": math.degrees(self._worst_heading)}
        if self._turn_t is not None:
            found |= {"forward_time_s": self._turn_t, "backward_time_s": self._t - self._turn_t}
        return found

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """Leaving the lane or turning round fails. Both feet must cross each line in turn."""
        torso, soles = self._lane.relative(sample.torso), self._lane.to_local(sample.soles)
        self._x, self._t, self._worst_offset = torso.x, sample.t, max(self._worst_offset, abs(torso.y))
        out = clamp((torso.x - self._start) / (self._end - self._start), 0, 1) / 2
        self.share_done = out if self._turn_t is None else 1 - out
        if ((soles[:, 1] > self._left) | (soles[:, 1] < self._right)).any():
            return Verdict(False, f"left the lane {self.standing()}", sample.t)
        # A robot that lies or is getting up has no heading, and stands on more than its feet.
        if sample.tilt > UPRIGHT_TILT:
            self._prints = soles[:0]
            return self.stopped_short(sample)
        if self._start_yaw is None:
            self._start_yaw = torso.yaw
        self._worst_heading = max(self._worst_heading, abs(wrap(torso.yaw - self._start_yaw)))
        if self._worst_heading > math.pi / 2:
            return Verdict(False, f"turned by more than 90 degrees {self.standing()}", sample.t)
        over = soles[:, 0] > self._end if self._turn_t is None else soles[:, 0] < self._start
        self._prints = np.vstack([self._prints[-200:], soles]) if over.all() else soles[:0]
        if len(self._prints) and np.ptp(torso.to_local(self._prints)[:, 1]) > BOTH_FEET:
            if self._turn_t is not None:
                return Verdict(True, "finished", sample.t)
            self._turn_t, self._prints = sample.t, soles[:0]
        return self.stopped_short(sample)

    def standing(self) -> str:
        """Where the robot is, and on which leg of the race."""
        return f"{self._x - self._start:.2f} m from the start on the way {'out' if self._turn_t is None else 'back'}"
