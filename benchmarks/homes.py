"""Navigation in random homes, and what each of its parts is worth: python -m benchmarks.homes [PART...] [--out DIR]

All is under `real`, with the robot's own camera and no GPS. The same --out resumes.
"""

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
from darwinop.runner.request import RunRequest


class Homes(NamedTuple):
    label: str
    seeds: str
    physics: str = "mujoco"
    changes: dict[str, Any] | None = None


FRESH = "2001-2050"  # never used in development; if one is studied to mend a fault, choose others
COMPARED = "1-50"
PARTS = {
    "mujoco": Homes("`tuned`", "1-100"),
    "ode": Homes("`tuned`", "1-100", "ode"),
    "fresh": Homes("`tuned`", FRESH),
    "fresh-ode": Homes("`tuned`", FRESH, "ode"),
    "more": Homes("`tuned`", "2051-2200"),  # fresh too: the SPL of 50 homes is uncertain by 0.04
    "whole": Homes("`tuned`", COMPARED),
    "flow": Homes("without parallax and flow", COMPARED, changes={"vision": {"floor_finder": {"parallax": False}}}),
    "odometry": Homes("without visual odometry", COMPARED, changes={"body": {"visual_odometry": False}}),
    "gaze": Homes("without gaze", COMPARED, changes={"navigation": {"gaze": False}}),
}
HEADER = (
    "Method",
    "Physics",
    "Seeds",
    "Reached",
    "95 % interval",
    "SPL",
    "Median, s",
    "Contacts",
    "Falls",
    "Failed seeds",
)
MOST_LISTED = 15


def table(names: list[str], out: Path, jobs: int | None) -> Iterator[tuple[object, ...]]:
    for name in names:
        homes = PARTS[name]
        request = RunRequest(
            "navigation",
            physics=homes.physics,
            changes=homes.changes or {},
            conditions="real",
            out=out / {"whole": "mujoco"}.get(name, name),  # its seeds are among those
        )
        seeds = parse_seeds(homes.seeds)
        rows = [row for row in run_bench(request, seeds, jobs=jobs).rows if row["seed"] in seeds]
        summary, spl = summarise(rows), statistics.mean(row.get("metrics", {}).get("spl", 0) for row in rows)
        yield (
            *(homes.label, homes.physics, homes.seeds, summary.successes),
            "{:.0%} to {:.0%}".format(*summary.interval),
            *(f"{spl:.2f}", f"{summary.median_time_s or 0:.1f}", summary.contacts, summary.falls),
            failures(rows) if summary.trials - summary.successes <= MOST_LISTED else "",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; all unless given")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--out", type=Path, help="holds the benches' folders")
    flags = parser.parse_args()
    if unknown := set(flags.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(PARTS)}")
    print_table(HEADER, table(flags.parts or list(PARTS), flags.out or new_folder("homes"), flags.jobs))


if __name__ == "__main__":
    main()
