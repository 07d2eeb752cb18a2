"""The leading table: each task under `real`, under `clean`, and by the papers' methods under `real`.

python -m benchmarks.headline [ROW...] [--out DIR]     the same --out resumes
"""

import argparse
import statistics
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import print_table
from benchmarks.seeds import failures
from darwinop.core.files.output import new_folder
from darwinop.runner.bench.bench import parse_seeds, run_bench
from darwinop.runner.bench.trial import Row
from darwinop.runner.request import PHYSICS, RunRequest
from darwinop.runner.shipped import ROOT


def median_time(rows: list[Row]) -> str:
    return f"{statistics.median(row['time_s'] for row in rows if row['success']):.1f} s"


def median_speed(rows: list[Row]) -> str:
    return f"{statistics.median(row['metrics']['mean_speed_m_s'] for row in rows if row['success']):.2f} m/s"


def spl(rows: list[Row]) -> str:
    return f"SPL {statistics.mean(row.get('metrics', {}).get('spl', 0) for row in rows):.2f}"


def sway_left(rows: list[Row]) -> str:
    shares = [value for row in rows for name, value in row.get("metrics", {}).items() if name.endswith("_y_left")]
    return f"{100 * min(shares):.0f} to {100 * max(shares):.0f} %"


class Line(NamedTuple):
    title: str
    scene: str | Path  # a task's name gives a random scene for each seed, and a layout the same one
    seeds: str  # never used in development; if one is studied to mend a fault, choose others
    figure: Callable[[list[Row]], str]


ROBOTS = "2001-2005"
LINES = {
    "navigation": Line("Navigation, random scenes", "navigation", "2001-2050", spl),
    "room": Line("The navigation paper's room", ROOT / "layouts/navigation.yaml", ROBOTS, median_time),
    "penalty": Line("Penalty, random fields, still keeper", "penalty", "2001-2020", median_time),
    "field": Line("Penalty, the shipped field", ROOT / "layouts/penalty.yaml", ROBOTS, median_time),
    "marathon": Line("Marathon, random tracks of 20 m", "marathon", "2001-2010", median_speed),
    "circle": Line("The marathon paper's circle, 6.2 m", ROOT / "layouts/marathon_circle.yaml", ROBOTS, median_time),
    "sprint": Line("Sprint, 3 m there and back", ROOT / "layouts/sprint.yaml", ROBOTS, median_time),
    "sway": Line("Sideways sway that is left", ROOT / "layouts/sway.yaml", ROBOTS, sway_left),
}
COLUMNS = {"`real`": ("real", "tuned"), "`clean`": ("clean", "tuned"), "`paper`, under `real`": ("real", "paper")}


def cells(name: str, flags: argparse.Namespace) -> Iterator[str]:
    line = LINES[name]
    yield from (line.title, line.seeds)
    for conditions, profile in COLUMNS.values():
        folder = flags.out / f"{name}-{conditions}-{profile}-{flags.physics}"
        request = RunRequest(line.scene, profile=profile, physics=flags.physics, conditions=conditions, out=folder)
        rows = run_bench(request, parse_seeds(line.seeds), jobs=flags.jobs).rows
        successes = sum(row["success"] for row in rows)
        print(f"{folder.name}: {failures(rows) or 'no failure'}", file=sys.stderr)
        yield f"{successes} of {len(rows)}" + (f", {line.figure(rows)}" if successes else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"some of {', '.join(LINES)}; all unless given")
    parser.add_argument("--physics", default=PHYSICS[0], choices=PHYSICS)
    parser.add_argument("--jobs", type=int, help="processes; by default one a core")
    parser.add_argument("--out", type=Path, help="holds the benches' folders")
    flags = parser.parse_args()
    if unknown := set(flags.rows) - set(LINES):
        parser.error(f"there is no row {unknown.pop()!r}; choose from {', '.join(LINES)}")
    flags.out = flags.out or new_folder("headline")
    print_table(("", "Seeds", *COLUMNS), (list(cells(name, flags)) for name in flags.rows or LINES))


if __name__ == "__main__":
    main()
