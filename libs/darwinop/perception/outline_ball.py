"""The ball detector `outline`: colour proposes circles, and a round edge, the mean colour and contrast score them.
Where that finds no clear ball, those of `any_ball` compete.

Every score is a product of factors from 0 to 1. The thresholds below shape those factors; they trade off against
each other, so the settings offer only the final `least_score`.
"""

import math

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.any_ball import resting, round_things, without_shadows
from darwinop.perception.circles import propose_circles
from darwinop.perception.floor_contrast import floor_contrast
from darwinop.perception.light import balanced, estimate_light
from darwinop.perception.rims import RAYS, Rims, fit_rims, fit_silhouettes, sample_rays
from darwinop.perception.settings import BallSettings
from darwinop.perception.sightings import BallInImage
from darwinop.perception.similarity import FULL, ColourSimilarity

_SMOOTHING = 0.7  # the standard deviation of the blur against noise, pixels
_SEARCH_BANDS = (0.4, 0.25)  # how far from a circle its edge is sought in the first and the second fit, radii
_MIN_RAYS_ON_RIM = RAYS / 6  # a circle with fewer is dropped after a fit

# Beside the balls of any colour.
_SURE = 0.62  # with a ball of the colour that scores this, no other is sought
_SHARP_HEIGHT = 320  # a higher picture is blurred in proportion, against the grain of turf; pixels
_CROWDED, _OFF_THE_FLOOR = 0.04, 0.45  # a share of the picture; the factor then on a ball with no floor about it
_MATCHING = 0.35  # mean similarity from which a round thing has the sample's colour
_ANY_COLOUR_EXPONENT, _MATCHING_EXPONENT, _OTHER_COLOUR = 1.65, 1.45, 0.4
_OTHER_THAN_PALE = 0.9
_BEYOND, _RUNS_ON = np.array([1.7], np.float32), 0.08  # radii; the share of that ring which a tape's colour fills

# The shape's score.
_SIZE_SCALE = 2.5  # the radius at which the factor for size reaches 1 - 1/e, pixels
_SMALL_RADIUS = 6.0  # below this, one stray ray does not break a run of edges, pixels
_LEAKING_RAY_WEIGHT, _UNSEEN_RAY_WEIGHT = 0.7, 0.15  # how much such rays count among those that should have an edge
_MIN_RIM_SHARE, _RIM_SHARE_SPAN = 0.15, 0.75  # the share of the rim with edges scores 0 at the first, 1 so much above
_RIM_SHARE_EXPONENT = 0.7  # below 1, so that a half-hidden ball keeps over half its score
_SLACK = 1.15  # the factors for corners and straightness start from this, so that a little of either is free
_CORNER_PENALTY = 3  # for each share of the rays whose edge sticks out of the circle
_STRAIGHTNESS_PENALTY = 1.3
_OPEN_OVAL_PENALTY = 15  # ovality counts this many times more for each share of the rays that leak
_BLURRED_SCORE = 0.8  # the best score of a ball without sharp edges
_BLURRED_SLACK, _BLURRED_OVAL_PENALTY = 1.4, 3  # its factor for ovality: the first, less the second times the ovality

# The colour's score.
_BODY_RADII = np.array([0.25, 0.5, 0.65, 0.8], np.float32)  # where the ball's own colour is read, radii
_OUTSIDE_RADII, _OUTSIDE_PIXELS = 1.25, 1.5  # the background is read at so many radii plus so many pixels
_MIN_SIMILARITY = 0.05 * FULL  # the body's mean similarity is taken as at least this, since it is a divisor
_FILLED_SIMILARITY = 0.45  # a sample with this share of the body's mean similarity has the ball's colour
_MIN_FILLED, _FILLED_SPAN = 0.35, 0.45  # the share of such samples scores 0 at the first, 1 so much above
_LEAK_DROP = 0.25  # a ray leaks if the similarity drops by less than this share across the rim
_FULL_CONTRAST = 0.6  # the mean drop that scores 1
_LEAK_PENALTY, _LEAK_PENALTY_PIXELS = 0.3, 2  # for each share of leaking rays: the first, plus the second / radius


