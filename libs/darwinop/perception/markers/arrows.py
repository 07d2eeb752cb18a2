"""Reads an arrow of unknown artwork, by comparing it with many arrows, and with shapes that are nearly arrows."""

import functools
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.markers.patches import SIDE, normalised

_MARGIN = 0.03  # of the bounding box, on three sides; the shaft may start at the marker's near edge
_TURNS = np.radians(np.arange(-36, 37, 6))
_SQUASHES, _SHEARS = (1.0, 0.72, 0.5), (-0.3, 0.0, 0.3)  # what perspective does, in and beside the picture's middle
_ASPECT_TOLERANCE = 0.42  # of the logarithm of width over height
_CANVAS, _BLURS = 64, (1.0, 2.6)  # pixels in which a template is drawn; deviations of its blur
_LEAST_LEAD = 0.015  # in correlation, over any other reading


class Arrow(NamedTuple):
    """A reading. `axes` (2, 2) holds its bounding box's half sides as columns, rightwards and towards the viewer."""

    direction: str
    correlation: float
    centre: Array
    axes: Array
    aspect: float  # of that box on the floor, width over height


class _Templates(NamedTuple):
    patches: Array
    names: Array
    aspects: Array


def read_arrow(grey: Array, outline: Array) -> Arrow | None:
    """The best reading of a blob, or None if something else fits it about as well.

    Args:
        grey: The picture, (height, width) float32, in which the blob is brighter than its ground.
        outline: The blob's edge, (n, 2), pixels.
    """
    templates = _templates()
    centres, axes, aspects = _boxes(outline, _views())
    scores = normalised(_sample(grey, centres, axes)) @ templates.patches.T
    scores[np.abs(aspects[:, None] - templates.aspects) > _ASPECT_TOLERANCE] = -1
    view, best = np.unravel_index(scores.argmax(), scores.shape)
    name, score = str(templates.names[best]), float(scores[view, best])
    if not name or score - scores[:, templates.names != name].max() < _LEAST_LEAD:
        return None
    return Arrow(name, score, centres[view], axes[view], math.exp(templates.aspects[best]))


@functools.cache
def _views() -> Array:
    """Linear maps (n, 2, 2) from the marker's plane to the picture."""
    return np.array(
        [
            np.array([[1, shear], [0, squash]]) @ [[math.cos(turn), -math.sin(turn)], [math.sin(turn), math.cos(turn)]]
            for turn, squash, shear in itertools.product(_TURNS, _SQUASHES, _SHEARS)
        ]
    )


def _boxes(outline: Array, views: Array) -> tuple[Array, Array, Array]:
    """The outline's bounding box in each view: centres (n, 2), axes (n, 2, 2), and the logarithms of the aspects."""
    inverses = np.linalg.inv(views)
    local = inverses @ cv2.convexHull(outline.astype(np.float32))[:, 0].T
    low, high = local.min(axis=2), local.max(axis=2)
    # An outline runs through the centres of the outermost pixels.
    halves = (high - low + np.linalg.norm(inverses, axis=2)) / 2
    return (views @ (low + high)[..., None])[..., 0] / 2, views * halves[:, None], np.log(halves[:, 0] / halves[:, 1])


def _sample(grey: Array, centres: Array, axes: Array) -> Array:
    reach = 1 + 2 * _MARGIN
    grid = np.reshape(np.meshgrid(np.linspace(-reach, reach, SIDE), np.linspace(-reach, 0.96, SIDE)), (2, -1))
    xs, ys = (axes @ grid + centres[..., None]).astype(np.float32).swapaxes(0, 1)
    return cv2.remap(grey, xs, ys, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE).reshape(-1, SIDE, SIDE)


