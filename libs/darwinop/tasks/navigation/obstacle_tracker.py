"""Tracks of the things that may move: a constant-velocity Kalman filter each, fed by positions and optical flow."""

import math

import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.navigation.flow import FASTEST, floor_velocities
from darwinop.tasks.navigation.ground import GroundImage, camera_sees
from darwinop.tasks.navigation.range_scan import Detection
from darwinop.tasks.navigation.settings import MemorySettings

USUAL_SPEED = 0.12  # of a thing not yet measured, m/s
PROCESS_NOISE = 0.07  # the process noise: how far the velocity may change in a second, m/s
MOVING, MOST_EVIDENCE = 1.0, 6.0  # the evidence from which a thing moves, and the most that is kept
EVIDENCE_PER_VIEW = 1.6  # that a view of bare floor in its place outweighs
SUSPECT_ODDS = -3.0  # the floor finder's log odds of moving, above which a thing deserves a second look
SURPRISE = 1.5  # a measurement that is off by so many standard deviations shows a change of course
SPEED_MEMORY = 15.0  # for how long its top speed is remembered, s
PIECE_SHARE = 0.6  # of a track's radius, under which a detection is only a piece of it
LEAST_TRAVEL = 0.06  # m, and half of its radius
FIRST_TIME = 1.5  # a thing seen only once may be noise, and is remembered just so long, s
MOST_TRACKS = 8
# A measurement's standard deviation is the first, plus the second times the square of the distance.
POSITION_ERROR, FLOW_ERROR = (0.008, 0.008), (0.05, 0.03)  # m; m/s
PARTIAL_ERROR = 0.03  # added to a position's, for a thing that is not seen whole, m
RADIUS_GAIN = 0.3  # the share of a new measurement in the radius
MEMORY_PER_SECOND = 8  # each second of tracking lets a track live so many seconds longer out of view
GATE = 0.12  # a detection this near to a track just seen belongs to it, m


class Track:
    """One thing's Kalman filter, in the world. Both axes share one covariance.

    Attributes:
        state: (2, 2): the position (m) and the velocity (m/s) when it was last seen.
        radius: m.
        born: When it was first seen, s.
        seen: When it was last seen, s.
    """

    def __init__(self, detection: Detection, time: float) -> None:
        self.state = np.array([detection.centre, (0.0, 0.0)])
        self.radius = detection.radius
        self.born = self.seen = time
        self._bare_views, self._odds, self._top_speed = 0, detection.odds, 0.0
        self._proven = False  # it has moved beyond all doubt
        self._first, self._furthest, self._evidence = detection.centre, 0.0, 0.0
        self._covariance = np.diag([1.0, USUAL_SPEED**2])

    @property
    def velocity(self) -> Array:
        """(2,), m/s."""
        return np.asarray(self.state[1])

    @property
    def speed_doubt(self) -> float:
        """The standard deviation of its velocity, m/s."""
        return math.sqrt(self._covariance[1, 1])

    @property
    def spread(self) -> float:
        """How fast it may stray from its predicted course, m/s. What has slowed down may regain its speed."""
        return max(self.speed_doubt, self._top_speed - math.hypot(*self.velocity))

    @property
    def still(self) -> bool:
        """Whether it has not been seen to move. Evidence lasts, since a mover's speed is zero as it turns."""
        return self._evidence < MOVING and not self._proven

    @property
    def travelled(self) -> bool:
        """Whether it has also left the place where it was first seen, which no error of judgement explains."""
        return not self.still and self._furthest > LEAST_TRAVEL + self.radius / 2

    @property
    def suspect(self) -> bool:
        """Whether it has not been seen to move, but may yet turn out to."""
        return self.still and self._odds > SUSPECT_ODDS and (self.seen == self.born or self._significance > 1)

    @property
    def _significance(self) -> float:
        return math.hypot(*self.velocity) / self.speed_doubt

    def weigh(self, odds: float, distance: float) -> None:
        """Adds evidence: the floor finder's log odds that it moves, and the filter's speed beside its deviation."""
        self._odds = odds
        evidence = np.clip(odds + 1, -1.5, 2) + np.clip((self._significance - 1.5) / 2, 0, 1)
        self._evidence = float(np.clip(self._evidence + evidence / (1 + distance**2 / 3), -1, MOST_EVIDENCE))
        self._proven |= self._evidence > MOST_EVIDENCE / 2 and self._furthest > 2 * LEAST_TRAVEL + self.radius

    def outlasts_bare_view(self) -> bool:
        """Counts a view of bare floor where it should be. The floor finder errs too, so a sure mover outlasts some."""
        self._bare_views += 1
        return self._bare_views < self._evidence / EVIDENCE_PER_VIEW

    def at(self, time: float) -> Array:
        """Its predicted position (2,) at a time, m."""
        return np.asarray(self.state[0] + (time - self.seen) * self.velocity)

    def measure(self, time: float, detection: Detection, flow: Array, eye: Array) -> None:
        """Predicts the filter to `time`, and corrects it.

        Args:
            flow: The velocity (2,) by optical flow, m/s; NaN if there is none.
            eye: Where the camera is, (2,), m.
        """
        # A pixel covers floor as the square of the distance, and the errors grow alike.
        centre, distance = detection.centre, math.dist(detection.centre, eye)
        if detection.cut_off:
            centre = eye + (centre - eye) * min(math.dist(self.at(time), eye) / distance, 1 + self.radius / distance)
        gap, self.seen, self._bare_views = time - self.seen, time, 0
        # Something much smaller than the thing is a part of it, whose middle may be anywhere within it.
        piece = detection.radius < PIECE_SHARE * self.radius
        offset = self.radius - detection.radius if piece else PARTIAL_ERROR * (not detection.whole)
        motion = np.array([[1, gap], [0, 1]])
        noise = PROCESS_NOISE**2 * np.array([[gap**3 / 3, gap**2 / 2], [gap**2 / 2, gap]])
        self.state, self._covariance = motion @ self.state, motion @ self._covariance @ motion.T + noise
        for row, value, (near, growth) in ((0, centre, POSITION_ERROR), (1, flow, FLOW_ERROR)):
            error = near + growth * distance**2 + offset * (not row)
            if np.isfinite(value).all():
                if math.dist(value, self.state[row]) > SURPRISE * math.sqrt(self._covariance[row, row] + error**2):
                    # It has turned, at some time since it was last seen.
                    self._covariance += self._top_speed**2 * np.array([[gap**2 / 3, gap / 2], [gap / 2, 1]])
                gain = self._covariance[:, row] / (self._covariance[row, row] + error**2)
                self.state += np.outer(gain, value - self.state[row])
                self._covariance -= np.outer(gain, self._covariance[row])
        self.state[1] /= max(1.0, math.hypot(*self.velocity) / FASTEST)
        self._top_speed = max(
            self._top_speed * math.exp(-gap / SPEED_MEMORY), math.hypot(*self.velocity) - self.speed_doubt / 2
        )
        self._furthest = max(self._furthest, math.dist(self._first, self.state[0]))
        # A part of a thing says only that it is at least so large, and a piece may be the whole after all.
        larger = detection.radius > self.radius
        trust = 1 + detection.whole if larger else detection.whole / (1 + piece)
        self.radius += RADIUS_GAIN * trust * (detection.radius - self.radius)


