"""Compares two sets of trials seed by seed. Pairing removes the luck of the scenes from the comparison."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from darwinop.runner.bench.summary import Z_95
from darwinop.runner.bench.trial import Row

Interval = tuple[float, float]
MOST_LISTED = 20  # seeds in one sentence


@dataclass(frozen=True)
class Pairing:
    """Another set of trials against a baseline, on the seeds that both have."""

    seeds: int
    won: list[int]
    """The seeds on which only the other succeeded."""
    lost: list[int]
    """The seeds on which only the baseline succeeded."""
    time_ratios: list[float]
    """The other's time over the baseline's, on each seed where both succeeded."""

    @property
    def success_words(self) -> str:
        """The difference in success rate, in percentage points, with its interval."""
        low, high = (100 * end for end in difference_interval(len(self.won), len(self.lost), self.seeds))
        difference = 100 * (len(self.won) - len(self.lost)) / self.seeds
        return f"{difference:+.0f} points (95 % interval {low:+.0f} to {high:+.0f})"

    @property
    def time_words(self) -> str:
        """The median ratio of the times, with its interval."""
        if not self.time_ratios:
            return "not compared, because no seed has two successes"
        interval = median_interval(self.time_ratios)
        spread = "95 % interval {:.2f} to {:.2f}".format(*interval) if interval else "too few for an interval"
        count = len(self.time_ratios)
        median = statistics.median(self.time_ratios)
        return f"{median:.2f} times as long (median of {count} seed{'s' * (count > 1)}; {spread})"


def pair(baseline: Sequence[Row], other: Sequence[Row]) -> Pairing:
    """A crash counts as a failure."""
    by_seed = {row["seed"]: row for row in baseline}
    pairs = [(by_seed[row["seed"]], row) for row in other if row["seed"] in by_seed]
    return Pairing(
        seeds=len(pairs),
        won=[new["seed"] for old, new in pairs if new["success"] and not old["success"]],
        lost=[new["seed"] for old, new in pairs if old["success"] and not new["success"]],
        time_ratios=[
            new["time_s"] / old["time_s"] for old, new in pairs if old["success"] and new["success"] and old["time_s"]
        ],
    )


def on_seeds(seeds: Sequence[int]) -> str:
    """Words such as "on seeds 3, 4"."""
    more = f" and {len(seeds) - MOST_LISTED} more" * (len(seeds) > MOST_LISTED)
    listed = ", ".join(map(str, seeds[:MOST_LISTED])) + more
    return f"on seed{'s' * (len(seeds) > 1)} {listed}" if seeds else "on no seed"


def difference_interval(won: int, lost: int, pairs: int) -> Interval:
    """The 95 % interval of the difference of two paired rates, by Bonett and Price's adjusted Wald method:

    p - q ± z sqrt((p + q - (p - q)²) / (n + 2)), with p = (won + 1) / (n + 2) and q = (lost + 1) / (n + 2)
    """
    p, q = (won + 1) / (pairs + 2), (lost + 1) / (pairs + 2)
    spread = Z_95 * math.sqrt((p + q - (p - q) ** 2) / (pairs + 2))
    return max(-1.0, p - q - spread), min(1.0, p - q + spread)


def median_interval(values: Sequence[float]) -> Interval | None:
    """An interval that holds the median with 95 % confidence or more, whatever the distribution (the sign test's).

    None for fewer than six values, which are too few for one.
    """
    count, rank = len(values), 0
    # Of the 2^n equally likely ways for values to fall either side of the median, `tail` have at most `rank` below.
    ways = tail = 1
    while 40 * tail <= 2**count:
        rank += 1
        ways = ways * (count - rank + 1) // rank
        tail += ways
    ordered = sorted(values)
    return (ordered[rank - 1], ordered[-rank]) if rank else None
