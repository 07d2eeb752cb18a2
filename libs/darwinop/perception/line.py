"""Finding tape on the floor in a picture."""

import itertools
import math
from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.centre_line import centre_line
from darwinop.perception.colours import Colour
from darwinop.perception.learning import cluster, learn_colour
from darwinop.perception.light import sparse_pixels
from darwinop.perception.masks import colour_levels
from darwinop.perception.seed_fill import NARROW, Region, seed_fill
from darwinop.perception.settings import LineSettings, VisionSettings
from darwinop.perception.sightings import LineInImage
from darwinop.perception.tape_contrast import (
    band_levels,
    bleached_bands,
    contrast_levels,
    has_hue,
    is_coloured,
    relative_contrast,
)

_SCAN_LINES = 60  # down the picture
_MOST_PIECES = 8
_SQUARE = np.ones((3, 3), np.uint8)
_STRAIGHT_ON = 0.9  # the cosine between a piece's direction and the way to a piece that continues it
_HEADING_POINTS = 8  # over which a piece's direction at its end is taken
_CONE = 0.12  # the slope by which the search for bleached tape widens beyond a piece's end
_EDGE_ELONGATION = 3  # tape that leaves the image may be any length, so it may be this many times stubbier

# Guessing the tape's colour.
_CLUSTERS, _CANDIDATES = 10, 6  # the image's shades, and how many of those with most contrast are tried
_MIN_CONTRAST = 0.1  # as a share of the floor's brightness
_HUE_PREFERENCE = 10  # painted lines and shadows have no hue of their own
_MIN_LENGTH, _MIN_WIDTH = 0.2, 0.015  # as shares of the image's height; a joint between tiles is thinner
_MIN_EXPLAINED = 0.6  # the share of a region's area that its centre line times its width must account for


def find_lines(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> list[LineInImage]:
    """The pieces of tape in an image, the longest first.

    Args:
        image: 8-bit BGR, (height, width, 3).
        colours: The tape's samples; with none, the band that stands out most from the floor is taken.
    """
    if not colours:
        guess = guess_line_colour(image, settings)
        return find_lines(image, [guess], settings) if guess else []
    regions, bleached = _regions(image, colours, settings)
    pieces = _pieces(regions, image, settings.line)
    if not bleached.any():
        return pieces
    levels = _continued(pieces, bleached) if pieces else NARROW * bleached.view(np.uint8)
    return _pieces(seed_fill(levels, use_lambda=False), image, settings.line)


def line_mask(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> Array:
    """Booleans (height, width), true on the regions of the tape's colour, whatever their shape.

    The lower half of the BGR image must show mostly floor.
    """
    return line_masks(image, colours, settings)[0]


def line_masks(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> tuple[Array, Array]:
    """`line_mask`, and a mask of the bands that may be tape that the sun has bleached, or else painted lines."""
    regions, bleached = _regions(image, colours, settings)
    mask = np.zeros(image.shape[:2], bool)
    for region in regions:
        region.paint(mask)
    return mask, bleached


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
    contrasts = np.linalg.norm(relative_contrast(centres, floor), axis=1)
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
            merit *= _HUE_PREFERENCE if is_coloured(colour) else 1
            if merit > best_merit:
                core = cv2.erode(line.mask.view(np.uint8), _SQUARE) > 0
                best, best_merit = learn_colour(image[core if core.any() else line.mask], floor, 0.1), merit
    return best


def _regions(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> tuple[list[Region], Array]:
    """The regions of the tape's colour, and a mask of the bands that may be tape that the sun has bleached."""
    least_area, line = (settings.line.least_length * len(image)) ** 2 / 8, settings.line
    bleached = np.zeros(image.shape[:2], bool)
    if line.method == "seed_fill":
        return seed_fill(colour_levels(image, colours, settings.objects), least_area), bleached
    smooth, hued = cv2.blur(image, (3, 3)), [colour for colour in colours if has_hue(colour)]
    if line.method == "contrast":
        levels = [contrast_levels(smooth, colour, line) for colour in colours]
    else:
        levels = [band_levels(smooth, colour, line) for colour in hued or colours]
        # Beside a sample that has a hue, one without was taken in the sun, and would match any painted line.
        for colour in colours if hued else ():
            bleached |= (
                bleached_bands(smooth, colour) if colour in hued else band_levels(smooth, colour, line) == NARROW
            )
    return seed_fill(np.maximum.reduce(levels), least_area, use_lambda=False), bleached


def _pieces(regions: list[Region], image: Array, settings: LineSettings) -> list[LineInImage]:
    pieces = (_piece(region, image, settings) for region in regions[:_MOST_PIECES])
    return sorted((piece for piece in pieces if piece), key=lambda piece: -piece.length)


def _continued(pieces: list[LineInImage], bleached: Array) -> Array:
    """The pieces' mask, with the bleached pixels that lie straight on from their ends."""
    cones = np.zeros(bleached.shape, np.uint8)
    for piece, way in itertools.product(pieces, (1, -1)):
        points = piece.points[::way] @ (1, 1j)
        heading, width = points[-1] - points[-min(len(points), _HEADING_POINTS)], np.median(piece.widths[::way][-5:])
        reach = sum(bleached.shape)
        local = np.array([-width, reach, reach, -width]) + 1j * (width + _CONE * reach * np.array([0, 1, 1, 0])) * (
            1,
            1,
            -1,
            -1,
        )
        corners = points[-1] + local * heading / max(abs(heading), 1e-9)
        cv2.fillConvexPoly(cones, np.column_stack([corners.real, corners.imag]).astype(np.int32), (1,))
    joined = cv2.morphologyEx((bleached & (cones > 0) | _union(pieces)).view(np.uint8), cv2.MORPH_CLOSE, _SQUARE)
    return np.maximum(joined, NARROW * _union(pieces).view(np.uint8))


def _union(pieces: list[LineInImage]) -> Array:
    return np.logical_or.reduce([piece.mask for piece in pieces])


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
