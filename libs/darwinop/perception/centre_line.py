"""The centre of a band of pixels, whichever way it runs."""

import cv2
import numpy as np

from darwinop.core.geometry import Array

_RIDGE_TOLERANCE = 1.2  # a pixel this near to the greatest depth around it lies on the band's ridge, pixels
_LONGEST_RUN, _RUN_SLACK = 1.45, 2  # a run crosses the band if it is within so many widths plus so many pixels
_END_LENGTH = 3  # the band's width at an end is measured over so many widths
_MIN_END_WIDTH, _MIN_END_DISTANCE = 0.6, 0.3  # a point narrower, or nearer to the end, is not trusted; widths
_MIN_BASELINE = 6  # the direction at an end is taken over at least this length, pixels


def centre_line(band: Array, spacing: int, open_sides: tuple[bool, bool, bool, bool]) -> tuple[Array, Array]:
    """Ordered points (n, 2) along the middle of a connected boolean mask, and the band's width at each.

    Every `spacing`th row and column is a scan line. The middle of a run lies on a straight band's centre whatever the
    angle between them, so the runs that cross the band rather than follow it give the points. `open_sides` says which
    of left, top, right and bottom are the picture's edge, beyond which the band may go on.
    """
    left, top, right, bottom = (int(not side) for side in open_sides)
    padded = cv2.copyMakeBorder(band.astype(np.uint8), top, bottom, left, right, cv2.BORDER_CONSTANT, value=(0,))
    depth = np.minimum(cv2.distanceTransform(padded, cv2.DIST_L2, cv2.DIST_MASK_5), max(padded.shape))
    ridge = depth >= cv2.dilate(depth, np.ones((5, 5), np.uint8)) - _RIDGE_TOLERANCE
    across_rows = _crossings(padded, depth, ridge, spacing)
    across_columns = _crossings(padded.T, depth.T, ridge.T, spacing)[:, [1, 0, 2]]
    found = np.concatenate([across_rows, across_columns])
    if len(found) > 1:
        found = found[_longest_path(found[:, :2])]
        found = _finish_end(_finish_end(found, padded)[::-1], padded)
    return found[:, :2] - (left, top), found[:, 2]


def _crossings(band: Array, depth: Array, ridge: Array, spacing: int) -> Array:
    """x, y and width at the middle of each run in the scanned rows that crosses at more than about 40 degrees."""
    rows = np.unique(np.append(np.arange(0, len(band), spacing), [1, len(band) - 2, len(band) - 1]) % len(band))
    changes = np.diff(band[rows].astype(np.int8), axis=1, prepend=0, append=0)
    (which, starts), (_, stops) = np.nonzero(changes > 0), np.nonzero(changes < 0)
    ys, middles = rows[which], (starts + stops - 1) // 2
    widths = 2 * depth[ys, middles] - 1
    keep = (
        (starts > 0)
        & (stops < band.shape[1])
        & ridge[ys, middles]
        & (stops - starts <= _LONGEST_RUN * widths + _RUN_SLACK)
    )
    return np.column_stack([(starts + stops - 1) / 2, ys, widths])[keep]


def _finish_end(path: Array, band: Array) -> Array:
    """Scan lines are cut short by the band's end, and may stray into a crack beyond: go straight on to the end."""
    back = np.hypot(*(path[:, :2] - path[-1, :2]).T)
    width = path[back <= _END_LENGTH * np.median(path[:, 2]), 2].max()
    x, y = path[-1, :2]
    if min(x, y, band.shape[1] - 1 - x, band.shape[0] - 1 - y) < 1:
        return path
    sound = np.flatnonzero((path[:, 2] >= _MIN_END_WIDTH * width) & (back >= _MIN_END_DISTANCE * width))
    if len(sound) < 2:
        return path
    last = path[sound[-1]]
    earlier = path[: sound[-1]]
    far = np.flatnonzero(np.hypot(*(earlier[:, :2] - last[:2]).T) >= max(width, _MIN_BASELINE))
    heading = last[:2] - earlier[far[-1] if len(far) else 0, :2]
    if not heading.any():
        return path
    ahead = last[:2] + np.arange(1, back[sound[-1]] + 2 * width)[:, None] * heading / np.hypot(*heading)
    columns, rows = np.rint(ahead).astype(int).T
    on_band = (columns >= 0) & (columns < band.shape[1]) & (rows >= 0) & (rows < band.shape[0])
    on_band[on_band] = band[rows[on_band], columns[on_band]] > 0
    steps = int(np.cumprod(on_band).sum())
    ends = [(*ahead[step], last[2]) for step in sorted({steps // 2, steps - 1})] if steps > 1 else []
    return np.vstack([earlier, last, *ends])


def _longest_path(points: Array) -> list[int]:
    """The indices along the longest way through the points' minimum spanning tree (Prim's algorithm)."""
    places = points[:, 0] + 1j * points[:, 1]
    gaps = np.abs(places[:, None] - places)
    parents, reach, outside = np.zeros(len(points), int), gaps[0].copy(), np.ones(len(points), bool)
    reach[0], outside[0] = np.inf, False
    neighbours: list[list[int]] = [[] for _ in points]
    for _ in range(len(points) - 1):
        point = int(reach.argmin())
        neighbours[point].append(int(parents[point]))
        neighbours[parents[point]].append(point)
        reach[point], outside[point] = np.inf, False
        closer = outside & (gaps[point] < reach)
        reach[closer], parents[closer] = gaps[point, closer], point
    return _farthest(neighbours, gaps, _farthest(neighbours, gaps, 0)[0])


def _farthest(neighbours: list[list[int]], gaps: Array, start: int) -> list[int]:
    """The way back to `start` from the point of the tree that is farthest from it."""
    distance, came_from, queue = {start: 0.0}, {}, [start]
    for point in queue:
        for other in neighbours[point]:
            if other not in distance:
                distance[other], came_from[other] = distance[point] + gaps[point, other], point
                queue.append(other)
    path = [max(distance, key=distance.__getitem__)]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path
