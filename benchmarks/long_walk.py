"""The controller's memory while the robot goes to and fro under `real`: python -m benchmarks.long_walk

It walks in the shipped home with the furniture taken out and the walls moved back. Its pose drifts, and a contact would
end the run.
"""

import argparse
import contextlib
import dataclasses
import tempfile
from pathlib import Path

import psutil

from benchmarks.common import print_table
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.runner.shipped import ROOT
from darwinop.tasks.navigation.evaluation.layout import WaypointSpec
from darwinop.world.layout import read_layout

PLACES = (1.0, 0.0), (-1.0, 1.2), (-1.0, -1.2)  # m
SIDE = 9.0  # of the room, m
LEG = 15.0  # for each goal, s
MARKS = 0.05, 0.25, 0.5, 0.75, 0.99  # the shares of the run at which it is measured


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=60)
    seconds = 60 * parser.parse_args().minutes
    goals = tuple(WaypointSpec(PLACES[leg % len(PLACES)], leg * LEG) for leg in range(round(seconds / LEG) + 1))
    home = read_layout(ROOT / "layouts" / "home.yaml")
    floor = dataclasses.replace(home.floor, size=(SIDE, SIDE), centre=(0, 0))
    rows: list[tuple[str, str]] = []

    def sample(time: float, *_: object) -> None:
        if len(rows) < len(MARKS) and time >= MARKS[len(rows)] * seconds:
            with contextlib.suppress(psutil.Error):
                children = psutil.Process().children(recursive=True)
                (controller,) = (child for child in children if Path(child.cwd()).name == "navigation")
                rows.append((f"{time / 60:.0f}", f"{controller.memory_info().rss / 1e6:.1f}"))

    with tempfile.TemporaryDirectory() as folder:
        layout = dataclasses.replace(home, floor=floor, obstacles=(), movers=(), goals=goals, time_limit=seconds + 60)
        result = run_scene(RunRequest(layout, out=Path(folder)), on_progress=sample)
    print_table(("Minutes", "Resident memory, MB"), rows)
    print(f"After {result.time_s:.0f} s and {result.metrics['path_length_m']:.0f} m: {result.reason}")


if __name__ == "__main__":
    main()
