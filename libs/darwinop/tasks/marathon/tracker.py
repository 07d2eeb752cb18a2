"""Keeps hold of one line from picture to picture.

It is always traced onwards from the points that the robot has just passed. So a neighbouring stretch or a patch,
which that trace never reaches, is ignored however large it looks.
"""

import cmath
import statistics
from collections.abc import Iterator

import numpy as np

from darwinop.core.geometry import Array, Pose
from darwinop.perception.camera import Camera
from darwinop.tasks.marathon import tracing
from darwinop.tasks.marathon.finish import Bar, cut_at, find_finish
from darwinop.tasks.marathon.floor_map import BLEACHED, TAPE, WIDEST, FloorMap, place
from darwinop.tasks.marathon.line import LineOnFloor
from darwinop.tasks.marathon.markers import TURNS
from darwinop.tasks.marathon.settings import TrackingSettings
from darwinop.tasks.marathon.tracing import ANY_WAY_ON, ROUGHLY_ON, STRIDE, TapeEnd, Trace, Turn, unit

_TRAIL = 6  # points kept behind the robot
_GUESS = 1.0  # how far the line is continued beyond what is known, m
_BLIND = 0.45  # nearer than this the bar's arms leave the picture, so it is believed as last seen, m
_SURE = 2  # the finish is believed after so many more views with the bar than without
_SAME_BAR = 0.25  # two sightings nearer than this are of one bar, m
_SAME_MARKER, _EARLY = 0.4, 3  # m; the readings of a marker that give its heading
_UNDERFOOT, _NARROWEST = (0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6), 0.025  # m along the line; of tape, m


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
        self._tape_end: TapeEnd | None = None
        self._turn: Turn | None = None
        self._readings: list[tuple[str, complex]] = []  # of that turn's marker: direction, and the tape's heading

    @property
    def tape_end(self) -> TapeEnd | None:
        """The next place where the tape stops or loses its colour. A painted line may lead on from a marker."""
        return self._tape_end

    @property
    def stops(self) -> bool:
        """Whether the known line ends on bare floor, with no finish, no marker and no tape beyond."""
        return self._trace.ends and self._bar is None

    def line(self, pose: Pose) -> LineOnFloor:
        """The traced line in the frame of a robot at `pose`."""
        return _seen_from(pose, self._trace, self._votes >= _SURE)

    def see(self, mask: Array, camera: Camera, bleached: Array | None = None) -> None:
        """Adds an image to the map; see `FloorMap.add`."""
        self._floor.add(mask, camera, bleached)
        cells = self._floor.at(np.array(self._trace.points))
        if np.sum(cells == BLEACHED) > max(float(np.sum(cells == TAPE)), _TRAIL / 2):
            self._floor.trust_bleached()

    def has_read(self, near: complex) -> bool:
        """Whether a marker near that point has been read often enough, and always alike."""
        sure = len(self._readings) >= _EARLY and len({direction for direction, _ in self._readings}) == 1
        return sure and self._turn is not None and abs(near - self._turn.marker) < _SAME_MARKER

    def heed(self, marker: complex, direction: str, heading: complex) -> bool:
        """Notes one reading of a marker at the end of a tape of that heading. Says whether the marker is new."""
        new = self._turn is None or abs(marker - self._turn.marker) > _SAME_MARKER
        self._readings = [*([] if new else self._readings), (direction, heading)]
        directions, headings = zip(*self._readings, strict=True)
        # From close by, little of the tape is in view, and its heading is poor.
        heading = headings[0] * cmath.rect(1, float(np.median(np.angle(np.divide(headings[:_EARLY], headings[0])))))
        self._turn = Turn(marker, heading * cmath.rect(1, TURNS[statistics.mode(directions)]))
        self._bar, self._votes = None, 0
        return new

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
        trail = self._trace.points[:passed][-_TRAIL:]
        if self._turn and self._turn.marker in trail[:-1]:
            self._turn = None
        trace = tracing.trace(self._floor, trail, self.settings, self._turn)
        self._tape_end = tracing.colour_end(self._floor, trace) or trace.tape_end
        self._vote(self._finish_on(trace))
        self._trace = cut_at(trace, self._bar) if self._bar else trace

    def find(self, pose: Pose, any_way: bool = False, least_known: float = STRIDE, jump: bool = True) -> bool:
        """Takes up a line near the robot that leads on in the running direction, and says whether there is one.

        Args:
            any_way: Whether a line that turns off will do too.
            least_known: How far it must be seen to lead, m.
            jump: Whether it may lie beyond a gap.
        """
        # With the robot standing on one of its arms, the finish looks like a corner.
        at_finish = (line := self.line(pose)).finishes and line.known < _BLIND
        for trail in self._trails(pose, any_way, jump):
            trace = tracing.trace(self._floor, trail, self.settings, self._turn)
            bar = self._finish_on(trace)
            if bar or (not at_finish and trace.ahead and _seen_from(pose, trace).known > least_known):
                self._trace, self._bar = cut_at(trace, bar) if bar else trace, bar
                self._votes = _SURE if bar else 0
                return True
        return False

    def is_wide(self, pose: Pose) -> bool:
        """Whether the line leads on from the robot as unbroken tape, wider than a floor's joints."""
        line = self.line(pose)
        points = np.array([line.at(along) for along in _UNDERFOOT]) * cmath.rect(1, pose.yaw) + place(pose)
        across = 1j * unit(points[-1] - points[0]) * np.linspace(-WIDEST, WIDEST, 27) / 2
        widths = WIDEST * (self._floor.at(points[:, None] + across) == TAPE).mean(axis=1)
        return bool(np.quantile(widths, 0.25) > _NARROWEST)

    def _trails(self, pose: Pose, any_way: bool, jump: bool) -> Iterator[list[complex]]:
        floor, settings, line = self._floor, self.settings, self.line(pose)
        heading = unit(line.at(0.4) - line.at(-0.3)) * cmath.rect(1, pose.yaw)
        for piece in tracing.nearby_lines(floor, place(pose), heading, ANY_WAY_ON if any_way else ROUGHLY_ON, settings):
            yield _run_up(piece[0], unit(piece[1] - piece[0]))
        if not jump:
            return
        trace = tracing.trace(floor, self._trace.trail, settings, self._turn)
        # A fall leaves the trail beside the tape, and from there the trace could set off either way along it.
        if not trace.ahead or abs(cmath.phase((trace.ahead[:3][-1] - trace.trail[-1]) / heading)) < ROUGHLY_ON:
            yield trace.trail
        if any_way:
            points = trace.points
            resumed = tracing.beyond_gap(
                floor, points[-1], tracing.final_heading(points), ANY_WAY_ON, settings, settings.max_gap
            )
            if resumed is not None:
                yield [*points, resumed][-_TRAIL:]

    def _finish_on(self, trace: Trace) -> Bar | None:
        bar = find_finish(self._floor, trace, self.settings.start_zone - self.distance, self.settings.max_gap)
        return None if bar and self._turn and abs(bar.middle - self._turn.marker) < _SAME_MARKER else bar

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
