"""Keeps hold of one line from picture to picture.

It is always traced onwards from the points that the robot has just passed. So a neighbouring stretch or a patch,
which that trace never reaches, is ignored however large it looks.
"""

import cmath
from collections.abc import Iterator

import numpy as np

from darwinop.core.geometry import Array, Pose
from darwinop.perception.camera import Camera
from darwinop.tasks.marathon import tracing
from darwinop.tasks.marathon.finish import Bar, cut_at, find_finish
from darwinop.tasks.marathon.floor_map import FloorMap, place
from darwinop.tasks.marathon.line import LineOnFloor
from darwinop.tasks.marathon.settings import TrackingSettings
from darwinop.tasks.marathon.tracing import ANY_WAY_ON, ROUGHLY_ON, STRIDE, Trace, unit

_TRAIL = 6  # points kept behind the robot
_GUESS = 1.0  # how far the line is continued beyond what is known, m
_BLIND = 0.45  # nearer than this the bar's arms leave the picture, so it is believed as last seen, m
_SURE = 2  # the finish is believed after so many more views with the bar than without
_SAME_BAR = 0.25  # two sightings nearer than this are of one bar, m


class LineTracker:
    """Keeps a map of the floor and the line traced on it. Poses and cameras are in the odometry's frame."""

    def __init__(self, start: Pose, settings: TrackingSettings) -> None:
        self.settings = settings
        self.distance = 0.0  # walked since the start, m
        self._floor, self._place = FloorMap(), place(start)
        heading = cmath.rect(1, start.yaw)
        self._trace = Trace(_run_up(self._place, heading), [], heading, False)
        self._bar: Bar | None = None
        self._votes = 0

    def line(self, pose: Pose) -> LineOnFloor:
        """The traced line in the frame of a robot at `pose`."""
        return _seen_from(pose, self._trace, self._votes >= _SURE)

    def see(self, mask: Array, camera: Camera) -> None:
        """Adds an image to the map. `mask` is booleans (height, width), true on the line's colour."""
        self._floor.add(mask, camera)

    def forget_floor(self) -> None:
        """Empties the map, and keeps the traced line."""
        self._floor = FloorMap()

    def advance(self, pose: Pose) -> None:
        """Traces the line anew from where the robot now is."""
        self.distance += abs(place(pose) - self._place)
        self._place, line = place(pose), self.line(pose)
        if line.finishes and line.known < _BLIND:
            return
        passed = max(int(np.count_nonzero(line.stations[:-1] <= 0)), _TRAIL)
        trace = tracing.trace(self._floor, self._trace.points[:passed][-_TRAIL:], self.settings)
        self._vote(self._finish_on(trace))
        self._trace = cut_at(trace, self._bar) if self._bar else trace

    def find(self, pose: Pose, any_way: bool = False) -> bool:
        """Takes up a line near the robot that leads on in the running direction, and says whether there is one.

        Args:
            any_way: Whether a line that turns off will do too.
        """
        # With the robot standing on one of its arms, the finish looks like a corner.
        at_finish = (line := self.line(pose)).finishes and line.known < _BLIND
        for trail in self._trails(pose, any_way):
            trace = tracing.trace(self._floor, trail, self.settings)
            bar = self._finish_on(trace)
            if bar or (not at_finish and trace.ahead and _seen_from(pose, trace).known > STRIDE):
                self._trace, self._bar = cut_at(trace, bar) if bar else trace, bar
                self._votes = _SURE if bar else 0
                return True
        return False

    def _trails(self, pose: Pose, any_way: bool) -> Iterator[list[complex]]:
        floor, settings, line = self._floor, self.settings, self.line(pose)
        heading = unit(line.at(0.4) - line.at(-0.3)) * cmath.rect(1, pose.yaw)
        for piece in tracing.nearby_lines(floor, place(pose), heading, ANY_WAY_ON if any_way else ROUGHLY_ON, settings):
            yield _run_up(piece[0], unit(piece[1] - piece[0]))
        trace = tracing.trace(floor, self._trace.trail, settings)
        # A fall leaves the trail beside the tape, and from there the trace could set off either way along it.
        if not trace.ahead or abs(cmath.phase((trace.ahead[:3][-1] - trace.trail[-1]) / heading)) < ROUGHLY_ON:
            yield trace.trail
        if any_way:
            points = trace.points
            resumed = tracing.beyond_gap(floor, points[-1], tracing.final_heading(points), ANY_WAY_ON, settings)
            if resumed is not None:
                yield [*points, resumed][-_TRAIL:]

    def _finish_on(self, trace: Trace) -> Bar | None:
        return find_finish(self._floor, trace, self.settings.start_zone - self.distance, self.settings.max_gap)

    def _vote(self, found: Bar | None) -> None:
        if found:
            same = self._bar is not None and abs(found.middle - self._bar.middle) < _SAME_BAR
            self._bar, self._votes = found, min(self._votes + 1, 2 * _SURE) if same else 1
        else:
            self._votes = max(self._votes - 1, 0)
            self._bar = self._bar if self._votes else None


def _seen_from(pose: Pose, trace: Trace, finishes: bool = False) -> LineOnFloor:
    points = np.array([*trace.points, trace.points[-1] + _GUESS * trace.onward])
    return LineOnFloor((points - place(pose)) * cmath.rect(1, -pose.yaw), finishes)


def _run_up(point: complex, heading: complex) -> list[complex]:
    """A straight trail that ends at `point`."""
    return [point - heading * STRIDE * back for back in reversed(range(_TRAIL))]
