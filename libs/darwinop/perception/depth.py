"""From a depth picture to points in space, by a table of rays, and the removal of the floor (Yoo et al., section 2)."""

import functools

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import PINHOLE, Camera, Distortion


def depth_to_points(depth: Array, camera: Camera, distortion: Distortion = PINHOLE) -> Array:
    """The planes x, y and z, (3, height, width), in the frame that holds the camera.

    The camera's rotation takes out its roll and pitch. A depth that is zero, negative, infinite or NaN gives NaN.
    """
    height, width = depth.shape
    rays = _ray_table(camera.resized(width, height).lens, distortion)
    points = (camera.rotation.astype(np.float32) @ rays).reshape(3, height, width)
    points *= np.where((depth > 0) & (depth < np.inf), depth, np.nan)
    points += camera.position.astype(np.float32)[:, None, None]
    return points


def is_floor(points: Array, clearance: float) -> Array:
    """True for points less than `clearance` above z = 0. A missing point is not known to be floor."""
    return points[2] < clearance


@functools.lru_cache(maxsize=4)
def _ray_table(lens: CameraIntrinsics, distortion: Distortion) -> Array:
    """Each pixel's point at a depth of 1 in the camera's axes, (3, pixels). Undistorted here, no picture has to be."""
    pixels = np.indices((lens.height, lens.width))[::-1].reshape(2, -1).T
    rays = Camera(lens, np.zeros(3), np.eye(3)).rays(pixels)
    if any(distortion):
        # OpenCV's axes point right and down.
        rays[:, 1:] = -cv2.undistortPoints(-rays[:, None, 1:], np.eye(3), np.array(distortion))[:, 0]
    return np.ascontiguousarray(rays.T, np.float32)
