"""The ground image as a range scan: in each direction, where the floor first meets something.

Seen from the point under the camera, upright edges run along the scan's rays, so only an obstacle's foot ends a ray.
"""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.floor.cues import values_at
from darwinop.planning.grid import CELL
from darwinop.tasks.navigation.ground import GroundImage
from darwinop.tasks.navigation.self_mask import BODY_REACH, hidden_cells

BEARINGS = np.radians(np.arange(-66, 66.1, 0.5))
RANGES = np.geomspace(0.25, 8, 232)  # of a ray's samples, in camera heights; each is 1.5 % further than the last
FLOOR, OUTSIDE = 255, 128  # an obstacle is 0
THICKNESS = 7  # samples along a ray; what hides less floor is under 4 cm high, as a rug's edge or a joint is
MIN_RAYS = 3  # that must hit a thing for it to be a detection
RANGE_JUMP = 0.035, 0.02  # between two things: the first in m, plus the second times the square of the range
NEARER = 0.9  # a foot below the picture is put at this share of the range of the picture's edge
SLENDER = 0.11  # m
NEAR_MOVER, ON_MOVER_SHARE = 0.06, 0.25  # a thing is a known mover if it is so near to one, m, with this share of it
LOOKED_AT = 0.025  # the height above its foot at which the floor finder is asked whether a thing moves, m
LIKELY_MOVING = -0.3  # those log odds, from which a thing is a detection even if it is not seen whole


@dataclass(frozen=True)
class Detection:
    """A thing that may be a mover, as a disc in the world, m.

    Attributes:
        centre: (2,).
        foot: (2,), the middle of its near side.
        whole: Whether it has floor on both sides. If not, its centre and radius are guesses.
        odds: The floor finder's log odds that it moves.
        cut_off: Whether its foot is below the picture. It may then be anywhere nearer.
    """

    centre: Array
    radius: float
    foot: Array
    whole: bool = True
    odds: float = 0.0
    cut_off: bool = False


@dataclass(frozen=True)
class RangeScan:
    """What the rays of one image hit."""

    feet: Array  # points (n, 2) in the world where obstacles meet the floor
    unsure: Array  # for each, whether it seems to move, or is below the picture
    cut_off: Array  # for each, whether it is below the picture, and so only a guess
    slender: Array  # for each, whether its thing is as thin as a table's leg
    detections: list[Detection]


