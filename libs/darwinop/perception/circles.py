"""Circles that might be a ball, from the outlines of a similarity map."""

import math

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.similarity import FULL

# A ball on a floor of nearly its own hue stands alone only at a high level, a washed-out one only at a low level.
_LEVELS = (0.95, 0.72, 0.5, 0.3)
_OUTLINES_PER_LEVEL = 60
_ARC_OUTLINES = 6  # only the largest outlines of a level are searched for arcs
_ARC_SPANS = (4, 7, 12, 20, 35, 60, 100, 170, 300)  # pixels along an outline between the points of an arc
_ARC_TESTS = np.linspace(-2.8, 2.8, 24)  # where an arc is tested, rad from its middle
_BACKGROUND_BAND = 0.06  # a level this near to the image's median similarity is skipped
_MIN_BLOB_FILL = 0.45  # an outline that fills more of its enclosing circle is proposed whole
_MAX_ARC_FILL = 0.85  # one that fills less is also searched for arcs
_HALF_RANK_RADIUS = 3  # a circle of this radius ranks half as high as a large one, pixels
_SAME_CIRCLE = 0.25  # circles whose centres and radii differ by less than this in sum are one, radii
_MIN_BEND = 0.5  # the sine of the angle by which three points of an arc must bend
_ARC_TOLERANCE, _ARC_TOLERANCE_SHARE = 0.5, 0.04  # a point is on an arc within so many pixels plus so many radii
_MIN_ARC_SHARE = 0.2  # of a circle that the outline must follow


def propose_circles(similarity: Array, least_radius: float, most: int) -> Array:
    """Circles (n, 3) of x, y and radius in pixels, the likeliest first: compact blobs, and arcs of other outlines.

    Args:
        similarity: Each pixel's similarity to the ball's colour, (height, width) bytes.
        least_radius: Pixels.
        most: The largest n.
    """
    found: list[tuple[float, float, float, float]] = []
    usual = float(np.median(similarity[::8, ::8])) / FULL
    # At the background's own level there are only the outlines of its noise.
    for level in (level for level in _LEVELS if abs(level - usual) > _BACKGROUND_BAND):
        outlines, _ = cv2.findContours((similarity > level * FULL).view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)
        # OpenCV runs round a hole the other way, which gives it a positive area.
        areas = [(-cv2.contourArea(line, True), line) for line in outlines if len(line) >= 3 * least_radius]
        for rank, (area, outline) in enumerate(sorted(areas, key=lambda pair: -pair[0])[:_OUTLINES_PER_LEVEL]):
            if area < least_radius**2:
                break
            (x, y), reach = cv2.minEnclosingCircle(outline)
            radius = math.sqrt((area + len(outline) / 2 + 1) / math.pi)
            fill = (radius / (reach + 0.5)) ** 2
            if fill > _MIN_BLOB_FILL:
                found.append((fill * (1 + level) * radius / (radius + _HALF_RANK_RADIUS), x, y, radius))
            if fill < _MAX_ARC_FILL and len(outline) >= 6 * _ARC_SPANS[0] and rank < _ARC_OUTLINES:
                arcs = _arcs(outline[:, 0], similarity.shape, least_radius)
                found += [(share * (1 + level), *circle) for share, circle in arcs]
    circles: list[tuple[float, float, float]] = []
    for _, x, y, radius in sorted(found, reverse=True):
        if all(math.hypot(x - a, y - b) + abs(radius - r) > _SAME_CIRCLE * r for a, b, r in circles):
            circles.append((x, y, radius))
            if len(circles) == most:
                break
    return np.array(circles, np.float32).reshape(-1, 3)


def _arcs(
    outline: Array, shape: tuple[int, ...], least_radius: float
) -> list[tuple[float, tuple[float, float, float]]]:
    """Up to two circles that an outline follows for a good way, each with the share of its round that is followed.

    This finds a ball that is cut by the picture's edge, partly hidden, or merged with something of its own colour.
    """
    points = outline.astype(np.float32).view(np.complex64).ravel()
    count = len(points)
    inside = (points.real > 0) & (points.imag > 0) & (points.real < shape[1] - 1) & (points.imag < shape[0] - 1)
    # Three points, a span apart, give a circle if they bend outwards by more than 30 degrees.
    sizes = [span for span in _ARC_SPANS if 3 * span <= count]
    starts = [np.arange(0, count, span // 2) for span in sizes]
    middles, spans = np.concatenate(starts), np.repeat(sizes, [len(start) for start in starts])
    before, after = (middles - spans) % count, (middles + spans) % count
    a, b = points[before] - points[middles], points[after] - points[middles]
    usable = ((a.conj() * b).imag > _MIN_BEND * np.abs(a * b) + 1e-3) & inside[before] & inside[after] & inside[middles]
    if not usable.any():
        return []
    offsets = circumcentre(a[usable], b[usable])
    centres, radii = points[middles[usable]] + offsets, np.abs(offsets)
    # The outline is tested for half a circumference each way.
    tested = (middles[usable, None] + np.rint(radii[:, None] * _ARC_TESTS).astype(int)) % count
    near = (
        np.abs(np.abs(points[tested] - centres[:, None]) - radii[:, None])
        < (_ARC_TOLERANCE + _ARC_TOLERANCE_SHARE * radii)[:, None]
    )
    shares = (near & inside[tested]).mean(axis=1) * radii / (radii + _HALF_RANK_RADIUS) * (radii >= least_radius)
    arcs = []
    for _ in range(2):
        best = int(np.argmax(shares))
        if shares[best] < _MIN_ARC_SHARE:
            break
        centre = complex(centres[best])
        arcs.append((float(shares[best]), (centre.real, centre.imag, float(radii[best]) + 0.5)))
        shares[np.abs(centres - centres[best]) < radii[best]] = 0
    return arcs


def circumcentre(a: Array, b: Array) -> Array:
    """The centre of the circle through 0, a and b, as complex numbers. b must lie anticlockwise of a."""
    return 1j * (np.abs(b) ** 2 * a - np.abs(a) ** 2 * b) / (2 * np.maximum((a.conj() * b).imag, 1e-3))
