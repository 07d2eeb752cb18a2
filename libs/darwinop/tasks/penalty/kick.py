"""Where the ball must lie for each foot's kick."""

import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.model.darwin_op import SOLE_FROM_ANKLE, SOLE_SIZE
from darwinop.tasks.penalty.settings import KickSettings

FEET = {"left": 1, "right": -1}


def kick_spot(foot: str, ball_radius: float, kick: KickSettings, foot_offset: float) -> Point:
    """The best position for the ball's centre, in the robot's frame: ahead of the middle of the sole, m.

    Args:
        foot: `left` or `right`.
        foot_offset: Each ankle's distance from the robot's middle, m.
    """
    return kick.reach + ball_radius, FEET[foot] * (foot_offset + SOLE_FROM_ANKLE[1])


def window_share(ball_on_floor: Array, spot: Point, kick: KickSettings) -> float:
    """0 with the ball on the spot, 1 on the edge of the window in which the kick works."""
    return float(np.max(np.abs(ball_on_floor - spot) / (kick.along, kick.across)))


def footprint(foot_offset: float) -> Array:
    """The outer corners (4, 2) of both soles, in the robot's frame, m."""
    (x, y, _), (length, width, _) = SOLE_FROM_ANKLE, SOLE_SIZE
    side = foot_offset + y + width / 2
    return np.array([(x + along * length / 2, across * side) for along in (1, -1) for across in (1, -1)])
