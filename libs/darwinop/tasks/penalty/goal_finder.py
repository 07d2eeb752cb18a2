"""Finds the goal in a sweep of views: by its two posts, whatever their colour, or by the paper's rays."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array, Pose
from darwinop.perception.colours import Colour
from darwinop.perception.goal import goal_by_rays
from darwinop.perception.settings import VisionSettings
from darwinop.tasks.penalty.goal import Goal
from darwinop.tasks.penalty.settings import FieldSettings
from darwinop.tasks.penalty.skyline import BEARING_STEP, OPEN, FloorView, Skyline

_JUMP, _JUMP_STEPS = 0.12, 3  # an edge hides what lies so much further, m, within so many bearings
_FARTHEST = 4.0  # m
_THICKEST = 0.14  # m; of a bare post
_BEHIND = 0.08  # m behind the line from which the mouth is open there
_LEAST_OPEN = 0.35  # of the mouth; the keeper may hide the rest
_WALL_TOLERANCE, _DEEPEST = 0.08, 0.9  # m
_TINT_TOLERANCE, _BRIGHTNESS_TOLERANCE = (
    0.3,
    1.1,
)  # between the two posts; the logarithm of a ratio, since one may be shaded
_ACROSS_LINE, _BEFORE_LINE = np.linspace(-0.1, 0.06, 9), -0.18  # where a painted goal line is sought, and bare floor, m
# The weights of the evidence, each from 0 to 1, and what a goal needs in sum.
_LINE, _SHAPE, _COLOUR, _WIDTH, _SAMPLE = 1.5, 1.2, 1.0, 0.4, 1.0
_ENOUGH = 1.9
_SAME_POST = 0.15  # m from where it is remembered


class Upright(NamedTuple):
    """An edge of something that stands on the floor, taken for a post."""

    axis: complex  # in the world, m
    index: int  # in the skyline
    colour: Array
    bare: bool  # whether it is as thin as a post


def uprights(skyline: Skyline, field: FieldSettings) -> list[Upright]:
    """From right to left."""
    ranges, found = skyline.ranges, []
    for way in (1, -1):
        beside = np.roll(ranges, _JUMP_STEPS * way)
        edges = (beside - ranges > _JUMP) & (ranges < _FARTHEST) & ~(ranges - np.roll(ranges, -way) > _JUMP / 3)
        for edge in np.flatnonzero(edges & ~np.roll(edges, way)).tolist():
            step = ranges[edge] * BEARING_STEP
            inside = (edge + way * np.arange(math.ceil(_THICKEST / step) + 1)).clip(0, len(ranges) - 1)
            ends = np.flatnonzero(ranges[inside] - ranges[edge] > _JUMP)
            width = ends[0] if len(ends) else field.post / step
            own = inside[: max(round(width), 1)]
            bearing = skyline.bearings[edge] + way * (width - 1) / 2 * BEARING_STEP
            axis = skyline.eye + (np.nanquantile(ranges[own], 0.3) + field.post / 2) * np.exp(1j * bearing)
            if all(abs(axis - other.axis) > field.post for other in found):
                found.append(
                    Upright(
                        complex(axis), int(own[len(own) // 2]), np.median(skyline.colours[own], axis=0), bool(len(ends))
                    )
                )
    return sorted(found, key=lambda upright: upright.index)


def goal_by_posts(
    views: Sequence[FloorView], skyline: Skyline, ball: Array | None, colours: Sequence[Colour], field: FieldSettings
) -> tuple[Goal, float] | None:
    """The pair of uprights that is most like a goal, and how like one, which is about 4 at best; or None.

    Args:
        ball: (2,) in the world, m, if it is known. It lies before the goal.
        colours: The goal's samples, which speak for posts of their colour.
    """
    best, most = None, _ENOUGH
    samples = [np.median(colour.shades, axis=0)[::-1] for colour in colours]
    for right, left in itertools.combinations(uprights(skyline, field), 2):
        goal = Goal.between(right.axis, left.axis, field.post)
        alike = _likeness(right.colour, left.colour)
        if not (alike and field.goal_widths[0] <= 2 * goal.half_width <= field.goal_widths[1]):
            continue
        if (
            ball is not None
            and goal.frame.to_local(ball)[0] > 0
            or goal.frame.to_local((skyline.eye.real, skyline.eye.imag))[0] > 0
        ):
            continue
        feet = skyline.feet[right.index + 1 : left.index]
        x, y = goal.frame.to_local(np.column_stack([feet.real, feet.imag])).T
        behind = x > _BEHIND
        if behind.mean() < _LEAST_OPEN if len(x) else True:
            continue
        own = behind & (x < _DEEPEST) & (_likeness(skyline.colours[right.index + 1 : left.index], right.colour) > 0)
        depth = float(np.quantile(x[own], 0.7)) if own.any() else 0.0
        on_walls = own & (
            (np.abs(x - depth) < _WALL_TOLERANCE) | (np.abs(np.abs(y) - goal.half_width) < _WALL_TOLERANCE)
        )
        closed = on_walls.sum() / behind.sum()
        evidence = (
            _LINE * _painted_share(views, goal)
            + _SHAPE * max(closed, (right.bare + left.bare) / 2)
            + _COLOUR * alike
            + _WIDTH * min(goal.half_width, 1)
            + _SAMPLE
            * max((min(_likeness(post.colour, sample) for post in (right, left)) for sample in samples), default=0)
        )
        if evidence > most:
            best, most = goal._replace(depth=depth * (closed > 0.5)), float(evidence)
    return best and (best, most)


def moved_to_post(remembered: Goal, skyline: Skyline, field: FieldSettings) -> Goal | None:
    """The goal, shifted so that the nearer of its posts that is in view stands where it is seen; None if neither is."""
    seen, outer = (
        np.array([upright.axis for upright in uprights(skyline, field)] or [OPEN * 1e3]),
        remembered.half_width + field.post / 2,
    )
    for post in sorted(
        (remembered.on_line([-outer, outer]) @ (1, 1j)).tolist(), key=lambda post: abs(post - skyline.eye)
    ):
        shift = seen[np.abs(seen - post).argmin()] - post
        if abs(shift) < _SAME_POST:
            x, y, yaw = remembered.frame
            return remembered._replace(frame=Pose(x + shift.real, y + shift.imag, yaw))
    return None


def goal_from_rays(
    views: Sequence[FloorView], colours: Sequence[Colour], vision: VisionSettings, field: FieldSettings
) -> Goal | None:
    """The paper's rays are cast over the views side by side, left to right. Its two feet are the posts' outer edges."""
    found = goal_by_rays(np.hstack([view.image for view in views]), colours, vision)
    if not (found and found.left_foot and found.right_foot):
        return None
    width = views[0].camera.lens.width
    right, left = (
        complex(*views[int(x // width)].camera.to_floor((x % width, y))) for x, y in (found.right_foot, found.left_foot)
    )
    inwards = field.post / 2 * (left - right) / abs(left - right)
    goal = Goal.between(right + inwards, left - inwards, field.post)._replace(depth=field.area_depth)
    return goal if field.goal_widths[0] <= 2 * goal.half_width <= field.goal_widths[1] else None


def _likeness(colours: Array, other: Array) -> Array:
    """From 1 for the same colour down to 0, for colours (..., 3)."""
    levels = np.mean(colours, axis=-1, keepdims=True) + 20, other.mean() + 20
    tints = (colours + 20) / levels[0] - 1, (other + 20) / levels[1] - 1
    apart = np.linalg.norm(tints[0] - tints[1], axis=-1) / (_TINT_TOLERANCE + np.linalg.norm(tints[1]) / 2)
    return np.maximum(1 - apart**2 - (np.log(levels[0][..., 0] / levels[1]) / _BRIGHTNESS_TOLERANCE) ** 2, 0)


def _painted_share(views: Sequence[FloorView], goal: Goal) -> float:
    """Of the mouth, along which a line lies on the floor."""
    grid = np.meshgrid([_BEFORE_LINE, *_ACROSS_LINE], goal.half_width * np.linspace(-0.9, 0.9, 15))
    points = goal.frame.to_parent(np.stack(grid, axis=-1))
    painted, judged = np.zeros((2, len(points)), bool)
    for view in views:
        seen, floor, _ = view.sample(points)
        judged |= seen.all(axis=1)
        painted |= seen.all(axis=1) & floor[:, 0] & ~floor[:, 1:].all(axis=1) & floor[:, -1]
    return float(painted.sum() / max(judged.sum(), 1))
