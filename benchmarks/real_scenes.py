"""The shipped scenes on drawn robots, by `darwinop bench`: python -m benchmarks.real_scenes [--out DIR]"""

import argparse
import itertools
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.common import print_table
from benchmarks.robots import add_flags
from benchmarks.seeds import failures
from darwinop.core.files.output import new_folder
from darwinop.runner.bench.bench import run_bench
from darwinop.runner.bench.summary import summarise
from darwinop.runner.request import RunRequest
from darwinop.runner.shipped import ROOT
from darwinop.world.layout import read_layout

SCENES = "navigation", "penalty", "marathon_circle"
HEADER = "Scene", "Profile", "Physics", "Succeeded", "Median, s", "Falls", "Failed seeds"


def table(flags: argparse.Namespace, out: Path) -> Iterator[tuple[object, ...]]:
    seeds = range(flags.first, flags.first + flags.robots)
    for scene, physics in itertools.product(flags.scenes or SCENES, flags.physics):
        layout = replace(read_layout(ROOT / "layouts" / f"{scene}.yaml"), conditions="real")
        layout = replace(layout, gps=True) if layout.task == "navigation" else layout
        request = RunRequest(layout, profile=flags.profile, physics=physics, out=out / f"{scene}-{physics}")
        rows = run_bench(request, seeds, jobs=flags.jobs).rows
        summary = summarise(rows)
        median = f"{summary.median_time_s:.1f}" if summary.successes else ""
        yield (
            scene,
            flags.profile,
            physics,
            f"{summary.successes} of {len(rows)}",
            median,
            summary.falls,
            failures(rows),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", help=f"shipped scenes; by default {', '.join(SCENES)}")
    parser.add_argument("--profile", default="tuned")
    add_flags(parser, saved=False)
    parser.add_argument("--out", type=Path, help="holds the benches' folders; the same one resumes")
    flags = parser.parse_args()
    print_table(HEADER, table(flags, flags.out or new_folder("real-scenes")))


if __name__ == "__main__":
    main()
