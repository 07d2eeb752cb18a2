"""Visual odometry on a drawn floor, with a gyro, a camera and legs that are wrong in known ways."""

import math

import cv2
import numpy as np
import pytest

from darwinop.control.motion_manager import RobotState
from darwinop.core.geometry import Pose, rotation_about, wrap
from darwinop.model.darwin_op import PAN, PERIOD, TILT
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.odometry.filter import VisualOdometry
from darwinop.perception.odometry.matches import Matches
from darwinop.perception.odometry.state import camera_of
from darwinop.perception.odometry.two_views import normal_equations

pytestmark = pytest.mark.onboard
LENS = CameraIntrinsics(320, 240, 1.0)
BIAS, STRIDE, PITCH, ROLL, DELAY = 0.02, 1.06, 0.015, -0.01, 0.02  # rad/s, a factor, rad, rad, s
SPEED, SECONDS = 0.4, 10


def walk(bias=0.0, stride=1.0):
    """A state for each motor cycle of a weaving walk with a turning head."""
    pose, states = Pose(), []
    for time in PERIOD * np.arange(round((SECONDS + 1) / PERIOD)):
        joints = np.zeros(20)
        joints[PAN], joints[TILT] = 0.4 * math.sin(2.1 * time), 0.3
        states.append(RobotState(time, joints, (pose.x, pose.y, 0.32), (0.0, 0.0, wrap(pose.yaw)), pose, (0.0, 0.0)))
        pose = pose.compose(Pose(stride * SPEED * PERIOD, 0, (0.4 * math.sin(time) + bias) * PERIOD))
    return lambda time: states[max(round(time / PERIOD), 0)]


def follow(contrast):
    truth, believed, odometry, lens = walk(), walk(BIAS, STRIDE), VisualOdometry(), LENS
    chance = np.random.default_rng(0)
    floor = 128 + contrast * cv2.GaussianBlur(chance.standard_normal((1400, 1400)), (0, 0), 3)
    to_floor = np.array([[0.006, 0, -1], [0, 0.006, -3], [0, 0, 1]])
    for time in np.arange(0.24, SECONDS, 0.24):
        camera = camera_of(truth(time + DELAY + 1e-4), LENS._replace(pitch=PITCH, roll=ROLL))
        grey = cv2.warpPerspective(floor, camera.floor_to_image() @ to_floor, (320, 240), borderValue=(128,))
        image = (grey[..., None] + chance.normal(0, 2.5, (240, 320, 3))).clip(0, 255).astype(np.uint8)
        state, lens = odometry.update(image, time, lens, believed)
    end = truth(SECONDS)
    misses = (
        math.dist(each.pose[:2], end.pose[:2]) for each in (believed(SECONDS), odometry.correct(believed(SECONDS)))
    )
    return *misses, odometry, lens, state.time - time


def test_it_corrects_the_pose_and_learns_the_gyros_bias_and_the_cameras_mounting_and_delay():
    by_legs, corrected, odometry, lens, delay = follow(contrast=200)
    assert by_legs > 0.4 and corrected < 0.04
    assert odometry.gyro_bias == pytest.approx(BIAS, abs=0.005)
    assert (lens.pitch, lens.roll) == pytest.approx((PITCH, ROLL), abs=0.006)
    assert delay == pytest.approx(DELAY, abs=PERIOD)


def test_on_a_bare_floor_it_changes_nothing():
    by_legs, corrected, _, lens, _ = follow(contrast=0)
    assert corrected == pytest.approx(by_legs, abs=0.01) and lens.pitch == pytest.approx(0, abs=0.002)


@pytest.mark.parametrize("raised", [0.0, 0.25])
def test_one_gauss_newton_step_finds_a_small_turn_whether_or_not_the_points_lie_on_the_floor(raised):
    chance = np.random.default_rng(1)
    later = Camera(LENS, np.array([0.15, 0.02, 0.4]), rotation_about((0, 1, 0), 0.45))
    earlier = Camera(LENS, np.array([0.0, 0.0, 0.41]), rotation_about((0, 1, 0.2), 0.4))
    points = chance.uniform((0.7, -0.3, raised / 2), (1.5, 0.3, raised), (60, 3))
    matches = Matches(later.to_image(points), earlier.to_image(points), np.tile(100 * np.eye(2), (60, 1, 1)))
    turned = Camera(LENS, earlier.position, rotation_about((0, 0, 1), -0.0003) @ earlier.rotation)
    equations = normal_equations(matches, later, turned, 3.0)
    assert equations.gradient[11] / equations.information[11, 11] == pytest.approx(0.0003, rel=0.1)
    assert (equations.on_floor > 50) == (not raised)


@pytest.mark.parametrize("told", [False, True])
def test_a_slow_mover_on_a_bare_floor_drags_the_pose_unless_it_is_known(told):
    truth, odometry, lens = walk(), VisualOdometry(), LENS
    sheet = 128 + 200 * cv2.GaussianBlur(np.random.default_rng(0).standard_normal((700, 700)), (0, 0), 3)
    for time in np.arange(0.24, 3, 0.24):
        to_floor = np.array([[0.006, 0, 0], [0, 0.006, 0.03 * time - 2], [0, 0, 1]])
        grey = cv2.warpPerspective(sheet, camera_of(truth(time + 1e-4), LENS).floor_to_image() @ to_floor, (320, 240))
        lens = odometry.update(cv2.merge([grey.clip(0, 255).astype(np.uint8)] * 3), time, lens, truth).lens
        everywhere = np.full((240, 320), 255, np.uint8)
        odometry.note_floor(time, everywhere, everywhere * told)
    assert (math.dist(odometry.correct(truth(3)).pose[:2], truth(3).pose[:2]) < 0.02) == told
