"""The centre and radius of an upright cylinder, from points on the side that faces the camera."""

from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.sway.settings import CylinderSettings

_LID = 0.015  # m below the top within which a point may lie on the lid
_STRIPS, _LEAST_IN_STRIP = 20, 5
_NEAREST_SHARE = 0.02  # these stand for the nearest point: the very nearest is just the noisiest


class Cylinder(NamedTuple):
    """An upright cylinder seen from above, m."""

    centre: Array  # x, y
    radius: float


def find_cylinder(points: Array, eye: Array, settings: CylinderSettings) -> Cylinder | None:
    """The cylinder that a segment shows; None if its points are too few, not round, or too much is hidden.

    Args:
        points: (n, 3), with NaN where the depth is missing, m.
        eye: The camera's position (3,) in the same frame, m.
    """
    points = points[np.isfinite(points).all(axis=1)] - eye
    if len(points):
        points = points[points[:, 2] < np.quantile(points[:, 2], 0.99) - _LID]
    if len(points) < _STRIPS * _LEAST_IN_STRIP:
        return None
    outline = _outline(points)
    centre, radius = _fit_circle(outline)
    towards = centre / abs(centre)
    # The outermost strips' middles lie half a strip inside the edges.
    seen = np.ptp((outline / towards).imag) * _STRIPS / (_STRIPS - 1) / (2 * radius)
    convex = abs(centre) > np.abs(outline).mean()
    if not convex or seen < settings.least_seen or np.abs(outline - centre).std() > settings.roundness * radius:
        return None
    if settings.centre == "nearest":
        return Cylinder(eye[:2] + _behind_the_nearest(points, radius, settings), radius)
    return Cylinder(eye[:2] + (centre.real, centre.imag), radius)


def _outline(points: Array) -> Array:
    """The median of each upright strip, as x + iy. Depth noise lies along the rays, so bearings are free of it."""
    flat = points[:, 0] + 1j * points[:, 1]
    ahead = flat.mean() / abs(flat.mean())
    bearings = np.angle(flat / ahead)
    each = len(flat) // _STRIPS
    strips = np.argsort(bearings)[len(flat) % _STRIPS // 2 :][: each * _STRIPS].reshape(_STRIPS, each)
    return ahead * np.median(np.abs(flat)[strips], axis=1) * np.exp(1j * np.median(bearings[strips], axis=1))


def _fit_circle(outline: Array) -> tuple[complex, float]:
    """Least squares on |p|² = 2 p·c + r² - |c|², which is linear in c and the last two terms together."""
    middle = outline.mean()
    local = outline - middle
    terms = np.column_stack([2 * local.real, 2 * local.imag, np.ones(len(local))])
    x, y, rest = np.linalg.lstsq(terms, np.abs(local) ** 2, rcond=None)[0]
    return middle + complex(x, y), float(np.sqrt(rest + x * x + y * y))


def _behind_the_nearest(points: Array, radius: float, settings: CylinderSettings) -> Array:
    """Equation 1: the mean of the points about the nearest one, moved away by the radius."""
    around = _within(points, np.median(points, axis=0), settings.alpha * radius)
    ranges = np.linalg.norm(around, axis=1)
    nearest = around[ranges <= np.quantile(ranges, _NEAREST_SHARE)].mean(axis=0)
    front = _within(around, nearest, settings.near)[:, :2].mean(axis=0)
    return front * (1 + radius / np.linalg.norm(front))


def _within(points: Array, centre: Array, reach: float) -> Array:
    """One at least, should the centre lie in a hole of the depth picture."""
    distances = np.linalg.norm(points - centre, axis=1)
    return points[distances <= max(reach, distances.min())]
