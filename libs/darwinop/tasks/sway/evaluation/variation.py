"""The paper's table 1: how much a coordinate varies within a period, before and after cancellation.

The paper's robot stays in one place. Ours may drift or walk on, so each sighting is taken from where the cylinder truly
was, in a frame that follows the robot but not its sway.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Point, Pose
from darwinop.tasks.sway.measure import CylinderSample, tracks, whole_periods

SMOOTHING = 0.7  # s, a Gaussian's deviation; it leaves under 1 % of the sway of a stride of up to 1.4 s


class Variation(NamedTuple):
    """The mean, over periods, of the largest difference within each, m."""

    obstacle: str
    axis: str
    original: float
    cancelled: float

    @property
    def left(self) -> float:
        """The share that remains: the paper's "improvement ratio"."""
        return self.cancelled / self.original if self.original else 1.0


def true_centres(track: Array, torsos: ArrayLike, centres: Sequence[Point]) -> Array:
    """Where the nearest of the centres was at each sighting, from the torso without its sway: (n, 2), m.

    Args:
        track: One of `tracks`.
        torsos: Rows of the time and the torso's true x, y and yaw.
        centres: Of the round things in the world. With none, the result is NaN.
    """
    times, x, y, yaw = np.transpose(torsos)
    poses = np.column_stack([x, y, np.unwrap(yaw)])
    # A line is fitted, since a mean would lag where the record ends.
    fits = (
        np.polyfit(times - t, poses, 1, w=np.exp(-(((times - t) / SMOOTHING) ** 2) / 4) + 1e-9) for t in track[:, 0]
    )
    local = np.array([Pose(*fit[1]).to_local(centres or [(np.nan, np.nan)]) for fit in fits])
    return local[:, np.linalg.norm(local - track[:, None, 3:], axis=2).mean(axis=0).argmin()]


def judged_variations(
    samples: Iterable[CylinderSample], torsos: ArrayLike, centres: Sequence[Point]
) -> Iterator[Variation]:
    """For each cylinder that was in view for a whole period, x and then y."""
    for obstacle, track in tracks(samples).items():
        if periods := whole_periods(track[:, 0]):
            errors = track[:, 1:] - np.nan_to_num(np.tile(true_centres(track, torsos, centres), 2))
            raw_x, raw_y, x, y = np.mean([np.ptp(errors[period], axis=0) for period in periods], axis=0).tolist()
            yield Variation(obstacle, "x", raw_x, x)
            yield Variation(obstacle, "y", raw_y, y)
