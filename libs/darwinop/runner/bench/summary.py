"""What a bench's rows add up to."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from darwinop.runner.bench.trial import Row
from darwinop.world.report.result import run_label

Z_95 = statistics.NormalDist().inv_cdf(0.975)

Groups = dict[str, list[Row]]
"""Sets of trials by their names."""


def wilson_interval(successes: int, trials: int) -> tuple[float, float]:
    """The 95 % score interval of a rate (Wilson, 1927), which stays honest near 0 and 1:

    (k + z²/2 ± z sqrt(k (n - k) / n + z²/4)) / (n + z²)
    """
    centre = successes + Z_95**2 / 2
    spread = Z_95 * math.sqrt(successes * (trials - successes) / trials + Z_95**2 / 4)
    return max(0.0, (centre - spread) / (trials + Z_95**2)), min(1.0, (centre + spread) / (trials + Z_95**2))


@dataclass(frozen=True)
class Summary:
    """Of one set of trials. A crash counts as a failure."""

    trials: int
    successes: int
    crashes: int
    falls: int
    contacts: int
    median_time_s: float | None
    """Of the successes."""

    @property
    def rate(self) -> float:
        """The share that succeeded, 0 to 1."""
        return self.successes / self.trials

    @property
    def interval(self) -> tuple[float, float]:
        """The 95 % interval of `rate`."""
        return wilson_interval(self.successes, self.trials)

    def __str__(self) -> str:
        low, high = self.interval
        text = f"{self.successes} of {self.trials} succeeded (95 % interval {100 * low:.0f} to {100 * high:.0f} %)"
        text += f", median {self.median_time_s:.1f} s" if self.median_time_s is not None else ""
        return text + f", {self.crashes} crashed" * bool(self.crashes)


def by_profile(rows: Sequence[Row]) -> Groups:
    """In the profiles' alphabetical order."""
    return {name: [row for row in rows if row["profile"] == name] for name in sorted({row["profile"] for row in rows})}


def by_label(rows: Sequence[Row]) -> Groups:
    """A bench's profiles, each under the name of its behaviour or planner if that is the user's own."""
    return {run_label(trials[-1]): trials for trials in by_profile(rows).values()}


def by_seed(groups: Groups) -> dict[int, dict[str, Row]]:
    """For each seed, in order, its trial in each group that has one."""
    seeds: dict[int, dict[str, Row]] = {}
    for name, trials in groups.items():
        for row in trials:
            seeds.setdefault(row["seed"], {})[name] = row
    return dict(sorted(seeds.items()))


def differ(trials: dict[str, Row]) -> bool:
    """Whether some of a seed's trials succeeded and others did not."""
    return len({row["success"] for row in trials.values()}) > 1


def summarise(rows: Sequence[Row]) -> Summary:
    """There must be at least one row."""
    times = [row["time_s"] for row in rows if row["success"]]
    return Summary(
        trials=len(rows),
        successes=len(times),
        crashes=sum(row["outcome"] == "crash" for row in rows),
        falls=sum(row.get("falls", 0) for row in rows),
        contacts=sum(row.get("contacts", 0) for row in rows),
        median_time_s=statistics.median(times) if times else None,
    )
