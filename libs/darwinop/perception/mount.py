"""Finds how the camera is really mounted, from two pictures between which only the head has panned.

The neck's axis is known. If the camera is pitched or rolled against the model, the scene turns about another axis in
the picture than the model predicts, and the difference gives both angles.
"""

from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array, rotation_about, rotation_from_angles
from darwinop.perception.camera import Camera

WIDTH = 320  # pixels; larger pictures are scaled down to it
MOST_CORNERS, LEAST_CORNERS, WINDOW = 150, 12, 21
OUTLIER = 0.5  # pixels; a corner that misses by more counts for less, as one above the floor does
MAX_DEVIATION, MAX_ERROR = 0.004, 0.15  # rad: a fit that is less sure, or larger, is not believed
_STEP = 1e-4  # rad, for the derivatives


class MountError(NamedTuple):
    """How the camera is turned from where the `Camera`s had it, rad. A positive pitch looks further down."""

    roll: float
    pitch: float


def find_mount_error(images: tuple[Array, Array], cameras: tuple[Camera, Camera]) -> MountError | None:
    """None if the BGR pictures have too little in common to tell, as on a bare floor."""
    size = WIDTH, round(WIDTH * cameras[0].lens.height / cameras[0].lens.width)
    first, second = (camera.resized(*size) for camera in cameras)
    here, there = _matches([_detail(image, size) for image in images], first, second)
    if len(here) < LEAST_CORNERS:
        return None

    def misses(angles: Array) -> Array:
        """The third angle is the pan's own error."""
        mount = rotation_from_angles(angles[0], angles[1], 0)
        on_floor = Camera(first.lens, first.position, first.rotation @ mount).to_floor(here)
        turned = rotation_about((0, 0, 1), angles[2]) @ second.rotation @ mount
        return np.nan_to_num(Camera(second.lens, second.position, turned).to_image(on_floor) - there)

    angles = np.zeros(3)
    for scale in OUTLIER * np.array((16, 8, 4, 2, 1, 1, 1)):
        now = misses(angles)
        weights = np.repeat(1 / (1 + (now**2).sum(axis=1) / scale**2), 2)
        slopes = np.column_stack([(misses(angles + nudge) - now).ravel() / _STEP for nudge in _STEP * np.eye(3)])
        covariance = np.linalg.pinv(slopes.T * weights @ slopes)
        angles -= covariance @ (slopes.T * weights) @ now.ravel()
    deviation = OUTLIER / 2 * np.sqrt(covariance.diagonal()[:2].max())
    sound = weights.mean() > 0.5 and deviation < MAX_DEVIATION and np.abs(angles).max() < MAX_ERROR
    return MountError(float(angles[0]), float(angles[1])) if sound else None


def _detail(image: Array, size: tuple[int, int]) -> Array:
    """Grey, less the slow shading that moves with the lens or changes with the exposure."""
    grey = np.log1p(cv2.cvtColor(cv2.resize(image, size, interpolation=cv2.INTER_AREA), cv2.COLOR_BGR2GRAY), dtype="f")
    band = cv2.GaussianBlur(grey, (0, 0), 1) - cv2.GaussianBlur(grey, (0, 0), 6)
    return (128 + 127 * np.tanh(8 * band)).astype(np.uint8)


def _matches(details: list[Array], first: Camera, second: Camera) -> tuple[Array, Array]:
    """Pixels (N, 2) of the first picture that lie below its horizon, and the same places in the second."""
    warp = second.floor_to_image() @ np.linalg.inv(first.floor_to_image())
    size, flags = details[0].shape[::-1], cv2.WARP_INVERSE_MAP | cv2.INTER_CUBIC
    warped = cv2.warpPerspective(details[1], warp, size, flags=flags)
    shared = cv2.warpPerspective(np.ones_like(details[1]), warp, size, flags=cv2.WARP_INVERSE_MAP)
    shared = cv2.erode(shared, np.ones((WINDOW, WINDOW)), borderValue=0)
    corners = cv2.goodFeaturesToTrack(details[0], MOST_CORNERS, 0.003, 8, mask=shared, blockSize=7)
    if corners is None:
        return np.empty((0, 2)), np.empty((0, 2))
    moved, found, _ = cv2.calcOpticalFlowPyrLK(details[0], warped, corners, corners.copy(), winSize=(WINDOW, WINDOW))
    kept = (found[:, 0] == 1) & np.isfinite(first.to_floor(corners[:, 0])[:, 0])
    return corners[kept, 0], cv2.perspectiveTransform(moved, warp)[kept, 0]
