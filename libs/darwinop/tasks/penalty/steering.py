"""Walking near the ball."""

import numpy as np

from darwinop.control.commands import Velocity
from darwinop.core.geometry import Array, Point, Pose, wrap
from darwinop.tasks.penalty.goal import Goal
from darwinop.tasks.penalty.settings import FieldSettings

AREA_GAIN = 2.0  # 1/s
NUDGE = 0.005  # m


def circling(ball_on_floor: Array, spot: Point, turn: float, gain: float) -> Velocity:
    """Turns by `turn` about the ball b, and brings it to `spot` in the robot's frame: v = k (b - spot) - ω × b."""
    (x, y), rate = ball_on_floor.tolist(), gain * turn
    return Velocity(gain * (x - spot[0]) + rate * y, gain * (y - spot[1]) - rate * x, rate)


def turn_behind(yaw: float, heading: float, goal: Goal) -> float:
    """From `yaw` to `heading` the way that never faces away from the goal, and so leads round behind the ball."""
    return wrap(heading - goal.frame.yaw) - wrap(yaw - goal.frame.yaw)


def clear_of_area(
    velocity: Velocity, robot: Pose, feet: Array, goal: Goal, margin: float, field: FieldSettings
) -> Velocity:
    """Takes out the part of a velocity that would carry a corner of the `feet` within `margin` of the goal area."""
    corner = feet[goal.area_distance(robot.to_parent(feet), field).argmin()]
    room, *nudged = goal.area_distance(robot.to_parent(corner + NUDGE * np.eye(3, 2, -1)), field)
    outwards = (np.array(nudged) - room) / NUDGE
    motion = np.array(velocity[:2]) + velocity.turn * np.array([-corner[1], corner[0]])
    excess = max(0.0, -motion @ outwards - AREA_GAIN * (room - margin))
    forward, left = (velocity[:2] + excess * outwards).tolist()
    return Velocity(forward, left, velocity.turn)
