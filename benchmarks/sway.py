"""Depth to points by table and by formula, and the sway that each profile leaves: python -m benchmarks.sway."""

import argparse
import dataclasses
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
from darwinop.tasks.sway.evaluation.panels import centres_from_feet, read_samples
from darwinop.tasks.sway.evaluation.rules import LEAST_SWAY
from darwinop.tasks.sway.measure import tracks
from darwinop.world.report.run import Run
from darwinop.world.robot_node import LENSES

Trial = tuple[tuple[str, str, str, str], int]
VARIANTS: dict[str, dict[str, object]] = {
    "on the spot": {},
    "forwards": {"experiment": {"stride": 0.015, "frames": 36}},
    "on the spot, by the plan": {"source": "plan"},
}
CASES = [
    *itertools.product(["real"], ("paper", "tuned"), ("on the spot", "forwards"), PHYSICS),
    ("real", "paper", "on the spot, by the plan", "mujoco"),
    *itertools.product(["clean"], ("paper", "tuned"), ["on the spot"], ["mujoco"]),
]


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
    (conditions, name, variant, physics), seed = trial
    changes = {"sway": VARIANTS[variant]}
    with tempfile.TemporaryDirectory() as folder:
        request = RunRequest("sway", seed, name, physics=physics, conditions=conditions, changes=changes)
        run = Run(run_scene(dataclasses.replace(request, out=Path(folder))).folder)
        found = {}
        for obstacle, track in tracks(read_samples(run)).items():
            if f"{obstacle}_y_left" in run.result.metrics:
                keys = (f"{obstacle}_{axis}_{kind}_m" for axis in "xy" for kind in ("original", "cancelled"))
                miss = np.hypot(*(track[:, 3:] - centres_from_feet(run, track, profile(name))).T).max()
                found[obstacle] = [*(run.result.metrics[key] for key in keys), miss]
        if run.result.falls or not found:
            raise TaskFailed(f"{trial}: {run.result.reason}")
    return found


def sway_rows(seeds: int, jobs: int) -> Iterator[list[str]]:
    with Pool(jobs) as pool:
        for case in CASES:
            runs = dict(pool.map_unordered(measure, [(case, seed) for seed in range(1, seeds + 1)]))
            mm = 1000 * np.array([cylinder for found in runs.values() for cylinder in found.values()])
            shares = (mm[mm[:, axis] >= 1000 * LEAST_SWAY][:, axis : axis + 2] for axis in (0, 2))
            worst = [f"{(100 * share[:, 1] / share[:, 0]).max():.0f}" if len(share) else "-" for share in shares]
            yield [*case, *(f"{value:.1f}" for value in mm.mean(axis=0)[:4]), *worst, f"{mm[:, 4].max():.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="runs for each profile and physics; 0 for the speed alone")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    flags = parser.parse_args()
    print("Depth to points at 640 x 480, CPU ms\n")
    print_table(["Formula written as", "By formula", "By table", "Times faster"], speed_rows())
    if flags.seeds > 0:
        print(
            f"Variation within 2 s in wbtsim, mm: the mean of {flags.seeds} seeds and two cylinders, then the worst\n"
        )
        means = ["Forward sway, before", "After", "Sideways sway, before", "After"]
        worst = ["Largest share that remains, %: forward", "Sideways", "Furthest from the true centre"]
        print_table(["Conditions", "Profile", "Walk", "Physics", *means, *worst], sway_rows(flags.seeds, flags.jobs))


if __name__ == "__main__":
    main()
