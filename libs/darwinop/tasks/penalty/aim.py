"""Which way to shoot, and with which foot."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Point, Pose
from darwinop.tasks.penalty.goal import Goal
from darwinop.tasks.penalty.keeper import Keeper
from darwinop.tasks.penalty.kick import FEET, footprint, kick_spot
from darwinop.tasks.penalty.settings import PenaltySettings

HEADINGS = np.radians(np.arange(-85, 85.1, 0.5))  # from straight into the goal
AREA_COST = 10.0  # rad of margin given up for each metre that the feet would lack from the goal area
WALK_COST = 0.2  # rad of margin given up for each metre to the stance; enough to settle ties
POST_MARGINS, KEEPER_WEIGHT = 1.7, 0.2  # against a patrol: the aim from a post, in least margins; of its place
KEEPER_TOES = 0.05  # m by which it may reach out before the line
AMPLE = 0.2  # rad of margin, beyond which more is of little worth
RADII = 0.0335, 0.07  # m; of the two balls of `kick.ranges`
EASY_RANGE, RANGE_COST = 0.6, 0.5  # the share of its range that a shot may use freely; rad of margin for all of it


class Aim(NamedTuple):
    """A chosen shot. Angles are in rad, and `spot` in m."""

    heading: float  # in the world
    foot: str
    spot: Point  # where the ball should lie in the robot's frame
    margin: float  # the angle by which the shot may stray


@dataclass(frozen=True, eq=False)
class ShotGeometry:
    """All that a shot depends on, in one frame: the ball's position (2,) and radius in m, the goal and the keeper."""

    ball: Array
    radius: float
    goal: Goal
    keeper: Keeper | None

    def margin(self, headings: ArrayLike) -> Array:
        """For headings (...,), by how much each shot could stray and still score, rad; negative if it misses."""
        headings = (np.asarray(headings) - self.goal.frame.yaw + math.pi) % math.tau - math.pi
        right_post, left_post = -self.goal.half_width, self.goal.half_width
        inside = np.minimum(headings - self._past(right_post, 1), self._past(left_post, -1) - headings)
        if self.keeper is None:
            return inside
        left = max(self._past(self.keeper.left, 1, x) for x in (0, -KEEPER_TOES))
        right = min(self._past(self.keeper.right, -1, x) for x in (0, -KEEPER_TOES))
        beside = np.maximum(headings - left, right - headings)
        return np.minimum(inside, beside)

    def crossing(self, heading: float) -> Array:
        """Where a shot on this heading (rad) meets the goal line: (2,), m."""
        x, y = self.goal.frame.to_local(self.ball)
        return self.goal.on_line(y - x * math.tan(heading - self.goal.frame.yaw))

    def _past(self, y: float, side: int, x: float = 0.0) -> float:
        """The heading on which the ball grazes a point of the goal's frame, on the point's left (1) or right (-1)."""
        dx, dy = (x, y) - self.goal.frame.to_local(self.ball)
        return math.atan2(dy, dx) + side * math.asin(min(1.0, self.radius / math.hypot(dx, dy)))


def choose_aim(
    scene: ShotGeometry, robot: Pose, settings: PenaltySettings, foot_offset: float, patrols: bool = False
) -> Aim:
    """The middle of the gap that is wider as seen from the ball, unless the feet would stand in the goal area.

    Args:
        robot: Its pose, in the frame of `scene`.
        foot_offset: Each ankle's distance from the robot's middle, m.
        patrols: Whether the keeper is on the move. The shot then goes just inside a post, once it has left.
    """
    headings = scene.goal.frame.yaw + HEADINGS
    margins, turns = scene.margin(headings), np.exp(1j * headings)
    room = scene.keeper and scene.keeper.widened(settings.keeper_room, settings.keeper_room)
    inside, wary = replace(scene, keeper=None).margin(headings), replace(scene, keeper=room).margin(headings)
    merits = np.minimum(np.minimum(margins, wary + settings.least_margin / 2), AMPLE) + wary / 4
    if patrols:
        merits = KEEPER_WEIGHT * (margins - inside) - np.abs(inside - POST_MARGINS * settings.least_margin)
    path = (scene.radius - scene.goal.frame.to_local(scene.ball)[0]) / np.cos(HEADINGS)
    merits -= RANGE_COST * np.maximum(path / np.interp(scene.radius, RADII, settings.kick.ranges) - EASY_RANGE, 0)
    choices = []
    for foot in FEET:
        spot = kick_spot(foot, scene.radius, settings.kick, foot_offset)
        stances = complex(*scene.ball) - turns * complex(*spot)
        corners = stances[:, None] + turns[:, None] * (footprint(foot_offset) @ (1, 1j))
        clearance = scene.goal.area_distance(np.stack([corners.real, corners.imag], axis=-1), settings.field).min(
            axis=1
        )
        lacking = np.maximum(settings.area_margin - clearance, 0)
        worth = merits - AREA_COST * lacking - WALK_COST * np.abs(stances - complex(robot.x, robot.y))
        best = worth.argmax()
        choices.append(
            (float(worth[best]), Aim(float(headings[best]), foot, spot, float((inside if patrols else margins)[best])))
        )
    return max(choices)[1]
