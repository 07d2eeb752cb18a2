"""The soles' poses from the joint angles. With both flat on the floor, they tell how the torso is turned."""

import math

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import HIP, STANDING_HEIGHT
from darwinop.model.kinematics.links import link_poses

SIDES = ("right", "left")


def sole_poses(angles: Array) -> tuple[Array, Array]:
    """The right and the left sole in the torso's frame.

    Args:
        angles: Joint angles, (..., 20), rad.

    Returns:
        The points under the ankles, (..., 2, 3), m, and the soles' rotations, (..., 2, 3, 3).
    """
    poses = link_poses(angles)
    right, left = poses["foot_r"], poses["foot_l"]
    points = right.apply((HIP[0], -HIP[1], -STANDING_HEIGHT)), left.apply((HIP[0], HIP[1], -STANDING_HEIGHT))
    return np.stack(points, axis=-2), np.stack((right.rotation, left.rotation), axis=-3)


def torso_rotations(angles: Array) -> Array:
    """The torso's rotation on the floor, (..., 3, 3), as the mean of what the legs say at `angles`, (..., 20)."""
    left, _, right = np.linalg.svd(sole_poses(angles)[1].sum(axis=-3))
    return (left @ right).swapaxes(-1, -2)


def angle_between(first: Array, second: Array) -> float:
    """The angle between two vectors of any length, rad."""
    return math.atan2(np.linalg.norm(np.cross(first, second)), first @ second)
