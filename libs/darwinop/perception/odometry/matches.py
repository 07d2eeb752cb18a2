"""Points that two pictures share, each with how well it is fixed in every direction."""

from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera

WIDTH = 320  # pixels; pictures are scaled to it
CELL = 24  # pixels; each square of this side gives its best point
WINDOW, LEVELS = 15, 2  # of pyramidal Lucas-Kanade
EDGE_WORTH = 0.03  # of an edge beside a corner, in choosing points; it fixes only one direction
LEAST_SCORE = 1.0  # the camera's noise alone scores less
PIXELS_A_SAMPLE = 8  # smoothing makes so many pixels' noise alike
LEAST_ERROR = 0.25  # pixels; what no contrast removes
_STOP = cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 12, 0.02


class Matches(NamedTuple):
    """Pixels (n, 2) in the later and in the earlier picture, and the inverse covariance (n, 2, 2) of the latter."""

    later: Array
    earlier: Array
    information: Array


def grey_picture(image: Array) -> Array:
    """A BGR picture in grey, WIDTH wide, and smoothed against noise."""
    size = WIDTH, round(WIDTH * image.shape[0] / image.shape[1])
    grey = cv2.resize(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), size, interpolation=cv2.INTER_AREA)
    return cv2.GaussianBlur(grey.astype(np.float32), (3, 3), 0)


def find_matches(later: Array, camera: Camera, earlier: Array, earlier_camera: Camera) -> Matches:
    """The earlier `grey_picture` is first warped through the floor, so that its patches have the later one's shape."""
    warp, size = earlier_camera.floor_to_image() @ np.linalg.inv(camera.floor_to_image()), later.shape[::-1]
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    warped = cv2.warpPerspective(earlier, warp, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
    shared = cv2.warpPerspective(np.ones(size[::-1], np.uint8), warp, size, flags=cv2.WARP_INVERSE_MAP)
    shared = cv2.erode(shared, np.ones((WINDOW + 4,) * 2, np.uint8), borderValue=0)
    exposure = cv2.mean(later, shared)[0] / max(cv2.mean(warped, shared)[0], 1)
    here, there = _detail(later), _detail(warped * exposure)
    points, tensors = _best_points(here, shared)
    if not len(points):
        return Matches(points, points, tensors)
    moved, found, mismatch = cv2.calcOpticalFlowPyrLK(
        here, there, points, points.copy(), winSize=(WINDOW,) * 2, maxLevel=LEVELS, criteria=_STOP, minEigThreshold=1e-6
    )
    # Along an edge, the gradients are only noise, which the mismatch measures.
    strengths, axes = np.linalg.eigh(tensors)
    signal = np.maximum(strengths / np.maximum(mismatch, 1) ** 2 - 1, 1e-6)
    variances = np.pi / 2 * PIXELS_A_SAMPLE / WINDOW**2 / signal + LEAST_ERROR**2
    kept = (found[:, 0] == 1) & (signal[:, 1] > 0.1)
    points, moved, axes, variances = points[kept], moved[kept], axes[kept], variances[kept]
    ends = np.column_stack([moved, np.ones(len(moved))]) @ warp.T
    pixels = ends[:, :2] / ends[:, 2:]
    stretch = (warp[:2, :2] - pixels[:, :, None] * warp[2, :2]) / ends[:, 2, None, None]
    axes = np.linalg.inv(stretch).transpose(0, 2, 1) @ axes
    return Matches(points, pixels, axes / variances[:, None] @ axes.transpose(0, 2, 1))


def _detail(grey: Array) -> Array:
    """Bytes, without the slow shading that moves with the lens."""
    return cv2.addWeighted(grey, 4, cv2.blur(grey, (13, 13)), -4, 128, dtype=cv2.CV_8U)


def _best_points(detail: Array, allowed: Array) -> tuple[Array, Array]:
    """Pixels (n, 2), and the mean structure tensor (n, 2, 2) of the window round each."""
    dx, dy = (cv2.Sobel(detail, cv2.CV_32F, *order, scale=1 / 8) for order in ((1, 0), (0, 1)))
    # Every third pixel is enough of a choice.
    xx, xy, yy = (cv2.blur(a * b, (WINDOW, WINDOW))[::3, ::3] for a, b in ((dx, dx), (dx, dy), (dy, dy)))
    score = ((xx * yy - xy * xy) / (xx + yy + 1e-6) + EDGE_WORTH * (xx + yy)) * allowed[::3, ::3]
    side = CELL // 3
    rows, columns = len(score) // side, score.shape[1] // side
    cells = score[: rows * side, : columns * side].reshape(rows, side, columns, side).transpose(0, 2, 1, 3)
    down, across = np.divmod(cells.reshape(rows, columns, -1).argmax(axis=2), side)
    y, x = side * np.arange(rows)[:, None] + down, side * np.arange(columns) + across
    y, x = (index[score[y, x] > LEAST_SCORE] for index in (y, x))
    tensors = np.stack([xx[y, x], xy[y, x], xy[y, x], yy[y, x]], axis=1).reshape(-1, 2, 2)
    return 3 * np.column_stack([x, y]).astype(np.float32), tensors
