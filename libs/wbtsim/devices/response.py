"""From a physical quantity to a sensor's reading: lookup table, noise and resolution."""

from bisect import bisect
from collections.abc import Iterator

import numpy as np

from wbtsim.vrml.node import Node


def quantised(value: float, resolution: float) -> float:
    """The nearest multiple of `resolution`, or the value itself if that is -1."""
    return (value / resolution + 0.5) // 1 * resolution if resolution > 0 else value


def gaussians(random: np.random.Generator) -> Iterator[float]:
    """An endless stream of standard normal numbers."""
    while True:
        yield from random.standard_normal(256).tolist()


class ResponseCurve:
    """A sensor's `lookupTable` and `resolution`.

    The output is linear between the table's rows, and constant beyond them. The third column is the noise's standard
    deviation as a fraction of the output. An empty table passes values through.
    """

    def __init__(self, sensor: Node) -> None:
        rows = [] if sensor.type in ("GPS", "InertialUnit") else sensor["lookupTable"]
        self._resolution, self._inputs = sensor["resolution"], [row[0] for row in rows]
        # The span below the first row, those between rows, and that above the last.
        spans = zip(rows[:1] + rows, rows + rows[-1:], strict=True)
        self._spans = [(x0, x1 - x0, y0, y1 - y0, n0, n1 - n0) for (x0, y0, n0), (x1, y1, n1) in spans]

    def read(self, values: list[float], gauss: Iterator[float]) -> list[float]:
        """The reading for each of `values`. `gauss` supplies the noise."""
        if self._spans:
            values, inputs = [], values
            for value in inputs:
                x, dx, y, dy, noise, dnoise = self._spans[bisect(self._inputs, value)]
                share = (value - x) / dx if dx else 0
                values.append((y + share * dy) * (1 + (noise + share * dnoise) * next(gauss)))
        if self._resolution > 0:
            values = [quantised(value, self._resolution) for value in values]
        return values
