import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from darwinop.core.geometry import rotation_from_angles
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.depth import depth_to_points, is_floor
from darwinop.perception.floor_plane import levelled
from tests.tasks.sway.casting import LENS, RED, cast

pytestmark = pytest.mark.filterwarnings("error")
EYE = np.array([0.05, -0.02, 0.39])
angles = st.floats(-1, 1)


def camera(roll=0.0, pitch=0.3, yaw=0.0, eye=EYE, lens=LENS):
    return Camera(lens, eye, rotation_from_angles(roll, pitch, yaw))


@given(
    angles, angles, angles, st.sampled_from([(0.0,) * 5, (-0.15, 0.05, 0.002, -0.001, 0.0), (0.1, 0, 0, 0.01, 0.02)])
)
def test_opencv_projects_the_points_back_to_their_pixels(roll, pitch, yaw, distortion):
    seen = camera(roll, pitch, yaw, lens=CameraIntrinsics(32, 24, 1.0))
    depth = np.random.default_rng(0).uniform(0.3, 5, (24, 32)).astype(np.float32)
    ahead, left, up = seen.rotation.T @ (depth_to_points(depth, seen, distortion).reshape(3, -1) - EYE[:, None])
    focal = 16 / np.tan(0.5)
    intrinsic = np.array([[focal, 0, 15.5], [0, focal, 11.5], [0, 0, 1]])
    pixels, _ = cv2.projectPoints(np.c_[-left, -up, ahead], np.zeros(3), np.zeros(3), intrinsic, np.array(distortion))
    assert np.abs(pixels[:, 0] - [(u, v) for v in range(24) for u in range(32)]).max() < 0.005
    assert np.abs(ahead - depth.ravel()).max() < 1e-5


def test_a_missing_depth_is_no_point_and_no_floor():
    depth = np.array([[np.inf, np.nan, 0, -np.inf, -1, 2]] * 3, np.float32)
    points = depth_to_points(depth, camera(pitch=1))
    assert np.isnan(points[..., :5]).all()
    assert is_floor(points, 0.04).tolist() == [[False] * 5 + [True]] * 3


def test_the_floor_is_removed_under_roll_and_pitch_and_a_cylinder_stays():
    tilted = camera(0.2, 0.45)
    image, depth = cast(tilted, [(1, 0, 0.05, 0.3, RED)])
    floor, red = is_floor(depth_to_points(depth, tilted), 0.04), (image == RED).all(axis=2)
    assert floor[np.isfinite(depth) & ~red].all()
    assert floor[red].mean() == pytest.approx(0.04 / 0.3, abs=0.04)


@pytest.mark.parametrize(("roll", "pitch", "height"), [(0.02, -0.02, 0.01), (-0.03, 0.03, -0.01), (0, 0, 0)])
def test_the_floor_corrects_a_wrong_tilt_despite_a_platform_on_it(roll, pitch, height):
    true = camera(0.05, 0.35, 0.4)
    _, depth = cast(true, [(1, 0.3, 0.05, 0.3, RED), (1, 0.7, 0.15, 0.05, RED)])
    found = levelled(camera(0.05 + roll, 0.35 + pitch, 0.4, EYE + (0, 0, height)), depth)
    assert found.rotation[2] == pytest.approx(true.rotation[2], abs=5e-4)
    assert found.position == pytest.approx(EYE, abs=5e-4)


@pytest.mark.parametrize("depth", [np.inf, np.nan, 0.6])
def test_without_a_floor_in_view_the_gyro_is_believed(depth):
    given_camera = camera()
    assert levelled(given_camera, np.full((240, 320), depth, np.float32)) is given_camera
