"""Tracks of the things that may move: a constant-velocity Kalman filter each, fed by positions and optical flow."""

import math

import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.navigation.flow import FASTEST, floor_velocities
from darwinop.tasks.navigation.ground import GroundImage, camera_sees
from darwinop.tasks.navigation.range_scan import Detection
from darwinop.tasks.navigation.settings import MemorySettings

USUAL_SPEED = 0.1  # of a thing not yet measured, m/s
AGILITY = 0.07  # how its velocity wanders, m/s in a second; a mover may turn back at once
STILL_SPEED, STILL_REACH, STILL_TIME = 0.02, 0.08, 1.0  # slower, near where it was, watched for so long: furniture
FIRST_TIME = 1.5  # a thing seen only once may be noise, and is remembered just so long, s
MOST_TRACKS = 8


class Track:
    """The state's rows are the place and the velocity when last seen. Both axes share one covariance."""

    def __init__(self, detection: Detection, time: float) -> None:
        self.state = np.array([detection.centre, (0.0, 0.0)])
        self.radius = detection.radius
        self.born = self.seen = time
        self._first, self._travelled = detection.centre, 0.0
        self._covariance = np.diag([1.0, USUAL_SPEED**2])

    @property
    def velocity(self) -> Array:
        return np.asarray(self.state[1])

    @property
    def still(self) -> bool:
        """A mover's estimated speed also passes through zero as it turns back, so it must not have travelled."""
        slow = math.hypot(*self.velocity) < STILL_SPEED and self._travelled < STILL_REACH
        return slow and self.seen - self.born > STILL_TIME

    def at(self, time: float) -> Array:
        return np.asarray(self.state[0] + (time - self.seen) * self.velocity)

    def measure(self, time: float, detection: Detection, flow: Array, distance: float) -> None:
        """A pixel covers floor as the square of the distance, and so do the errors. `flow` may be NaN."""
        gap, self.seen = time - self.seen, time
        motion = np.array([[1, gap], [0, 1]])
        wander = AGILITY**2 * np.array([[gap**3 / 3, gap**2 / 2], [gap**2 / 2, gap]])
        self.state, self._covariance = motion @ self.state, motion @ self._covariance @ motion.T + wander
        for row, value, error in (
            (0, detection.centre, 0.005 + 0.008 * distance**2),
            (1, flow, 0.02 + 0.02 * distance**2),
        ):
            if np.isfinite(value).all():
                gain = self._covariance[:, row] / (self._covariance[row, row] + error**2)
                self.state += np.outer(gain, value - self.state[row])
                self._covariance -= np.outer(gain, self._covariance[row])
        self.state[1] /= max(1.0, math.hypot(*self.velocity) / FASTEST)
        self._travelled = max(self._travelled, math.dist(self._first, self.state[0]))
        self.radius += 0.3 * (detection.radius - self.radius)


class ObstacleTracker:
    def __init__(self, settings: MemorySettings) -> None:
        self.tracks: list[Track] = []
        self._settings = settings
        self._previous: GroundImage | None = None

    def update(self, sight: GroundImage, detections: list[Detection]) -> None:
        eye, time = sight.camera.position[:2], sight.time
        detections = sorted(detections, key=lambda detection: math.dist(detection.centre, eye))[:MOST_TRACKS]
        flows = np.full((len(detections), 2), np.nan)
        if detections and self._previous is not None:
            flows = floor_velocities(
                self._previous, sight, sight.camera.to_image([detection.foot for detection in detections])
            )
        self._previous = sight

        unmatched, matched = self.tracks, []
        for detection, flow in zip(detections, flows, strict=True):
            misses = [math.dist(track.at(time), detection.centre) / _gate(track, time) for track in unmatched]
            track = unmatched.pop(int(np.argmin(misses))) if min(misses, default=1) < 1 else Track(detection, time)
            track.measure(time, detection, flow, math.dist(detection.centre, eye))
            matched.append(track)
        kept = [track for track in unmatched if not self._gone(track, sight)]
        self.tracks = sorted(matched + kept, key=lambda track: math.dist(track.at(time), eye))[:MOST_TRACKS]

    def _gone(self, track: Track, sight: GroundImage) -> bool:
        """Out of view for too long, or bare floor wherever it could be, whether it went on or turned back."""
        unseen = sight.time - track.seen
        if unseen > min(self._settings.mover_time, FIRST_TIME + 8 * (track.seen - track.born)):
            return True
        pixels = sight.camera.to_image(track.state[0] + np.linspace(-unseen, unseen, 15)[:, None] * track.velocity)
        if not camera_sees(sight.camera, pixels).all():
            return False
        x, y = pixels.round().astype(int).T
        return bool(sight.ground[y, x].all())


def _gate(track: Track, time: float) -> float:
    """How far from its predicted place a track may be found, m."""
    return 0.12 + 2 * max(math.hypot(*track.velocity), USUAL_SPEED / 2) * (time - track.seen)