def scan(
    seen: GroundImage,
    reach: float,
    max_width: float,
    moving: Array | None = None,
    hidden: Sequence[Array] = (),
    expected: Sequence[tuple[Array, float]] = (),
) -> RangeScan:
    """Casts a ray along the floor at every bearing.

    Args:
        reach: Anything further away is ignored, m.
        max_width: Narrower things become detections, m.
        moving: The floor finder's `Surfaces.moving`.
        hidden: The floor that the robot's body hides, as `self_mask` gives it.
        expected: The centre and the radius of each known mover, m. What is found there is a detection even if it is
            seen only in part, and shows no motion, as a plain thing at the feet does not.
    """
    camera = seen.camera
    (x, y, height), yaw = camera.position, camera.heading
    cosine, sine = height * math.cos(yaw), height * math.sin(yaw)
    to_world = np.array([[cosine, -sine, x], [sine, cosine, y], [0, 0, 1]])
    pixels = cv2.perspectiveTransform(_fan(), camera.floor_to_image() @ to_world)
    samples = cv2.remap(seen.ground, pixels, None, cv2.INTER_NEAREST, borderValue=(OUTSIDE,))
    samples[_on_body(hidden, to_world)] = OUTSIDE

    solid = (cv2.dilate(samples, np.ones((1, THICKNESS), np.uint8), anchor=(0, 0)) < FLOOR) & (samples == 0)
    first = solid.argmax(axis=1)
    ranges = height * (RANGES[first] + RANGES[first - 1]) / 2
    # A ray that begins on an obstacle shows only that its foot is nearer still.
    cut_off = samples[np.arange(len(first)), first - 1] != FLOOR
    at_bottom = pixels[np.arange(len(first)), first - 1, 1] > len(seen.ground) - 1
    rays = np.flatnonzero((first > 0) & (ranges < reach) & (at_bottom | ~cut_off))
    rays = rays[~_grazing(rays, ranges[rays])]
    first, ranges, cut_off = first[rays], np.where(cut_off, NEARER * ranges, ranges)[rays], cut_off[rays]
    directions = np.column_stack([np.cos(BEARINGS[rays] + yaw), np.sin(BEARINGS[rays] + yaw)])
    feet = (x, y) + ranges[:, None] * directions

    odds = np.full(len(feet), -np.inf)
    if moving is not None:
        above = np.column_stack([feet, np.where(cut_off, (1.02 - NEARER) * height, 0) + LOOKED_AT])
        odds = np.nan_to_num(values_at(cv2.dilate(moving, np.ones((3, 1))), camera, above), nan=LIKELY_MOVING - 1)
    on_mover = np.zeros(len(feet), bool)
    for place, radius in expected:
        on_mover |= np.linalg.norm(feet - place, axis=1) < radius + NEAR_MOVER

    apart = (np.diff(rays) > 2) | (np.abs(np.diff(ranges)) > _jump(ranges[1:]))
    breaks = np.flatnonzero(apart) + 1
    detections, (moves, slender) = [], np.zeros((2, len(feet)), bool)
    for start, end in zip([0, *breaks], [*breaks, len(rays)], strict=True):
        width = math.dist(feet[start], feet[end - 1]) if end > start else 0.0
        slender[start:end] = width < SLENDER
        if end - start < MIN_RAYS or width > max_width:
            continue
        left, right, middle = rays[end - 1], rays[start], (start + end) // 2
        nearest, likely = ranges[start:end].min(), float(odds[start:end].mean())
        if on_mover[start:end].mean() > ON_MOVER_SHARE:
            likely = max(likely, LIKELY_MOVING / 2)
        sine = math.sin((left - right + 1) * (BEARINGS[1] - BEARINGS[0]) / 2)
        radius, bearing = nearest * sine / (1 - sine), yaw + (BEARINGS[left] + BEARINGS[right]) / 2
        centre = (x, y) + (nearest + radius) * np.array([math.cos(bearing), math.sin(bearing)])
        beside = samples[
            np.clip([right - 2, left + 2], 0, len(BEARINGS) - 1), min(first[start:end].max() + 1, len(RANGES) - 1)
        ]
        whole = bool((beside == FLOOR).all() and not cut_off[start:end].any())
        if not whole and likely > LIKELY_MOVING:
            centre, radius = _fitted_disc(feet[start:end], camera.position[:2], max_width / 2)
        if (whole or likely > LIKELY_MOVING) and 2 * radius <= max_width:
            below = bool(cut_off[start:end].mean() > 0.5)
            radius, centre = (width / 2, feet[middle] + width / 4 * directions[middle]) if below else (radius, centre)
            detections.append(Detection(centre, radius, feet[middle], whole, max(likely, -8.0), below))
            moves[start:end] = likely > LIKELY_MOVING
    return RangeScan(feet, moves | cut_off, cut_off, slender & ~cut_off, _without_pieces(detections))


def _without_pieces(detections: list[Detection]) -> list[Detection]:
    """Without those whose centre lies within a larger one."""
    kept: list[Detection] = []
    for each in sorted(detections, key=lambda detection: -detection.radius):
        if all(math.dist(each.centre, larger.centre) > larger.radius for larger in kept):
            kept.append(each)
    return kept


def _on_body(hidden: Sequence[Array], to_world: Array) -> Array:
    """Which of the fan's samples show the robot, whose shoulder would otherwise pass for a mover."""
    body = hidden_cells(hidden, to_world[:2, 2])
    to_cells = np.column_stack([to_world[:2, :2], (BODY_REACH, BODY_REACH)]) / CELL
    return cv2.remap(body.values, cv2.transform(_fan(), to_cells), None, cv2.INTER_NEAREST) > 0


def _fitted_disc(arc: Array, eye: Array, largest: float) -> tuple[Array, float]:
    """The centre and the radius of the disc whose near side fits the points (n, 2) best, m."""
    points = arc @ (1, 1j)
    radii = np.linspace(min(abs(points[-1] - points[0]) / 2 + 0.01, largest), largest, 8)[:, None]
    chord = points[-1] - points[0]
    away = 1j * chord / abs(chord)
    away *= np.sign(((points.mean() - complex(*eye)) / away).real)
    centres = points.mean() + 0.7 * radii * away
    for _ in range(6):
        outward = (centres - points) / np.abs(centres - points)
        centres = (points + radii * outward).mean(axis=1, keepdims=True)
    # A short arc fits any radius, and then the smallest is taken.
    best = (np.abs(np.abs(points - centres) - radii).mean(axis=1) + 0.02 * radii[:, 0]).argmin()
    return np.array([centres[best, 0].real, centres[best, 0].imag]), float(radii[best, 0])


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
    """The samples' places on the floor, for a camera 1 m above the origin: (bearings, ranges, 2)."""
    directions = np.column_stack([np.cos(BEARINGS), np.sin(BEARINGS)])
    return (directions[:, None] * RANGES[:, None]).astype(np.float32)
