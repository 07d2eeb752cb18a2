"""How far the pose is off after a walk of 10 m over an empty floor, under `real`: python -m benchmarks.odometry"""

import argparse
import dataclasses
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.common import print_table
from benchmarks.probes.meander import LENGTH
from darwinop.core.geometry import wrap
from darwinop.runner.pool import Pool
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.world.layout import default_layout
from darwinop.world.parts import Floor, Pattern
from darwinop.world.report.run import Run

PATTERNED: tuple[Pattern, ...] = "planks", "tiles", "carpet", "parquet", "chequer", "stone"
CASES: dict[str, tuple[tuple[Pattern, ...], bool]] = {
    "Six patterns": (PATTERNED, True),
    "Plain, with nothing in sight": (("plain",), True),
    "Legs and gyro alone": (("plain",), False),
}
FIRST_SEED = 3001


def misses(trial: tuple[Pattern, bool, int]) -> tuple[float, float]:
    """Of the place, as a share of the walk, and of the heading, rad."""
    pattern, visual, seed = trial
    layout = dataclasses.replace(default_layout("free"), floor=Floor((30, 30), (0, 0), pattern=pattern))
    probe, changes = Path(__file__).with_name("probes") / "meander.py", {"body": {"visual_odometry": visual}}
    with tempfile.TemporaryDirectory() as folder:
        request = RunRequest(layout, seed, behaviour=probe, changes=changes, conditions="real", out=Path(folder))
        run = Run(run_scene(request).folder)
        (x, y, yaw), believed = (run.trace[name][-1] for name in ("x", "y", "yaw")), run.result.metrics
    return math.dist((x, y), (believed["x"], believed["y"])) / LENGTH, abs(wrap(yaw - believed["yaw"]))


def table(robots: int, jobs: int | None) -> Iterator[tuple[object, ...]]:
    with Pool(jobs) as pool:
        for name, (patterns, visual) in CASES.items():
            count = robots if len(patterns) > 1 else robots // 2
            trials = [(patterns[index % len(patterns)], visual, FIRST_SEED + index) for index in range(count)]
            place, heading = np.transpose([miss for _, miss in pool.map_unordered(misses, trials)])
            shares, angles = (f"{each(place):.1%}" for each in (np.median, np.max)), np.degrees(heading)
            yield name, count, *shares, f"{np.median(angles):.1f}", f"{angles.max():.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--robots", type=int, default=24, help="on the patterned floors; half as many on the plain one")
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()
    header = "Floor", "Robots", "Place, median", "Worst", "Heading, median, °", "Worst, °"
    print_table(header, table(flags.robots, flags.jobs))


if __name__ == "__main__":
    main()
