"""Learning a colour from pixels, with no threshold to choose."""

import dataclasses

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.colours import Colour, Rgb
from darwinop.perception.light import estimate_light

Box = tuple[int, int, int, int]

_MOST_PIXELS = 1500
_SHADES = 6
_SAME_SHADE = 5.0  # levels of 255 within which two shades are one
_OWN_SHARE = 2.0  # how many times commoner in the box than around it the object's shades are
_SURROUNDING_SHADES, _MIN_SURROUNDING_SHARE = 3, 0.15
_BOX_CLUSTERS = 12  # shades into which a box and its surroundings are divided
_MIN_OBJECT_SHARE = 0.12  # if less of the box differs from its surroundings, it lies wholly within the object
_MIN_CONTRAST = 0.55  # a shade of the object differs from the background by this share of what its main shade does
_MIN_ALIGNMENT = 0.85  # and in nearly the same direction: the cosine between the two differences
_MIN_SHADE_SHARE = 0.06


def learn_colour(pixels: Array, surroundings: Array | None = None, least_share: float = 0.02) -> Colour:
    """The colour of BGR pixels of shape (..., 3), leaving out shades rarer than `least_share`.

    `surroundings` are pixels of what the object lies on; the line finder measures contrast against them.
    """
    around = (
        ()
        if surroundings is None or not surroundings.size
        else _palette(surroundings, _SURROUNDING_SHADES, _MIN_SURROUNDING_SHARE)
    )
    return Colour(_palette(pixels, _SHADES, least_share), around)


def learn_object(image: Array, box: Box) -> Colour:
    """The colour of the one-coloured object in a box (x, y, width, height) that also holds some background.

    The object is what is common in the box and rare around it, less its blurred rim and its glare.
    """
    x, y, width, height = box
    margin = max(min(width, height), min(image.shape[:2]) // 8)
    ring = np.zeros(image.shape[:2], bool)
    ring[max(y - margin, 0) : y + height + margin, max(x - margin, 0) : x + width + margin] = True
    ring[y : y + height, x : x + width] = False
    inside, outside = _thinned(image[y : y + height, x : x + width]), _thinned(image[ring])
    centres, labels = cluster(np.concatenate([inside, outside]), _BOX_CLUSTERS)
    share_in = np.bincount(labels[: len(inside)], minlength=len(centres)) / len(inside)
    share_out = np.bincount(labels[len(inside) :], minlength=len(centres)) / max(len(outside), 1)
    own = share_in > _OWN_SHARE * share_out
    if share_in[own].sum() < _MIN_OBJECT_SHARE:
        own = share_in > 0
    background = np.median(outside if len(outside) else inside, axis=0)
    away = contrast_vectors(centres - background)
    size = np.linalg.norm(away, axis=1)
    main = int(np.argmax(own * share_in * (size + 1)))
    # The rim is a blend with the background, so it lies less far from it; another object lies in another direction.
    along = away @ away[main]
    own &= (along >= _MIN_CONTRAST * size[main] ** 2) & (along >= _MIN_ALIGNMENT * size * size[main])
    own[main] = True
    colour = learn_colour(inside[own[labels[: len(inside)]]], outside[~own[labels[len(inside) :]]], _MIN_SHADE_SHARE)
    return dataclasses.replace(colour, light=_rgb(estimate_light(image)))


def contrast_vectors(difference: Array, brightness_weight: float = 0.35) -> Array:
    """Colour differences (..., 3) with their grey part scaled down, since shade and glare change mostly that."""
    return difference - (1 - brightness_weight) * difference.mean(axis=-1, keepdims=True)


def cluster(pixels: Array, count: int) -> tuple[Array, Array]:
    """k-means centres (k, 3) and labels (n,) of pixels (n, 3), with k at most `count`.

    It starts by splitting the widest group again and again, so the result does not depend on chance.
    """
    points = pixels.astype(np.float32)
    labels = np.zeros(len(points), np.int32)
    spreads = [points.var(axis=0) * len(points)]
    while len(spreads) < count:
        widest, axis = divmod(int(np.argmax(spreads)), 3)
        if spreads[widest][axis] < 1:
            break
        members = labels == widest
        labels[members & (points[:, axis] > points[members, axis].mean())] = len(spreads)
        groups = [points[labels == label] for label in (widest, len(spreads))]
        spreads[widest], new = (group.var(axis=0) * len(group) for group in groups)
        spreads.append(new)
    if len(spreads) == 1:
        return points.mean(axis=0, keepdims=True), labels
    stop = (cv2.TERM_CRITERIA_MAX_ITER, 6, 0.0)
    _, best, centres = cv2.kmeans(points, len(spreads), labels[:, None], stop, 1, cv2.KMEANS_USE_INITIAL_LABELS)
    return centres, best.ravel()


def _palette(pixels: Array, count: int, least_share: float) -> tuple[Rgb, ...]:
    """The main shades, commonest first."""
    centres, labels = cluster(_thinned(pixels), count)
    shares = np.bincount(labels, minlength=len(centres)) / len(labels)
    kept: list[Array] = []
    for index in np.argsort(-shares, kind="stable"):
        distinct = all(np.abs(centres[index] - shade).max() > _SAME_SHADE for shade in kept)
        if not kept or (distinct and shares[index] >= least_share):
            kept.append(centres[index])
    return tuple(map(_rgb, kept))


def _rgb(bgr: Array) -> Rgb:
    blue, green, red = (round(float(level)) for level in bgr)
    return red, green, blue


def _thinned(pixels: Array) -> Array:
    flat = pixels.reshape(-1, 3)
    if len(flat) <= _MOST_PIXELS:
        return flat
    # A regular stride could fall in step with a floor's pattern.
    return flat[np.random.default_rng(0).integers(len(flat), size=_MOST_PIXELS)]
