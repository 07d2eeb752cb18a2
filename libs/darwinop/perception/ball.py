"""Finding the ball in a picture."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.circles import propose_circles
from darwinop.perception.colours import Colour
from darwinop.perception.light import balanced, estimate_light
from darwinop.perception.published_balls import kubo_balls, seed_fill_balls
from darwinop.perception.rims import RAYS, Rims, fit_rims, fit_silhouettes, sample_rays
from darwinop.perception.settings import BallSettings, VisionSettings
from darwinop.perception.sightings import BallInImage
from darwinop.perception.similarity import FULL, ColourSimilarity, similarity_to

ORANGE_OR_YELLOW = (
    Colour(((240, 85, 25), (240, 130, 30), (245, 160, 80))),
    Colour(((235, 190, 40), (210, 225, 45), (215, 220, 85))),
)

_SMALL = 6.0  # radius in pixels
_BLURRED = 0.8  # the best score without sharp edges
_BODY = np.array([0.25, 0.5, 0.65, 0.8], np.float32)  # radii at which the ball's own colour is read


def find_balls(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> list[BallInImage]:
    """Every likely ball in a BGR picture, the best first. With no colours, an orange or yellow one."""
    colours = tuple(colours) or ORANGE_OR_YELLOW
    if settings.ball.method == "kubo":
        return kubo_balls(image, colours, settings.ball)
    if settings.ball.method == "seed_fill":
        return seed_fill_balls(image, colours, settings)
    return _outline_balls(image, similarity_to(colours, settings.ball.hue_deg), settings.ball)


def _outline_balls(image: Array, similarity: ColourSimilarity, settings: BallSettings) -> list[BallInImage]:
    """Colour only proposes, generously. A round edge, a match of the mean colour and contrast then decide."""
    light = estimate_light(image)
    smooth = balanced(cv2.GaussianBlur(image, (3, 3), 0.7), light)
    like = similarity.of_picture(smooth)
    circles = propose_circles(like, settings.least_radius, settings.candidates)
    if not len(circles):
        return []
    picture = cv2.cvtColor(smooth, cv2.COLOR_BGR2BGRA)
    picture[..., 3] = like
    found = _by_edges(picture, circles, similarity, light.min(), settings.least_score)
    found += _by_silhouette(picture, circles, similarity, light.min())
    balls: list[BallInImage] = []
    for score, x, y, radius in sorted(found, reverse=True):
        apart = all(math.hypot(x - ball.x, y - ball.y) > max(radius, ball.radius) for ball in balls)
        if score >= settings.least_score and radius >= settings.least_radius and apart:
            cut = min(x, y, image.shape[1] - 1 - x, image.shape[0] - 1 - y) < radius - 0.5
            balls.append(BallInImage(x, y, radius, score, cut))
    return balls


def _by_edges(
    picture: Array, circles: Array, similarity: ColourSimilarity, light: float, least: float
) -> list[list[float]]:
    """Rows of score, x, y and radius. Edges place a ball best, and show one that is partly hidden or merged."""
    for reach in (0.4, 0.25):  # the second fit starts from the first's circles, so its rays meet the rim squarely
        rims = fit_rims(picture, circles, reach)
        colour_scores, leaks = _colour_scores(picture, rims, similarity, light)
        circles = rims.circles[(colour_scores > least / 2) & (rims.on_rim.sum(axis=1) > RAYS / 6)]
        if not len(circles):
            return []
    return np.column_stack([_shape_scores(rims, leaks) * colour_scores, rims.circles]).tolist()


def _by_silhouette(picture: Array, circles: Array, similarity: ColourSimilarity, light: float) -> list[list[float]]:
    """The same rows for a ball that is blurred by focus, motion or overexposure, but stands alone."""
    rims, sure = fit_silhouettes(picture, circles)
    if not sure.any():
        return []
    shape = _BLURRED * sure * _size_scores(rims) * np.clip(1.4 - 3 * rims.ovality, 0, 1)
    return np.column_stack([shape * _colour_scores(picture, rims, similarity, light)[0], rims.circles]).tolist()


def _size_scores(rims: Rims) -> Array:
    """A speck of a few pixels is round whatever it is."""
    return 1 - np.exp(-rims.circles[:, 2] / 2.5)


def _shape_scores(rims: Rims, leaks: Array) -> Array:
    """The share of the rim that edges follow. Only unbroken stretches count, since a circle crosses a square's outline
    eight times. Where the picture's edge hides the rim there is no evidence either way."""
    # On a small ball a single pixel's step can push one ray off the rim.
    small = rims.circles[:, 2:] < _SMALL
    edges = (rims.on_rim | small & np.roll(rims.on_rim, 1, axis=1) & np.roll(rims.on_rim, -1, axis=1)) & ~leaks
    runs = edges & np.roll(edges, 1, axis=1) & np.roll(edges, -1, axis=1)
    runs &= np.roll(runs, 1, axis=1) | np.roll(runs, -1, axis=1)
    share = runs.sum(axis=1) / np.where(rims.visible, np.where(leaks, 0.7, 1), 0.15).sum(axis=1)
    # Whatever hides a ball cuts into its rim; corners stick out of it.
    junctions = leaks | np.roll(leaks, 2, axis=1) | np.roll(leaks, -2, axis=1)
    corners = np.clip(1.15 - 3 * (rims.bulges & ~junctions).sum(axis=1) / np.maximum(rims.visible.sum(axis=1), 1), 0, 1)
    bent = np.clip(1.15 - 1.3 * rims.straightness, 0, 1)
    # The end of a strip of tape makes a fair oval that is open at one end.
    oval = np.maximum(1 - rims.ovality * (1 + 15 * leaks.mean(axis=1)), 0)
    return np.clip((share - 0.15) / 0.75, 0, 1) ** 0.7 * bent * corners * _size_scores(rims) * oval


def _colour_scores(picture: Array, rims: Rims, similarity: ColourSimilarity, light: float) -> tuple[Array, Array]:
    """How well the body matches, how much of it does, and how far it stands out from what lies beyond its rim.

    Also, for each ray, whether the colour runs on past the rim.
    """
    radii = rims.circles[:, 2:]
    values, in_view = sample_rays(picture, rims.circles, np.hstack([radii * _BODY, 1.25 * radii + 1.5]))
    body, seen = values[:, :, :-1].reshape(len(radii), -1, 4), in_view[:, :, :-1].reshape(len(radii), -1)
    weights = seen * body[..., 3] ** 2 + 1e-6  # glare and markings have little say
    mean = (body * weights[..., None]).sum(axis=1) / weights.sum(axis=1, keepdims=True)
    inside = np.maximum(mean[:, 3], 0.05 * FULL)
    filled = (seen & (body[..., 3] > 0.45 * inside[:, None])).sum(axis=1) / np.maximum(seen.sum(axis=1), 1)
    drops = np.clip(1 - values[:, :, -1, 3] / inside[:, None], 0, 1)
    contrast = (drops * rims.on_rim).sum(axis=1) / np.maximum(rims.on_rim.sum(axis=1), 1)
    # Where the colour runs on past the rim, this may be only the corner of something larger.
    leaks = (drops < 0.25) & in_view[:, :, -1]
    leak = leaks.sum(axis=1) / np.maximum(in_view[:, :, -1].sum(axis=1), 1)
    alone = np.clip(contrast / 0.6, 0, 1) * (1 - leak * np.minimum(0.3 + 2 / radii[:, 0], 1))
    return similarity.match(mean[:, :3], light) * np.clip((filled - 0.35) / 0.45, 0, 1) * alone, leaks
