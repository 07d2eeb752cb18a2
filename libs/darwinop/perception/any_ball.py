"""Balls of any colour and pattern: round things that differ from the floor, and have floor below and beside them."""

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.circles import propose_circles
from darwinop.perception.floor_contrast import whiteness
from darwinop.perception.rims import HARMONICS, RAYS, sample_rays
from darwinop.perception.similarity import FULL

_LEAST_RADIUS = 4.5  # pixels; anything smaller looks round
_MOST_DISCS, _MOST_ARCS = 16, 10
_STEPS = np.linspace(0.65, 1.65, 21, dtype=np.float32)  # radii at which the outline is sought
_FLOOR_STEPS = 5
_BODY = np.linspace(0.1, 0.85, 6, dtype=np.float32)  # radii
_LEAST_WHITE = 0.55  # share of a white ball that is white
_SPOT = 0.75  # of the brightness round it
_PATTERN_EXPONENTS = (0.0, 0.15), (1.15, 0.6)  # on the roundness, by the share of spotted rays: lines have no spots
_SINES = np.sin(np.arange(RAYS) * 2 * np.pi / RAYS)  # positive downwards
_RAY_WEIGHTS = 1 + 0.5 * _SINES  # what stands behind a ball meets its top
_STIFFNESS = np.diag([0.1, 0.3, 0.3, 2, 2])  # against changing the radius, the centre and the ovality, in rays
_MOST_OVAL, _OVAL_SPAN = 0.2, 0.1  # a wide lens or motion stretches a ball; as shares of its radius
_MERGED = 0.42  # radii; an outline further out than a square's corner belongs to something that touches the ball
_BITTEN = 0.15  # radii; one this far in is that of a dark patch
_RIM_TOLERANCE, _RIM_PIXELS = (
    0.055,
    0.25,
)  # an edge lies on the rim within this share of the radius, plus so many pixels
_UNSEEN_WEIGHT, _LEAK_WEIGHT = 0.35, 0.5  # of a ray that leaves the picture, or runs into a line or a foot
_LEAST_RIM, _RIM_SPAN = 0.45, 0.5  # the share of the rays that meet the rim scores 0 at the first, 1 so much above
_LEAST_FILL, _FILL_SPAN = 0.55, 0.25  # likewise, the disc's mean contrast to the floor
_STRAY_PENALTY = 1.2  # for each share of the rays whose edge lies off the rim, as a box's corners do
_SIZE_SCALE, _USUAL_HEIGHT = 3.5, 360  # pixels; in a higher picture a ball must be larger in proportion
_TAIL_REACH, _TAIL_RAYS = 1.6, 6  # radii out; rays side by side, which span three quarters of the width there
_TAIL_LIKENESS, _TAIL_FACTOR = 0.35, 0.55  # as a share of the floor's difference in colour; on the score
_SHADOW = 32  # levels
_MOST_MERGED, _MERGED_SPAN = 0.68, 0.25  # the share of the rim that may touch other things; a line touches more
_AROUND = np.array([1.4, 1.9, 2.5], np.float32)  # radii
_LEAST_FLOOR, _FLOOR_SPAN = 0.3, 0.33  # the share of floor below and beside it


