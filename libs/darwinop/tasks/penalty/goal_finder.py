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
_LEAST_STEP = 0.014  # rad between the two feet in the picture; far off, less is a matter of one pixel
_FARTHEST = 3.5  # m
_THICKEST = 0.14  # m; of a bare post
_BEHIND = 0.08  # m behind the line from which the mouth is open there
_LEAST_OPEN = 0.35  # of the mouth; the keeper may hide the rest
_WALL_TOLERANCE, _DEEPEST = 0.1, 0.9  # m
_TINT_TOLERANCE = 0.3  # between the two posts
_BRIGHTNESS_TOLERANCE = 1.1  # the logarithm of their ratio; one may be shaded
_SHIFTS = np.linspace(-1, 1, 13)  # of a post's range, tried to bring it onto the painted line
_RANGE_ERROR, _LINE_WIDTH = (0.08, 0.1), 0.04  # the most of such a shift, m and for each m; none is made for less, m
_SHIFT_COST = 0.12  # of the line's evidence, for each post that is shifted by the most
# The weights of the evidence, each from 0 to 1, and what a goal needs in sum.
_LINE, _SHAPE, _COLOUR, _WIDTH, _SAMPLE = 2.0, 1.2, 1.0, 0.5, 1.0
_ENOUGH, LIKELY, SURE = 2.3, 3.3, 3.9
_NARROW = 0.8  # m; a narrower goal is more likely to be two bags beside a touch line
_SAME_POST = 0.15  # m from where it is remembered


class Upright(NamedTuple):
    """An edge of something that stands on the floor, taken for a post."""

    axis: complex  # in the world, m
    column: int  # in the skyline
    colour: Array
    bare: bool  # whether it is as thin as a post


def uprights(skyline: Skyline, field: FieldSettings) -> list[Upright]:
    """From right to left."""
    ranges = skyline.ranges
    found: list[Upright] = []
    for way in (1, -1):
        beside = np.roll(np.pad(ranges, _JUMP_STEPS, constant_values=np.nan), _JUMP_STEPS * way)[
            _JUMP_STEPS:-_JUMP_STEPS
        ]
        edges = (beside - ranges > _JUMP) & (ranges < _FARTHEST) & ~(ranges - np.roll(ranges, -way) > _JUMP / 3)
        edges &= np.arctan2(skyline.height, ranges) - np.arctan2(skyline.height, beside) > _LEAST_STEP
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
    return sorted(found, key=lambda upright: upright.column)


def goal_by_posts(
    skyline: Skyline, ball: Array | None, colours: Sequence[Colour], field: FieldSettings
) -> tuple[Goal, float] | None:
    """The pair of uprights that is most like a goal, and the evidence for it, which may reach `SURE`; or None.

    Args:
        ball: (2,) in the world, m, if it is known. It lies before the goal.
        colours: The goal's samples, which speak for posts of their colour.
    """
    best, most = None, _ENOUGH
    samples = [np.median(colour.shades, axis=0)[::-1] for colour in colours]
    before = np.array([(skyline.eye.real, skyline.eye.imag), *([] if ball is None else [ball.tolist()])])
    for right, left in itertools.combinations(uprights(skyline, field), 2):
        alike = float(_likeness(right.colour, left.colour))
        if not (alike and field.goal_widths[0] <= abs(left.axis - right.axis) - field.post <= field.goal_widths[1]):
            continue
        goal, painted = _on_painted_line(skyline, right.axis, left.axis, field)
        if goal.frame.to_local(before)[:, 0].max() > 0 or not (shape := _shape(skyline, goal, right, left)):
            continue
        sampled = max((min(_likeness(post.colour, own) for post in (right, left)) for own in samples), default=0)
        evidence = _LINE * painted + _SHAPE * shape[0] + _COLOUR * alike + _SAMPLE * sampled
        evidence -= max(1 - 2 * goal.half_width / _NARROW, 0) * _LINE
        if (evidence := float(evidence + _WIDTH * min(goal.half_width, 1))) > most:
            best, most = goal._replace(depth=shape[1]), evidence
    return best and (best, most)


