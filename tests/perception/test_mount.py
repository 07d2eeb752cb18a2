"""The camera's mounting error, from pictures of a floor that are drawn here by its homography."""

import cv2
import numpy as np
import pytest

from darwinop.core.geometry import rotation_from_angles
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.mount import find_mount_error

LENS = CameraIntrinsics(320, 240, 1.0123)


def found(floor, roll, pitch):
    noise, images, cameras = np.random.default_rng(1), [], []
    for pan in (-0.2, 0.2):
        head = rotation_from_angles(0, 0.55, pan)
        cameras.append(Camera(LENS, np.array((0, 0, 0.37)) + 0.04 * head[:, 0], head))
        true = Camera(LENS, cameras[-1].position, head @ rotation_from_angles(roll, pitch, 0))
        metres = np.array([(0.004, 0, 0), (0, 0.004, -2), (0, 0, 1)])
        image = cv2.warpPerspective(floor, true.floor_to_image() @ metres, (320, 240), borderMode=cv2.BORDER_REFLECT)
        images.append(cv2.cvtColor((image + noise.normal(0, 2.5, image.shape)).astype(np.uint8), cv2.COLOR_GRAY2BGR))
    return find_mount_error(tuple(images), tuple(cameras))


@pytest.mark.parametrize("seed", range(5))
def test_roll_and_pitch_are_found_on_a_mottled_floor(seed):
    chance = np.random.default_rng(seed)
    floor = 128 + cv2.GaussianBlur(chance.normal(0, 80, (1000, 1000)), (0, 0), 2)
    angles = chance.uniform(-0.06, 0.06, 2)
    assert found(floor, *angles) == pytest.approx(angles, abs=0.003)


def test_a_bare_floor_tells_nothing():
    assert found(np.full((1000, 1000), 128.0), 0.03, 0.03) is None
