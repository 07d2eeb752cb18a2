"""From the poses of the torso and the feet to joint angles."""

from collections.abc import Sequence

import numpy as np

from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Array, rotation_from_angles
from darwinop.model.darwin_op import ANKLE_HEIGHT, HEAD_PITCH, HIP, JOINTS, LEFT_LEG, RIGHT_LEG, TILT
from darwinop.model.kinematics.legs import LEFT, RIGHT, leg_angles

# Shoulders, upper arms and elbows: the arms hang close to the body, out of the camera's view.
ARMS_AT_REST = (-0.45, 0.45, -0.64, 0.64, -0.8, 0.8)


def upper_body_at_rest() -> Array:
    """All twenty angles, rad, with the legs at zero."""
    angles = np.zeros(len(JOINTS))
    angles[: len(ARMS_AT_REST)] = ARMS_AT_REST
    angles[TILT] = HEAD_PITCH / 2
    return angles


def place_leg(angles: Array, side: int, sole: Sequence[float], foot_rotation: Array, torso_rotation: Array) -> None:
    """Writes one leg's angles. `sole` is the point below the ankle, from the torso's origin in the floor's axes."""
    ankle = np.array((sole[0], sole[1], sole[2] + ANKLE_HEIGHT)) @ torso_rotation
    angles[LEFT_LEG if side == LEFT else RIGHT_LEG] = leg_angles(side, ankle.tolist(), torso_rotation.T @ foot_rotation)


def standing_posture(gait: GaitSettings, turn: Sequence[float] = (0.0, 0.0, 0.0)) -> Array:
    """All twenty angles when standing, with the torso turned about the hips by a roll, a pitch and a yaw, rad."""
    angles, upright = upper_body_at_rest(), rotation_from_angles(0, gait.lean, 0)
    turned, hips = upright @ rotation_from_angles(*turn), np.array((HIP[0], 0, HIP[2]))
    below_hips = turned @ hips - (gait.hip_ahead, 0, gait.torso_height + (upright @ hips)[2])
    for side in (LEFT, RIGHT):
        place_leg(angles, side, (below_hips + (0, side * gait.foot_offset, 0)).tolist(), np.eye(3), turned)
    return angles
