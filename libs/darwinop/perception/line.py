"""Finding tape on the floor in a picture."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array, clamp
from darwinop.perception.centre_line import centre_line
from darwinop.perception.colours import Colour
from darwinop.perception.learning import cluster, contrast_vectors, learn_colour
from darwinop.perception.light import sparse_pixels
from darwinop.perception.masks import colour_levels
from darwinop.perception.seed_fill import Region, seed_fill
from darwinop.perception.settings import LineSettings, VisionSettings
from darwinop.perception.sightings import LineInImage

_SCAN_LINES = 60  # down the picture
_MOST_PIECES = 8
_BLACK = 10.0  # levels added to the floor's brightness, so that noise in the dark is not taken for contrast
_SQUARE = np.ones((3, 3), np.uint8)
_STRAIGHT_ON = 0.9  # the cosine between a piece's direction and the way to a piece that continues it
_HEADING_POINTS = 8  # over which a piece's direction at its end is taken
_EDGE_ELONGATION = 3  # tape that leaves the image may be any length, so it may be this many times stubbier

# Guessing the tape's colour.
_CLUSTERS, _CANDIDATES = 8, 4  # the image's shades, and how many of those with most contrast are tried
_MIN_CONTRAST = 0.1  # as a share of the floor's brightness
_MIN_LENGTH, _MIN_WIDTH = 0.2, 0.015  # as shares of the image's height; a joint between tiles is thinner
_MIN_EXPLAINED = 0.6  # the share of a region's area that its centre line times its width must account for

# The method `contrast`.
_UNIT = 64  # the level that stands for the learnt contrast
_MIN_BARE_SHARE = 0.25  # of the lower half that must look like floor for the rest to be left out of the floor's colour
_VIVID_CONTRAST = 0.3  # tape whose tint differs from the floor's by more is told by colour alone,
_VIVID_GREY_SHARE = 0.55  # unless a grey differs from the floor in the same way by more than this share of that
_BRIGHTNESS_WEIGHT, _VIVID_BRIGHTNESS_WEIGHT = 0.35, 0.05  # of a difference's grey part
_FAINTEST = 0.03  # the least contrast that a sample is taken to have
_ASIDE_PENALTY = 1.5  # on the part of a difference that is not in the tape's direction


def find_lines(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> list[LineInImage]:
    """The pieces of tape in an image, the longest first.

    Args:
        image: 8-bit BGR, (height, width, 3).
        colours: The tape's samples; with none, the band that stands out most from the floor is taken.
    """
    if not colours:
        guess = guess_line_colour(image, settings)
        return find_lines(image, [guess], settings) if guess else []
    pieces = (_piece(region, image, settings.line) for region in _regions(image, colours, settings)[:_MOST_PIECES])
    return sorted((piece for piece in pieces if piece), key=lambda piece: -piece.length)


def line_mask(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> Array:
    """Booleans (height, width), true on the regions of the tape's colour, whatever their shape.

    The lower half of the BGR image must show mostly floor.
    """
    mask = np.zeros(image.shape[:2], bool)
    for region in _regions(image, colours, settings):
        region.paint(mask)
    return mask


def joined_points(lines: Sequence[LineInImage]) -> Array:
    """The first piece's pixels (n, 2), continued by the pieces that lie straight on beyond a gap or glare."""
    points, others = lines[0].points, [line.points for line in lines[1:]]
    for _ in range(2):
        while onward := [
            (math.dist(points[-1], other[::way][0]), index, way)
            for index, other in enumerate(others)
            for way in (1, -1)
            if _points_at(points, other[::way][0]) and _points_at(other[::-way], points[-1])
        ]:
            _, index, way = min(onward)
            points = np.concatenate([points, others.pop(index)[::way]])
        points = points[::-1]
    return points


def _points_at(points: Array, target: Array) -> bool:
    heading, way = points[-1] - points[-min(len(points), _HEADING_POINTS)], target - points[-1]
    return bool(heading @ way > _STRAIGHT_ON * np.linalg.norm(heading) * np.linalg.norm(way))


def guess_line_colour(image: Array, settings: VisionSettings) -> Colour | None:
    """The colour of the band that stands out most from the floor, for a picture that shows mostly floor."""
    pixels = sparse_pixels(image, 80)
    floor = np.median(pixels, axis=0)
    centres, labels = cluster(pixels, _CLUSTERS)
    contrasts = np.linalg.norm(_contrast(centres, floor), axis=1)
    best, best_merit = None, 0.0
    for index in np.argsort(-contrasts)[:_CANDIDATES]:
        if contrasts[index] < _MIN_CONTRAST:
            break
        colour = learn_colour(pixels[labels == index], floor)
        for line in find_lines(image, [colour], settings)[:1]:
            width = float(np.median(line.widths))
            # Tape is long, wider than a joint between tiles, and its centre line accounts for its area.
            explained = min(line.length * float(line.widths.mean()) / line.mask.sum(), 1)
            long_and_wide = line.length > max(_MIN_LENGTH * len(image), 2 * width) and width > _MIN_WIDTH * len(image)
            merit = long_and_wide * (explained > _MIN_EXPLAINED) * contrasts[index] * math.sqrt(line.length) * explained
            if merit > best_merit:
                core = cv2.erode(line.mask.view(np.uint8), _SQUARE) > 0
                best, best_merit = learn_colour(image[core if core.any() else line.mask], floor, 0.1), merit
    return best