def outline_balls(
    image: Array, similarity: ColourSimilarity, settings: BallSettings, sampled: bool
) -> list[BallInImage]:
    """The balls in an 8-bit BGR image of shape (height, width, 3), the best first. No two overlap by much.

    Args:
        similarity: To the colour that is sought first.
        sampled: Whether that is the user's own, and not just the usual one.
    """
    light = estimate_light(image)
    smooth = cv2.GaussianBlur(image, (3, 3), _SMOOTHING)
    neutral = balanced(smooth, light)
    similar = similarity.of_picture(neutral)
    found = np.empty((0, 4))
    if not similarity.pale and len(circles := propose_circles(similar, settings.least_radius, settings.candidates)):
        picture = cv2.cvtColor(neutral, cv2.COLOR_BGR2BGRA)
        picture[..., 3] = similar
        rows = _by_edges(picture, circles, similarity, light.min(), settings.least_score)
        found = np.reshape(rows + _by_silhouette(picture, circles, similarity, light.min()), (-1, 4))
    # Where much else has the ball's colour, some speck of that is likely to be round.
    crowded = (
        len(found)
        and np.mean(similar[::4, ::4] > FULL / 2) > _CROWDED + math.pi * found[:, 3].max() ** 2 / similar.size
    )
    if crowded or found[:, 0].max(initial=0) < _SURE:
        if len(image) > _SHARP_HEIGHT:
            smooth = cv2.GaussianBlur(image, (0, 0), _SMOOTHING * len(image) / _SHARP_HEIGHT)
        contrast = floor_contrast(smooth)
        if crowded:
            found[:, 0] *= np.maximum(resting(without_shadows(smooth, contrast), found[:, 1:]), _OFF_THE_FLOOR)
        if found[:, 0].max(initial=0) < _SURE:
            others = _weighed(round_things(smooth, contrast), similar, sampled, similarity.pale)
            found = np.vstack([found, others[_clear_of(others, found[found[:, 0] >= settings.least_score])]])
    balls: list[BallInImage] = []
    for score, x, y, radius in sorted(found.tolist(), reverse=True):
        apart = all(math.hypot(x - ball.x, y - ball.y) > max(radius, ball.radius) for ball in balls)
        if score >= settings.least_score and radius >= settings.least_radius and apart:
            cut = min(x, y, image.shape[1] - 1 - x, image.shape[0] - 1 - y) < radius - 0.5
            balls.append(BallInImage(x, y, radius, score, cut))
    return balls


def _weighed(rows: Array, similar: Array, sampled: bool, pale: bool) -> Array:
    """The rows of `round_things`, with scores on this module's scale. A sample speaks for things of its colour."""
    if len(rows):
        own = sample_rays(similar, rows[:, 1:], rows[:, 3:] * _BODY_RADII)[0].mean(axis=(1, 2, 3)) > _MATCHING * FULL
        rows[:, 0] **= np.where(own & sampled, _MATCHING_EXPONENT, _ANY_COLOUR_EXPONENT)
        # White looks different in every light, so its sample hardly speaks against anything.
        rows[:, 0] *= np.where(own | (not sampled), 1, _OTHER_THAN_PALE if pale else _OTHER_COLOUR)
        beyond = sample_rays(similar, rows[:, 1:], rows[:, 3:] * _BEYOND)[0] > _MATCHING * FULL
        rows[:, 0] *= np.where(own & (not pale) & (beyond.mean(axis=(1, 2, 3)) > _RUNS_ON), _OTHER_COLOUR, 1)
    return rows


def _clear_of(rows: Array, others: Array) -> Array:
    """Which circles overlap none of the others."""
    return (np.linalg.norm(rows[:, None, 1:3] - others[:, 1:3], axis=2) > rows[:, None, 3] + others[:, 3]).all(axis=1)


def _by_edges(
    picture: Array, circles: Array, similarity: ColourSimilarity, light: float, least: float
) -> list[list[float]]:
    """Rows of score, x, y and radius. Edges place a ball best, and show one that is partly hidden or merged."""
    # The second fit starts from the first's circles, so its rays meet the rim squarely.
    for band in _SEARCH_BANDS:
        rims = fit_rims(picture, circles, band)
        colour_scores, leaks = _colour_scores(picture, rims, similarity, light)
        circles = rims.circles[(colour_scores > least / 2) & (rims.on_rim.sum(axis=1) > _MIN_RAYS_ON_RIM)]
        if not len(circles):
            return []
    return np.column_stack([_shape_scores(rims, leaks) * colour_scores, rims.circles]).tolist()


