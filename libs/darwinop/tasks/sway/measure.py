"""The experiment's sightings, by cylinder and by period."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.sway.settings import PERIOD


class CylinderSample(NamedTuple):
    """A row of sightings.csv."""

    t: float
    obstacle: str
    raw_x: float
    raw_y: float
    x: float
    y: float


def tracks(samples: Iterable[CylinderSample]) -> dict[str, Array]:
    """For each obstacle by name, rows of t, raw_x, raw_y, x, y."""
    rows: dict[str, list[tuple[float, ...]]] = {}
    for t, obstacle, *place in samples:
        rows.setdefault(obstacle, []).append((t, *place))
    return {obstacle: np.array(track) for obstacle, track in sorted(rows.items())}


def whole_periods(times: Array) -> list[Array]:
    """The indices in each PERIOD of evenly spaced times, s. One that lacks a picture would vary less, so it is left."""
    if len(times) < 2 or not 0 < (loop := np.median(np.diff(times))) <= PERIOD / 2:
        return []
    size = round(PERIOD / loop)
    periods = np.cumsum(np.rint(np.diff(times, prepend=times[0]) / loop)) // size
    return [whole for period in np.unique(periods) if len(whole := np.flatnonzero(periods == period)) == size]
