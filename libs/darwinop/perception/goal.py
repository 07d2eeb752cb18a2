"""The goal in a picture: a rectangle found by casting rays (marathon paper, section 2.4), or two white posts."""

from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.perception.colours import Colour
from darwinop.perception.floor_contrast import floor_colours, floor_contrast
from darwinop.perception.masks import colour_levels
from darwinop.perception.posts import white_goal
from darwinop.perception.seed_fill import Region, seed_fill
from darwinop.perception.settings import GoalSettings, VisionSettings
from darwinop.perception.sightings import GoalInImage
from darwinop.perception.similarity import FULL, purity

# Each also in a duller shade: a region whose pixels all lie near the wide bounds fails the seed fill's lambda test.
RED_OR_BLUE = (
    Colour(((200, 45, 50), (170, 70, 72))),
    Colour(((60, 60, 190), (35, 95, 200), (75, 80, 165), (65, 105, 165))),
)

_SHARP_HEIGHT = 450  # a higher picture is blurred by a pixel for each so many rows
_FIELD_TINT = 0.22  # of a floor on which white posts are sought
_RED = 2  # the channel
_WHITE = 0.3  # the purity under which a sample is of a white goal
_MOST_SLANT, _SIDE_TOLERANCE = 0.25, 0.01  # of a side, columns a row; and as a share of the picture's width
_LEAST_SIDE, _LEAST_POST = 0.5, 0.04  # of the goal's height, and of the picture's, that a side must show
_MOST_STRAY = 0.012  # of its edge from a straight line, as a share of its length
_BARE = 0.25  # of the ground before a post that must show floor; lines may cover the rest
_NARROWEST = 0.45  # width over height
_MIN_PIECE_SHARE = 0.25  # of the smallest goal's area that a piece of a goal must have
_MIN_OVERLAP = 0.4  # of the largest piece's height that another must share to belong to the same goal
# A region within all of these is a ball. A disc fills 0.79 of its bounding box.
_BALL_FILL, _BALL_ASPECT, _BALL_ROUNDNESS = (0.7, 0.86), (0.8, 1.25), 0.94