class ObstacleTracker:
    """Keeps `tracks`: the nearest few things that are narrow enough to be movers."""

    def __init__(self, settings: MemorySettings, with_flow: bool = True) -> None:
        self.tracks: list[Track] = []
        self._settings, self._with_flow = settings, with_flow
        self._previous: GroundImage | None = None

    def update(self, image: GroundImage, detections: list[Detection]) -> None:
        """Matches an image's detections to the tracks, nearest first. It starts new tracks, and drops lost ones."""
        eye, time = image.camera.position[:2], image.time
        detections = sorted(detections, key=lambda detection: math.dist(detection.centre, eye))[:MOST_TRACKS]
        flows = np.full((len(detections), 2), np.nan)
        if detections and self._previous is not None and self._with_flow:
            flows = floor_velocities(
                self._previous, image, image.camera.to_image([detection.foot for detection in detections])
            )
        self._previous = image

        unmatched, matched = self.tracks, []
        for detection, flow in zip(detections, flows, strict=True):
            misses = [math.dist(track.at(time), detection.centre) / _gate(track, time) for track in unmatched]
            track = unmatched.pop(int(np.argmin(misses))) if min(misses, default=1) < 1 else Track(detection, time)
            track.measure(time, detection, flow, eye)
            track.weigh(detection.odds, math.dist(detection.centre, eye))
            matched.append(track)
        kept = [track for track in unmatched if not self._gone(track, image) and not _doubles(track, matched, time)]
        self.tracks = sorted(matched + kept, key=lambda track: (track.still, math.dist(track.at(time), eye)))[
            :MOST_TRACKS
        ]

    def _gone(self, track: Track, image: GroundImage) -> bool:
        """Whether it is too long out of view, or the floor is bare wherever it could be by going on or turning back."""
        unseen = image.time - track.seen
        if unseen > min(
            self._settings.mover_time, FIRST_TIME * (2 - track.still) + MEMORY_PER_SECOND * (track.seen - track.born)
        ):
            return True
        pixels = image.camera.to_image(track.state[0] + np.linspace(-unseen, unseen, 15)[:, None] * track.velocity)
        if not camera_sees(image.camera, pixels).all():
            return False
        x, y = pixels.round().astype(int).T
        return bool(image.ground[y, x].all()) and not track.outlasts_bare_view()


def _doubles(track: Track, others: list[Track], time: float) -> bool:
    """Whether it is predicted to be inside another mover, and so is the same thing."""
    return any(math.dist(track.at(time), other.at(time)) < other.radius for other in others if not other.still)


def _gate(track: Track, time: float) -> float:
    """How far from its predicted place a track may be found, m."""
    return GATE + track.radius / 2 + 2 * max(math.hypot(*track.velocity), USUAL_SPEED / 2) * (time - track.seen)
