"""Following tape across the floor map. Points are complex numbers; a heading is one of length 1.

A ring is laid round the last point. The middle of each arc of tape on it lies on a centre line, whichever way that
runs, so straights, curves and corners are all one case.
"""

import cmath
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.marathon.floor_map import BLEACHED, TAPE, UNSEEN, WIDEST, FloorMap
from darwinop.tasks.marathon.settings import TrackingSettings

STRIDE = 0.1  # the ring's radius, m: more than the widest tape, less than the way to anything beside it
STRAIGHT_ON, ROUGHLY_ON, ANY_WAY_ON = 0.2, 0.9, 1.9  # rad to each side in which the line is sought
_RING_STEP = 0.08  # rad
_RING = STRIDE * np.exp(1j * _RING_STEP * np.arange(-27, 28))  # 124 degrees to each side
_KINK = 0.5  # rad; more than a curve turns in a stride
_FORK_DEPTH = 4  # strides; no patch is as long
_MOST_TRIES = 12
_MOST_AHEAD = 16  # points
_DOUBLING_BACK = -0.6  # the cosine between the heading now and three strides before, below which the trace has turned
_CONE_WIDTH = 0.04  # the half width at its tip of the cone in which a line is sought, m
_MIN_STRAIGHTNESS = 0.8  # a piece's ends lie at least this share of its length apart
_MARKER_REACH = 3 * STRIDE  # a marker this near to the trace belongs to it, m
_SAME_END = 1.5 * STRIDE  # a piece that reaches this near to the line's end is the line itself, m


class Turn(NamedTuple):
    """What a marker says: from its place the line goes on that way, after a gap."""

    marker: complex
    onward: complex


class TapeEnd(NamedTuple):
    """Where a tape stops, and its heading there."""

    point: complex
    heading: complex


class Trace(NamedTuple):
    """The centre line as points x + iy in the odometry's frame, a stride apart but for gaps, m."""

    trail: list[complex]  # the points last passed, which are settled
    ahead: list[complex]
    onward: complex  # the best guess at where it goes from there
    ends: bool  # bare floor was seen beyond the last point
    tape_end: TapeEnd | None = None  # the first that lies ahead, where a marker may be

    @property
    def points(self) -> list[complex]:
        """The trail, and then the points ahead."""
        return [*self.trail, *self.ahead]


def unit(way: complex) -> complex:
    """The heading of length 1 along `way`; along x if that is 0."""
    return way / abs(way) if way else 1 + 0j


def trace(floor: FloorMap, trail: list[complex], settings: TrackingSettings, turn: Turn | None = None) -> Trace:
    """The line from the end of `trail` on, as far as it has been seen: across straight gaps, and that of `turn`."""
    points, most, tape_end = list(trail), len(trail) + _MOST_AHEAD, None
    while True:
        if not (turn and points[-1] == turn.marker):
            points += follow(floor, points[-1], unit(points[-1] - points[-2]), most - len(points))
        onward = unit(points[-1] - points[-2])
        if turn and (count := _count_before(points, len(trail), turn)):
            if points[count - 1] != turn.marker:
                tape_end = tape_end or _end_of(points[:count])
                points[count:] = [turn.marker]
            resumed = beyond_gap(floor, turn.marker, turn.onward, STRAIGHT_ON, settings, settings.marked_gap, points)
            if resumed is None:
                ahead = [*points[len(trail) :], turn.marker + settings.marked_gap * turn.onward]
                return Trace(trail, ahead, turn.onward, False, tape_end)
            turn = None
        elif len(points) >= most or _leaves_sight(floor, points[-1], onward):
            return Trace(trail, points[len(trail) :], onward, False, tape_end)
        else:
            onward = final_heading(points)
            tape_end = tape_end or _end_of(points)
            resumed = beyond_gap(floor, points[-1], onward, STRAIGHT_ON, settings, settings.max_gap)
            if resumed is None:
                return Trace(trail, points[len(trail) :], onward, True, tape_end)
        points.append(resumed)


