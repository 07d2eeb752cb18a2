"""The marathon's figures: the paper's planner against pursuit on the circle, the long courses, and pushes."""

import argparse
import cmath
import contextlib
import math
import os
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

import psutil

from benchmarks.common import print_table
from darwinop.behaviour.settings import profile
from darwinop.core.geometry import Pose
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.tasks.marathon.evaluation.layout import Line
from darwinop.tasks.marathon.planner import MotionSequence, Planner
from darwinop.world.layout import default_layout
from darwinop.world.parts import Push
from darwinop.world.report.result import Result

GOALS = 1000
STEERINGS: dict[str, tuple[str, dict[str, Any]]] = {
    "`paper`: cheapest sequence": ("paper", {}),
    "`paper` with the printed random search": ("paper", {"planner": {"search": "random"}}),
    "`paper`'s gait, steered by pursuit": ("paper", {"steering": "pursuit"}),
    "`tuned`": ("tuned", {}),
}
COURSES = (("marathon", "mujoco"), ("marathon", "ode"), ("marathon_full", "mujoco"))
RACE = ("Result", "Time (s)", "Speed (m/s)", "Deviation (m)", "Off corners and gaps (m)", "At rest past the finish (m)")


def planner() -> None:
    """Both searches on goals that some sequence reaches, against a plain walk through every sequence."""
    rules, random = profile("paper").marathon.planner, Random(1)
    searches = {name: Planner(replace(rules, search=name)) for name in ("exact", "random")}
    miss, every = searches["exact"].miss, []
    for motions in (motions for n in range(rules.depth) for motions in product(rules.motions, repeat=n + 1)):
        every.append(MotionSequence())
        for motion in motions:
            every[-1] = every[-1].then(motion)
    cases: list[tuple[Pose, float]] = []
    while len(cases) < GOALS:
        goal = Pose(random.uniform(0.1, 0.35), random.uniform(-0.12, 0.12), random.uniform(-0.6, 0.6))
        if costs := [plan.energy for plan in every if miss(plan, goal) <= 1]:
            cases.append((goal, min(costs)))
    rows = []
    for name, search in searches.items():
        plans = [(search.plan(goal), goal, least) for goal, least in cases]
        there = [(plan.energy, least) for plan, goal, least in plans if miss(plan, goal) <= 1]
        cheapest = sum(math.isclose(energy, least) for energy, least in there)
        rows.append((name, len(there), cheapest, f"{fmean(energy / least for energy, least in there):.3f}"))
    print_table(("Search", f"Goals reached, of {GOALS}", "By the cheapest sequence", "Energy over the least"), rows)


def circle() -> None:
    def rows() -> Iterator[tuple[object, ...]]:
        for name, (profile_name, changes) in STEERINGS.items():
            result = _run(RunRequest("marathon_circle", profile=profile_name, changes={"marathon": changes}))[0]
            metrics = result.metrics
            terms = (f"{metrics[key]:.2f}" for key in ("mean_power_w", "power_deviation_w", "torque_loss_n2m2"))
            yield name, *_race(result)[:4], *terms, f"{metrics['energy_j'] / metrics['distance_m']:.0f}"

    print_table(("Steering", *RACE[:4], "P (W)", "D (W)", "Torque² (N²m²)", "Energy (J/m)"), rows())


def courses() -> None:
    def rows() -> Iterator[tuple[object, ...]]:
        for name, physics in COURSES:
            before = sum(os.times()[2:4])
            result, memory = _run(RunRequest(name, physics=physics))
            metres, cpu_s = result.metrics["distance_m"], sum(os.times()[2:4]) - before
            costs = f"{result.wall_s / metres:.2f}", f"{cpu_s / metres:.2f}", " / ".join(f"{mb:.1f}" for mb in memory)
            yield f"{result.metrics['length_m']:.1f} m, {physics}", *_race(result), result.falls, *costs

    memory = "Controller's memory at 10 / 50 / 100 % (MB)"
    print_table(("Course", *RACE, "Falls", "Wall (s/m)", "CPU (s/m)", memory), rows())


def pushes() -> None:
    """A push of 0.2 s while running, from each of eight directions."""
    track = replace(default_layout("marathon"), line=Line(((0, 0), (1.8, 0), (1.8, 1))))

    def rows() -> Iterator[tuple[object, ...]]:
        for newtons in (12, 25):
            forces = (cmath.rect(newtons, math.tau * eighth / 8) for eighth in range(8))
            layouts = (replace(track, pushes=(Push(3.5, (force.real, force.imag), 0.2),)) for force in forces)
            results = [_run(RunRequest(layout))[0] for layout in layouts]
            failures = [
                f"{45 * eighth}°: {result.reason}" for eighth, result in enumerate(results) if not result.success
            ]
            yield newtons, sum(result.falls > 0 for result in results), 8 - len(failures), "; ".join(failures)

    print_table(("Push (N)", "Fell, of 8", "Finished, of 8", "Failures, by the push's angle from ahead"), rows())


def _race(result: Result) -> tuple[str, ...]:
    metrics = result.metrics
    figures = (f"{metrics[key]:.3f}" for key in ("mean_speed_m_s", "max_deviation_m", "max_plain_deviation_m"))
    return (
        result.reason,
        f"{result.time_s:.1f}",
        *figures,
        f"{metrics['overrun_m']:.2f}" if metrics["stopped"] else "no",
    )


def _run(request: RunRequest) -> tuple[Result, list[float]]:
    """Also the most memory that the controller was seen to hold up to each mark of the distance."""
    memory = dict.fromkeys((0.1, 0.5, 1.0), 0.0)
    controller: list[psutil.Process] = []

    def weigh(_: float, share: float) -> None:
        with contextlib.suppress(psutil.Error):
            if not controller:
                children = psutil.Process().children(recursive=True)
                controller.extend(child for child in children if Path(child.cwd()).name == "marathon")
            for process, mark in product(controller, memory):
                if share <= mark:
                    memory[mark] = max(memory[mark], process.memory_info().rss / 1e6)

    with tempfile.TemporaryDirectory() as folder:
        return run_scene(replace(request, out=Path(folder)), weigh), list(memory.values())


def main() -> None:
    parts = {part.__name__: part for part in (planner, circle, courses, pushes)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="one table instead of all four")
    only = parser.parse_args().only
    for name in [only] if only else parts:
        parts[name]()


if __name__ == "__main__":
    main()
