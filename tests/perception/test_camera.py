"""The projections against OpenCV's, whose camera looks along z with x to the right and y down."""

import math

import cv2
import numpy as np
import pytest

from darwinop.core.geometry import Pose
from darwinop.model.darwin_op import JOINTS, PAN, TILT
from darwinop.model.interface import CameraIntrinsics
from darwinop.model.kinematics.links import camera_in_torso
from darwinop.perception.camera import Camera

pytestmark = pytest.mark.onboard

LENS = CameraIntrinsics(320, 240, math.radians(58))
PAPER = Camera(
    CameraIntrinsics(720, 720, math.pi / 2), np.array([0, 0, 0.4]), cv2.Rodrigues(np.array([0, math.pi / 6, 0]))[0]
)


@pytest.fixture(params=range(5))
def scene(request):
    """A camera, points on the floor before it, and OpenCV's projection through it."""
    random = np.random.default_rng(request.param)
    position = random.uniform((-0.2, -0.2, 0.3), (0.2, 0.2, 0.5))
    rotation = cv2.Rodrigues(random.uniform((-0.3, 0, -0.4), (0.3, 0.9, 0.4)))[0]
    focal = 160 / math.tan(math.radians(29))
    intrinsic = np.array([[focal, 0, 159.5], [0, focal, 119.5], [0, 0, 1]])
    to_camera = np.array([[0, -1, 0], [0, 0, -1], [1, 0, 0]]) @ rotation.T

    def project(floor, height=0.0):
        points = np.column_stack([floor, np.full(len(floor), height)])
        return cv2.projectPoints(points, cv2.Rodrigues(to_camera)[0], -to_camera @ position, intrinsic, None)[0][:, 0]

    return Camera(LENS, position, rotation), random.uniform((0.8, -0.5), (3, 0.5), (20, 2)), project


@pytest.mark.parametrize("height", [0, 0.1])
def test_to_the_image_and_back(scene, height):
    camera, floor, project = scene
    pixels = project(floor, height)
    assert camera.to_image(floor, height) == pytest.approx(pixels)
    assert camera.to_image([*floor[0], height]) == pytest.approx(pixels[0])
    assert camera.to_floor(pixels, height) == pytest.approx(floor)


def test_the_homography_gives_pixels_and_depths(scene):
    camera, floor, project = scene
    scaled = np.column_stack([floor, np.ones(len(floor))]) @ camera.floor_to_image().T
    assert scaled[:, :2] / scaled[:, 2:] == pytest.approx(project(floor))
    points = camera.position + scaled[:, 2:] * camera.rays(project(floor))
    assert points == pytest.approx(np.column_stack([floor, np.zeros(len(floor))]), abs=1e-9)


def test_another_frame_and_another_size_show_the_same(scene):
    camera, floor, project = scene
    turned_left = np.column_stack([floor[:, 1] + 2, 1 - floor[:, 0]])
    assert camera.seen_from(Pose(1, -2, math.pi / 2)).to_image(turned_left) == pytest.approx(project(floor))
    assert camera.resized(160, 120).to_image(floor) == pytest.approx((project(floor) + 0.5) / 2 - 0.5)


def test_nothing_is_on_the_floor_above_the_horizon_nor_in_the_image_behind_the_camera():
    assert np.isnan(PAPER.to_floor([(300, 151), (300, 152)])).all(axis=1).tolist() == [True, False]
    assert np.isnan(PAPER.to_image((-1, 0))).all()


def test_the_head_looks_45_degrees_down_at_zero_and_further_by_the_extra_pitch():
    angles = np.zeros(len(JOINTS))
    assert camera_in_torso(angles)[1][:, 0] == pytest.approx((0.5**0.5, 0, -(0.5**0.5)))
    angles[[PAN, TILT]] = math.pi / 2, math.pi / 4
    assert camera_in_torso(angles, 0.1)[1][:, 0] == pytest.approx((0, math.cos(0.1), -math.sin(0.1)))