def round_things(image: Array, contrast: Array) -> Array:
    """Rows (n, 4) of score, x, y and radius in pixels. Several may be of one thing.

    Args:
        image: 8-bit BGR, smoothed, (height, width, 3).
        contrast: Its `floor_contrast`.
    """
    white, ground = whiteness(image, contrast), without_shadows(image, contrast)
    circles = np.vstack(
        [_inscribed_discs(contrast), _inscribed_discs(white), propose_circles(contrast, _LEAST_RADIUS, _MOST_ARCS)]
    )
    circles = circles[resting(ground, circles) > 0]
    found, planes = [np.empty((0, 4))], cv2.merge([contrast, white, cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)])
    for plane in (contrast, white) if len(circles) else ():
        fitted, roundness = _fit(plane, np.maximum(_fit(plane, circles)[0], (-np.inf, -np.inf, 1)))
        inside = sample_rays(planes, fitted, fitted[:, 2:] * _BODY)[0]
        fills = inside[..., :2].mean(axis=(1, 2)) / FULL
        filled = np.clip((fills[:, 0] - _LEAST_FILL) / _FILL_SPAN, 0, 1) * (
            fills[:, int(plane is white)] > _LEAST_WHITE
        )
        spotted = _spotted(inside[..., 2])
        roundness **= np.interp(spotted, *_PATTERN_EXPONENTS)
        roundness *= np.where(_has_tail(image, fitted) & (spotted < _PATTERN_EXPONENTS[0][1] / 2), _TAIL_FACTOR, 1)
        size = 1 - np.exp(-fitted[:, 2].clip(0) / (_SIZE_SCALE * max(len(image) / _USUAL_HEIGHT, 1)))
        scores = roundness * filled * resting(ground, fitted) * size
        found.append(np.column_stack([scores, fitted])[fitted[:, 2] >= _LEAST_RADIUS])
    return np.vstack(found)


def without_shadows(image: Array, contrast: Array) -> Array:
    """The contrast to the floor, with 0 where it is too dark to tell, as it is under a ball."""
    return contrast * (cv2.cvtColor(image, cv2.COLOR_BGR2GRAY) > _SHADOW).view(np.uint8)


def _spotted(grey: Array) -> Array:
    """From levels (circle, ray, step), the share of each circle's rays that cross a dark spot inside its rim."""
    beyond = np.maximum.accumulate(grey[..., ::-1], axis=-1)[..., ::-1]
    usual = np.median(grey, axis=(1, 2), keepdims=True)
    return (grey < _SPOT * np.minimum(beyond, usual)).any(axis=-1).mean(axis=1)


def _has_tail(image: Array, circles: Array) -> Array:
    """Whether each circle's colour runs on out of it nearly as wide as it is, as at the end of a tape or a post."""
    colours, in_view = sample_rays(image, circles, circles[:, 2:] * np.array([0.5, _TAIL_REACH], np.float32))
    own = np.median(colours[:, :, 0], axis=1, keepdims=True)
    away = np.linalg.norm(colours[:, :, 1] - own, axis=2)
    same = (away < _TAIL_LIKENESS * np.median(away, axis=1, keepdims=True)) & in_view[..., 1]
    return np.logical_and.reduce([np.roll(same, shift, axis=1) for shift in range(_TAIL_RAYS)]).any(axis=1)


def resting(contrast: Array, circles: Array) -> Array:
    """For circles (n, 3), from 0 to 1, how surely floor lies below and beside each, as far as the picture shows."""
    if not len(circles):
        return np.empty(0)
    values, in_view = sample_rays(contrast, circles, circles[:, 2:] * _AROUND + 2)
    weights = in_view * (_SINES > -0.3)[:, None]
    share = ((values[..., 0] < FULL / 2) * weights).sum(axis=(1, 2)) / np.maximum(weights.sum(axis=(1, 2)), 1)
    return np.clip((share - _LEAST_FLOOR) / _FLOOR_SPAN, 0, 1)