def _regions(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> list[Region]:
    least_area = (settings.line.least_length * len(image)) ** 2 / 8
    if settings.line.method == "seed_fill":
        return seed_fill(colour_levels(image, colours, settings.objects), least_area)
    smooth = cv2.blur(image, (3, 3))
    levels = np.maximum.reduce([_contrast_levels(smooth, colour, settings.line) for colour in colours])
    return seed_fill(levels, least_area, use_lambda=False)


def _contrast_levels(image: Array, colour: Colour, settings: LineSettings) -> Array:
    """0, WIDE or NARROW by how far a pixel differs from the floor in view the way the tape did from its floor.

    Differences are relative to the floor's brightness, so exposure drops out; most of a cast goes with the floor's
    colour; and glare, which adds white, changes only the grey part, which has little weight.
    """
    tape = np.median(colour.shades, axis=0)[::-1]
    pixels = sparse_pixels(image[len(image) // 2 :], 24)
    learnt_floor = np.mean(colour.surroundings, axis=0)[::-1] if colour.surroundings else np.median(pixels, axis=0)
    # Close up, tape can fill half the view, so pixels that look like tape are left out of the floor's colour.
    bare = np.linalg.norm(pixels - learnt_floor, axis=1) < np.linalg.norm(pixels - tape, axis=1)
    floor = np.median(pixels[bare] if bare.mean() > _MIN_BARE_SHARE else pixels, axis=0)
    # Where colour alone tells the tape, from its floor and from any grey, brightness would only mislead.
    tint = _contrast(tape, learnt_floor, 0)
    vivid = tint @ tint > _VIVID_CONTRAST**2 and tint @ _contrast(np.zeros(3), learnt_floor, 0) < _VIVID_GREY_SHARE * (
        tint @ tint
    )
    weight = _VIVID_BRIGHTNESS_WEIGHT if vivid else _BRIGHTNESS_WEIGHT
    expected = _contrast(tape, learnt_floor, weight)
    size = max(float(np.linalg.norm(expected)), _FAINTEST)
    # One affine map takes a pixel to its contrast along the expected one and, twice, across it.
    axes = np.linalg.svd(expected[None])[2]
    axes[0] = expected / size
    matrix = _UNIT * contrast_vectors(axes, weight) / (size * (floor.mean() + _BLACK))
    along, *across = cv2.split(cv2.transform(image, np.column_stack([matrix, (0, 128, 128) - matrix @ floor])))
    aside = np.maximum(*(cv2.absdiff(plane, np.full_like(plane, 128)) for plane in across))
    along = cv2.addWeighted(along, 1, cv2.subtract(aside, along // 4), -_ASIDE_PENALTY, 0)
    # On a coloured floor a grey, too, differs somewhat in the tape's way: the scale then starts there.
    start = clamp(float(matrix[0] @ (floor.mean() - floor)), 0, _UNIT / 2) if vivid else 0
    grow, seed = (start + (_UNIT - start) * share for share in (settings.grow_contrast, settings.seed_contrast))
    return (along > grow).view(np.uint8) + (along > seed)


def _contrast(bgr: Array, floor: Array, brightness_weight: float = _BRIGHTNESS_WEIGHT) -> Array:
    return contrast_vectors(bgr - floor, brightness_weight) / (floor.mean() + _BLACK)


def _piece(region: Region, image: Array, settings: LineSettings) -> LineInImage | None:
    x, y, width, height = region.box
    open_sides = x == 0, y == 0, x + width == image.shape[1], y + height == image.shape[0]
    band = cv2.morphologyEx(region.inside.view(np.uint8), cv2.MORPH_CLOSE, _SQUARE)
    spacing = max(len(image) // _SCAN_LINES, math.ceil(math.sqrt(region.area) / 30), 1)
    points, widths = centre_line(band, spacing, open_sides)
    if len(points) < 2:
        return None
    points += (x, y)
    first, last = (math.dist(point, (image.shape[1] / 2, 1.5 * image.shape[0])) for point in (points[0], points[-1]))
    order = 1 if first <= last else -1
    line = LineInImage(points[::order], widths[::order], np.zeros(image.shape[:2], bool))
    elongation = settings.least_elongation / (_EDGE_ELONGATION if any(open_sides) else 1)
    if line.length < max(settings.least_length * len(image), elongation * float(np.median(widths))):
        return None
    region.paint(line.mask)
    return line
