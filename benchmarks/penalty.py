"""How well the robot places the ball on the floor, and tells its speed and direction, against the referee's trace.

The goals are counted by `darwinop bench penalty`.
"""

import argparse
import itertools
import math
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.common import print_table
from benchmarks.probes import ball as probes
from darwinop.behaviour.settings import profile
from darwinop.core.geometry import Array, Pose, Vector
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.tasks.penalty.ball import MEMORY
from darwinop.tasks.penalty.evaluation.layout import BallSpec
from darwinop.tasks.penalty.kick import kick_spot
from darwinop.world.layout import Layout, default_layout
from darwinop.world.parts import Obstacle, Start
from darwinop.world.report.run import Run

LIGHTS, DISTANCES = (0.25, 0.6, 1.0, 1.6), (0.3, 1.5)
YELLOW, ORANGE = (0.85, 0.9, 0.15), (0.95, 0.45, 0.1)
BOX, BOX_GAP = 0.1, 0.02  # m
WRONG = 0.25  # of the distance; a sighting further off than this is of something else
LOOKS = len(probes.PANS) * len(probes.PITCHES)
Errors = dict[tuple[str, str], list[float]]  # by method and glare


def probe(layout: Layout, behaviour: str, folder: str, physics: str = "mujoco") -> Run:
    request = RunRequest(layout, physics=physics, behaviour=f"{probes.__file__}:{behaviour}", out=Path(folder))
    return Run(run_scene(request).folder)


def place_errors(distance: float, light: float, colour: Vector) -> Errors:
    """The ball lies `distance` ahead, before the goal, with a box of its colour beside it."""
    ball = BallSpec((-0.6, 0.0), colour=colour)
    box = Obstacle(position=(-0.6, ball.radius + BOX_GAP + BOX / 2), size=(BOX,) * 3, colour=colour)
    start = Start((-0.6 - distance, 0.0))
    layout = replace(
        default_layout("penalty"), light=light, ball=ball, obstacles=(box,), start=start, camera_noise=0.01
    )
    errors: Errors = {key: [] for key in itertools.product(probes.METHODS, ("no", "yes"))}
    with tempfile.TemporaryDirectory() as folder:
        run = probe(layout, "sight", folder)
        for time, method, glare, *seen in zip(*run.table("places").values(), strict=True):
            torso = Pose(*(float(truth(run, name, time)) for name in ("x", "y", "yaw")))
            errors[method, glare].append(math.dist(torso.to_parent(seen), ball.position))
    return errors


def rolling_errors(physics: str) -> tuple[Array, Array]:
    """Of each speed, as a share, and of each direction, in degrees, once the track has filled."""
    settings, start = profile(), Pose(-3.0, 0.0, 0.0)
    x, y = start.to_parent(
        kick_spot("right", BallSpec().radius, settings.penalty.kick, settings.gait.foot_offset)
    ).tolist()
    layout = replace(default_layout("penalty"), start=Start(start[:2]), ball=BallSpec((x, y)))
    with tempfile.TemporaryDirectory() as folder:
        run = probe(layout, "roll", folder, physics)
        seen = run.table("ball")
        full = seen["t"] > seen["t"][0] + MEMORY
        x, y = (truth(run, name, seen["t"]) - truth(run, name, seen["t"] - MEMORY) for name in ("ball_x", "ball_y"))
    speeds, directions = np.hypot(x, y) / MEMORY, np.arctan2(y, x)
    return np.abs(seen["speed"] / speeds - 1)[full], np.degrees(np.abs(seen["direction"] - directions))[full]


def truth(run: Run, column: str, time: Array | float) -> Array:
    return np.asarray(np.interp(time, run.trace["t"], run.trace[column]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1, choices=range(1, 17), metavar="N", help="runs at once")
    scenes = list(itertools.product(DISTANCES, LIGHTS, (YELLOW, ORANGE)))
    with ThreadPoolExecutor(parser.parse_args().jobs) as pool:
        results = list(zip(scenes, pool.map(lambda scene: place_errors(*scene), scenes), strict=True))
    rows = []
    for method, distance, glare in itertools.product(probes.METHODS, DISTANCES, ("no", "yes")):
        runs = [errors[method, glare] for scene, errors in results if scene[0] == distance]
        right = [100 * error for errors in runs for error in errors if error < WRONG * distance]
        figures = (f"{np.median(right):.1f}", f"{max(right):.1f}") if right else ("", "")
        rows.append((method, distance, glare, f"{len(right)} of {LOOKS * len(runs)}", *figures))
    print_table(("Detector", "Distance, m", "Glare", "Found", "Median error, cm", "Largest, cm"), rows)
    rolls = ((physics, *rolling_errors(physics)) for physics in ("mujoco", "ode"))
    print_table(
        ("Physics", "Sightings of a kicked ball", "Speed error: median, largest", "Direction error: median, largest"),
        (
            (name, len(speed), f"{np.median(speed):.0%}, {speed.max():.0%}", f"{np.median(way):.1f}°, {way.max():.1f}°")
            for name, speed, way in rolls
        ),
    )


if __name__ == "__main__":
    main()
