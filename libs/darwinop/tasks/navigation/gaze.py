"""Gaze control: the head turns to where it sees most of what matters and has been out of view the longest."""

import math

import numpy as np

from darwinop.core.geometry import Array, Point, Pose
from darwinop.model.interface import CameraIntrinsics
from darwinop.planning.grid import Grid
from darwinop.tasks.navigation.obstacle_tracker import Track
from darwinop.tasks.navigation.self_mask import LEGS

PANS = np.linspace(-1.2, 1.2, 17)
HORIZON_DIP = 0.1  # the highest gaze has the picture's top this far below the horizon, rad
STEEPEST = 1.35  # the lowest has its bottom this far below, rad
BESIDE = 0.13  # the way is watched so far to each side, m
# A mover on a collision course keeps its bearing, and one that starts outside the view would never enter it.
FLANKS = np.array([(r * math.cos(a), r * math.sin(a)) for r in (0.45, 0.8) for a in (-1.3, -0.8, 0.8, 1.3)])
STALE = 1.5  # a place is worth 1 more for each so many seconds out of view
OLDEST, FLANK, MOVER = 4.0, 0.6, 6.0  # the most that age is worth; the weights of a flank and of a mover on the way
RESTLESS = 0.8  # what each radian of turning costs; facing aside costs more, so the head comes back


def interests(way: Array, tracks: list[Track], seen: Grid, pose: Pose, time: float) -> tuple[Array, Array]:
    """Points (n, 2) along the way, on the flanks and at the movers, and what it is worth to see each."""
    along = np.gradient(way, axis=0)
    across = BESIDE * along[:, ::-1] * (1, -1) / np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-6)
    floor = np.vstack([way, way + across, way - across, pose.to_parent(FLANKS)])
    movers = np.array([track.at(time) for track in tracks]).reshape(-1, 2)
    to_way = np.linalg.norm(movers[:, None] - way[: len(way) // 2], axis=2).min(axis=1)
    weights = np.concatenate([[1 / 3] * 3 * len(way), [FLANK] * len(FLANKS), MOVER * np.exp(-2 * to_way**2)])
    ages = time - np.concatenate([seen.at(floor), [_last_measured(track) for track in tracks]])
    points = np.vstack([floor, movers])
    distances = np.linalg.norm(points - pose[:2], axis=1)
    # The robot's own legs hide the floor at its feet.
    return points, (distances > LEGS) * weights * np.minimum(ages / STALE, OLDEST) / (0.2 + distances)


def _last_measured(track: Track) -> float:
    """One sighting gives no velocity, so a new track needs a second look at once."""
    return track.seen if track.seen > track.born else track.seen - 2 * STALE


def best_gaze(
    points: Array, worth: Array, pose: Pose, eye: Array, lens: CameraIntrinsics, gaze: Point, reach: float
) -> Point:
    """The pan and pitch, within `reach` of the present ones. `eye` is the camera's place in the robot's frame."""
    half_width = math.tan(lens.field_of_view / 2)
    half_height = half_width * lens.height / lens.width
    lowest = STEEPEST - math.atan(half_height)
    pitches = np.linspace(min(HORIZON_DIP + math.atan(half_height), lowest), lowest, 3)[:, None, None]
    offsets = (pose.to_local(points) - eye[:2]) @ (1, 1j) * np.exp(-1j * PANS)[:, None]
    depth = offsets.real * np.cos(pitches) + eye[2] * np.sin(pitches)
    down = eye[2] * np.cos(pitches) - offsets.real * np.sin(pitches)
    off_centre = np.maximum(np.abs(offsets.imag) / half_width, np.abs(down) / half_height) / np.maximum(depth, 1e-6)
    scores = np.maximum(1 - np.minimum(off_centre, 1) ** 4, 0) @ worth
    scores -= RESTLESS * (np.abs(PANS - gaze[0]) + 1.6 * np.abs(PANS) + np.abs(pitches[:, 0] - gaze[1]))
    row, column = np.unravel_index(scores.argmax(), scores.shape)
    pan, pitch = np.clip((PANS[column], pitches[row, 0, 0]), np.subtract(gaze, reach), np.add(gaze, reach))
    return float(pan), float(pitch)
