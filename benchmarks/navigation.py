"""Navigation's set pieces, each run once: the paper's worlds, the trials, and its room under hard conditions.

python -m benchmarks.navigation [--jobs N] [WORD...]     only the runs whose name holds one of the words
"""

import argparse
import contextlib
import dataclasses
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import psutil

from benchmarks.common import print_table
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.world.layout import read_layout

LAYOUTS = Path(__file__).resolve().parents[1] / "layouts"
ODOMETRY = {"body": {"use_fix": False}}


def cases() -> Iterator[tuple[str, RunRequest]]:
    def room(**changes: Any) -> Any:
        return dataclasses.replace(read_layout(LAYOUTS / "navigation.yaml"), **changes)

    for profile in ("paper", "tuned"):
        for world in ("navigation", "navigation_goals", "navigation_narrow"):
            yield f"{world}, {profile}", RunRequest(world, profile=profile)
    for trial in sorted(LAYOUTS.glob("trials/*.yaml")):
        yield f"trial {trial.stem}", RunRequest(trial)
    box = LAYOUTS / "trials" / "floor_coloured_box.yaml"
    yield "home", RunRequest("home")
    yield "trial floor_coloured_box, with depth", RunRequest(box, changes={"navigation": {"depth": True}})
    yield "navigation, ODE", RunRequest("navigation", physics="ode")
    yield "navigation, stock twin", RunRequest("navigation", robot="twin")
    yield "navigation, stock twin, ODE", RunRequest("navigation", robot="twin", physics="ode")
    for light in (0.4, 1.6):
        yield f"navigation, light {light}", RunRequest(room(light=light))
    yield "navigation, shadows", RunRequest(room(shadows=True))
    yield "navigation, camera noise 0.02", RunRequest(room(camera_noise=0.02))
    yield "navigation, latency 0.3 s", RunRequest("navigation", changes={"body": {"latency": 0.3}})
    yield "navigation, no GPS", RunRequest("navigation", changes=ODOMETRY)
    yield "navigation, no GPS, ODE", RunRequest("navigation", changes=ODOMETRY, physics="ode")
    servos = ODOMETRY | {"motors": {"model": "mx28"}}
    yield (
        "navigation, no GPS, real camera, cautious",
        RunRequest(room(camera="real"), profile="cautious", changes=servos),
    )


def measure(case: tuple[str, RunRequest]) -> tuple[str, ...]:
    """CPU time is that of the simulator and the controllers together; memory is the largest one's."""
    name, request = case
    me, peak, sampled = psutil.Process(), 0, 0.0

    def sample(*_: object) -> None:
        nonlocal peak, sampled
        if time.monotonic() > sampled + 0.5:
            sampled = time.monotonic()
            with contextlib.suppress(psutil.Error):
                peak = max([peak, *(child.memory_info().rss for child in me.children(recursive=True))])

    before = sum(me.cpu_times()[2:4])
    with tempfile.TemporaryDirectory() as folder:
        result = run_scene(dataclasses.replace(request, out=Path(folder)), on_progress=sample)
    return (
        name,
        result.reason,
        f"{result.time_s:.1f}",
        f"{result.metrics['final_distance_m']:.2f}",
        f"{result.decision_ms['median'] or 0:.1f}",
        f"{result.time_s / max(sum(me.cpu_times()[2:4]) - before, 1e-9):.1f}",
        f"{peak / 1e6:.0f}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--jobs", type=int, default=1)
    flags = parser.parse_args()
    chosen = [case for case in cases() if not flags.words or any(word in case[0] for word in flags.words)]
    header = "Run", "Verdict", "Time, s", "From the goal, m", "Decision, ms", "Simulated s per CPU s", "Memory, MB"
    with ProcessPoolExecutor(flags.jobs) as pool:
        print_table(header, pool.map(measure, chosen))


if __name__ == "__main__":
    main()
