"""The postures of a calibration: those that the user sets by hand, and those that the robot sways through."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from darwinop.backends.cm730 import lights
from darwinop.control.posture import place_leg
from darwinop.core.geometry import Array, rotation_from_angles
from darwinop.model.darwin_op import HIP, JOINTS, LEGS, PERIOD
from darwinop.model.kinematics.legs import LEFT, RIGHT

HIP_HEIGHT, HIP_AHEAD = 0.18, 0.005  # m, from the floor between the ankles; the knees are bent enough to sway
LEAN = 0.1  # rad; it puts the weight on the middle of the soles
SWAY_AMPLITUDES = 0.1, 0.12, 0.35  # of roll, pitch and yaw, rad
SWAY_PERIOD = 1.6  # s; the twist then crosses 35 of the gyro's steps, whose rounding averages out
SWAY_ROUNDS = 2, 2, 5  # about each axis; the gyro's scale comes from the twist


class HandPose(NamedTuple):
    """A limb's posture that can be checked by eye against the table and a set square."""

    lights: lights.Lights
    instruction: str
    angles: dict[str, float]  # by motor name, rad


_ARM = (
    "Hold the {} upper arm straight out to the side, and bend the elbow to a right angle so that the forearm points "
    "straight ahead. Both must be square to the torso's back and sides"
)
HAND_POSES = (
    HandPose(lights.POSE_RIGHT_ARM, _ARM.format("right"), {"ShoulderR": 0, "ArmUpperR": math.pi / 4, "ArmLowerR": 0}),
    HandPose(lights.POSE_LEFT_ARM, _ARM.format("left"), {"ShoulderL": 0, "ArmUpperL": -math.pi / 4, "ArmLowerL": 0}),
    HandPose(
        lights.POSE_LEGS,
        "Lift the robot by its handle until it stands on straight legs: the torso upright, each hip's, knee's and "
        "ankle's axle on one plumb line, the legs parallel, the soles flat and the feet pointing straight ahead",
        {joint.name: 0.0 for joint in JOINTS[LEGS]},
    ),
)


def crouch(stand: Array, foot_offset: float, turn: Array | None = None) -> Array:
    """The joint angles, (20,), of a crouch with the feet planted and the torso turned about the hips.

    Args:
        stand: Gives the arms and the head, (20,), rad.
        foot_offset: From the robot's middle to each ankle, m.
        turn: Roll, pitch and yaw, rad.
    """
    roll, pitch, yaw = (0.0, 0.0, 0.0) if turn is None else turn
    torso, angles = rotation_from_angles(roll, LEAN + pitch, yaw), stand.copy()
    origin = (HIP_AHEAD, 0, HIP_HEIGHT) - torso @ (HIP[0], 0, HIP[2])
    for side in (LEFT, RIGHT):
        place_leg(angles, side, ((0, side * foot_offset, 0) - origin).tolist(), np.eye(3), torso)
    return angles


def sway(axis: int) -> Iterator[Array]:
    """The torso's roll, pitch and yaw in each cycle of a sway about one axis, which starts and ends at rest, rad."""
    rounds = SWAY_ROUNDS[axis]
    for phase in np.arange(0, rounds, PERIOD / SWAY_PERIOD):
        fade = min(1.0, 4 * phase, 4 * (rounds - phase))
        yield np.eye(3)[axis] * SWAY_AMPLITUDES[axis] * fade * math.sin(math.tau * phase)