def _inscribed_discs(contrast: Array) -> Array:
    """The largest discs that fit in what is no floor. A line or a foot that touches a ball is thinner than it is."""
    mask = cv2.morphologyEx((contrast > FULL / 2).view(np.uint8), cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    # A dark patch of a ball may look like the floor in shadow.
    outlines = cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
    holes = [line for line in outlines if 0 < cv2.contourArea(line, True) < (len(mask) / 24) ** 2]
    depth = cv2.distanceTransform(cv2.drawContours(mask, holes, -1, (1,), cv2.FILLED), cv2.DIST_L2, cv2.DIST_MASK_5)
    rows, columns = np.nonzero(
        (depth >= _LEAST_RADIUS - 1) & (depth < len(mask)) & (depth == cv2.dilate(depth, np.ones((5, 5), np.uint8)))
    )
    discs = np.column_stack([columns, rows, depth[rows, columns]]).astype(np.float32)
    ring = (columns + 1j * rows)[:, None] + (1.35 * discs[:, 2:] + 1.5) * np.exp(1j * np.arange(16) * np.pi / 8)
    free = 1 - mask[
        ring.imag.clip(0, len(mask) - 1).astype(int), ring.real.clip(0, mask.shape[1] - 1).astype(int)
    ].mean(axis=1)
    kept: list[Array] = []
    for disc in discs[np.argsort(-free * discs[:, 2] ** 0.3)[: 5 * _MOST_DISCS]]:
        if len(kept) < _MOST_DISCS and all(np.hypot(*(disc - other)[:2]) > other[2] / 2 for other in kept):
            kept.append(disc)
    return np.reshape(kept, (-1, 3))


def _outlines(contrast: Array, circles: Array) -> tuple[Array, Array, Array]:
    """For each ray: where it leaves the thing, in radii; whether that is in view; whether it never does."""
    values, in_view = sample_rays(contrast, circles, circles[:, 2:] * _STEPS)
    things = np.clip(3 * values[..., 0] / FULL - 1, 0, 1)
    # A dark patch just inside the rim may look like floor, so the floor must go on for a while.
    free = np.lib.stride_tricks.sliding_window_view(things, _FLOOR_STEPS, axis=-1).mean(axis=-1) < 0.3
    first = free.argmax(axis=-1)[..., None]
    near = np.abs(np.arange(len(_STEPS)) - first) <= 2
    steps = np.maximum(first[..., 0] - 2, 0) + (things * near).sum(axis=-1) - 0.5
    seen = np.take_along_axis(in_view, first + 2, axis=-1)[..., 0] & (
        free.any(axis=-1) | in_view[..., len(_STEPS) // 2]
    )
    return _STEPS[0] + steps * (_STEPS[1] - _STEPS[0]), seen, seen & ~free.any(axis=-1)


def _fit(contrast: Array, circles: Array) -> tuple[Array, Array]:
    """The circles moved onto the outlines about them, and from 0 to 1 how round those are."""
    ends, seen, leaks = _outlines(contrast, circles)
    usable, tolerance = seen & ~leaks, _RIM_TOLERANCE + _RIM_PIXELS / circles[:, 2:]
    errors = ends - 1
    for widening in (5, 3, 2, 1.3):
        weighted = (usable / (1 + (errors / widening / tolerance) ** 2) ** 2)[..., None] * HARMONICS
        shape = np.linalg.solve(
            weighted.swapaxes(1, 2) @ HARMONICS + _STIFFNESS, (weighted * (ends - 1)[..., None]).sum(axis=1)[..., None]
        )[..., 0]
        errors = ends - 1 - shape @ HARMONICS.T
    on_rim = usable & (np.abs(errors) < tolerance)
    merged = leaks | usable & (errors > _MERGED)
    merged = np.logical_or.reduce([np.roll(merged, shift, axis=1) for shift in (-1, 0, 1)])
    bitten = usable & (errors < -_BITTEN)
    stray = (usable & ~on_rim & ~merged & ~bitten).mean(axis=1)
    expected = np.where(seen, np.where((merged | bitten) & ~on_rim, _LEAK_WEIGHT, 1), _UNSEEN_WEIGHT) @ _RAY_WEIGHTS
    rim = np.clip((on_rim @ _RAY_WEIGHTS / expected - _LEAST_RIM) / _RIM_SPAN, 0, 1)
    oval = np.clip((_MOST_OVAL - np.hypot(shape[:, 3], shape[:, 4])) / _OVAL_SPAN, 0, 1)
    apart = np.clip((_MOST_MERGED - (merged & ~on_rim).mean(axis=1)) / _MERGED_SPAN, 0, 1)
    fitted = (circles + circles[:, 2:] * shape[:, [1, 2, 0]]).astype(np.float32)
    return fitted, rim * oval * apart * np.clip(1 - _STRAY_PENALTY * stray, 0, 1)
