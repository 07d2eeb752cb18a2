"""The calibration's mathematics. While both soles are flat on the floor, the legs measure how the torso is turned."""

import math
from typing import NamedTuple, cast

import numpy as np

from darwinop.backends.cm730.gyro_check import LEAST_RESPONSE, gyro_response, slopes, turned_angles
from darwinop.backends.cm730.soles import angle_between, sole_poses, torso_rotations
from darwinop.core.errors import DeviceError
from darwinop.core.geometry import Array, Vector
from darwinop.model.darwin_op import GRAVITY, JOINTS, LEGS, PAN, SOLE_FROM_ANKLE, SOLE_SIZE
from darwinop.model.hardware import Axes
from darwinop.model.interface import CameraIntrinsics
from darwinop.model.kinematics.links import camera_in_torso
from darwinop.perception.camera import Camera
from darwinop.perception.sightings import BallInImage

TOES = SOLE_FROM_ANKLE[0] + SOLE_SIZE[0] / 2  # ahead of the ankles, m
MOST_CROSSTALK = 0.35  # the other axes' response, as a share of the right one's
HAND_SPREAD = math.radians(0.7)  # how well a joint is set by eye
SOLE_SPREADS = 0.003, 0.003, 0.0003  # how nearly two soles on one floor agree in pitch and roll, rad, and height, m
INDEPENDENT_POSTURES = 6  # what a whole sway is worth, since play and flex repeat in every round
NUDGE = 1e-4  # rad, for a derivative
ITERATIONS = 8


class Recording(NamedTuple):
    """N motor cycles. The IMU's vectors are along the sensors' own axes."""

    times: Array  # (N,), s
    joints: Array  # (N, 20), rad
    gyro: Array  # (N, 3), rad/s at the nominal scale
    acceleration: Array  # (N, 3), m/s²


class CameraFit(NamedTuple):
    """What one picture of the ball shows."""

    pitch: float  # how much further down the camera looks than the model's, rad
    neck_error: float  # how much more than its true angle the neck reads, rad
    ball_diameter: float  # m


def leg_zero_errors(joints: Array) -> Array:
    """How much more than its true angle each joint reads, (20,), rad, as far as standing on one floor shows it.

    The soles must lie in one plane in each of the postures `joints`, (N, 20). That shows what the legs do not have in
    common. The rest is left as it is, by a prior: this is a linearised maximum a posteriori estimate.
    """
    mismatch = _sole_mismatch(joints)
    nudges = NUDGE * np.eye(len(JOINTS))[LEGS]
    jacobian = np.stack([(_sole_mismatch(joints + nudge) - mismatch) / NUDGE for nudge in nudges], axis=-1)
    weight = INDEPENDENT_POSTURES / len(joints)
    information = weight * jacobian.T @ jacobian + np.eye(len(nudges)) / HAND_SPREAD**2
    errors = np.zeros(len(JOINTS))
    errors[LEGS] = np.linalg.solve(information, weight * jacobian.T @ mismatch)
    return errors


def fit_gyro(sways: list[Recording]) -> tuple[Axes, float]:
    """The gyro's axes, and how many times the true rate it reads about the vertical.

    `sways` are about the torso's x, y and z. Raises DeviceError if an axis does not respond.
    """
    responses = [
        gyro_response(sway.times, turned_angles(sway.joints)[:, axis], sway.gyro) for axis, sway in enumerate(sways)
    ]
    return _axes("gyro", np.array(responses)), float(np.abs(responses[2]).max())


def fit_accelerometer(sways: list[Recording]) -> tuple[Axes, Vector]:
    """The accelerometer's axes, and its offset in the torso's frame, m/s². See `fit_gyro` for `sways`."""
    gravity = [GRAVITY * torso_rotations(sway.joints)[:, 2] for sway in sways]
    # Pitching moves gravity along the torso's x, and rolling along its y. At rest it lies along z.
    forwards = slopes(sways[1].acceleration, gravity[1][:, 0], sways[1].times)
    sideways = slopes(sways[0].acceleration, gravity[0][:, 1], sways[0].times)
    mean = sways[2].acceleration.mean(axis=0)
    responses = np.array([forwards, sideways, mean / GRAVITY])
    axes = _axes("accelerometer", responses)
    in_torso = [math.copysign(1, row[column]) * mean[column] for row, column in _strongest(responses)]
    x, y, _ = (in_torso - gravity[2].mean(axis=0)).tolist()
    # Along z an offset cannot be told from a scale, and tilts nothing.
    return axes, (x, y, 0.0)


def fit_camera(joints: Array, lens: CameraIntrinsics, ball: BallInImage, distance: float) -> CameraFit:
    """Turns the model's camera until it sees the ball where the real one did.

    Args:
        joints: When the picture was taken, (20,), rad.
        lens: Its `pitch` is ignored.
        ball: As detected. It lies on the floor, straight ahead.
        distance: From the toes to the ball's centre, along the floor, m.
    """
    torso = torso_rotations(joints)
    origin = -torso @ sole_poses(joints)[0].mean(axis=0)  # the torso's, from the floor between the ankles
    pitch = neck_error = radius = 0.0
    for _ in range(ITERATIONS):
        position, rotation = camera_in_torso(joints - neck_error * np.eye(len(JOINTS))[PAN], pitch)
        camera = Camera(lens, origin + torso @ position, torso @ rotation)
        seen, wanted = camera.rays((ball.x, ball.y)), (TOES + distance, 0, radius) - camera.position
        pitch += _elevation(seen) - _elevation(wanted)
        neck_error += math.atan2(seen[1], seen[0]) - math.atan2(wanted[1], wanted[0])
        edge = camera.rays((ball.x + ball.radius, ball.y))
        radius = float(np.linalg.norm(wanted)) * math.sin(angle_between(seen, edge))
    return CameraFit(pitch, neck_error, 2 * radius)


def _sole_mismatch(joints: Array) -> Array:
    """The left sole's pitch, roll and height on the right one's plane, each in units of its spread, (3 N,)."""
    points, rotations = sole_poses(joints)
    normal = np.einsum("nij,ni->nj", rotations[:, 0], rotations[:, 1, :, 2])
    height = np.einsum("ni,ni->n", rotations[..., 2].mean(axis=1), points[:, 1] - points[:, 0])
    return (np.column_stack([normal[:, :2], height]) / SOLE_SPREADS).ravel()


def _strongest(responses: Array) -> list[tuple[Array, int]]:
    return [(row, int(np.abs(row).argmax())) for row in responses]


def _axes(sensor: str, responses: Array) -> Axes:
    """Row i of `responses`, (3, 3), is what the sensor's own axes read for a unit along the torso's axis i."""
    names: list[str] = []
    for direction, (row, column) in zip(("x (forward)", "y (left)", "z (up)"), _strongest(responses), strict=True):
        _, second, best = np.sort(np.abs(row))
        if best < LEAST_RESPONSE or second > MOST_CROSSTALK * best or any("xyz"[column] in name for name in names):
            raise DeviceError(
                f"no axis of the {sensor} follows the torso's {direction}. The robot must stand free on a firm floor; "
                "if it did, the sensor is faulty"
            )
        names.append("-" * bool(row[column] < 0) + "xyz"[column])
    return cast(Axes, tuple(names))


def _elevation(direction: Array) -> float:
    return math.atan2(direction[2], math.hypot(direction[0], direction[1]))
