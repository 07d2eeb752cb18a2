"""HuroCup's events under `real`, by `darwinop bench`: python -m benchmarks.hurocup [EVENT ...] [--out DIR]"""

import argparse
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.common import print_table
from benchmarks.seeds import failures
from darwinop.core.files.output import new_folder
from darwinop.runner.bench.bench import parse_seeds, run_bench
from darwinop.runner.bench.summary import summarise
from darwinop.runner.bench.trial import Row
from darwinop.runner.request import RunRequest


class Event(NamedTuple):
    title: str
    scene: str
    seeds: str
    options: tuple[str, ...] = ()  # of the random layout, which are switched on


EVENTS = {
    "tracks": Event("Marathon, random tracks of 20 m", "marathon", "1-50"),
    "outdoor": Event("`marathon_outdoor`, 421.95 m", "marathon_outdoor", "1-3"),
    "still": Event("Penalty, still keeper", "penalty", "1-100"),
    "patrolling": Event("Penalty, patrolling keeper", "penalty", "1-100", ("patrol",)),
    "reacting": Event("Penalty, keeper that reacts at 0.1 m/s", "penalty", "1-100", ("reacts",)),
    "rolling": Event("Penalty, rolling ball", "penalty", "1-40", ("rolling",)),
    "sprint": Event("Sprint", "sprint", "1-30"),
}
HEADER = "Event", "Seeds", "Succeeded", "95 % interval", "Median, s", "Also", "Falls", "Failed seeds"


def remark(event: Event, rows: list[Row]) -> str:
    """A marathon's speed, or how often a rolling ball was met."""
    metrics: list[dict[str, Any]] = [row.get("metrics") or {} for row in rows]
    if "rolling" in event.options:
        return f"{sum('met_time_s' in each for each in metrics)} met while it rolled"
    speeds = [
        each["mean_speed_m_s"]
        for each, row in zip(metrics, rows, strict=True)
        if row["success"] and "mean_speed_m_s" in each
    ]
    return f"median {statistics.median(speeds):.3f} m/s, least {min(speeds):.3f}" if speeds else ""


def table(flags: argparse.Namespace, out: Path) -> Iterator[tuple[object, ...]]:
    for name in flags.events or EVENTS:
        event, folder = EVENTS[name], out / f"{name}-{flags.physics}"
        options, seeds = dict.fromkeys(event.options, True), flags.seeds or event.seeds
        request = RunRequest(event.scene, conditions="real", physics=flags.physics, options=options, out=folder)
        rows = run_bench(request, parse_seeds(seeds), jobs=flags.jobs).rows
        summary = summarise(rows)
        interval = "{:.0%} to {:.0%}".format(*summary.interval)
        median = f"{summary.median_time_s:.1f}" if summary.successes else ""
        yield (
            event.title,
            seeds,
            summary.successes,
            interval,
            median,
            remark(event, rows),
            summary.falls,
            failures(rows),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("events", nargs="*", help=f"some of: {' '.join(EVENTS)}")
    parser.add_argument("--seeds", help="in place of each event's own, such as 1001-1050")
    parser.add_argument("--physics", default="mujoco", choices=("mujoco", "ode"))
    parser.add_argument("--jobs", type=int, help="processes; by default one a core")
    parser.add_argument("--out", type=Path, help="holds the benches' folders; the same one resumes")
    flags = parser.parse_args()
    if unknown := set(flags.events) - set(EVENTS):
        parser.error(f"there is no event {unknown.pop()!r}; choose from {', '.join(EVENTS)}")
    print_table(HEADER, table(flags, flags.out or new_folder("hurocup")))


if __name__ == "__main__":
    main()