@functools.cache
def _templates() -> _Templates:
    patches, names, aspects = [], [], []
    for name, polygons in _shapes():
        drawn = np.zeros((_CANVAS, _CANVAS), np.uint8)
        for polygon in polygons:
            points = np.rint(16 * _CANVAS * (0.15 + 0.7 * np.array(polygon))).astype(np.int32)
            cv2.fillPoly(drawn, [points], (255,), shift=4)
        for blur in _BLURS:
            grey = cv2.GaussianBlur(drawn.astype(np.float32), (0, 0), blur)
            centre, axes, aspect = _boxes(np.argwhere(grey.max() / 2 < grey.T), np.eye(2)[None])
            patch = _sample(grey, centre, axes)[0]
            patches += [patch, patch[:, ::-1]]
            names += [name, {"right": "left"}.get(name, name)]
            aspects += [aspect[0]] * 2
    return _Templates(normalised(np.array(patches)), np.array(names), np.array(aspects))


def _shapes() -> Iterator[tuple[str, list[Array]]]:
    """Polygons in the unit square, y towards the viewer, each with its reading. Their mirror images are added later."""

    def bar(left: float, top: float, right: float, bottom: float) -> Array:
        return np.array([(left, top), (right, top), (right, bottom), (left, bottom)])

    def head(middle: float, width: float, length: float) -> Array:
        return np.array([(1 - length, middle - width / 2), (1, middle), (1 - length, middle + width / 2)])

    for width, share, length in itertools.product((0.5, 0.72, 1.0), (0.22, 0.34, 0.46), (0.3, 0.42, 0.55)):
        straight = [bar(0, 0.5 - width * share / 2, 1 - length, 0.5 + width * share / 2), head(0.5, width, length)]
        # A slim one would fit any spot on the floor, which perspective flattens.
        yield "right" if width > 0.5 else "", straight
        yield "forward", [polygon[:, ::-1] * (1, -1) + (0, 1) for polygon in straight]
        yield "", [polygon[:, ::-1] for polygon in straight]
    for shaft, flare, length, height in itertools.product(
        (0.14, 0.22, 0.31), (1.7, 2.1, 2.7), (0.28, 0.42), (0.7, 0.85, 1)
    ):
        top = shaft * (flare - 1) / 2
        for rounding in (0, 1.2 * shaft):
            outer = [(0, height), (0, top + rounding), (0.3 * rounding, top + 0.3 * rounding), (rounding, top)]
            inner = [(1 - length, top + shaft), (shaft + rounding / 3, top + shaft)]
            inner += [(shaft, top + shaft + rounding / 3), (shaft, height)]
            bent = np.array([*outer, (1 - length, top), *inner])
            yield "right", [bent, head(top + shaft / 2, shaft * flare, length)]
    for thick in (0.13, 0.21, 0.32, 0.45):
        stem, arm = bar(0.5 - thick / 2, 0, 0.5 + thick / 2, 1), bar(0, 0.5 - thick / 2, 1, 0.5 + thick / 2)
        edge, lintel = bar(0, 0, thick, 1), bar(0, 0, 1, thick)
        for polygons in ([edge, lintel], [stem, lintel], [stem, arm], [edge, arm], [edge, bar(0, 1 - thick, 1, 1)]):
            for scale in ((1, 1), (0.6, 1), (1, 0.6)):
                yield "", [polygon * scale for polygon in polygons]
        yield "", [np.array([(0.6, 0), (0.6, thick), (0.6 * thick * 2, 0.5), (0.6, 1 - thick), (0.6, 1), (0, 0.5)])]
        yield "", [stem]
        yield "", [arm]
    turns = np.linspace(0, math.tau, 24)
    for scale in ((1, 0.35), (1, 0.6), (1, 1), (0.6, 1), (0.35, 1)):
        yield "", [0.5 + np.column_stack([np.cos(turns), np.sin(turns)]) * scale / 2]
    for corners in ([(0, 1), (0.5, 0), (1, 1)], [(0, 0), (1, 0.5), (0, 1)], [(0, 0), (1, 0), (0, 1)]):
        yield "", [np.array(corners)]
