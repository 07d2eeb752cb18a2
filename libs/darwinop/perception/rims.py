"""Fits a ball's rim to sub-pixel edges found along rays, for many circles at once."""

from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.circles import circumcentre

RAYS = 40
_STEPS = np.linspace(-1, 1, 17, dtype=np.float32)
_SILHOUETTE = np.linspace(0.5, 1.6, 17, dtype=np.float32)  # radii
_ANGLES = np.arange(RAYS) * 2 * np.pi / RAYS
_COS, _SIN = np.cos(_ANGLES).astype(np.float32), np.sin(_ANGLES).astype(np.float32)
# To first order, the distance from a point near an ellipse's centre to its rim is a sum of these.
HARMONICS = np.stack([np.ones(RAYS), _COS, _SIN, np.cos(2 * _ANGLES), np.sin(2 * _ANGLES)], axis=1)
_TRIPLES = np.array([(start + gap * np.arange(3)) % RAYS for gap in (4, 8, 13) for start in range(0, RAYS, 2)])
_SHARP = 1.9  # pixels in which the similarity falls at an edge in focus
_MOST_OVAL = 0.22  # a wide lens or motion stretches a ball, by up to (1 + this) / (1 - this)
# An edge lies on the rim within a share of the radius, plus an allowance in pixels that grows with the blur.
_TOLERANCE_SHARE, _TOLERANCE_PER_BLUR, _BLUR_OFFSET = 0.035, 0.12, 0.1
_MIN_ALLOWANCE, _MAX_ALLOWANCE_SHARE = 0.18, 0.06
_WIDENINGS = (4, 2, 1.5, 1)  # of that tolerance, in the rounds of the ellipse's fit
_MIN_OVAL_RAYS, _MIN_OVAL_GAIN = 0.65 * RAYS, 4  # an ellipse must explain so many rays, and so many more than a circle
_MAX_SHIFT = 0.7  # of a fitted circle's centre from the proposed one, radii
_VOTE_RANGE = 1.5  # an edge votes for a circle within so many tolerances

# Finding the edge on a ray.
_GREY_WEIGHT = 0.4  # of a change in brightness, beside one in colour
_MAX_RISE, _RISE_SLACK = 1.3, 5  # the similarity may rise across an edge by this factor plus so many levels
_EDGE_FOOT, _EDGE_SHOULDER = 0.4, 0.6  # shares of the peak: where the edge ends, and what its centroid is taken above
_MIN_STRENGTH = 0.06  # of an edge, as a share of the circle's typical one

# Trusting a silhouette.
_MAX_STRAY, _STRAY_SPAN = 0.095, 0.05  # its deviation from an ellipse scores 0 at the first and 1 so much below, radii
_BLUR_BAND = 0.3  # the blur is the width over which the similarity is within this of its half-way value


class Rims(NamedTuple):
    """A row for each circle."""

    circles: Array  # x, y, radius
    visible: Array  # for each ray, whether the rim is in the picture
    on_rim: Array  # for each ray, whether an edge lies on the rim
    bulges: Array  # for each ray, whether the edge lies well outside the rim
    ovality: Array  # how far the rim is from a circle, as a share of its radius
    straightness: Array  # 0 if the edges on the rim bend with it, 1 if they are straight


