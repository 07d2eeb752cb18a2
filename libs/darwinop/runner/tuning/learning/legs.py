"""Where a fleet's feet are, and how near its legs come to each other."""

from itertools import product

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import JOINTS, LEGS, LINKS
from darwinop.model.kinematics.links import LinkPose, child_pose
from darwinop.world.robot_proto import sole_box

# The links that can meet first, left and right.
_PAIRS = [(name, name) for name in ("hip_roll", "thigh", "shank", "ankle", "foot")]
_NEIGHBOURS = [("hip_roll", "thigh"), ("thigh", "shank"), ("shank", "ankle"), ("shank", "foot"), ("ankle", "foot")]
_PAIRS += _NEIGHBOURS + [(right, left) for left, right in _NEIGHBOURS]
_CORNERS = np.array(list(product((-0.5, 0.5), (-0.5, 0.5), (-0.5,))))


def leg_poses(angles: Array) -> dict[str, LinkPose]:
    """In the torso's frame, for leg angles of shape (N, 12)."""
    poses = {"torso": LinkPose(np.eye(3), np.zeros(3))}
    for joint, angle in zip(JOINTS[LEGS], angles.T, strict=True):
        poses[joint.child] = child_pose(poses[joint.parent], joint, angle)
    return poses


def sole_corners(poses: dict[str, LinkPose]) -> Array:
    """Shape (N, 2, 4, 3): the left sole's, then the right one's."""
    soles = []
    for name in ("foot_l", "foot_r"):
        box, (rotation, shift) = sole_box(name), poses[name]
        soles.append((rotation @ (box.centre + _CORNERS * box.size).T).swapaxes(1, 2) + shift[:, None])
    return np.stack(soles, axis=1)


def sideways_gap(poses: dict[str, LinkPose]) -> Array:
    """The gap between the legs across their inner faces, m. Unlike `leg_clearance`, it is negative for crossed legs."""
    gaps = []
    for left, right in ((f"{one}_l", f"{other}_r") for one, other in _PAIRS):
        a, b = LINKS[left].extent, LINKS[right].extent
        apart = poses[left].apply(a.centre) - poses[right].apply(b.centre)
        widest = []
        for own, other, own_size, other_size in ((left, right, a.size, b.size), (right, left, b.size, a.size)):
            normal = poses[own].rotation[:, :, 1]
            reach = np.abs(np.einsum("ni,nij->nj", normal, poses[other].rotation)) @ other_size
            widest.append(np.einsum("ni,ni->n", normal, apart) - (own_size[1] + reach) / 2)
        gaps.append(np.maximum(*widest))
    return np.min(gaps, axis=0)
