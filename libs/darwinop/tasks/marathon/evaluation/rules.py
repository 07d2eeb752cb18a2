"""The marathon: follow the line in order to the finish, never more than 50 cm from it."""

import math
from typing import Any

import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Point
from darwinop.world import outlines
from darwinop.world.referee.rules import GroundTruth, Rules, Verdict
from darwinop.world.referee.scene import Scene

OFF_TRACK = 0.5
WINDOW = 1.5
"""Only the line within this distance of the robot's progress counts, so a later stretch is no short cut, m."""
CORNER, NEAR = math.radians(15), 0.5
"""A bend sharper than CORNER is a corner. Within NEAR metres along the line of one, or of a gap, is near it."""
AFTER_FINISH_S, REST_DISTANCE, REST_S = 5.0, 0.005, 1.0


class MarathonRules(Rules):
    """Measures the torso's `progress` along the line and its `deviation` from it, m."""

    columns = ("deviation", "progress")

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        tape = scene.tape("line")
        self._line = tape.middle
        self._along = outlines.stations(self._line)
        self._length = self._station_of(scene.tape("finish").middle.mean(axis=0))
        pieces = np.diff(self._line, axis=0) @ (1, 1j)
        corners = self._along[1:-1][np.abs(np.angle(pieces[1:] * pieces[:-1].conj())) > CORNER]
        # Sorted starts and ends: the robot is near a feature when more have started than ended.
        self._starts = np.sort([*corners, *self._along[:-1][~tape.painted]]) - NEAR
        self._ends = np.sort([*corners, *self._along[1:][~tape.painted]]) + NEAR
        self.deviation = self.progress = 0.0
        self._furthest = self._worst = self._worst_plain = self._time = self._overrun = self._moved_t = 0.0
        self._resting_at: Point = (math.inf, math.inf)
        self._stopped = False

    def metrics(self) -> dict[str, Any]:
        """Distances and speeds along the line, the worst deviations, and how the robot stopped."""
        return {
            "length_m": self._length,
            "distance_m": self._furthest,
            "mean_speed_m_s": self._furthest / self._time if self._time else 0.0,
            "max_deviation_m": self._worst,
            "max_plain_deviation_m": self._worst_plain,
            "stopped": self._stopped,
            "overrun_m": self._overrun,
        }

    def _station_of(self, finish: Point) -> float:
        distances, shares = outlines.project(finish, self._line)
        # A closed line passes the finish twice, and it is the second time that counts.
        piece = np.flatnonzero(distances <= distances.min() + 0.01)[-1]
        station = float(self._along[piece] + shares[piece] * (self._along[piece + 1] - self._along[piece]))
        if distances[piece] > OFF_TRACK or station <= 0:
            raise InputError('the Tape "finish" must lie across the Tape "line", after its start')
        return station

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """Leaving the track fails. After the finish the run goes on until the robot has stopped."""
        place = sample.torso.x, sample.torso.y
        if self.won:
            return self.won if self._has_settled(place, sample.t, self.won.time_s) else None
        self._locate(place)
        self._time, self.share_done = sample.t, self._furthest / self._length
        if self.deviation > OFF_TRACK:
            return Verdict(False, f"left the track {self.standing()}", sample.t)
        if self.progress >= self._length - 1e-9:
            self.won = Verdict(True, "finished", sample.t)
            return None
        return self.stopped_short(sample)

    def _locate(self, place: Point) -> None:
        along = self._along
        first, last = np.searchsorted(along, (self.progress - WINDOW, self.progress + WINDOW))
        first, last = max(first - 1, 0), min(last, len(along) - 1)
        marks = np.clip(along[first : last + 1], self.progress - WINDOW, self.progress + WINDOW)
        near = np.column_stack(
            [np.interp(marks, along[first : last + 1], self._line[first : last + 1, axis]) for axis in (0, 1)]
        )
        distances, shares = outlines.project(place, near)
        piece = distances.argmin()
        self.deviation = float(distances[piece])
        self.progress = float(marks[piece] + shares[piece] * (marks[piece + 1] - marks[piece]))
        self._furthest = min(max(self._furthest, self.progress), self._length)
        self._worst = max(self._worst, self.deviation)
        if np.searchsorted(self._starts, self.progress) == np.searchsorted(self._ends, self.progress):
            self._worst_plain = max(self._worst_plain, self.deviation)

    def _has_settled(self, place: Point, t: float, finish_t: float) -> bool:
        if math.dist(place, self._resting_at) > REST_DISTANCE:
            self._resting_at, self._moved_t = place, t
        self._overrun = math.dist(place, outlines.points_at(self._line, self._length))
        self._stopped = t - self._moved_t >= REST_S
        return self._stopped or t - finish_t >= AFTER_FINISH_S

    def standing(self) -> str:
        """The distance covered."""
        return f"at {self._furthest:.2f} of {self._length:.2f} m"
