"""The goal on the floor: a rectangle fitted to where its colour meets the ground."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Pose
from darwinop.perception.camera import Camera
from darwinop.tasks.penalty.settings import FieldSettings

BEARING_STEP = 0.01  # rad
FARTHEST = 6.0  # m
LEAST_POINTS = 5
NEIGHBOURS = 5  # bearings over which the range must hold, so that specks and the keeper's edges drop out
RANGE_JUMP = 0.06  # as a share of the range
TRIM = 1.0  # per cent of the points that may lie outside each side
PRIOR_SIGMAS = np.array([0.1, 0.1, 0.1, 0.03, 0.03])  # of a remembered goal's x, y, yaw, half width, depth; m, rad
POINT_SIGMA = 0.05  # m; more than a point's own error, since all of a picture's points share that of its tilt
REACHES = 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.02  # m from the outline within which a point counts, round by round
ON_OUTLINE, LEAST_SHARE = 0.04, 0.6  # m; of the points
AREA_WEIGHT = 0.02  # of a rectangle's area in m², beside the points' mean distance from its sides in m
MAX_DEPTH_SHARE, MAX_DEPTH = 0.6, 0.4  # a goal is no deeper than that share of its width, or than so many metres


class Goal(NamedTuple):
    """The goal as the robot has measured it. Lengths are in m."""

    frame: Pose  # midway between the posts, x into the goal
    half_width: float  # of the mouth
    depth: float  # to its back; about 0 for a bare frame

    def area_half_width(self, field: FieldSettings) -> float:
        """Half the goal area's width, m."""
        return max(field.area_width / 2, self.half_width + field.area_beside)

    def area_distance(self, points: ArrayLike, field: FieldSettings) -> Array:
        """From points (..., 2) to the goal area, which runs on behind the line; negative inside."""
        local = self.frame.to_local(points)
        before = -field.area_depth - local[..., 0]
        beside = np.abs(local[..., 1]) - self.area_half_width(field)
        return np.where((before > 0) & (beside > 0), np.hypot(before, beside), np.maximum(before, beside))

    def outline_distance(self, points: Array, post: float) -> Array:
        """From points (n, 2) to the nearest of its posts and, if it has them, its sides and back."""
        x, y = self.frame.to_local(points).T
        outside = np.abs(y) - self.half_width - post / 2
        to_post = np.abs(np.hypot(x, outside) - post / 2)
        if self.depth < 2 * post:
            return to_post
        to_side, to_back = np.hypot(x - x.clip(0, self.depth), outside), np.hypot(x - self.depth, outside.clip(0))
        return np.min([to_post, to_side, to_back], axis=0)

    def on_line(self, y: ArrayLike) -> Array:
        """The points (..., 2) of the goal line at `y` (...,) metres to the left of its middle."""
        return self.frame.to_parent(np.stack([np.zeros(np.shape(y)), np.asarray(y)], axis=-1))


def foot_points(mask: Array, camera: Camera) -> Array:
    """Where the things in a mask stand on the floor, as (n, 2): at each bearing, the nearest of their pixels.

    Anything upright keeps its bearing all the way up, so only its foot is left.
    """
    inner = cv2.erode(mask.astype(np.uint8), np.ones((3, 3), np.uint8), borderValue=(0,))
    rows, columns = np.nonzero(mask & (inner == 0))
    points = camera.to_floor(np.column_stack([columns, rows + 0.5]))
    cut = (rows == mask.shape[0] - 1) | (columns == 0) | (columns == mask.shape[1] - 1)
    x, y = Pose(camera.position[0], camera.position[1], camera.heading).to_local(points).T
    near = np.flatnonzero(np.hypot(x, y) < FARTHEST)
    ranges, bins = np.hypot(x, y)[near], np.rint(np.arctan2(y, x)[near] / BEARING_STEP)
    order = np.lexsort((ranges, bins))
    nearest = order[np.unique(bins[order], return_index=True)[1]]
    if len(nearest) < NEIGHBOURS:
        return np.empty((0, 2))
    # At the side of an upright, a bearing may catch only pixels from higher up, which seem to lie further off.
    padded = np.pad(ranges[nearest], NEIGHBOURS // 2, mode="reflect")
    least = np.lib.stride_tricks.sliding_window_view(padded, NEIGHBOURS).min(axis=1)
    kept = near[nearest[ranges[nearest] < least * (1 + RANGE_JUMP)]]
    return points[kept[~cut[kept]]]


def fit_goal(points: Array, seen_from: Sequence[float] | Array, field: FieldSettings) -> Goal | None:
    """The rectangle whose sides lie closest to the points; None if it is not the shape of a goal.

    The points may outline its back and sides, or only two posts: then the rectangle's area decides.

    Args:
        points: Where the goal's colour meets the floor, (n, 2), m.
        seen_from: The robot's x and y in the same frame, which tell the mouth from the back.
    """
    if len(points) < LEAST_POINTS:
        return None
    yaws = np.radians(np.arange(0, 90, 0.5))
    local = np.stack([Pose(0, 0, yaw).to_local(points) for yaw in yaws])
    low, high = np.percentile(local, (TRIM, 100 - TRIM), axis=1, keepdims=True)
    off_sides = np.minimum(np.abs(local - low), np.abs(high - local)).min(axis=2)
    sizes = (high - low)[:, 0]
    best = int(np.argmin(off_sides.mean(axis=1) + AREA_WEIGHT * sizes.prod(axis=1)))
    centre = Pose(0, 0, yaws[best]).to_parent((low + high)[best, 0] / 2)
    depth, width = sorted(sizes[best].tolist())
    yaw = yaws[best] + (math.pi / 2 if sizes[best, 0] > sizes[best, 1] else 0.0)
    middle = Pose(centre[0], centre[1], float(yaw))
    if middle.to_local(seen_from)[0] > 0:
        middle = middle._replace(yaw=middle.yaw - math.pi)
    if not field.goal_widths[0] <= width <= field.goal_widths[1] or depth > max(MAX_DEPTH_SHARE * width, MAX_DEPTH):
        return None
    frame = middle.compose(Pose((field.post - depth) / 2, 0, 0))
    return Goal(frame, width / 2 - field.post, max(0.0, depth - field.post / 2))


def refine_goal(remembered: Goal, points: Array, field: FieldSettings) -> Goal | None:
    """Moves a remembered goal onto points (n, 2) that may show only part of it; None if they do not fit it.

    It is Gauss-Newton with Cauchy weights, and the remembered goal as a prior.
    """
    if len(points) < LEAST_POINTS:
        return None

    def changed(change: Array) -> Goal:
        x, y, yaw, wider, deeper = (change * PRIOR_SIGMAS).tolist()
        return Goal(remembered.frame.compose(Pose(x, y, yaw)), remembered.half_width + wider, remembered.depth + deeper)

    change, unit, nudge = np.zeros(len(PRIOR_SIGMAS)), np.eye(len(PRIOR_SIGMAS)), 1e-5
    for reach in REACHES:
        errors, *nudged = (
            changed(at).outline_distance(points, field.post) for at in (change, *(change + nudge * unit))
        )
        slopes = (np.array(nudged) - errors) / nudge
        weighted = slopes / (1 + (errors / reach) ** 2) ** 2 / POINT_SIGMA**2
        change = change - np.linalg.solve(weighted @ slopes.T + unit, weighted @ errors + change)
    goal = changed(change)
    return goal if np.mean(goal.outline_distance(points, field.post) < ON_OUTLINE) >= LEAST_SHARE else None
