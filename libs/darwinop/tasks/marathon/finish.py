"""The finish: a straight bar that crosses the line and reaches out on both sides.

A corner has only one arm, the end before a gap has none, and a patch is not joined to the line.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.marathon.floor_map import FLOOR, TAPE, WIDEST, FloorMap
from darwinop.tasks.marathon.tracing import STRIDE, Trace, follow

_ARMS = np.linspace(-0.24, 0.24, 25)  # of the bar's 0.3 m to each side
# By side, distance and depth: a thin line would slip past a single row of points.
_BEYOND_ARMS = np.array([[[-1]], [[1]]]) * np.linspace(0.34, 0.5, 9)[:, None] + 1j * np.linspace(-0.08, 0.08, 9)
_STEM = -0.15 + 1j * np.linspace(-0.08, 0.08, 9)  # where the line arrives
_SLANTS = 1j * np.exp(1j * np.linspace(-0.3, 0.3, 7))  # the directions tried for the bar, relative to the line
_MOST_MISSING = 2  # samples of the arms that may show bare floor
_SPACING = 0.015  # between the positions tried along the line, m
_ARM_REACH = 0.5  # points of the trace within this distance of the bar's middle may lie on the bar, m
_BEFORE_BAR = 0.6 * STRIDE  # and those less than this before it are dropped, m
_GOES_ON = 1.5 * STRIDE  # a line that reaches further beyond the bar continues, m
_MIN_BARE, _MIN_TAPED = 0.5, 0.8  # shares of the floor beyond an arm's tip that show the arm to end, or to go on


class Bar(NamedTuple):
    """A finish bar, in the odometry's frame: its middle x + iy in m, and a heading of length 1."""

    middle: complex
    heading: complex  # of the line, through it


def find_finish(floor: FloorMap, trace: Trace, start_ends: float, max_gap: float) -> Bar | None:
    """The first bar on the trace, or across a gap at its end. Within `start_ends` metres, one may be the start line."""
    points = np.array([*trace.trail[-3:], *trace.ahead])
    for bar in _bars(floor, *_rays(points, trace.onward, max_gap if trace.ends else STRIDE)):
        if _is_finish(floor, bar, at_start=abs(bar.middle - trace.trail[-1]) < start_ends):
            return bar
    return None


def cut_at(trace: Trace, bar: Bar) -> Trace:
    """The trace, ending on the bar's middle. It would otherwise run on along one of the arms."""
    past = (
        index
        for index, point in enumerate(trace.ahead)
        if abs(point - bar.middle) < _ARM_REACH and ((point - bar.middle) / bar.heading).real > -_BEFORE_BAR
    )
    return Trace(trace.trail, [*trace.ahead[: next(past, len(trace.ahead))], bar.middle], bar.heading, True)


def _rays(points: Array, onward: complex, beyond: float) -> tuple[Array, Array]:
    """Places and headings straight on from each point. The trace itself may cut the corner onto an arm."""
    headings = np.append(np.exp(1j * np.angle(points[2:] - points[:-2])), onward)
    lengths = np.append(np.abs(np.diff(points[2:])), [STRIDE, beyond]) + STRIDE / 2
    rays, steps = np.nonzero(np.arange(0, lengths.max(), _SPACING) < lengths[:, None])
    return np.append(points[2:], points[-1])[rays] + headings[rays] * steps * _SPACING, headings[rays]


def _bars(floor: FloorMap, middles: Array, headings: Array) -> Iterator[Bar]:
    """Those that cross the places, in order."""
    ways = headings[:, None] * _SLANTS
    # The arms' tips rule out nearly every place, at a tenth of the cost.
    tips = floor.at(middles[:, None, None] + ways[..., None] * _ARMS[[2, -3]])
    which, slants = np.nonzero((tips == TAPE).all(axis=2))
    middles, ways = middles[which], ways[which, slants]
    whole = (floor.at(middles[:, None] + ways[:, None] * _ARMS) == FLOOR).sum(axis=1) <= _MOST_MISSING
    middles, ways = middles[whole], ways[whole]
    while len(middles):
        same = np.abs(middles - middles[0]) < WIDEST
        way = complex(ways[same].mean())
        yield Bar(complex(middles[same].mean()), -1j * way / abs(way))
        middles, ways = middles[~same], ways[~same]


def _is_finish(floor: FloorMap, bar: Bar, at_start: bool) -> bool:
    beyond_arms = floor.at(bar.middle + 1j * bar.heading * _BEYOND_ARMS)
    if not (floor.at(bar.middle + bar.heading * _STEM) == TAPE).any():
        # With no line leading to it, only its length tells a bar from a stretch of line seen from the side.
        return not at_start and bool((beyond_arms == FLOOR).all(axis=2).mean(axis=1).min() > _MIN_BARE)
    onward = follow(floor, bar.middle, bar.heading, 3, choose=False)
    goes_on = bool(onward) and ((onward[-1] - bar.middle) / bar.heading).real > _GOES_ON
    # A closed course goes on beyond its finish. So does any line beyond its start, or across another line.
    return not (goes_on and (at_start or (beyond_arms == TAPE).any(axis=2).mean(axis=1).max() > _MIN_TAPED))
