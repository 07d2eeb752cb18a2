"""Depth to points by table and by formula, and the sway that each profile leaves: python -m benchmarks.sway."""

import argparse
import functools
import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import DTypeLike

from benchmarks.common import cpu_ms, print_table
from darwinop.behaviour.settings import profile
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array, rotation_from_angles
from darwinop.perception.camera import Camera
from darwinop.perception.depth import depth_to_points
from darwinop.runner.pool import Pool
from darwinop.runner.request import PHYSICS, RunRequest
from darwinop.runner.run import run_scene
from darwinop.tasks.sway.evaluation.panels import read_samples, true_centres
from darwinop.tasks.sway.measure import tracks, variations
from darwinop.world.report.run import Run
from darwinop.world.robot_node import LENSES

Trial = tuple[str, str, int]


def direct(depth: Array, camera: Camera, kind: DTypeLike, planes: bool) -> Array:
    """The same points from the pinhole formula, worked out for each pixel: a point a row, or in planes like ours."""
    height, width = depth.shape
    rows, columns = np.indices(depth.shape, kind)
    ahead, focal = np.where((depth > 0) & (depth < np.inf), depth, np.nan), camera.focal_length
    local = ahead, ((width - 1) / 2 - columns) * ahead / focal, ((height - 1) / 2 - rows) * ahead / focal
    rotation, position = camera.rotation.astype(kind), camera.position.astype(kind)
    if planes:
        return rotation @ np.stack(local).reshape(3, -1) + position[:, None]
    return (np.stack(local, axis=-1).reshape(-1, 3) @ rotation.T + position).T


def speed_rows() -> Iterator[list[str]]:
    camera = Camera(LENSES["rgbd"], np.array([0.05, 0.02, 0.39]), rotation_from_angles(0.02, 0.3, 0.2))
    depth = np.random.default_rng(0).uniform(0.5, 5, (480, 640)).astype(np.float32)
    depth[:120] = np.inf
    table = functools.partial(depth_to_points, depth, camera)
    for kind, planes in ((np.float64, False), (np.float32, False), (np.float32, True)):
        formula = functools.partial(direct, depth, camera, kind, planes)
        np.testing.assert_allclose(table().reshape(3, -1), formula(), atol=1e-5)
        # Taking turns lets a busy machine slow both alike.
        slow, fast = np.median([(cpu_ms(formula, 5), cpu_ms(table, 5)) for _ in range(9)], axis=0)
        yield [
            f"{kind.__name__}, {'in planes' if planes else 'a point a row'}",
            f"{slow:.2f}",
            f"{fast:.2f}",
            f"{slow / fast:.1f}",
        ]


def measure(trial: Trial) -> dict[str, list[float]]:
    """For each cylinder: x's original and cancelled variation, then y's, then its largest distance from the truth."""
    name, physics, seed = trial
    with tempfile.TemporaryDirectory() as folder:
        run = Run(run_scene(RunRequest("sway", seed, name, physics=physics, out=Path(folder))).folder)
        if not run.result.success:
            raise TaskFailed(f"{run.result.command}: {run.result.reason}")
        samples, settings = read_samples(run), profile(name)
        found: dict[str, list[float]] = {}
        for row in variations(samples, settings.sway.experiment.loop):
            found.setdefault(row.obstacle, []).extend((row.original, row.cancelled))
        for obstacle, track in tracks(samples).items():
            found[obstacle].append(np.hypot(*(track[:, 3:] - true_centres(run, track, settings)).T).max())
    return found


def sway_rows(seeds: int, jobs: int) -> Iterator[list[str]]:
    with Pool(jobs) as pool:
        for name, physics in itertools.product(("paper", "tuned"), PHYSICS):
            runs = dict(pool.map_unordered(measure, [(name, physics, seed) for seed in range(1, seeds + 1)]))
            for obstacle in ("red", "green"):
                mm = 1000 * np.array([found[obstacle] for found in runs.values()])
                cells = [f"{value:.1f}" for value in mm.mean(axis=0)[:4]]
                worst = f"{mm[:, 1].max():.1f}", f"{(100 * mm[:, 3] / mm[:, 2]).max():.0f}", f"{mm[:, 4].max():.1f}"
                yield [name, physics, obstacle, *cells, *worst]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="runs for each profile and physics; 0 for the speed alone")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    flags = parser.parse_args()
    print("Depth to points at 640 x 480, CPU ms\n")
    print_table(["Formula written as", "By formula", "By table", "Times faster"], speed_rows())
    if flags.seeds > 0:
        print(f"Variation within 2 s in wbtsim, mm: the mean of {flags.seeds} seeds, then the worst\n")
        means = ["x original", "x left", "y original", "y left"]
        worst = ["Worst x left", "Worst y left (%)", "Furthest from the truth"]
        print_table(["Profile", "Physics", "Cylinder", *means, *worst], sway_rows(flags.seeds, flags.jobs))


if __name__ == "__main__":
    main()
