"""The ground image as a range scan: in each direction, where the floor first meets something.

Seen from the point under the camera, upright edges run along the scan's rays, so only an obstacle's foot ends a ray.
"""

import functools
import math
from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.navigation.ground import GroundImage

BEARINGS = np.radians(np.arange(-75, 75.1, 0.5))
DIPS = np.radians(np.arange(80, 6, -0.25))  # below the horizon, from near to far
FLOOR, OUTSIDE = 255, 128  # an obstacle is 0
THICKNESS = 3  # samples along a ray; anything thinner is a mark on the floor
MIN_RAYS = 3  # that must hit a thing for it to be a detection
RANGE_JUMP = 0.035, 0.02  # between two things: the first in m, plus the second times the square of the range


@dataclass(frozen=True)
class Detection:
    """A narrow thing with floor on both sides, which may be a mover. Its points (2,) are in the world, m."""

    centre: Array
    radius: float
    foot: Array  # its nearest point


@dataclass(frozen=True)
class RangeScan:
    """What the rays of one image hit."""

    feet: Array  # points (n, 2) in the world where obstacles meet the floor
    detections: list[Detection]


def scan(seen: GroundImage, reach: float, max_width: float) -> RangeScan:
    """Casts a ray along the floor at every bearing.

    Args:
        reach: Anything further away is ignored, m.
        max_width: Narrower things become detections, m.
    """
    camera = seen.camera
    (x, y, height), yaw = camera.position, camera.heading
    cosine, sine = height * math.cos(yaw), height * math.sin(yaw)
    to_world = np.array([[cosine, -sine, x], [sine, cosine, y], [0, 0, 1]])
    pixels = cv2.perspectiveTransform(_fan(), camera.floor_to_image() @ to_world)
    samples = cv2.remap(seen.ground, pixels, None, cv2.INTER_NEAREST, borderValue=(OUTSIDE,))

    solid = cv2.dilate(samples, np.ones((1, THICKNESS), np.uint8), anchor=(0, 0)) == 0
    first = solid.argmax(axis=1)
    ranges = height / np.tan((DIPS[first] + DIPS[first - 1]) / 2)
    # A ray that begins on an obstacle does not show where its foot is.
    rays = np.flatnonzero((first > 0) & (samples[np.arange(len(first)), first - 1] == FLOOR) & (ranges < reach))
    rays = rays[~_grazing(rays, ranges[rays])]
    first, ranges = first[rays], ranges[rays]
    directions = np.column_stack([np.cos(BEARINGS[rays] + yaw), np.sin(BEARINGS[rays] + yaw)])
    feet = (x, y) + ranges[:, None] * directions

    apart = (np.diff(rays) > 2) | (np.abs(np.diff(ranges)) > _jump(ranges[1:]))
    breaks = np.flatnonzero(apart) + 1
    detections = []
    for start, end in zip([0, *breaks], [*breaks, len(rays)], strict=True):
        if end - start < MIN_RAYS or rays[start] < 2 or rays[end - 1] >= len(BEARINGS) - 2:
            continue
        left, right, middle = rays[end - 1], rays[start], (start + end) // 2
        nearest = ranges[start:end].min()
        sine = math.sin((left - right + 1) * (BEARINGS[1] - BEARINGS[0]) / 2)
        radius = nearest * sine / (1 - sine)
        behind = min(first[start:end].max() + 1, len(DIPS) - 1)
        alone = (samples[[right - 2, left + 2], behind] == FLOOR).all() and np.ptp(ranges[start:end]) < max_width
        if alone and 2 * radius < max_width:
            bearing = yaw + (BEARINGS[left] + BEARINGS[right]) / 2
            centre = (x, y) + (nearest + radius) * np.array([math.cos(bearing), math.sin(bearing)])
            detections.append(Detection(centre, radius, feet[middle]))
    return RangeScan(feet, detections)


def _jump(ranges: Array) -> Array:
    """Neighbouring rays whose ranges differ by more end on different things."""
    return RANGE_JUMP[0] + RANGE_JUMP[1] * ranges**2


def _grazing(rays: Array, ranges: Array) -> Array:
    """Which rays end alone behind the edge of a nearer thing. They met it part of the way up, and not at its foot."""
    ends, jump = np.full(len(BEARINGS) + 2, np.nan), _jump(ranges)
    ends[rays] = ranges
    grazing = np.zeros(len(rays), bool)
    for side in (-1, 1):
        edge, surface, other = (ends[rays + side * count] for count in (1, 2, -1))
        grazing |= (ranges - edge > jump) & (np.abs(surface - edge) < jump) & ~(np.abs(other - ranges) < jump)
    return grazing


@functools.cache
def _fan() -> Array:
    """The samples' places on the floor, for a camera 1 m above the origin: (bearings, dips, 2)."""
    directions = np.column_stack([np.cos(BEARINGS), np.sin(BEARINGS)])
    return (directions[:, None] / np.tan(DIPS)[:, None]).astype(np.float32)
