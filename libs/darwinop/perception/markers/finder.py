"""Finds markers in a picture. Blobs at many grey levels are proposed, and the readers say which are markers."""

import functools
import math
from collections.abc import Iterator

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.markers.apriltags import read_tag
from darwinop.perception.markers.arrows import Arrow, read_arrow
from darwinop.perception.settings import MarkerSettings
from darwinop.perception.sightings import MarkerInImage

_LEVELS = range(24, 250, 14)
_LEAST_HEIGHT, _MOST_ELONGATION = 8, 3.2  # of a blob's bounding box; pixels
_LEAST_FIGURE = 0.68  # of a marker's width that its arrow or its tag spans
_SAME_BLOB = 0.06  # boxes that differ by less than this share of their size, plus a pixel, are tried once
_LARGEST_SEARCHED = 40  # a larger blob is reduced to this, which averages its noise away; pixels
_ARROW_BLUR = 0.04  # of its size; it hides what the artwork and the perspective change in an arrow's outline
_KEYSTONES = 0.0, 0.08, 0.17  # by which a figure's near side may be wider than its far side
_PROMISING = 0.8  # the correlation from which the next of those is tried
_ARROW_SOLIDITY = 0.36, 0.92  # its area over its convex hull's
_LEAST_QUAD_FILL = 0.8  # of a hull, by the quadrilateral of its four furthest points
_LEAST_CONTRAST, _MOST_MOTTLE = 26, 0.2  # levels; the deviation within figure and ground, as a share of the contrast
_MOST_SLOPE = 0.12  # of an edge's step; a ground that changes less just before it may lie under more glare
_MOST_TINT = 0.45  # the saturation of black or white in a coloured light
_EDGE_CONTRAST, _EDGE_SHARE = 9, 0.12  # the square's edge shows by so many levels, and this share of the arrow's
_EDGE_REACH = np.linspace(0.88, 2.3, 26)  # where that edge is sought, in halves of the arrow's bounding box
_SQUARENESS = 0.85  # the least that the square may seem to measure across an arrow, as a share of the arrow's length
_STRAIGHT_SHARE = 0.75  # of the rays across a side that must meet its edge together
_SQUARE = np.ones((3, 3), np.uint8)


def find_markers(image: Array, settings: MarkerSettings, edges: int = 3) -> list[MarkerInImage]:
    """The markers in an 8-bit BGR picture, the surest first. They must face the viewer within about 35 degrees.

    Args:
        edges: How many sides of an arrow's square must show, of the three that no tape joins.
    """
    grey = cv2.GaussianBlur(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), (3, 3), 0.6)
    found: list[MarkerInImage] = []
    for outline, bright in _blobs(grey, settings.least_size):
        found += _read(image, grey, outline, bright, settings, edges)
    markers: list[MarkerInImage] = []
    # A part of a tag may look like an arrow.
    for marker in sorted(found, key=lambda marker: (marker.kind == "arrow", -marker.score)):
        if all(math.hypot(marker.x - other.x, marker.y - other.y) > other.size for other in markers):
            markers.append(marker)
    return markers


