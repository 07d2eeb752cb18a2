"""What visual odometry's Kalman filter estimates, and how a picture's camera depends on it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.control.motion_manager import RobotState
from darwinop.core.geometry import Array, Pose, rotation_from_angles, wrap
from darwinop.model.darwin_op import PERIOD
from darwinop.model.interface import CameraIntrinsics
from darwinop.model.kinematics.links import camera_in_torso
from darwinop.perception.camera import Camera

# Lasting errors: the camera's roll and pitch, the neck's zero, the estimated vertical's roll and pitch, how much later
# than its stamp a picture was taken, the gyro's bias and scale, and the legs' scale and sideways drift.
MOUNT, NECK, VERTICAL, DELAY, BIAS, GYRO_SCALE, STRIDE, DRIFT = slice(0, 2), 2, slice(3, 5), 5, 6, 7, 8, 9
LASTING = slice(0, 10)
# The torso's x, y and yaw at the earlier picture; the errors of the camera's height, roll, pitch and yaw at the earlier
# and at the later picture; and the step between them.
POSE, EARLIER, LATER, STEP = slice(10, 13), slice(13, 17), slice(17, 21), slice(21, 24)
YAW = POSE.stop - 1
# Directions that edges have been seen to have in the world, each with those at right angles to it.
DIRECTIONS, SIZE = slice(24, 29), 29
RATE_SPAN = 3 * PERIOD  # to each side of a picture, for the camera's velocity, s
_POSTURES = np.isin(np.arange(SIZE), np.r_[EARLIER, LATER])

History = Callable[[float], RobotState]
"""The state by legs and gyro alone at a time, s."""


@dataclass(frozen=True)
class Belief:
    """A `mean` (SIZE,) and its `covariance` (SIZE, SIZE)."""

    mean: Array
    covariance: Array

    def mapped(self, matrix: Array, noise: Array | None = None) -> "Belief":
        """After a linear map (SIZE, SIZE), with those variances (SIZE,) added."""
        covariance = matrix @ self.covariance @ matrix.T
        return Belief(matrix @ self.mean, covariance if noise is None else covariance + np.diag(noise))


@dataclass(frozen=True)
class PosedPicture:
    """A picture as legs and gyro place it.

    Attributes:
        grey: A `grey_picture`.
        time: Its stamp, s.
        torso: The torso's place and heading.
        camera: In the frame of `torso`.
        rates: The camera's, (6,): m/s and rad/s.
        taken: The lasting errors, (SIZE,), that all these allow for already.
        floor: Bytes of the picture's size that are 0 off the floor, if that is known.
        moving: Likewise, but 0 where nothing is known to move.
    """

    grey: Array
    time: float
    torso: Pose
    camera: Camera
    rates: Array
    taken: Array
    floor: Array | None = None
    moving: Array | None = None

    @staticmethod
    def of(grey: Array, time: float, lens: CameraIntrinsics, history: History, mean: Array) -> "PosedPicture":
        """`lens` holds the mounting error of the filter's `mean`."""
        before, state, after = (history(time + mean[DELAY] + shift) for shift in (-RATE_SPAN, 0, RATE_SPAN))
        torso, lens = torso_of(state), lens._replace(width=grey.shape[1], height=len(grey))
        first, camera, last = (camera_of(each, lens).seen_from(torso) for each in (before, state, after))
        moved = np.append(last.position - first.position, cv2.Rodrigues(last.rotation @ first.rotation.T)[0])
        taken = np.zeros(SIZE)
        taken[MOUNT], taken[DELAY] = mean[MOUNT], state.time - time
        return PosedPicture(grey, time, torso, camera, moved / max(after.time - before.time, PERIOD), taken)

    def slopes(self, posture: slice) -> Array:
        """How the camera's position and rotation change with the state, (6, SIZE). `posture` is EARLIER or LATER."""
        slopes, height = np.zeros((6, SIZE)), self.camera.position[2]
        slopes[3:, MOUNT], slopes[5, NECK], slopes[:, DELAY] = self.camera.rotation[:, :2], 1, self.rates
        slopes[3:5, VERTICAL], slopes[2:, posture] = np.eye(2), np.eye(4)
        # The robot rocks about its feet.
        slopes[:2] += height * _POSTURES * [slopes[4], -slopes[3]]
        return slopes

    def corrected(self, slopes: Array, mean: Array) -> Camera:
        """Its camera at that state."""
        change = slopes @ (mean - self.taken)
        turn = cv2.Rodrigues(change[3:])[0]
        return Camera(self.camera.lens, self.camera.position + change[:3], turn @ self.camera.rotation)


def camera_of(state: RobotState, lens: CameraIntrinsics) -> Camera:
    """The head's camera in the world."""
    position, rotation = camera_in_torso(state.joints, lens.pitch, lens.roll)
    torso = rotation_from_angles(*state.angles)
    return Camera(lens, state.position + torso @ position, torso @ rotation)


def torso_of(state: RobotState) -> Pose:
    """The torso's place and heading, with its sway."""
    return Pose(*state.position[:2], state.angles[2])


def between_cycles(history: History, time: float) -> RobotState:
    """The state with its joints and attitude at a time between two motor cycles. A head turns by pixels in one."""
    near = history(time)
    other = history(near.time + math.copysign(PERIOD, time - near.time))
    share = (time - near.time) / (other.time - near.time) if other.time != near.time else 0.0
    roll, pitch, yaw = (a + share * wrap(b - a) for a, b in zip(near.angles, other.angles, strict=True))
    return near._replace(joints=near.joints + share * (other.joints - near.joints), angles=(roll, pitch, yaw))
