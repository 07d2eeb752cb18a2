"""Polylines and polygons on the floor, as arrays of shape (n, 2)."""

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array


def cross(a: Array, b: Array) -> Array:
    """The z components (...,) of the cross products of vectors (..., 2)."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def rectangle(length: float, width: float) -> Array:
    """Anticlockwise corners about the origin, `length` along x."""
    return np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (length / 2, width / 2)


def stations(line: Array) -> Array:
    """How far along the line each of its points lies."""
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])


def points_at(line: Array, distances: ArrayLike) -> Array:
    """The points (..., 2) at distances (...,) along the line."""
    along = stations(line)
    return np.stack([np.interp(np.asarray(distances, float), along, line[:, axis]) for axis in (0, 1)], axis=-1)


def project(points: ArrayLike, line: Array) -> tuple[Array, Array]:
    """For points (..., 2), the distance to each of the line's m pieces and the share along it, both (..., m)."""
    offsets, pieces = np.asarray(points, float)[..., None, :] - line[:-1], np.diff(line, axis=0)
    shares = np.clip((offsets * pieces).sum(-1) / np.maximum((pieces**2).sum(-1), 1e-18), 0, 1)
    return np.linalg.norm(offsets - shares[..., None] * pieces, axis=-1), shares


def inside(points: ArrayLike, polygon: Array) -> Array:
    """Whether each of the points (..., 2) lies in the polygon, by the even-odd rule."""
    start = polygon - np.asarray(points, float)[..., None, :]
    end = np.roll(start, -1, axis=-2)
    straddles = (start[..., 1] > 0) != (end[..., 1] > 0)
    return (straddles & ((cross(start, end) > 0) == (end[..., 1] > 0))).sum(-1) % 2 == 1


def distance_to_polygon(points: ArrayLike, polygon: Array) -> Array:
    """0 inside it."""
    return np.where(inside(points, polygon), 0.0, project(points, np.vstack([polygon, polygon[:1]]))[0].min(-1))


def anticlockwise(polygon: Array) -> Array:
    """The same corners, in anticlockwise order."""
    return polygon if cross(polygon, np.roll(polygon, -1, axis=0)).sum() > 0 else polygon[::-1]


def is_simple(polygon: Array) -> bool:
    """Whether the outline encloses an area and neither crosses nor touches itself."""
    count, edges = len(polygon), np.roll(polygon, -1, axis=0) - polygon
    sides = cross(edges[:, None], polygon[None] - polygon[:, None])
    straddles = sides * np.roll(sides, -1, axis=1) < 0
    touches = project(polygon, np.vstack([polygon, polygon[:1]]))[0] < 1e-4
    return count >= 3 and not (straddles & straddles.T).any() and touches.sum() == 2 * count


def triangles(polygon: Array) -> list[tuple[int, int, int]]:
    """A simple anticlockwise polygon cut into triangles by clipping ears."""
    left, found = list(range(len(polygon))), []
    for _ in range(len(polygon) - 2):
        for index, tip in enumerate(left):
            ear = left[index - 1], tip, left[(index + 1) % len(left)]
            corners, others = polygon[list(ear)], polygon[[other for other in left if other not in ear]]
            edges = np.roll(corners, -1, axis=0) - corners
            covered = (cross(edges, others[:, None] - corners) > -1e-12).all(axis=1)
            if cross(edges[0], edges[1]) > 1e-12 and not covered.any():
                found.append(ear)
                left.remove(tip)
                break
    return found
