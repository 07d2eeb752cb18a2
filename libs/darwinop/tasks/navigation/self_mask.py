"""The floor that the robot's own body hides from its camera."""

import functools
import itertools
from collections.abc import Sequence

import numpy as np

from darwinop.control.posture import upper_body_at_rest
from darwinop.core.geometry import Array, Pose, Vector, rotation_about, rotation_from_angles
from darwinop.model.darwin_op import LINKS
from darwinop.model.kinematics.links import link_poses
from darwinop.planning.grid import CELL, Grid

LEG_RADIUS = 0.16  # the feet and the knees stay within this circle, as the camera sees them, m
BODY_REACH = 1.0  # the robot hides no floor that is further from its camera, m
SWING = 0.15  # of the arms, rad
_AROUND = np.linspace(0, 2 * np.pi, 12, endpoint=False)


def self_mask(eye: Array, torso: Vector, angles: Vector, pose: Pose) -> list[Array]:
    """Sets of points (n, 2) on the floor whose convex hulls are hidden: one by the legs, and one by each arm.

    Args:
        eye: The camera's position (3,) in the world, m.
        torso: The torso's position in the world, m.
        angles: The torso's roll, pitch and yaw, rad.
        pose: The robot's frame in the world.
    """
    arms = _arms() @ rotation_from_angles(*angles).T + torso
    stretch = eye[2] / np.maximum(eye[2] - arms[..., 2:], 0.02)
    legs = pose.to_parent(LEG_RADIUS * np.column_stack([np.cos(_AROUND), np.sin(_AROUND)]))
    return [legs, *(eye[:2] + (arms[..., :2] - eye[:2]) * stretch)]


def hidden_cells(hidden: Sequence[Array], eye: Array) -> Grid:
    """1 on the floor that `self_mask` has given, and 0 elsewhere round the camera's x and y, (2,), m."""
    cells = Grid(np.zeros((round(2 * BODY_REACH / CELL),) * 2, np.uint8), eye - BODY_REACH)
    for hull in hidden:
        cells.fill(hull, 1)
    return cells


@functools.cache
def _arms() -> Array:
    """The corners of each arm's links at both ends of its swing, in the torso's frame: (2, n, 3)."""
    signs = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
    corners = []
    for side, swing, part in itertools.product("lr", (-SWING, SWING), ("shoulder", "upper_arm", "lower_arm")):
        angles = upper_body_at_rest()
        angles[:2] += swing
        link, box = link_poses(angles)[f"{part}_{side}"], LINKS[f"{part}_{side}"].extent
        at_zero = box.centre + (signs * box.size) @ rotation_about(box.rotation[:3], box.rotation[3]).T
        corners.append(at_zero @ link.rotation.T + link.shift)
    return np.reshape(corners, (2, -1, 3))
