"""The gait on wbtsim's physics: top speeds, heading and odometry, random commands, getting up, the sprint, its cost."""

import argparse
import math
import random
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.common import cpu_ms, print_table
from darwinop.behaviour.settings import Settings, profile, resolve_settings
from darwinop.control.commands import Velocity
from darwinop.control.motion_manager import MotionManager
from darwinop.model.darwin_op import PERIOD
from darwinop.runner.request import PHYSICS, RunRequest
from darwinop.runner.run import run_scene
from darwinop.runner.tuning.rig import Rig, Variant
from darwinop.runner.tuning.trial import Order, get_up, random_orders, walk

Rows = Iterator[tuple[object, ...]]
SETUPS = (("tuned", "ideal"), ("cautious", "mx28"), ("tuned", "mx28"))
RUN_UP, DISTANCE, GYRO_BIAS = 2.0, 10.0, 0.02
HARSH = (
    Variant(torso="own", friction=1.0, mass_scale=1.1, delay=0.016),
    Variant(torso="own", friction=0.6, mass_scale=0.9, delay=0.016),
    Variant(torso="stock", friction=1.0, mass_scatter=0.1, delay=0.016),
    Variant(torso="stock", friction=0.6, mass_scale=1.1),
)


def speeds(profiles: dict[str, Settings], seconds: float) -> Rows:
    for name, motors in SETUPS:
        gait = profiles[name].gait
        tops = (0, gait.max_forward), (0, -gait.max_backward), (1, gait.max_sideways), (2, gait.max_turn)
        for physics in PHYSICS:
            cells = []
            for axis, top in tops:
                command = Velocity(*(top if index == axis else 0.0 for index in range(3)))
                trial = walk(profiles[name], Variant(physics, motors=motors), [(RUN_UP + seconds, command)])
                held = "falls" if trial.fell else f"{abs(trial.velocity(RUN_UP, math.inf)[axis]):.3f}"
                cells.append(held)
            yield name, motors, physics, *cells


def drift(settings: Settings, seeds: int = 5) -> Rows:
    """The gyro's noise limits how well its bias can be learnt, so the time stood beforehand matters."""
    speed = settings.gait.max_forward
    for physics in PHYSICS:
        for standing in (0, 10):
            errors = []
            for seed in range(seeds):
                orders: list[Order] = [(standing, None), (1.1 * DISTANCE / speed + RUN_UP, Velocity(speed))]
                trial = walk(settings, Variant(physics, gyro_bias=GYRO_BIAS), orders, seed)
                moved = trial.position[:, :2] - trial.position[0, :2]
                end = np.flatnonzero(np.hypot(*moved.T) >= DISTANCE)[0]
                believed = trial.odometry[end, :2] - trial.odometry[0, :2]
                heading = math.degrees(trial.angles[end, 2] - trial.angles[0, 2])
                misses = math.hypot(*believed) - math.hypot(*moved[end]), math.dist(believed, moved[end])
                errors.append((heading, *(100 * miss / DISTANCE for miss in misses)))
            worst, median = np.abs(errors).max(axis=0), np.median(np.abs(errors), axis=0)
            yield physics, standing, *(f"{usual:.1f}, {most:.1f}" for usual, most in zip(median, worst, strict=True))


def random_commands(settings: Settings, minutes: float) -> Rows:
    for physics in PHYSICS:
        for seed, variant in enumerate(HARSH):
            orders = random_orders(settings.gait, 60 * minutes, seed)
            trial = walk(settings, replace(variant, physics=physics, motors=settings.motors.model), orders, seed)
            masses = "each ±10 %" if variant.mass_scatter else f"× {variant.mass_scale}"
            walked = f"{trial.time[-1] / 60:.1f}", "yes" if trial.fell else "no", "yes" if trial.at_limit else "no"
            gap = f"{1000 * trial.clearance().min():.1f}"
            yield physics, variant.torso, variant.friction, masses, round(1000 * variant.delay), *walked, gap


def getting_up(profiles: dict[str, Settings], tries: int = 20) -> Rows:
    for name, motors in SETUPS[:2]:
        for physics in PHYSICS:
            cells = []
            for direction, count in ((0.0, tries), (math.pi, tries), (math.pi / 2, 4)):
                times = []
                for seed in range(count):
                    variant = replace(HARSH[seed % len(HARSH)], physics=physics, motors=motors)
                    aside = random.Random(seed).uniform(-0.3, 0.3)
                    times.append(get_up(profiles[name], variant, (-1) ** seed * direction + aside, seed))
                slowest = f"{max(times):.1f} s" if math.isfinite(max(times)) else "not up"
                cells.append(f"{sum(time < 10 for time in times)} of {count}, {slowest}")
            yield name, motors, physics, *cells


def sprints(config: Path | None) -> Rows:
    for physics in PHYSICS:
        for robot in ("own", "twin"):
            with tempfile.TemporaryDirectory() as folder:
                result = run_scene(RunRequest("sprint", physics=physics, robot=robot, config=config, out=Path(folder)))
            yield physics, robot, f"{result.time_s:.1f}" if result.success else result.reason


def tick_cost(settings: Settings, ticks: int = 1000) -> Rows:
    """Replays recorded sensor readings, so that only the estimator and the gait are timed."""
    rig = Rig(Variant())
    readings = [rig.step(None)]

    def walking() -> MotionManager:
        manager = MotionManager(readings[0], settings.gait, replace(settings.body, rise_time=PERIOD, rest_time=0))
        manager.command = Velocity(0.2, 0.03, 0.3)
        return manager

    live = walking()
    for _ in range(ticks):
        readings.append(rig.step(live.tick(readings[-1])))
    each_ms = cpu_ms(lambda: list(map(walking().tick, readings)), repeats=5) / len(readings)
    yield f"{each_ms:.3f}", f"1/{1000 * PERIOD / each_ms:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="some of: speeds drift random get-up sprint tick")
    parser.add_argument("--config", type=Path, help="changes to the tuned profile")
    parser.add_argument("--seconds", type=float, default=60, help="how long each top speed is held")
    parser.add_argument("--minutes", type=float, default=30, help="of random commands, on each variant")
    flags = parser.parse_args()
    tuned = resolve_settings("tuned", flags.config)
    profiles = {"tuned": tuned, "cautious": profile("cautious")}
    tables = {
        "speeds": (
            "Profile|Motors|Physics|Forwards, m/s|Backwards, m/s|Sideways, m/s|Turning, rad/s",
            speeds(profiles, flags.seconds),
        ),
        "drift": (
            "Physics|Stood first, s|Heading drift, °: median, worst|Odometry's distance, %|Its end point, %",
            drift(tuned),
        ),
        "random": (
            "Physics|Torso|Friction|Masses|Delay, ms|Minutes|Fell|Joint limit met|Least gap between the legs, mm",
            random_commands(tuned, flags.minutes),
        ),
        "get-up": ("Profile|Motors|Physics|Front: within 10 s, slowest|Back|Side", getting_up(profiles)),
        "sprint": ("Physics|Robot|Sprint, s", sprints(flags.config)),
        "tick": ("Estimator and gait, ms a tick|Share of the period", tick_cost(tuned)),
    }
    if unknown := set(flags.parts) - set(tables):
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(tables)}")
    for part in flags.parts or tables:
        header, rows = tables[part]
        print_table(header.split("|"), rows)


if __name__ == "__main__":
    main()