def _by_silhouette(picture: Array, circles: Array, similarity: ColourSimilarity, light: float) -> list[list[float]]:
    """The same rows for a ball that is blurred by focus, motion or overexposure, but stands alone."""
    rims, confidence = fit_silhouettes(picture, circles)
    if not confidence.any():
        return []
    round_ = np.clip(_BLURRED_SLACK - _BLURRED_OVAL_PENALTY * rims.ovality, 0, 1)
    shape = _BLURRED_SCORE * confidence * _size_scores(rims) * round_
    return np.column_stack([shape * _colour_scores(picture, rims, similarity, light)[0], rims.circles]).tolist()


def _size_scores(rims: Rims) -> Array:
    """Low for a blob of a few pixels, which looks round whatever it is."""
    return 1 - np.exp(-rims.circles[:, 2] / _SIZE_SCALE)


def _shape_scores(rims: Rims, leaks: Array) -> Array:
    """Chiefly the share of the rim that edges follow.

    Only unbroken runs of edges count, since a circle crosses a square's outline eight times.
    """
    small = rims.circles[:, 2:] < _SMALL_RADIUS
    edges = (rims.on_rim | small & np.roll(rims.on_rim, 1, axis=1) & np.roll(rims.on_rim, -1, axis=1)) & ~leaks
    runs = edges & np.roll(edges, 1, axis=1) & np.roll(edges, -1, axis=1)
    runs &= np.roll(runs, 1, axis=1) | np.roll(runs, -1, axis=1)
    expected = np.where(rims.visible, np.where(leaks, _LEAKING_RAY_WEIGHT, 1), _UNSEEN_RAY_WEIGHT).sum(axis=1)
    followed = np.clip((runs.sum(axis=1) / expected - _MIN_RIM_SHARE) / _RIM_SHARE_SPAN, 0, 1) ** _RIM_SHARE_EXPONENT
    # Whatever hides a ball cuts into its rim, whereas the corners of a square stick out of it.
    junctions = leaks | np.roll(leaks, 2, axis=1) | np.roll(leaks, -2, axis=1)
    corners = (rims.bulges & ~junctions).sum(axis=1)
    smooth = np.clip(_SLACK - _CORNER_PENALTY * corners / np.maximum(rims.visible.sum(axis=1), 1), 0, 1)
    bent = np.clip(_SLACK - _STRAIGHTNESS_PENALTY * rims.straightness, 0, 1)
    # The end of a strip of tape makes a fair oval that is open at one end.
    round_ = np.maximum(1 - rims.ovality * (1 + _OPEN_OVAL_PENALTY * leaks.mean(axis=1)), 0)
    return followed * bent * smooth * _size_scores(rims) * round_


def _colour_scores(picture: Array, rims: Rims, similarity: ColourSimilarity, light: float) -> tuple[Array, Array]:
    """How well the body matches, how much of it does, and how far it stands out from what lies beyond its rim.

    Returns:
        The scores (circles,), and for each ray whether it leaks (circles, rays): whether the colour runs on past the
        rim, so that this may be only the corner of something larger.
    """
    radii = rims.circles[:, 2:]
    distances = np.hstack([radii * _BODY_RADII, _OUTSIDE_RADII * radii + _OUTSIDE_PIXELS])
    values, in_view = sample_rays(picture, rims.circles, distances)
    body, seen = values[:, :, :-1].reshape(len(radii), -1, 4), in_view[:, :, :-1].reshape(len(radii), -1)
    weights = seen * body[..., 3] ** 2 + 1e-6  # so that glare and markings count little
    mean = (body * weights[..., None]).sum(axis=1) / weights.sum(axis=1, keepdims=True)
    inside = np.maximum(mean[:, 3], _MIN_SIMILARITY)
    coloured = seen & (body[..., 3] > _FILLED_SIMILARITY * inside[:, None])
    filled = np.clip((coloured.sum(axis=1) / np.maximum(seen.sum(axis=1), 1) - _MIN_FILLED) / _FILLED_SPAN, 0, 1)
    drops = np.clip(1 - values[:, :, -1, 3] / inside[:, None], 0, 1)
    contrast = (drops * rims.on_rim).sum(axis=1) / np.maximum(rims.on_rim.sum(axis=1), 1)
    leaks = (drops < _LEAK_DROP) & in_view[:, :, -1]
    leaking = leaks.sum(axis=1) / np.maximum(in_view[:, :, -1].sum(axis=1), 1)
    penalty = np.minimum(_LEAK_PENALTY + _LEAK_PENALTY_PIXELS / radii[:, 0], 1)
    alone = np.clip(contrast / _FULL_CONTRAST, 0, 1) * (1 - leaking * penalty)
    return similarity.match(mean[:, :3], light) * filled * alone, leaks