def sample_rays(picture: Array, circles: Array, distances: Array) -> tuple[Array, Array]:
    """Values (circle, ray, step, channel) at `distances` (circle, step) from the centres, and which are in view."""
    xs = circles[:, 0, None, None] + _COS[:, None] * distances[:, None, :]
    ys = circles[:, 1, None, None] + _SIN[:, None] * distances[:, None, :]
    maps = (values.reshape(-1, values.shape[-1]).astype(np.float32) for values in (xs, ys))
    values = cv2.remap(picture, next(maps), next(maps), cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    in_view = (xs >= 0) & (ys >= 0) & (xs <= picture.shape[1] - 1) & (ys <= picture.shape[0] - 1)
    return values.reshape(*xs.shape, -1).astype(np.float32), in_view


def fit_rims(picture: Array, circles: Array, reach: float) -> Rims:
    """Moves each circle to the edges near it.

    Args:
        picture: (height, width, 4) bytes: blue, green, red and the similarity to the ball's colour.
        circles: x, y and radius, (n, 3), pixels.
        reach: How far from a circle its edges are sought, radii.
    """
    distances, usable, visible, blur = _edges(picture, circles, reach)
    radii = circles[:, 2:]
    largest = _MAX_ALLOWANCE_SHARE * radii + _MIN_ALLOWANCE
    tolerance = _TOLERANCE_SHARE * radii + np.clip(_TOLERANCE_PER_BLUR * blur - _BLUR_OFFSET, _MIN_ALLOWANCE, largest)
    round_fit, round_inliers = _best_circle(distances, usable, tolerance, radii)
    oval, weights = round_fit, usable.astype(float)
    for widening in _WIDENINGS:
        oval = _least_squares(distances, weights)
        weights = usable * (np.abs(distances - oval @ HARMONICS.T) < widening * tolerance)
    ovality = np.hypot(oval[:, 3], oval[:, 4]) / np.maximum(oval[:, 0], 1e-3)
    # An ellipse has freedom enough to fit any short arc, so it must explain most of the round, and clearly more.
    is_oval = (weights.sum(axis=1) > np.maximum(_MIN_OVAL_RAYS, round_inliers.sum(axis=1) + _MIN_OVAL_GAIN)) & (
        ovality < _MOST_OVAL
    )
    fitted = np.where(is_oval[:, None], oval[:, [1, 2, 0]], round_fit)
    fitted[:, :2] += circles[:, :2]
    on_rim = np.where(is_oval[:, None], weights > 0, round_inliers)
    errors = np.abs(distances * (_COS + 1j * _SIN) - (round_fit[:, :1] + 1j * round_fit[:, 1:2])) / round_fit[:, 2:] - 1
    errors = np.where(is_oval[:, None], (distances - oval @ HARMONICS.T) / radii, errors)
    bulges = usable & (errors * radii > tolerance)
    return Rims(
        fitted.astype(np.float32), visible, on_rim, bulges, ovality * is_oval, _straightness(errors, on_rim, usable)
    )


def fit_silhouettes(picture: Array, circles: Array) -> tuple[Rims, Array]:
    """Move each circle to where the similarity has fallen by half, which blur disturbs less than it does edges.

    Also, from 0 to 1, how surely that outline is a blurred ellipse with nothing of its colour beyond it. A sharp
    outline scores 0: only its edges can tell a ball from a cube seen across a corner.
    """
    radii = circles[:, 2:]
    values, in_view = sample_rays(picture, circles, radii * _SILHOUETTE)
    similarity, spacing = values[..., 3], radii * (_SILHOUETTE[1] - _SILHOUETTE[0])
    inside, outside = (np.sort(similarity[..., step], axis=1)[:, RAYS // 2, None, None] for step in (0, -1))
    shares = (similarity - outside) / np.maximum(inside - outside, 1)
    distances = radii * _SILHOUETTE[0] + spacing * (np.clip(3 * shares - 1, 0, 1).sum(axis=-1) - 0.5)
    oval = _least_squares(distances, np.ones(distances.shape))
    # A square's outline strays by a tenth of its size from the nearest ellipse.
    stray = np.std(distances - oval @ HARMONICS.T, axis=1) / oval[:, 0]
    blur = (np.abs(shares - 0.5) < _BLUR_BAND).sum(axis=-1).mean(axis=1) * spacing[:, 0]
    closed = (shares[..., -1] < 0.5).mean(axis=1) * in_view[..., len(_SILHOUETTE) // 2].all(axis=1)
    fitted = np.column_stack([circles[:, :2] + oval[:, 1:3], oval[:, 0]]).astype(np.float32)
    whole, ovality = np.ones(distances.shape, bool), np.hypot(oval[:, 3], oval[:, 4]) / oval[:, 0]
    sure = np.clip([(_MAX_STRAY - stray) / _STRAY_SPAN, blur - _SHARP, 10 * closed - 9], 0, 1).prod(axis=0)
    return Rims(fitted, whole, whole, ~whole, ovality, np.zeros(len(circles))), sure


def _straightness(errors: Array, on_rim: Array, usable: Array) -> Array:
    """A tangent leaves its circle by 1 / cos(angle) - 1 radii on both sides of where it touches."""
    tangent = 1 / np.cos(_ANGLES[2]) - 1
    bends = (np.roll(errors, 2, axis=1) + np.roll(errors, -2, axis=1)) / 2 - errors
    counted = on_rim & np.roll(usable, 2, axis=1) & np.roll(usable, -2, axis=1) & (np.abs(bends) < 2 * tangent)
    return (bends * counted).sum(axis=1) / np.maximum(counted.sum(axis=1), 1) / tangent


def _edges(picture: Array, circles: Array, reach: float) -> tuple[Array, Array, Array, Array]:
    """For each ray the distance of its strongest edge out of the ball's colour, whether it has one, and whether it is
    in view; and for each circle the typical width of its edges."""
    span = np.minimum(reach * circles[:, 2:] + 2, 0.95 * circles[:, 2:])
    values, in_view = sample_rays(picture, circles, circles[:, 2:] + span * _STEPS)
    blue, green, red, similarity = np.moveaxis(values, -1, 0)
    grey = (blue + green + red) / 3
    inner, outer = (..., slice(None, -2)), (..., slice(2, None))
    change = [plane[outer] - plane[inner] for plane in (blue - grey, green - grey, red - grey, _GREY_WEIGHT * grey)]
    size = np.sqrt(sum(part * part for part in change))
    # The size of the change places the edge without bias; similarity, which is not linear in a blend, only selects it.
    strength = size * (similarity[inner] + 2 * np.maximum(similarity[inner] - similarity[outer], 0)) * in_view[outer]
    strength *= (similarity[outer] < _MAX_RISE * similarity[inner] + _RISE_SLACK) * (1 - 0.5 * _STEPS[1:-1] ** 2)
    peak = strength.argmax(axis=-1)[..., None]
    last = size.shape[-1] - 1
    height = np.take_along_axis(size, peak, axis=-1)
    # The edge is the run of steps round the peak over which the change stays large.
    hills = np.cumsum(size < _EDGE_FOOT * height, axis=-1)
    hill = (hills == np.take_along_axis(hills, peak, axis=-1)) & (size > _EDGE_FOOT * height)
    weights = np.maximum(size - _EDGE_SHOULDER * height, 0) * hill
    step = (weights @ np.arange(last + 1)) / (weights.sum(axis=-1) + 1e-6) + 1
    blur = np.sort(hill.sum(axis=-1), axis=1)[:, RAYS // 3, None] * span / (len(_STEPS) // 2)
    distances = circles[:, 2:] + span * (step / (len(_STEPS) // 2) - 1)
    best = strength.max(axis=-1)
    typical = np.sort(best, axis=1)[:, -RAYS // 5, None]
    visible = in_view[..., len(_STEPS) // 2 + 2]
    return (
        distances,
        visible & (best > _MIN_STRENGTH * typical) & (peak[..., 0] > 0) & (peak[..., 0] < last),
        visible,
        blur,
    )


def _best_circle(distances: Array, usable: Array, tolerance: Array, radii: Array) -> tuple[Array, Array]:
    """The circle through three edges that most others agree with, refitted to those: offset x, y, radius; inliers."""
    points = distances * (_COS + 1j * _SIN)
    first = points[:, _TRIPLES[:, 0]]
    a, b = points[:, _TRIPLES[:, 1]] - first, points[:, _TRIPLES[:, 2]] - first
    offsets = circumcentre(a, b)
    centres, sizes = first + offsets, np.abs(offsets)
    errors = np.abs(np.abs(points[:, None] - centres[..., None]) - sizes[..., None]) / tolerance[..., None]
    votes = (np.maximum(1 - (errors / _VOTE_RANGE) ** 2, 0) * usable[:, None]).sum(axis=-1)
    best = (votes * (np.abs(centres) < _MAX_SHIFT * radii)).argmax(axis=1)
    inliers = usable & (errors[np.arange(len(best)), best] < 1)
    # Kasa's fit: x^2 + y^2 = 2 x cx + 2 y cy + (r^2 - cx^2 - cy^2).
    design = np.stack([2 * points.real, 2 * points.imag, np.ones(points.shape)], axis=-1)
    fit = _solve(design, distances**2, inliers)
    fit[:, 2] = np.sqrt(np.maximum(fit[:, 2] + fit[:, 0] ** 2 + fit[:, 1] ** 2, 1))
    errors = np.abs(np.abs(points - (fit[:, :1] + 1j * fit[:, 1:2])) - fit[:, 2:])
    return fit, usable & (errors < tolerance)


def _least_squares(distances: Array, weights: Array) -> Array:
    return _solve(np.broadcast_to(HARMONICS, (len(distances), *HARMONICS.shape)), distances, weights)


def _solve(design: Array, targets: Array, weights: Array) -> Array:
    weighted = (design * weights[..., None]).transpose(0, 2, 1)
    return np.linalg.solve(weighted @ design + 1e-6 * np.eye(design.shape[-1]), weighted @ targets[..., None])[..., 0]
