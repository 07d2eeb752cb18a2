"""The floor in a depth picture as a spirit level: it shows roll and pitch far better than the board's gyro."""

import math

import numpy as np

from darwinop.core.geometry import Array, rotation_from_angles
from darwinop.perception.camera import PINHOLE, Camera, Distortion
from darwinop.perception.depth import depth_to_points

_STRIDE = 7  # pixels
_BANDS = (0.08, 0.04, 0.02, 0.01, 0.01)  # m from the last plane within which points shape the next
_REACH = 2.5  # m; further out, a small tilt error lifts the floor out of the first band
_LEAST_POINTS, _LEAST_SPREAD = 200, 0.05  # m, the standard deviation across the patch of floor
_MOST_SLOPE = 0.08  # anything steeper is not the gyro's error


def levelled(camera: Camera, depth: Array, distortion: Distortion = PINHOLE) -> Camera:
    """The camera, tilted and raised so that the floor it sees lies in z = 0. As it was if it sees too little floor."""
    points = depth_to_points(depth, camera, distortion)[:, ::_STRIDE, ::_STRIDE].reshape(3, -1).astype(float)
    x, y = points[:2] - camera.position[:2, None]
    near = np.hypot(x, y) < _REACH
    terms, heights = np.column_stack([x, y, np.ones_like(x)])[near], points[2, near]
    plane = np.zeros(3)
    for band in _BANDS:
        on = np.abs(heights - terms @ plane) < band
        if on.sum() < _LEAST_POINTS or np.linalg.eigvalsh(np.cov(terms[on, :2].T))[0] < _LEAST_SPREAD**2:
            return camera
        plane = np.linalg.lstsq(terms[on], heights[on], rcond=None)[0]
    along, across, height = plane
    if math.hypot(along, across) > _MOST_SLOPE:
        return camera
    turn = rotation_from_angles(-math.atan(across), math.atan(along), 0.0)
    return Camera(camera.lens, camera.position - (0, 0, height), turn @ camera.rotation)