def colour_end(floor: FloorMap, line: Trace) -> TapeEnd | None:
    """Where the trace first goes on over a bleached band, unless the tape ends before."""
    for count, (before, point) in enumerate(pairwise(line.points[len(line.trail) - 1 :]), len(line.trail)):
        if abs(point - before) > _SAME_END or (line.tape_end and before == line.tape_end.point):
            return None
        if floor.at(np.array([point]))[0] == BLEACHED:
            return _end_of(line.points[:count])
    return None


def _count_before(points: list[complex], settled: int, turn: Turn) -> int:
    """How many points lead up to the turn's marker, the first `settled` among them; 0 if they do not reach it."""
    gaps = [abs(point - turn.marker) for point in points]
    nearest = min(range(settled - 1, len(points)), key=gaps.__getitem__)
    if gaps[nearest] > _MARKER_REACH:
        return 0
    return max(nearest + (gaps[nearest] > STRIDE * 0.8), settled)


def follow(floor: FloorMap, point: complex, heading: complex, most: int, choose: bool = True) -> list[complex]:
    """Up to `most` points after `point`. At a fork it takes the straightest branch that is no dead end."""
    points: list[complex] = []
    while len(points) < most and (branches := _branches(floor, point, heading)):
        best = branches[0]
        if choose and len(branches) > 1:
            best = max(branches, key=lambda branch: _depth(floor, point, branch))
        point, heading = best, unit(best - point)
        # No line doubles back: the trace is going round inside a patch.
        if len(points) > 3 and (heading / unit(points[-3] - points[-4])).real < _DOUBLING_BACK:
            break
        points.append(point)
    return points


def _leaves_sight(floor: FloorMap, point: complex, heading: complex) -> bool:
    """Whether the tape may go on, unseen, beyond its last point."""
    return bool((floor.at(point + heading * STRIDE * np.array([1.0, 1.4])) == UNSEEN).any())


def final_heading(points: Sequence[complex]) -> complex:
    """Where a line was going since its last corner. The tape's cut end pulls the last point a little aside."""
    pieces = [after - before for before, after in pairwise(points[-5:])]
    if abs(cmath.phase(pieces[-1] / pieces[-2])) < _KINK:
        pieces.pop()
    return unit(sum(piece for piece in pieces if abs(cmath.phase(piece / pieces[-1])) < _KINK / 2))


def _end_of(points: Sequence[complex]) -> TapeEnd:
    """A long gap magnifies an error of heading, so it is the median over the last straight half metre."""
    rough, inner = final_heading(points), np.array(points[-8:-1])
    chords = np.angle((inner[2:] - inner[:-2]) / rough)
    straight = chords[np.abs(chords) < _KINK / 2]
    return TapeEnd(points[-1], rough * cmath.rect(1, float(np.median(straight)) if len(straight) else 0.0))


def beyond_gap(
    floor: FloorMap,
    end: complex,
    heading: complex,
    cone: float,
    settings: TrackingSettings,
    reach: float,
    passed: Sequence[complex] = (),
) -> complex | None:
    """Where the line resumes: the nearest long piece ahead of `end` that runs straight on, or that begins there.

    A neighbouring stretch does neither. A piece that leads to the points `passed` is the line itself, at which a marker
    may seem to point once a fall has spoilt the odometry.
    """
    tape = floor.tape()
    local = (tape - end) / heading
    distance = np.abs(local)
    ahead = (
        (distance > STRIDE) & (distance < reach) & (np.abs(np.angle(local)) * distance < _CONE_WIDTH + cone * distance)
    )
    for seed in _spread_out(tape[ahead], end):
        piece = _piece(floor, seed, unit(seed - end), settings.least_piece)
        if piece and any(abs(piece[-1] - point) < STRIDE for point in passed):
            continue
        if piece and cone == STRAIGHT_ON and abs(cmath.phase((piece[-1] - piece[0]) / heading)) < _KINK:
            return piece[0]
        # A piece that leads another way must be longer, and must begin here.
        if (
            piece
            and _piece(floor, seed, unit(seed - end), settings.least_piece + 2 * STRIDE)
            and _begins(floor, piece, end)
        ):
            return piece[0]
    return None


