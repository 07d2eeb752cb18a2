"""What is printed on a marker, as convex polygons in its own frame: x the way the robot comes, y left, side 1."""

import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.markers.apriltags import cells

TAG_SHARE = 0.8  # of the marker that an AprilTag's black square covers; white lies round it


def arrow(direction: str, boldness: float) -> list[Array]:
    """Straight for `forward`, else bent through 90 degrees. `boldness` is 0 for a slim one and 1 for a fat one."""
    shaft, head, tip = 0.13 + 0.12 * boldness, 0.36 + 0.17 * boldness, 0.36 - 0.06 * boldness
    if direction == "forward":
        neck = 0.41 - 1.15 * tip
        return [
            _bar(-0.44, neck, -0.6 * shaft, 0.6 * shaft),
            np.array([(neck, -0.6 * head), (0.41, 0), (neck, 0.6 * head)]),
        ]
    level, neck = 0.41 - head / 2 - 0.1 * boldness, 0.42 - tip
    left = [
        _bar(-0.45, level - shaft / 2, -0.36, shaft - 0.36),
        _bar(level - shaft / 2, level + shaft / 2, -0.36, neck),
        np.array([(level + head / 2, neck), (level, 0.42), (level - head / 2, neck)]),
    ]
    return left if direction == "left" else [polygon[::-1] * (1, -1) for polygon in left]


def apriltag(direction: str) -> list[Array]:
    """The tag's black cells."""
    edges = np.linspace(TAG_SHARE / 2, -TAG_SHARE / 2, 9)
    return [
        _bar(edges[row + 1], edges[row], edges[column + 1], edges[column])
        for row, column in np.argwhere(cells(direction) == 0)
    ]


def frame(width: float) -> list[Array]:
    """A border of that width, just inside the marker's edge."""
    inner = 0.5 - width
    sides = [
        (-0.5, -inner, -0.5, 0.5),
        (inner, 0.5, -0.5, 0.5),
        (-inner, inner, -0.5, -inner),
        (-inner, inner, inner, 0.5),
    ]
    return [_bar(*side) for side in sides]


def _bar(near: float, far: float, right: float, left: float) -> Array:
    return np.array([(near, right), (far, right), (far, left), (near, left)])
