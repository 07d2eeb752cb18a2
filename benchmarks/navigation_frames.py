"""The paper's method on recorded frame pairs: its time, its swarm's aim, and its velocities' errors.

python -m benchmarks.navigation_frames [--figure FILE]

It also repeats the paper's sweep of particles against epochs, and draws the time of each step, as its figure 11 does.
"""

import argparse
import itertools
import math
import pickle
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
from matplotlib.figure import Figure

from benchmarks.common import cpu_ms, print_table
from benchmarks.navigation_plain import PlainObjective, plain_swarm
from darwinop.behaviour.settings import profile
from darwinop.behaviour.view import View
from darwinop.core.geometry import Array
from darwinop.planning.pso import SwarmSettings, minimise
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.tasks.navigation.evaluation.panels import velocity_errors
from darwinop.tasks.navigation.ground import GroundFinder, GroundImage, PosedImage, colour_before_feet
from darwinop.tasks.navigation.image_space_planner import ImageSpacePlanner, PixelChoice, starting_pixels
from darwinop.tasks.navigation.objective import Objective, PixelProblem
from darwinop.tasks.navigation.regions import find_regions
from darwinop.world.report.run import Run

GOAL, CLOSE_ENOUGH = (0.0, 4.0), 0.05
PLAIN_EVERY = 5  # the plain version is timed on every fifth pair
PARTICLES, EPOCHS = (20, 30, 50), (50, 100, 150)  # the paper's sweep


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--figure", type=Path, default=Path("step-times.png"), help="where to draw each step's time")
    figure = parser.parse_args().figure
    cv2.setNumThreads(1)
    with tempfile.TemporaryDirectory() as folder:
        recorder = Path(__file__).with_name("probes") / "record_pairs.py"
        run_scene(RunRequest("navigation", profile="paper", behaviour=recorder, out=Path(folder)))
        report(Run(Path(folder)), figure)


def report(run: Run, figure: Path) -> None:
    print(f"The recorded run: {run.result.reason} at {run.result.time_s:.1f} s\n")
    first, *views = (pickle.loads(path.read_bytes()) for path in sorted(run.folder.glob("journal/view*.pickle")))
    settings = profile("paper").navigation
    ground = GroundFinder([colour_before_feet(first.image, first.camera_in_world, first.pose)], settings.ground)
    planner, fast, ratios, plain, misses = ImageSpacePlanner(settings), [], [], [], []
    solved: list[tuple[PixelProblem, tuple[Array, float]]] = []
    processing: list[float] = []

    def measure(number: int, earlier: View, later: View) -> None:
        def pictures() -> tuple[PosedImage, GroundImage]:
            return (
                PosedImage(earlier.time, earlier.image, earlier.camera_in_world),
                ground.segment(later.time, later.image, later.camera_in_world),
            )

        def decide() -> PixelChoice:
            return planner.decide(*pictures(), later.pose, GOAL)

        choice = decide()
        fast.append(cpu_ms(decide, 3))
        processing.append(cpu_ms(lambda: find_regions(*pictures(), settings.pixels), 3))
        solved.append((choice.problem, _exhaustive(choice.problem)))
        misses.append(_miss(choice.pixel, *solved[-1]))
        if number % PLAIN_EVERY == 0:
            problem = choice.problem
            start = starting_pixels(problem, Objective(problem), settings.swarm.particles, np.random.default_rng(0))
            began = time.process_time()
            find_regions(*pictures(), settings.pixels)
            plain_swarm(PlainObjective(problem), start, problem.bounds(), settings.swarm)
            plain.append(1000 * (time.process_time() - began))
            ratios.append(plain[-1] / fast[-1])

    for number, pair in enumerate(zip(views[::2], views[1::2], strict=False)):
        measure(number, *pair)
    close = np.mean(np.array(misses) <= CLOSE_ENOUGH, axis=0)
    rows = [
        ("Frame pairs", len(fast)),
        ("Image processing and PSO, median", f"{statistics.median(fast):.1f} ms"),
        ("With the plain swarm and objective", f"{statistics.median(plain):.0f} ms"),
        ("Times faster", f"{statistics.median(ratios):.0f}"),
        ("Place within 5 cm of the exhaustive optimum's", f"{close[0]:.0%}"),
        ("Cost within 5 cm of the exhaustive optimum's", f"{close[1]:.0%}"),
    ]
    for name, (_, errors) in velocity_errors(run).items():
        rows.append((f"Median velocity error within 1 m, {name}", f"{np.median(errors):.4f} m/s (n = {len(errors)})"))
    print_table(("Figure", "Measured"), rows)
    swarms = [replace(settings.swarm, particles=a, epochs=b) for a, b in itertools.product(PARTICLES, EPOCHS)]
    header = "Particles", "Epochs", "Swarm's time, ms", "Within 5 cm of the optimum"
    print_table(header, (_swept(swarm, solved) for swarm in swarms))
    _draw(processing, fast, figure)


def _swept(swarm: SwarmSettings, solved: list[tuple[PixelProblem, tuple[Array, float]]]) -> tuple[object, ...]:
    random, times, close = np.random.default_rng(0), [], []
    for problem, optimum in solved:
        began, objective = time.process_time(), Objective(problem)
        start = starting_pixels(problem, objective, swarm.particles, random)
        pixel, value = minimise(objective, start, problem.bounds(), swarm, random)
        times.append(1000 * (time.process_time() - began))
        close.append(_miss(None if math.isinf(value) else pixel.round(), problem, optimum)[0] <= CLOSE_ENOUGH)
    return swarm.particles, swarm.epochs, f"{statistics.median(times):.1f}", f"{np.mean(close):.0%}"


def _draw(processing: list[float], total: list[float], path: Path) -> None:
    figure = Figure(figsize=(7, 2.8), layout="constrained")
    axes = figure.add_subplot(xlabel="Step", ylabel="CPU time, ms", title="The paper allows 350 ms for a step")
    steps = 2 * np.arange(len(total))  # every second one is recorded
    axes.stackplot(steps, processing, np.subtract(total, processing), labels=("image processing", "particle swarm"))
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=90)
    print(f"Drew {path}")


def _miss(pixel: Array | None, problem: PixelProblem, optimum: tuple[Array, float]) -> tuple[float, float]:
    """How far the swarm's place is from the best of all pixels, and how much more it costs."""
    best, value = optimum
    if pixel is None:
        return (0.0, 0.0) if math.isinf(value) else (math.inf, math.inf)
    place = problem.camera.to_floor(pixel)
    return math.dist(place, problem.camera.to_floor(best)), math.dist(place, problem.goal) - value


def _exhaustive(problem: PixelProblem) -> tuple[Array, float]:
    (left, top), (right, bottom) = problem.bounds()
    pixels = np.mgrid[left : right + 1, top : bottom + 1].reshape(2, -1).T.astype(float)
    objective = Objective(problem)
    values = np.concatenate([objective(part) for part in np.array_split(pixels, 64)])
    return pixels[values.argmin()], float(values.min())


if __name__ == "__main__":
    main()