def nearby_lines(
    floor: FloorMap, robot: complex, heading: complex, cone: float, settings: TrackingSettings
) -> Iterator[list[complex]]:
    """Pieces of line near the robot that set off within `cone` of `heading`, the nearest first."""
    tape = floor.tape()
    for seed in _spread_out(tape[np.abs(tape - robot) < settings.search_radius], robot):
        piece = _piece(floor, seed, heading, settings.least_piece)
        if piece and abs(cmath.phase((piece[1] - piece[0]) / heading)) < cone:
            yield piece


def _branches(floor: FloorMap, point: complex, heading: complex) -> list[complex]:
    """The middles of the ring's arcs of tape, the straightest first. Where there are none, a bleached band will do."""
    ring = floor.at(point + heading * _RING)
    turns = [turn for turn in _arcs(ring == TAPE) if abs(turn) < ANY_WAY_ON]
    if not turns:
        turns = [turn for turn in _arcs(ring >= BLEACHED) if abs(turn) < _KINK]
    return [point + heading * cmath.rect(STRIDE, turn) for turn in sorted(turns, key=abs)]


def _arcs(on_band: Array) -> list[float]:
    """The bearings of the middles of the ring's runs, rad."""
    padded = np.zeros(len(_RING) + 2, bool)
    padded[1:-1] = on_band
    edges = np.flatnonzero(padded[1:] != padded[:-1]).tolist()
    runs = zip(edges[::2], edges[1::2], strict=True)
    return [(start + stop - len(_RING)) / 2 * _RING_STEP for start, stop in runs if stop - start > 1]


def _depth(floor: FloorMap, fork: complex, branch: complex) -> int:
    """For how many strides a branch goes on."""
    points = [fork, branch, *follow(floor, branch, unit(branch - fork), _FORK_DEPTH, choose=False)]
    return _FORK_DEPTH if _leaves_sight(floor, points[-1], unit(points[-1] - points[-2])) else len(points) - 2


def _piece(floor: FloorMap, seed: complex, heading: complex, length: float) -> list[complex]:
    """The first points of the tape from `seed` on, if it is as long and as narrow as a line."""
    count = round(length / STRIDE)
    points = follow(floor, seed, heading, count)
    if len(points) < count or abs(points[-1] - seed) < _MIN_STRAIGHTNESS * length:
        return []
    across = 1j * unit(points[-1] - points[0]) * np.linspace(-WIDEST, WIDEST, 27)
    widths = 2 * WIDEST * (floor.at(np.array(points)[:, None] + across) == TAPE).mean(axis=1)
    return points if np.median(widths) < WIDEST else []


def _begins(floor: FloorMap, piece: list[complex], end: complex) -> bool:
    """Whether bare floor was seen just before the piece, and it is not the tape that stops at `end`."""
    back = [piece[1], piece[0], *follow(floor, piece[0], unit(piece[0] - piece[1]), 3, choose=False)]
    stops = len(back) < 5 and not _leaves_sight(floor, back[-1], unit(back[-1] - back[-2]))
    return stops and min(abs(point - end) for point in back) > _SAME_END


def _spread_out(points: Array, centre: complex) -> Iterator[complex]:
    """The point nearest to `centre`, then the nearest that is a stride from those before it, and so on."""
    for _ in range(_MOST_TRIES):
        if not len(points):
            return
        nearest = complex(points[np.abs(points - centre).argmin()])
        yield nearest
        points = points[np.abs(points - nearest) > STRIDE]
