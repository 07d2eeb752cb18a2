"""Draws charts as HTML and SVG.

The curves stretch with the page, while the lettering is ordinary text and keeps its size on a phone.
"""

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.world.report.panel import PALETTE, TIME, BarChart, Chart, Series

GRID = 10_000
"""Points are written as whole numbers from 0 to this, across and down the chart."""
MOST_POINTS = 1500  # of one curve, which is more than a chart has columns of pixels
_TICKS = 5  # along an axis, at most
_HEADROOM = 0.05  # of the data's range
_LARGEST = 1e100  # anything larger is left out, as infinity is


class Axis(NamedTuple):
    """The values at the two ends of an axis."""

    low: float
    high: float

    def share(self, value: "Array | float") -> Array:
        """0 at the low end and 1 at the high end."""
        return (np.asarray(value) - self.low) / (self.high - self.low)

    def ticks(self) -> list[float]:
        """Round values on the axis: multiples of 1, 2 or 5 times a power of ten."""
        least = (self.high - self.low) / _TICKS
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))
        return [step * n for n in range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)]


def chart_html(chart: Chart, duration: float = 0.0) -> str:
    """A chart over time spans the run's `duration`, in s, so that all such charts line up."""
    curves = [_points(series) for series in chart.series]
    every = np.vstack([np.empty((0, 2)), *curves])
    timed = chart.x_label == TIME and duration > 0
    across = Axis(0.0, duration) if timed else _axis(every[:, 0], (None, None))
    up = _axis(every[:, 1], chart.y_range)
    paths, keys = [], []
    for number, (series, points) in enumerate(zip(chart.series, curves, strict=True)):
        colour = escape(series.colour or PALETTE[number % len(PALETTE)])
        outline = _outline(across.share(points[:, 0]), 1 - up.share(points[:, 1]), series.style.endswith("dots"))
        paths.append(f'<path class="{escape(series.style)}" stroke="{colour}" d="{outline}"/>')
        swatch = f'<i class="{escape(series.style)}" style="border-color:{colour}"></i>' if series.label else ""
        # The script writes each curve's value at the slider's time into its <output>.
        value = "<output></output>" if timed and (series.label or series.style != "dashes") else ""
        keys.append(f"<span>{swatch}{escape(series.label)} {value}</span>")
    rows = "".join(
        f'<span class="y" style="top:{_percent(1 - up.share(tick))}"><span>{_tick(tick)}</span></span>'
        for tick in up.ticks()
    )
    svg = f'<svg viewBox="0 0 {GRID} {GRID}" preserveAspectRatio="none">{"".join(paths)}</svg>'
    key = f'<p class="key"><span>{escape(chart.y_label)}</span>{"".join(keys)}</p>'
    area = f'<div class="area curves" data-low="{up.low!r}" data-high="{up.high!r}">{rows}{svg}'
    return _framed(key + area, across, chart.x_label, timed)


def bar_chart_html(chart: BarChart, duration: float = 0.0) -> str:
    """As `chart_html`, for bars."""
    timed = chart.x_label == TIME and duration > 0
    longest = max((end for bar in chart.bars for _, end in bar.spans), default=0.0)
    across = Axis(0.0, duration if timed else chart.x_end or longest or 1.0)

    def stretches(spans: Sequence[tuple[float, float]]) -> str:
        ends = np.rint(GRID * across.share(np.reshape(spans, (-1, 2))).clip(0, 1)).astype(int).tolist()
        return "".join(dict.fromkeys(f"M{start},1H{end}" for start, end in ends))

    rows = []
    for number, bar in enumerate(chart.bars):
        paths = f'<path class="bar" stroke="{PALETTE[number % len(PALETTE)]}" d="{stretches(bar.spans)}"/>'
        if bar.interval:
            paths += f'<path class="interval" d="{stretches([bar.interval])}"/>'
        rows.append(f'<p>{escape(bar.label)}</p><svg viewBox="0 0 {GRID} 2" preserveAspectRatio="none">{paths}</svg>')
    return _framed(f'<div class="area bars">{"".join(rows)}', across, chart.x_label, timed)


def thinned(values: Array, most: int = MOST_POINTS) -> Array:
    """The indices of about `most` of the values (n,), in order. Peaks, troughs and gaps (NaN) are among them."""
    if len(values) <= most:
        return np.arange(len(values))
    width = math.ceil(2 * len(values) / most)
    buckets = np.pad(values, (0, -len(values) % width), "edge").reshape(-1, width)
    starts, gaps = width * np.arange(len(buckets)), np.isnan(buckets)
    lowest, highest = np.where(gaps, np.inf, buckets).argmin(axis=1), np.where(gaps, -np.inf, buckets).argmax(axis=1)
    chosen = [starts + lowest, starts + highest, (starts + gaps.argmax(axis=1))[gaps.any(axis=1)], [0, len(values) - 1]]
    return np.unique(np.concatenate(chosen).clip(max=len(values) - 1))


def _framed(opened_area: str, across: Axis, x_label: str, timed: bool) -> str:
    ticks = "".join(
        f'<span class="x" style="left:{_percent(across.share(tick))}">{_tick(tick)}</span>' for tick in across.ticks()
    )
    kind, cursor = ("chart timed", '<span class="cursor"></span>') if timed else ("chart", "")
    return f'<div class="{kind}">{opened_area}{ticks}{cursor}</div><p class="x-label">{escape(x_label)}</p></div>'


def _points(series: Series) -> Array:
    """(n, 2), with a row of NaN for each point that cannot be drawn."""
    points = np.column_stack([np.asarray(series.x, float), np.asarray(series.y, float)])
    points[~(np.abs(points) < _LARGEST).all(axis=1)] = np.nan
    return points[thinned(points[:, 1])]


def _axis(values: Array, fixed: tuple[float | None, float | None]) -> Axis:
    known = [*values[~np.isnan(values)].tolist(), *(end for end in fixed if end is not None)] or [0.0]
    low, high = min(known), max(known)
    # A constant, or one that differs only by rounding, is drawn in the middle of a range of its own size.
    room = _HEADROOM * (high - low) if high - low > 1e-6 * max(abs(low), abs(high), 1e-6) else abs(high) / 2 or 1.0
    return Axis(low - room if fixed[0] is None else fixed[0], high + room if fixed[1] is None else fixed[1])


def _outline(across: Array, down: Array, dots: bool) -> str:
    """An SVG path through shares of the chart's width and height. `h0` makes a lone point visible."""
    steps, lifted = [], True
    for x, y in np.rint(GRID * np.column_stack([across, down]).clip(-GRID, GRID)).tolist():
        if not math.isnan(x):
            steps.append(f"M{x:.0f},{y:.0f}h0" if lifted else f"L{x:.0f},{y:.0f}")
        lifted = dots or math.isnan(x)
    return "".join(steps)


def _percent(share: Array) -> str:
    return f"{100 * share:.2f}%"


def _tick(value: float) -> str:
    return f"{value + 0.0:.7g}".replace("-", "\N{MINUS SIGN}", value < 0)