def _blobs(grey: Array, least_size: float) -> Iterator[tuple[Array, bool]]:
    """Outlines (n, 2) that lie wholly in the picture, and whether each is of a bright blob."""
    height, width = grey.shape
    tried = set()
    for level in _LEVELS:
        for outline in cv2.findContours((grey > level).view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
            x, y, wide, high = cv2.boundingRect(outline) if len(outline) > 3 else (0, 0, 0, 0)
            size = max(wide, high)
            if size < _LEAST_FIGURE * least_size or min(wide, high) < max(_LEAST_HEIGHT, size / _MOST_ELONGATION):
                continue
            area, step = cv2.contourArea(outline, oriented=True), 1 + round(_SAME_BLOB * size)
            key = area < 0, step, x // step, y // step, wide // step, high // step
            if min(x, y, width - x - wide, height - y - high) > 0 and key not in tried:
                tried.add(key)
                yield outline[:, 0], area < 0


def _read(
    image: Array, grey: Array, outline: Array, bright: bool, settings: MarkerSettings, edges: int
) -> list[MarkerInImage]:
    hull = cv2.convexHull(outline)[:, 0]
    solidity = cv2.contourArea(outline) / max(cv2.contourArea(hull), 1)
    if solidity < _ARROW_SOLIDITY[0]:
        return []
    x, y, wide, high = cv2.boundingRect(hull)
    size = max(wide, high)
    left, top, scale = max(x - size, 0), max(y - size, 0), max(size / _LARGEST_SEARCHED, 1)
    window = slice(top, y + high + size), slice(left, x + wide + size)
    near, colour = (
        cv2.resize(picture[window], None, fx=1 / scale, fy=1 / scale, interpolation=cv2.INTER_AREA).astype(np.float32)
        for picture in (grey, image)
    )
    outline, hull = ((points - (left, top) + 0.5) / scale - 0.5 for points in (outline, hull))

    def marker(kind: str, direction: str, score: float, centre: Array) -> list[MarkerInImage]:
        column, row = ((centre + 0.5) * scale - 0.5 + (left, top)).tolist()
        return [MarkerInImage(column, row, size, direction, kind, score)]

    figures = [(outline, bright)] * (solidity < _ARROW_SOLIDITY[1])
    if (corners := _quadrilateral(hull)) is not None:
        if not bright and (tag := read_tag(near, corners)):
            return marker("apriltag", *tag, corners.mean(axis=0))
        if solidity < _ARROW_SOLIDITY[1]:
            figures += [(notch, not bright) for notch in _notches(outline, hull, near.shape)]
    for figure, light in figures:
        if arrow := _arrow(near if light else -near, colour, figure, scale, settings, edges):
            return marker("arrow", arrow.direction, arrow.correlation, arrow.centre)
    return []


def _arrow(
    grey: Array, colour: Array, figure: Array, scale: float, settings: MarkerSettings, edges: int
) -> Arrow | None:
    """The arrow on a square that a figure is, if it is one. The pictures have been reduced by `scale`."""
    contrast, ground = _print_contrast(colour, figure)
    if contrast < _LEAST_CONTRAST:
        return None
    size, (x, y) = float(np.ptp(figure, axis=0).max()), figure.mean(axis=0)
    soft = cv2.GaussianBlur(grey, (0, 0), max(_ARROW_BLUR * size - 0.6 / scale, 0.1))
    to_middle = np.array([[1, 0, -x], [0, 1, -y], [0, 0, 1]])
    for keystone in _KEYSTONES:
        warp = np.linalg.inv(to_middle) @ [[1, 0, 0], [0, 1, 0], [0, keystone / size, 1]] @ to_middle
        level = functools.partial(cv2.warpPerspective, M=warp, dsize=grey.shape[::-1], borderMode=cv2.BORDER_REPLICATE)
        arrow = read_arrow(level(soft), cv2.perspectiveTransform(figure[None].astype(float), warp)[0])
        if not arrow or arrow.correlation < _PROMISING:
            return None
        likely = arrow.correlation >= settings.least_correlation
        if likely and sum(_square_edges(level(colour), arrow, contrast, ground)) >= edges:
            return arrow
    return None


def _quadrilateral(hull: Array) -> Array | None:
    """The corners (4, 2) of a convex outline, clockwise in the picture; None if it has not four."""
    points = hull @ (1, 1j)
    first, third = points[list(np.unravel_index(np.abs(points[:, None] - points).argmax(), (len(points),) * 2))]
    aside = ((points - first) / (third - first)).imag
    corners = np.array([first, points[aside.argmin()], third, points[aside.argmax()]])
    area = abs(third - first) ** 2 * np.ptp(aside) / 2
    whole = cv2.contourArea(hull.astype(np.float32))
    if area < _LEAST_QUAD_FILL * whole or not aside.min() < 0 < aside.max():
        return None
    # Blur has cut the corners off.
    corners = corners.mean() + (corners - corners.mean()) * math.sqrt(whole / area)
    return np.column_stack([corners.real, corners.imag])


def _notches(outline: Array, hull: Array, shape: tuple[int, ...]) -> list[Array]:
    """The largest bite out of a square: an arrow whose shaft runs into a floor or a border of its own shade."""
    bites = cv2.erode(_filled(hull, shape), _SQUARE) & ~_filled(outline, shape)
    outlines = cv2.findContours(bites, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    return [
        bite[:, 0] for bite in sorted(outlines, key=cv2.contourArea)[-1:] if cv2.contourArea(bite) > 4 * _LEAST_HEIGHT
    ]


def _filled(outline: Array, shape: tuple[int, ...]) -> Array:
    return cv2.fillPoly(np.zeros(shape, np.uint8), [np.rint(outline).astype(np.int32)], (255,))


def _print_contrast(colour: Array, outline: Array) -> tuple[float, Array]:
    """The levels between a blob and the ground in its concavities, and that ground's colour (3,).

    The levels are 0 if either is mottled or coloured, as no print is.
    """
    blob = _filled(outline, colour.shape[:2])
    around = cv2.dilate(_filled(cv2.convexHull(outline.astype(np.float32))[:, 0], blob.shape), _SQUARE)
    masks = cv2.erode(blob, _SQUARE), cv2.subtract(around, cv2.dilate(blob, _SQUARE))
    if min(map(cv2.countNonZero, masks)) < 4:
        return 0.0, np.zeros(3)
    means, deviations = np.array([cv2.meanStdDev(colour, mask=mask) for mask in masks])[..., 0].swapaxes(0, 1)
    contrast = float(np.ptp(means.mean(axis=1)))
    neutral = (np.ptp(means, axis=1) < _MOST_TINT * means.max(axis=1) + _EDGE_CONTRAST).all()
    return contrast if neutral and deviations.mean() < _MOST_MOTTLE * contrast else 0.0, means[1]


def _square_edges(colour: Array, arrow: Arrow, contrast: float, ground: Array) -> Iterator[bool]:
    """Whether its ground ends in a straight edge to the left, the right and beyond. Tape may join the near one."""
    for axis, sign in ((0, 1), (0, -1), (1, -1)):
        reach = sign * _EDGE_REACH * max(1, arrow.aspect ** (2 * axis - 1) * _SQUARENESS)
        points = np.stack(np.meshgrid(reach, np.linspace(-1, 1, 12))[:: 1 - 2 * axis], axis=-1)
        rays = _colours_at(colour, arrow, points.reshape(-1, 2)).reshape(*points.shape[:2], 3)
        changes = rays[:, 4:] - rays[:, :-4]
        usual = np.median(changes, axis=0)
        sizes = np.linalg.norm(usual, axis=1)
        together = ((changes * usual).sum(axis=2) > sizes**2 / 2).mean(axis=0) >= _STRAIGHT_SHARE
        # Glare fades, whereas a square keeps its shade up to its edge, and the floor beyond it keeps another.
        profile = np.median(rays, axis=0)
        level = np.linalg.norm(profile - np.roll(profile, 2, axis=0), axis=1)[:-4] < _MOST_SLOPE * sizes
        bare = np.abs(profile[:-4] - ground).max(axis=1) < _MOST_MOTTLE * contrast * (1 + level)
        beyond = np.linalg.norm(profile[4:] - ground, axis=1)
        yield bool((together & bare & (np.minimum(sizes, beyond) > max(_EDGE_CONTRAST, _EDGE_SHARE * contrast))).any())


def _colours_at(colour: Array, arrow: Arrow, points: Array) -> Array:
    xs, ys = (points @ arrow.axes.T + arrow.centre).astype(np.float32).T
    return cv2.remap(colour, xs[None], ys[None], cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)[0]
