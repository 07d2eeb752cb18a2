"""Forward kinematics of the whole robot. Angles of shape (..., 20) give results of shape (..., 3) and (..., 3, 3)."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array, rotation_about
from darwinop.model.darwin_op import CAMERA_IN_HEAD, HEAD_PITCH, JOINTS, LINKS, PAN, TILT, Joint


class LinkPose(NamedTuple):
    """Carries a point of the link from where it lies at the zero pose to where it lies now, in the torso's frame."""

    rotation: Array
    shift: Array

    def apply(self, point_at_zero: Iterable[float]) -> Array:
        """Where a point (3,) of the link lies now: (..., 3), m."""
        return self.rotation @ np.array(point_at_zero) + self.shift


def link_poses(angles: Array) -> dict[str, LinkPose]:
    """The product of the joints' rotations about their anchors, from the torso outwards."""
    batch = angles.shape[:-1]
    poses = {"torso": LinkPose(np.broadcast_to(np.eye(3), (*batch, 3, 3)), np.zeros((*batch, 3)))}
    for index, joint in enumerate(JOINTS):
        poses[joint.child] = child_pose(poses[joint.parent], joint, angles[..., index])
    return poses


def child_pose(parent: LinkPose, joint: Joint, angle: Array) -> LinkPose:
    """The pose of a joint's child, for angles of shape (...), rad."""
    rotation = parent.rotation @ rotation_about(joint.axis, angle)
    return LinkPose(rotation, parent.apply(joint.anchor) - rotation @ joint.anchor)


def centre_of_mass(angles: Array) -> Array:
    """The whole robot's, (..., 3) in the torso's frame, m, for joint angles (..., 20) in rad."""
    poses = link_poses(angles)
    moments = [link.mass * poses[name].apply(link.centre_of_mass) for name, link in LINKS.items()]
    return np.sum(moments, axis=0) / sum(link.mass for link in LINKS.values())


def camera_in_torso(angles: Array, extra_pitch: float = 0.0, roll: float = 0.0) -> tuple[Array, Array]:
    """The camera's position and rotation. It looks along its x, with y to the picture's left and z up."""
    head = rotation_about((0, 0, 1), angles[PAN]) @ rotation_about((0, 1, 0), HEAD_PITCH + extra_pitch - angles[TILT])
    return JOINTS[TILT].anchor + head @ CAMERA_IN_HEAD, head @ rotation_about((1, 0, 0), roll) if roll else head