def find_goal(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> GoalInImage | None:
    """The largest goal that stands on the floor in an image, a bare frame or a filled one; None if there is none.

    Args:
        image: 8-bit BGR, (height, width, 3).
        colours: The goal's samples; with none, a red, a blue or a white goal is sought.
    """
    smooth = cv2.GaussianBlur(image, (0, 0), max(0.7, len(image) / _SHARP_HEIGHT))
    floors = floor_colours(smooth)
    contrast = floor_contrast(smooth, floors)
    hued = [colour for colour in colours if np.median(purity(np.array(colour.shades))) > _WHITE]
    goal = goal_by_rays(image, hued, settings) if hued or not colours else None
    if goal and _stands(goal, contrast):
        return goal
    # On a grey or a wooden floor every door frame would be a post.
    field = np.linalg.norm(floors[0].tint) > _FIELD_TINT and floors[0].tint.argmax() != _RED
    return white_goal(smooth, contrast) if field else None


def _stands(goal: GoalInImage, contrast: Array) -> bool:
    """Whether it has straight, upright sides with floor before them. A keeper may hide one, so a long one will do."""
    height, width = contrast.shape
    rows, lengths = np.flatnonzero(goal.mask.any(axis=1)), []
    for ends, foot in zip(_ends(goal.mask[rows]), (goal.left_foot, goal.right_foot), strict=True):
        x, y = foot or (0, -1)
        above = (rows <= y) & (np.abs(ends - x) < _MOST_SLANT * (y - rows) + _SIDE_TOLERANCE * width)
        if above.sum() < max(_LEAST_SIDE * (y - goal.top), _LEAST_POST * height, 3):
            continue
        stray = np.median(np.abs(np.polyval(np.polyfit(rows[above], ends[above], 1), rows[above]) - ends[above]))
        reach = max(round(_LEAST_POST * height), 3)
        before = contrast[round(y) + 1 : round(y) + 2 * reach, max(round(x) - reach, 0) : round(x) + reach]
        if stray <= max(_MOST_STRAY * above.sum(), 1) and (not before.size or np.mean(before < FULL / 2) >= _BARE):
            lengths.append(int(above.sum()))
    enough = len(lengths) == 2 or sum(lengths) >= 4 * _LEAST_POST * height
    return enough and bool(np.mean(contrast[goal.mask] > FULL / 2) > 0.5)


def goal_by_rays(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> GoalInImage | None:
    """The paper's goal: the largest region of its colour, red or blue unless there are samples, wherever that is.

    The paper's rays stop at the first pixel of another colour, which would be the keeper. Ours run on to the goal's
    last pixel, and those that the keeper still cuts short are dropped as outliers.
    """
    least = settings.goal.least_area * image.shape[0] * image.shape[1]
    groups = [colours] if colours else [[colour] for colour in RED_OR_BLUE]
    goals = [
        _pieces(seed_fill(colour_levels(image, group, settings.objects), least * _MIN_PIECE_SHARE)) for group in groups
    ]
    pieces = max(goals, key=_area)
    if not pieces or _area(pieces) < least:
        return None
    mask = np.zeros(image.shape[:2], bool)
    for piece in pieces:
        piece.paint(mask)
    goal = cast_rays(mask, settings.goal)
    # A strip of tape or a lone post is no goal, but a goal at the side of the picture may look as narrow.
    at_side = mask[:, 0].any() or mask[:, -1].any()
    return goal if at_side or goal.box[2] > _NARROWEST * goal.box[3] else None


def cast_rays(mask: Array, settings: GoalSettings) -> GoalInImage:
    """The rectangle whose sides are the mean ends of the rays, outliers apart.

    Args:
        mask: The goal's pixels, (height, width) booleans, not all false.
    """
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    lefts, rights = _ends(mask[rows])
    tops, bottoms = _ends(mask[:, columns].T)
    left, right = _sides(lefts, rights, settings)
    top, bottom = _sides(tops, bottoms, settings)
    middle = (left + right) / 2
    feet = _foot(mask, rows, lefts, lefts < middle, -1), _foot(mask, rows, rights, rights > middle, 1)
    return GoalInImage(left - 0.5, top - 0.5, right + 0.5, bottom + 0.5, *feet, mask)


def _pieces(regions: list[Region]) -> list[Region]:
    """The largest region, with those level with it: a keeper or the picture's edge may part the two posts."""
    regions = [region for region in regions if not _is_ball(region)]
    if not regions:
        return []
    _, top, _, height = regions[0].box
    return [
        region
        for region in regions
        if top == region.box[1] == 0  # of a goal that rises out of view, any height may show
        or min(top + height, region.box[1] + region.box[3]) - max(top, region.box[1]) > _MIN_OVERLAP * height
    ]


def _is_ball(region: Region) -> bool:
    _, _, width, height = region.box
    fills = _BALL_FILL[0] < region.area / (width * height) < _BALL_FILL[1]
    return fills and _BALL_ASPECT[0] < width / height < _BALL_ASPECT[1] and region.roundness > _BALL_ROUNDNESS


def _area(regions: list[Region]) -> int:
    return sum(region.area for region in regions)


def _ends(rays: Array) -> tuple[Array, Array]:
    return rays.argmax(axis=1), rays.shape[1] - 1 - rays[:, ::-1].argmax(axis=1)


def _sides(starts: Array, ends: Array, settings: GoalSettings) -> tuple[float, float]:
    """Only a ray that gets past the middle has met that side; under a bare crossbar most rays do not."""
    middle = (starts.min() + ends.max()) / 2
    return -_mean_of_inliers(-starts[starts <= middle], settings), _mean_of_inliers(ends[ends >= middle], settings)


def _mean_of_inliers(ends: Array, settings: GoalSettings) -> float:
    """A keeper only ever shortens rays, and may shorten half of them: so the reference lies above the median."""
    ends = ends[np.linspace(0, len(ends) - 1, min(settings.rays, len(ends))).round().astype(int)]
    errors = np.abs(ends - np.sort(ends)[2 * len(ends) // 3])
    spread = 2 * np.sort(errors)[2 * len(ends) // 5]  # the standard deviation, from the two fifths that agree best
    return float(ends[errors <= max(settings.outlier_spread * spread, 1)].mean())


def _foot(mask: Array, rows: Array, ends: Array, met: Array, side: int) -> Point | None:
    """The corner at the bottom of one side: the point of its edge that lies farthest down and outwards."""
    if not met.any():
        return None
    rows, ends = rows[met], ends[met]
    corner = int(np.argmax(rows + side * ends))
    if rows[corner] == mask.shape[0] - 1 or ends[corner] in (0, mask.shape[1] - 1):
        return None
    return float(ends[corner] + side / 2), float(rows[corner] + 0.5)
