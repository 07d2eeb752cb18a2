"""Walking near the ball."""

import numpy as np

from darwinop.control.commands import Velocity
from darwinop.core.geometry import Array, Point, Pose, wrap
from darwinop.tasks.penalty.goal import Goal
from darwinop.tasks.penalty.settings import FieldSettings

AREA_GAIN = 1.3  # the speed towards the goal area that is allowed for each metre of room, 1/s
NUDGE = 0.005  # the step of the finite differences, m


def circling(ball_on_floor: Array, spot: Point, turn: float, gain: float) -> Velocity:
    """Walks round the ball b while bringing it to a spot: v = k (b - spot) - ω × b, with ω = k · turn.

    Args:
        ball_on_floor: b, (2,) in the robot's frame, m.
        spot: In the same frame, m.
        turn: How far the robot still has to turn, rad.
        gain: k, 1/s.
    """
    (x, y), rate = ball_on_floor.tolist(), gain * turn
    return Velocity(gain * (x - spot[0]) + rate * y, gain * (y - spot[1]) - rate * x, rate)


def turn_behind(yaw: float, heading: float, goal: Goal) -> float:
    """The turn from `yaw` to `heading` that never faces away from the goal, and so leads behind the ball, rad."""
    return wrap(heading - goal.frame.yaw) - wrap(yaw - goal.frame.yaw)


def clear_of_area(
    velocity: Velocity, robot: Pose, feet: Array, goal: Goal, margin: float, field: FieldSettings
) -> Velocity:
    """The velocity without the part that would carry a foot too near to the goal area.

    Args:
        robot: Its pose, in the frame that holds the goal.
        feet: The soles' corners (n, 2), in the robot's frame, m.
        margin: The room that they keep, m.
    """
    corner = feet[goal.area_distance(robot.to_parent(feet), field).argmin()]
    room, *nudged = goal.area_distance(robot.to_parent(corner + NUDGE * np.eye(3, 2, -1)), field)
    outwards = (np.array(nudged) - room) / NUDGE
    motion = np.array(velocity[:2]) + velocity.turn * np.array([-corner[1], corner[0]])
    excess = max(0.0, -motion @ outwards - AREA_GAIN * (room - margin))
    forward, left = (velocity[:2] + excess * outwards).tolist()
    return Velocity(forward, left, velocity.turn)
