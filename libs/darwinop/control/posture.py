"""From the poses of the torso and the feet to joint angles."""

from collections.abc import Sequence

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import ANKLE_HEIGHT, HEAD_PITCH, JOINTS, LEFT_LEG, RIGHT_LEG, TILT
from darwinop.model.kinematics.legs import LEFT, leg_angles

# Shoulders, upper arms and elbows: the arms hang close to the body, out of the camera's view.
ARMS_AT_REST = (-0.45, 0.45, -0.64, 0.64, -0.8, 0.8)


def upper_body_at_rest() -> Array:
    angles = np.zeros(len(JOINTS))
    angles[: len(ARMS_AT_REST)] = ARMS_AT_REST
    angles[TILT] = HEAD_PITCH / 2
    return angles


def place_leg(angles: Array, side: int, sole: Sequence[float], foot_rotation: Array, torso_rotation: Array) -> None:
    """Writes one leg's angles. `sole` is the point below the ankle, from the torso's origin in the floor's axes."""
    ankle = np.array((sole[0], sole[1], sole[2] + ANKLE_HEIGHT)) @ torso_rotation
    angles[LEFT_LEG if side == LEFT else RIGHT_LEG] = leg_angles(side, ankle.tolist(), torso_rotation.T @ foot_rotation)