def _on_painted_line(skyline: Skyline, right: complex, left: complex, field: FieldSettings) -> tuple[Goal, float]:
    """The goal between two posts, and the share of its mouth along which a line is painted.

    A ball or a white line before a post spoils its range but not its bearing, so it may slide along that onto the line.
    """
    rays = np.array([right, left]) - skyline.eye
    ranges = np.abs(rays)
    shifts = _SHIFTS * (_RANGE_ERROR[0] + _RANGE_ERROR[1] * ranges[:, None])
    rights, lefts = skyline.eye + rays[:, None] * (1 + shifts / ranges[:, None])
    along = np.linspace(0.08, 0.92, 22)
    seen, painted = skyline.painted(rights[:, None, None] * (1 - along) + lefts[None, :, None] * along)
    shares = (seen & painted).sum(axis=2) / np.maximum(seen.sum(axis=2), _LEAST_OPEN * len(along))
    shares -= _SHIFT_COST * (np.abs(_SHIFTS)[:, None] + np.abs(_SHIFTS))
    best = np.unravel_index(shares.argmax(), shares.shape)
    shift = shifts[[0, 1], best]
    shift -= shift.clip(-_LINE_WIDTH, _LINE_WIDTH)
    posts = skyline.eye + rays * (1 + shift / ranges)
    return Goal.between(*posts.tolist(), post=field.post), float(shares.max())


def _shape(skyline: Skyline, goal: Goal, right: Upright, left: Upright) -> tuple[float, float] | None:
    """How like a bare frame or a box it is, 0 to 1, and the box's depth, m. None if it cannot be a goal."""
    x, y = goal.frame.to_local(np.column_stack([skyline.feet.real, skyline.feet.imag])).T
    inside = np.zeros(len(x), bool)
    inside[right.column + 1 : left.column] = True
    behind = inside & (x > _BEHIND)
    if behind.sum() <= _LEAST_OPEN * inside.sum():
        return None
    own = behind & (x < _DEEPEST) & (_likeness(skyline.colours, right.colour) > 0)
    depth = float(np.quantile(x[own], 0.7)) if own.any() else 0.0
    walls = (np.abs(x - depth) < _WALL_TOLERANCE) | (np.abs(np.abs(y) - goal.half_width) < _WALL_TOLERANCE)
    closed = (own & walls).sum() / behind.sum()
    # The keeper stands on the line too. Its edge is no post, for more stands on the line, or is walled in, beyond it.
    beyond = (np.abs(y) - goal.half_width > _THICKEST) & (x > -_BEHIND) & (x < depth * (closed > 0.5) + _BEHIND)
    beyond &= np.abs(y) - goal.half_width < _DEEPEST
    overrun = min(float(np.sum(skyline.ranges[beyond])) * BEARING_STEP / _THICKEST, 1.0)
    return max(closed, (right.bare + left.bare) / 2) - overrun / 2, depth * (closed > 0.5)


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
    goal = Goal.between(right + inwards, left - inwards, post=field.post)._replace(depth=field.area_depth)
    return goal if field.goal_widths[0] <= 2 * goal.half_width <= field.goal_widths[1] else None


def _likeness(colours: Array, other: Array) -> Array:
    """From 1 for the same colour down to 0, for colours (..., 3)."""
    levels = np.mean(colours, axis=-1, keepdims=True) + 20, other.mean() + 20
    tints = (colours + 20) / levels[0] - 1, (other + 20) / levels[1] - 1
    apart = np.linalg.norm(tints[0] - tints[1], axis=-1) / (_TINT_TOLERANCE + np.linalg.norm(tints[1]) / 2)
    return np.maximum(1 - apart**2 - (np.log(levels[0][..., 0] / levels[1]) / _BRIGHTNESS_TOLERANCE) ** 2, 0)
