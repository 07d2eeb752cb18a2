"""The paper's table 1: how much a coordinate varies within a period, before and after cancellation."""

from collections.abc import Iterable, Iterator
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


class Variation(NamedTuple):
    """The mean, over periods, of the largest difference within each, m."""

    obstacle: str
    axis: str
    original: float
    cancelled: float

    @property
    def left(self) -> float:
        """The share that remains: the paper's "improvement ratio"."""
        return self.cancelled / self.original if self.original else float("nan")


def tracks(samples: Iterable[CylinderSample]) -> dict[str, Array]:
    """For each obstacle by name, rows of t, raw_x, raw_y, x, y."""
    rows: dict[str, list[tuple[float, ...]]] = {}
    for t, obstacle, *place in samples:
        rows.setdefault(obstacle, []).append((t, *place))
    return {obstacle: np.array(track) for obstacle, track in sorted(rows.items())}


def variations(samples: Iterable[CylinderSample], loop: float) -> Iterator[Variation]:
    """Of pictures taken every `loop` seconds. A period with a picture missing would vary less, so it is left out."""
    size = round(PERIOD / loop)
    for obstacle, track in tracks(samples).items():
        periods = np.rint((track[:, 0] - track[0, 0]) / loop) // size
        whole = [track[periods == period, 1:] for period in np.unique(periods) if (periods == period).sum() == size]
        if whole:
            raw_x, raw_y, x, y = np.ptp(whole, axis=1).mean(axis=0).tolist()
            yield Variation(obstacle, "x", raw_x, x)
            yield Variation(obstacle, "y", raw_y, y)
