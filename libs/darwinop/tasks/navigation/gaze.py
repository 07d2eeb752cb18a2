"""Gaze control: the head turns to where it sees most of what matters and has been out of view the longest."""

import math

import numpy as np

from darwinop.control.commands import Velocity
from darwinop.core.geometry import Array, Point, Pose
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.tasks.navigation.obstacle_tracker import Track
from darwinop.tasks.navigation.planner import NavigationState
from darwinop.tasks.navigation.self_mask import LEG_RADIUS

PANS = np.linspace(-1.5, 1.5, 21)  # the candidates, rad
OVER_SHOULDER = 2.02  # a picture that reaches further round shows little but the shoulder, rad
ABOVE_HORIZON = 0.13  # the highest gaze has the image's top this far above the horizon, to see what hangs low, rad
STEEPEST = 1.35  # the lowest has the image's bottom this far below it, rad
HEAD_SPEED = 2.2  # rad/s; slower than the neck, to allow for its lag
OVERLAP_SHARE = 0.5  # it turns by at most this share of the field of view, so that successive images overlap

WATCHED_LENGTH = 1.5  # so much of the path is watched, m
WATCHED_WIDTH = 0.13  # to each side of it, m
TURN_PREVIEW = 0.5  # a planner that gives no path is taken to head where it will face after this time, s
# A mover on a collision course keeps its bearing, so one that starts outside the view would never enter it.
FLANKS = np.array([(r * math.cos(a), r * math.sin(a)) for r in (0.55, 0.9) for a in (-1.2, -0.6, 0.6, 1.2)])

# A point's utility is its weight times its age, over its distance.
PATH_WEIGHT, FLANK_WEIGHT, MOVER_WEIGHT = 1 / 3, 0.6, 9.0
SUSPECT_SHARE = 0.6  # of a mover's weight, for a thing that may be one
# So many metres of the path weigh so much more where they are not known to be free.
NEXT_STRETCH, UNSURE_WEIGHT = 0.55, 6.0
COMING, COMING_WEIGHT = (1.0, 1.4, 1.8), 1.5  # the places that the present velocity reaches in so many seconds
AGE_UNIT, MAX_AGE = 1.5, 4.0  # the age is the time out of view in units of so many seconds, up to so many units
DISTANCE_OFFSET = 0.2  # added to the distance, so that the nearest points do not outweigh all others, m
TURNING_COST = 0.8  # utility lost for each radian that the head turns
# For each radian below the highest gaze, which alone shows overhangs; and added for each metre walked without it.
LOWERING_COST, LOWERED_COST = 4.0, 80.0
ASIDE_COST = 1.6  # that many times as much for each radian that it faces aside, so that it comes back


class GazeController:
    """Chooses the head's pan and pitch for the next image, which is taken every `period` seconds."""

    def __init__(self, gaze: Point, period: float) -> None:
        self._gaze, self._period = gaze, period
        self._lowered = 0.0  # how far the robot has walked since it last had the highest gaze, m
        self.settling = 0.0  # how long the head needs for its last turn; an image taken sooner is blurred, s

    def update(self, state: NavigationState, path: Array, camera: Camera) -> Point:
        """The next pan to the left and pitch below the horizon, rad.

        Args:
            path: The planner's next points in the world, (n, 2), m.
            camera: That of the last image, in the world.
        """
        points, utility = _points_of_interest(path, state, state.time + self._period)
        eye = camera.seen_from(state.pose).position
        next_pose = state.pose.compose(Pose(*np.multiply(state.velocity, self._period)))
        high = self._gaze[1] < highest_pitch(camera.lens) + ABOVE_HORIZON / 2
        self._lowered = 0.0 if high else self._lowered + abs(state.velocity.forward) * self._period
        lowering = LOWERING_COST + LOWERED_COST * self._lowered
        best = _best_gaze(next_pose.to_local(points), utility, eye, camera.lens, self._gaze, lowering)
        reach = OVERLAP_SHARE * camera.lens.field_of_view
        pan, pitch = np.clip(best, np.subtract(self._gaze, reach), np.add(self._gaze, reach))
        self.settling = max(abs(pan - self._gaze[0]), abs(pitch - self._gaze[1])) / HEAD_SPEED
        self._gaze = float(pan), float(pitch)
        return self._gaze


