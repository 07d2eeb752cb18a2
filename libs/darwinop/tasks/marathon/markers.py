"""Reads the marker at the end of a tape. Points on the floor are complex numbers, x + iy."""

import math

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.perception.markers.finder import find_markers
from darwinop.perception.settings import MarkerSettings

TURNS = {"left": math.pi / 2, "right": -math.pi / 2, "forward": 0.0}
READING_RANGE = 0.75  # m; further off, a marker is under 18 pixels high in the robot's own camera
_PIXEL, _HALF = 0.0025, 80  # m; pixels from the middle of the view from above to its edge
_AHEAD = 0.08  # m from the last traced point to that middle
_FIGURE_SIZES = 0.05, 0.14  # m


def read_marker(
    image: Array, camera: Camera, end: complex, heading: complex, settings: MarkerSettings
) -> tuple[complex, str] | None:
    """The place and the direction of the marker at a tape's end, or None.

    The floor there is first redrawn as seen from above, with the tape coming from below, so it does not matter from
    which side the robot looks.

    Args:
        camera: In the frame of `end` and `heading`.
        heading: Of the tape at its end, of length 1.
    """
    right, down = -1j * heading * _PIXEL, -heading * _PIXEL
    corner = end + _AHEAD * heading - _HALF * (right + down)
    if abs(end - complex(*camera.position[:2])) > READING_RANGE:
        return None
    to_floor = np.array([[right.real, down.real, corner.real], [right.imag, down.imag, corner.imag], [0, 0, 1]])
    flags, size = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, (2 * _HALF, 2 * _HALF)
    above = cv2.warpPerspective(
        image, camera.floor_to_image() @ to_floor, size, flags=flags, borderMode=cv2.BORDER_REPLICATE
    )
    # At a tape's end little else can look like an arrow, and a painted line may hide the square's edges.
    for marker in find_markers(above, settings, edges=1):
        middle = corner + marker.x * right + marker.y * down
        outline = middle + marker.size / 2 * np.array([right + down, right - down, down - right, -right - down])
        pixels = camera.to_image(np.column_stack([outline.real, outline.imag]))
        whole = ((pixels >= 0) & (pixels < image.shape[1::-1])).all()
        if whole and _FIGURE_SIZES[0] < marker.size * _PIXEL < _FIGURE_SIZES[1]:
            return middle, marker.direction
    return None
