"""White goal posts, which no colour tells from a wall: upright bars whose feet stand out onto the floor."""

import itertools
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.floor_contrast import whiteness
from darwinop.perception.sightings import GoalInImage
from darwinop.perception.similarity import FULL, purity

_WIDEST, _LEAST_WIDTH = 0.14, 3  # of the picture's width; pixels
_THINNEST, _MOST_FLOOR = 0.008, 0.15  # of the picture's height; the share of floor above a post
_LEAST_STUBS = 0.02, 0.08  # of the picture's height that a post must show against the floor
_SLANTS = np.linspace(-0.32, 0.32, 17)  # columns a row, for a camera that is tilted or looks down
_MOST_PURITY = 0.5  # of white in a coloured light
_STEP = 0.2  # a larger change from one sample up a post to the next ends it, as a share of its brightness
_LEAST_HEIGHT = 4.0  # widths
_LEAST_EDGE = 0.035  # the mean difference from what lies beside it, as a share of its brightness
_LEAST_SPAN, _MOST_UNEQUAL = 4.0, 3.0  # between two posts, widths; the ratio of their widths


class Post(NamedTuple):
    """Pixels: the middle of its foot, its width, and how far it rises. `slant` is in columns a row upwards."""

    x: float
    y: float
    width: float
    height: float
    slant: float

    @property
    def corners(self) -> Array:
        """Its outline, (4, 2)."""
        rise, half = self.height * np.array([self.slant, -1]), np.array([self.width / 2, 0])
        return (self.x, self.y) + np.array([-half, half, rise + half, rise - half])


def white_goal(image: Array, contrast: Array) -> GoalInImage | None:
    """The two tallest white posts that could be one goal's, or None.

    Args:
        image: 8-bit BGR, smoothed, (height, width, 3).
        contrast: Its `floor_contrast`.
    """
    pairs = [
        (left, right)
        for left, right in itertools.combinations(sorted(find_posts(image, contrast)), 2)
        if right.x - left.x > _LEAST_SPAN * (widest := max(left.width, right.width))
        and right.x - left.x > abs(right.y - left.y)
        and widest < _MOST_UNEQUAL * min(left.width, right.width)
    ]
    if not pairs:
        return None
    left, right = max(pairs, key=lambda pair: min(pair[0].height, pair[1].height))
    mask = np.zeros(contrast.shape, np.uint8)
    cv2.fillPoly(mask, [np.rint(post.corners).astype(np.int32) for post in (left, right)], (1,))
    feet = (left.x - left.width / 2, left.y), (right.x + right.width / 2, right.y)
    top = min(left.y - left.height, right.y - right.height)
    return GoalInImage(feet[0][0], top, feet[1][0], max(left.y, right.y), *feet, mask > 0)


def find_posts(image: Array, contrast: Array) -> list[Post]:
    """Every white bar that rises from the floor."""
    height, width = contrast.shape
    white, posts = (whiteness(image, contrast) > FULL / 2).view(np.uint8), []
    for least in (round(share * height) | 1 for share in _LEAST_STUBS):
        # Field lines are thin from top to bottom, and walls are wide.
        tall = cv2.morphologyEx(white, cv2.MORPH_OPEN, np.ones((least, _LEAST_WIDTH), np.uint8))
        stubs = cv2.morphologyEx(tall, cv2.MORPH_TOPHAT, np.ones((1, round(_WIDEST * width) | 1), np.uint8))
        _, labels, stats, _ = cv2.connectedComponentsWithStats(stubs, connectivity=4)
        for label, (x, y, wide, high, _) in enumerate(stats.tolist()[1:], 1):
            lowest = labels[y : y + high, x : x + wide][-least:] == label
            across, middle = int(np.quantile(lowest.sum(axis=1), 0.6)), x + round(np.nonzero(lowest)[1].mean())
            below = contrast[y + high : y + high + max(across, 4), max(middle - across, 0) : middle + across]
            if across >= max(_LEAST_WIDTH, _THINNEST * height) and below.size and np.mean(below < FULL / 2) > 0.5:
                posts += _risen(image, Post(middle, y + high - 0.5, across, 0.0, 0.0))
    return [post for post in posts if _rises_from_floor(post, contrast)]


def _rises_from_floor(post: Post, contrast: Array) -> bool:
    """A post is taller than the robot, so unless it leaves the picture there is no floor above it."""
    top, column = round(post.y - post.height), round(post.x + post.slant * post.height)
    above = contrast[: max(top, 0), max(column - round(post.width), 0) : max(column + round(post.width), 0)]
    return not above.size or top < _LEAST_STUBS[1] * len(contrast) or bool(np.mean(above < FULL / 2) < _MOST_FLOOR)


def _risen(image: Array, foot: Post) -> list[Post]:
    """The post that stands on a foot, if a white bar does."""
    rises = np.arange(foot.width / 2, foot.y, max(foot.width / 3, 2))
    if len(rises) < 4:
        return []
    across = foot.width * np.array([-0.8, -0.2, 0.0, 0.2, 0.8])
    columns = (foot.x + _SLANTS[:, None, None] * rises[:, None] + across).reshape(-1, len(across))
    rows = np.broadcast_to(np.tile(foot.y - rises, len(_SLANTS))[:, None], columns.shape)
    values = cv2.remap(
        image, columns.astype(np.float32), rows.astype(np.float32), cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE
    )
    values = values.reshape(len(_SLANTS), len(rises), len(across), 3).astype(np.float32)
    own = values[:, :, 1:-1].mean(axis=2)
    level = own.mean(axis=2) + 10
    steps = np.abs(np.diff(values[:, :, 1:-1], axis=1)).max(axis=(2, 3)) / level[:, 1:]
    counts = 2 + np.cumprod((steps < _STEP)[:, 1:] & (purity(own) < _MOST_PURITY)[:, 2:], axis=1).sum(axis=1)
    edges = np.abs(values[:, :, [0, -1]] - own[:, :, None]).max(axis=3).min(axis=2) / level
    worth = np.array(
        [np.minimum(edge[:count], 4 * _LEAST_EDGE).sum() for edge, count in zip(edges, counts, strict=True)]
    )
    best = int(worth.argmax())
    count = int(counts[best])
    if rises[count - 1] >= _LEAST_HEIGHT * foot.width and np.median(edges[best, :count]) > _LEAST_EDGE:
        return [foot._replace(height=float(rises[count - 1]), slant=float(_SLANTS[best]))]
    return []