def highest_pitch(lens: CameraIntrinsics) -> float:
    """That of the highest gaze, rad below the horizon."""
    half = math.atan(math.tan(lens.field_of_view / 2) * lens.height / lens.width)
    return min(half - ABOVE_HORIZON, STEEPEST - half)


def path_ahead(pose: Pose, command: Velocity | None) -> Array:
    """A straight path (n, 2) in the world along a command, to watch if the planner gives none, m."""
    forward, left, turn = command or Velocity()
    bearing = math.atan2(left, abs(forward)) + turn * TURN_PREVIEW
    return pose.to_parent(np.outer(np.linspace(0, WATCHED_LENGTH, 13), (math.cos(bearing), math.sin(bearing))))


def _points_of_interest(path: Array, state: NavigationState, time: float) -> tuple[Array, Array]:
    """Points (n, 2) along the path, on the flanks and at the movers, and the utility (n,) of seeing each at `time`."""
    along, tracks = np.gradient(path, axis=0), [track for track in state.tracks if not track.still or track.suspect]
    across = WATCHED_WIDTH * along[:, ::-1] * (1, -1) / np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-6)
    # The legs lag behind the plan, so the way that they are going matters whatever the path is.
    coming = state.pose.to_parent(np.outer(COMING, state.velocity[:2]))
    floor = np.vstack([path, path + across, path - across, state.pose.to_parent(FLANKS), coming])
    movers = np.array([track.at(time) for track in tracks]).reshape(-1, 2)
    radii = np.array([track.radius for track in tracks])
    to_path = (np.linalg.norm(movers[:, None] - path[: len(path) // 2], axis=2).min(axis=1) - radii).clip(0, None)
    weights = [
        [PATH_WEIGHT] * 3 * len(path),
        [FLANK_WEIGHT] * len(FLANKS),
        [COMING_WEIGHT] * len(COMING),
        MOVER_WEIGHT * np.exp(-2 * to_path**2) * [SUSPECT_SHARE if track.still else 1 for track in tracks],
    ]
    ages = time - np.concatenate([state.grid.seen.at(floor), [_last_measured(track) for track in tracks]])
    points = np.vstack([floor, movers])
    distances = np.linalg.norm(points - state.pose[:2], axis=1)
    # The robot's own legs hide the floor at its feet.
    visible = (distances > LEG_RADIUS) * np.concatenate(weights)
    # The robot cannot go on until it has made sure of the next stretch.
    unsure = ~state.grid.is_free(points) & (distances < NEXT_STRETCH) & (np.arange(len(points)) < 3 * len(path))
    visible *= 1 + UNSURE_WEIGHT * unsure
    return points, visible * np.minimum(ages / AGE_UNIT, MAX_AGE) / (DISTANCE_OFFSET + distances)


def _last_measured(track: Track) -> float:
    """One detection gives no velocity, so a new track counts as old, and gets a second look at once."""
    return track.seen if track.seen > track.born else track.seen - 2 * AGE_UNIT


def _best_gaze(
    points: Array, utility: Array, eye: Array, lens: CameraIntrinsics, gaze: Point, lowering: float
) -> Point:
    """The pan and pitch whose image holds most utility. `points` (n, 2) and `eye` (3,) are in the robot's frame."""
    half_width = math.tan(lens.field_of_view / 2)
    half_height = half_width * lens.height / lens.width
    lowest = STEEPEST - math.atan(half_height)
    pitches = np.linspace(highest_pitch(lens), lowest, 4)[:, None, None]
    offsets = (points - eye[:2]) @ (1, 1j) * np.exp(-1j * PANS)[:, None]
    depth = offsets.real * np.cos(pitches) + eye[2] * np.sin(pitches)
    down = eye[2] * np.cos(pitches) - offsets.real * np.sin(pitches)
    off_centre = np.maximum(np.abs(offsets.imag) / half_width, np.abs(down) / half_height) / np.maximum(depth, 1e-6)
    scores = np.maximum(1 - np.minimum(off_centre, 1) ** 4, 0) @ utility
    scores -= TURNING_COST * (np.abs(PANS - gaze[0]) + ASIDE_COST * np.abs(PANS) + np.abs(pitches[:, 0] - gaze[1]))
    scores -= lowering * (pitches[:, 0] - pitches[0, 0])
    scores[:, np.abs(PANS) + lens.field_of_view / 2 > OVER_SHOULDER] = -np.inf
    row, column = np.unravel_index(scores.argmax(), scores.shape)
    return float(PANS[column]), float(pitches[row, 0, 0])
