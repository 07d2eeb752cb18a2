"""Success rates on random scenes, by `darwinop bench`: python -m benchmarks.seeds TASK [--out DIR]"""

import argparse
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import print_table
from darwinop.core.files.output import new_folder
from darwinop.runner.bench.bench import parse_seeds, run_bench
from darwinop.runner.bench.summary import by_profile, summarise
from darwinop.runner.bench.tables import short_reason
from darwinop.runner.bench.trial import Row
from darwinop.runner.request import RunRequest, keeper_options


class Bench(NamedTuple):
    seeds: str
    profile: str = "tuned"
    physics: str = "mujoco"
    keeper: str = "still"
    beside: tuple[str, ...] = ()  # profiles that take turns with it, so that all meet the machine in one mood


FRESH = Bench("1001-1050")  # never used in development; if one is studied to mend a fault, choose others
COMPARED = Bench("1-30", "paper", beside=("tuned",))
BENCHES = {
    "navigation": (Bench("1-100"), Bench("1-100", physics="ode"), FRESH, COMPARED),
    "penalty": (
        Bench("1-100"),
        Bench("1-100", physics="ode"),
        FRESH,
        Bench("1-30", "paper"),
        Bench("1-30", keeper="patrolling"),
        Bench("1-30", "paper", keeper="patrolling"),
    ),
    "marathon": (Bench("1-50"), FRESH),
}
HEADER = "Profile", "Physics", "Seeds", "Succeeded", "95 % interval", "Median, s", "Falls", "Contacts", "Failed seeds"


def table(task: str, out: Path, results: dict[Bench, list[Row]]) -> Iterator[tuple[object, ...]]:
    for bench in BENCHES[task]:
        folder = out / f"{task}-{bench.physics}-{bench.keeper}{'-compared' * bool(bench.beside)}"
        options = keeper_options(bench.keeper)
        request = RunRequest(task, profile=bench.profile, physics=bench.physics, options=options, out=folder)
        results[bench] = run_bench(request, parse_seeds(bench.seeds), profiles=(bench.profile, *bench.beside)).rows
        rows = by_profile(results[bench])[bench.profile]
        summary = summarise(rows)
        yield (
            bench.profile + f", {bench.keeper} keeper" * (task == "penalty"),
            bench.physics,
            bench.seeds,
            summary.successes,
            "{:.0%} to {:.0%}".format(*summary.interval),
            f"{summary.median_time_s:.1f}" if summary.successes else "",
            summary.falls,
            summary.contacts,
            failures(rows),
        )


def failures(rows: list[Row]) -> str:
    seeds: dict[str, list[str]] = {}
    for row in rows:
        if not row["success"]:
            seeds.setdefault(short_reason(row), []).append(str(row["seed"]))
    return "; ".join(f"{', '.join(some)}: {reason}" for reason, some in seeds.items())


def comparison(tuned: list[Row], paper: list[Row]) -> tuple[object, ...]:
    """Of the seeds on which both succeed."""
    ours = {row["seed"]: row for row in tuned if row["success"]}
    pairs = [(ours[row["seed"]], row) for row in paper if row["success"] and row["seed"] in ours]
    times = [one["time_s"] / other["time_s"] for one, other in pairs]
    decisions = [one["decision_ms"]["median"] / other["decision_ms"]["median"] for one, other in pairs]
    return len(pairs), f"{statistics.median(times):.0%}", f"{max(times):.0%}", f"{statistics.median(decisions):.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=BENCHES)
    parser.add_argument("--out", type=Path, help="holds the benches' folders; the same one resumes")
    flags = parser.parse_args()
    results: dict[Bench, list[Row]] = {}
    print_table(HEADER, table(flags.task, flags.out or new_folder("seeds"), results))
    if COMPARED in results:
        header = "Seeds that both finish", "`tuned`'s time over `paper`'s, median", "Largest", "A decision's cost"
        print_table(header, [comparison(**by_profile(results[COMPARED]))])


if __name__ == "__main__":
    main()
