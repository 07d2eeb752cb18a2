"""Velocities on the floor from sparse optical flow (PSO navigation paper, sections 3.3 and 3.4)."""

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.navigation.ground import GroundImage, PosedImage, camera_sees

WINDOW, LEVELS = 9, 1  # in the half-size picture, from which the camera's own motion is already gone
WORST_MATCH = 14.0  # mean difference in grey levels over a window
FASTEST = 0.3  # m/s; a faster flow is a mismatch
_HALVE = np.array([[0.5, 0, -0.25], [0, 0.5, -0.25], [0, 0, 1]])


def floor_velocities(previous: PosedImage, current: GroundImage, pixels: Array) -> Array:
    """How fast the things at some pixels move over the floor: (n, 2) in the world, m/s; NaN where the flow is lost.

    The previous image is first warped, through the floor, into the current camera. Whatever pyramidal Lucas-Kanade then
    finds is the thing's own motion: v = (P(pixel) - P(its match)) / ΔT, with P the projection onto the floor. A point
    at height z appears to move at k v - (k - 1) v_camera, with k = h / (h - z), so low points are best.

    Args:
        pixels: In the current image, (n, 2).
    """
    if not len(pixels) or current.time <= previous.time:
        return np.full((len(pixels), 2), np.nan)
    to_previous = previous.camera.floor_to_image() @ np.linalg.inv(current.camera.floor_to_image())
    steadied = cv2.warpPerspective(
        previous.texture,
        _HALVE @ to_previous @ np.linalg.inv(_HALVE),
        current.texture.shape[::-1],
        flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        borderMode=cv2.BORDER_REPLICATE,
    )
    points = (pixels / 2 - 0.25).astype(np.float32)
    stop = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 10, 0.02)
    matches, found, mismatch = cv2.calcOpticalFlowPyrLK(
        current.texture, steadied, points, points.copy(), winSize=(WINDOW, WINDOW), maxLevel=LEVELS, criteria=stop
    )
    now, before = current.camera.to_floor(pixels), current.camera.to_floor(2 * matches + 0.5)
    valid = (found.ravel() == 1) & (mismatch.ravel() < WORST_MATCH)
    valid &= camera_sees(previous.camera, previous.camera.to_image(before), WINDOW)
    velocities = (now - before) / (current.time - previous.time)
    valid &= np.linalg.norm(velocities, axis=1) < FASTEST
    return np.where(valid[:, None], velocities, np.nan)
