"""The gait on the rig, on drawn robots and on the ideal one: speeds, plates, slopes, pushes, getting up, its cost."""

import argparse
import cmath
import itertools
import math
import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.common import cpu_ms, print_table
from benchmarks.robots import Robots, add_flags
from darwinop.behaviour.settings import Settings, resolve_settings
from darwinop.control.commands import Velocity
from darwinop.control.motion_manager import MotionManager
from darwinop.model.darwin_op import PERIOD
from darwinop.model.imperfections import draw_robot
from darwinop.runner.pool import Pool
from darwinop.runner.tuning.rig import Rig, Variant
from darwinop.runner.tuning.trial import Tryout, cross_plate, get_up, random_orders, walk
from darwinop.world.vrml import Node

Rows = Iterator[tuple[object, ...]]
RUN_UP, HOLD = 2.0, 2.5  # s
SLOW, MIDDLING = 0.1, 0.25  # m/s
PLATES, MOST_ASLANT = (0.01, 0.02), math.radians(75)  # m; from square on
SLOPE = math.radians(8)
IMPULSES = 1.5, 2.0  # N·s
RANDOM_MINUTES, DRIFT_DISTANCE = 10, 10.0


def top_speeds(settings: Settings, variant: Variant, seed: int) -> list[float] | None:
    """Forwards, backwards, sideways, turning, and when told SLOW; None after a fall."""
    side = (-1) ** seed
    commands = Velocity(9), Velocity(-9), Velocity(left=9 * side), Velocity(turn=9 * side), Velocity(SLOW)
    trial = walk(settings, variant, [(RUN_UP + HOLD, command) for command in commands], seed)
    ends = (RUN_UP + HOLD) * np.arange(1, 6)
    along = np.sign(commands)
    return None if trial.fell else [float(trial.velocity(end - HOLD, end) @ along[n]) for n, end in enumerate(ends)]


def random_commands(settings: Settings, variant: Variant, seed: int) -> tuple[bool, float]:
    """Whether it fell, and the least gap between its legs, m."""
    trial = walk(settings, variant, random_orders(settings.gait, 60 * RANDOM_MINUTES, seed), seed)
    return trial.fell, float(trial.clearance().min())


def plates(settings: Settings, variant: Variant, seed: int) -> list[list[bool]]:
    """Two tries at each height."""
    chance = random.Random(seed)
    return [
        [
            cross_plate(settings, variant, height, chance.uniform(-1, 1) * MOST_ASLANT, MIDDLING, seed + n)
            for n in (0, 1)
        ]
        for height in PLATES
    ]


def slopes(settings: Settings, variant: Variant, seed: int) -> list[float]:
    """The speed up, down and across when told MIDDLING, from standing on the slope; 0 after a fall."""
    trials = (
        walk(settings, replace(variant, slope=slope), [(1.5 + HOLD, Velocity(MIDDLING))], seed)
        for slope in ((SLOPE, 0), (-SLOPE, 0), (0, SLOPE * (-1) ** seed))
    )
    return [0.0 if trial.fell else float(trial.velocity(1.5, math.inf).forward) for trial in trials]


def ramp(settings: Settings, variant: Variant, seed: int) -> float:
    """The speed up a slope that it walks onto from level ground; 0 after a fall."""
    length, thickness, start = 4.0, 0.1, 0.25 + 0.01 * (seed % 10)
    middle = complex(length, -thickness) / 2 * cmath.rect(1, SLOPE) + start
    place = {"translation": (middle.real, 0, middle.imag), "rotation": (0, 1, 0, -SLOPE)}
    box = Node("Box", size=(length, length, thickness))
    slope = Node("Solid", name="ramp", contactMaterial="floor", boundingObject=box, **place)
    trial = walk(settings, replace(variant, props=(slope,)), [(3 + 2 * HOLD, Velocity(MIDDLING))], seed)
    return 0.0 if trial.fell else float(trial.velocity(3, math.inf).forward)


def pushes(settings: Settings, variant: Variant, seed: int) -> list[int]:
    """How many of eight it survives: standing at each impulse, then walking."""
    chance, counts = random.Random(seed), []
    for command, impulse in itertools.product((None, Velocity(MIDDLING)), IMPULSES):
        tryout, survived = None, 0
        for eighth in range(8):
            tryout = tryout or Tryout(settings, variant, seed)
            tryout.manager.command = command
            while command is None and tryout.manager.walker.walking and tryout.stays_up(0.2):
                pass
            if tryout.stays_up(0.5 + chance.uniform(0, 0.45)) and tryout.survives_push(impulse, eighth * math.pi / 4):
                survived += 1
            else:
                tryout = None
        counts.append(survived)
    return counts


def getting_up(settings: Settings, variant: Variant, seed: int) -> list[float]:
    """Seconds for each of four falls, a quarter turn apart from a random direction."""
    first = random.Random(seed).uniform(0, math.tau)
    return [get_up(settings, variant, first + quarter * math.pi / 2, seed) for quarter in range(4)]


def drift(settings: Settings, variant: Variant, seed: int) -> list[float]:
    """Setting off at once: the heading's error in degrees, and the odometry's in distance and end point, in %."""
    trial = walk(settings, variant, [(DRIFT_DISTANCE / 0.4, Velocity(0.4))], seed)
    moved, believed = (path[-1, :2] - path[0, :2] for path in (trial.position, trial.odometry))
    misses = math.hypot(*believed) - math.hypot(*moved), math.dist(believed, moved)
    heading = math.degrees(trial.angles[-1, 2] - trial.odometry[-1, 5])
    return [abs(heading), *(100 * abs(miss) / math.hypot(*moved) for miss in misses)]


def speed_rows(robots: Robots, settings: Settings) -> Rows:
    for clean, physics in itertools.product((0, 1), robots.physics):
        answers = robots.ask(top_speeds, settings, physics, clean)
        speeds = np.array([answer for answer in answers if answer]).reshape(-1, 5)
        medians = (f"{median:.3f}" for median in np.median(speeds, axis=0)[:4])
        slow = f"{speeds[:, 4].min(initial=9):.3f} to {speeds[:, 4].max(initial=0):.3f}"
        yield "clean" if clean else "real", physics, *medians, slow, answers.count(None)


def random_rows(robots: Robots, settings: Settings) -> Rows:
    for physics, clean in itertools.product(robots.physics, (0, 1)):
        fell, gaps = np.array(robots.ask(random_commands, settings, physics, clean)).T
        yield "clean" if clean else "real", physics, len(fell), int(fell.sum()), f"{1000 * gaps.min():.1f}"


def plate_rows(robots: Robots, settings: Settings) -> Rows:
    for physics in robots.physics:
        crossed = np.array(robots.ask(plates, settings, physics))
        yield physics, *(f"{count} of {2 * len(crossed)}" for count in crossed.sum(axis=(0, 2)))


def slope_rows(robots: Robots, settings: Settings) -> Rows:
    for physics in robots.physics:
        speeds = np.column_stack([robots.ask(ramp, settings, physics), robots.ask(slopes, settings, physics)]).T
        yield physics, *(f"{np.sum(way > SLOW)} of {len(way)}, {np.median(way):.2f}" for way in speeds)


def push_rows(robots: Robots, settings: Settings) -> Rows:
    for physics in robots.physics:
        yield physics, *(f"{100 * share:.1f}" for share in np.mean(robots.ask(pushes, settings, physics), axis=0) / 8)


def get_up_rows(robots: Robots, settings: Settings) -> Rows:
    for clean, physics in itertools.product((0, 3), robots.physics):
        times = np.ravel(robots.ask(getting_up, settings, physics, clean))
        up = times[np.isfinite(times)]
        spent = f"{np.median(times):.1f}", f"{up.max(initial=0):.1f}"
        yield "clean" if clean else "real", physics, f"{len(up)} of {len(times)}", *spent


def drift_rows(robots: Robots, settings: Settings) -> Rows:
    for clean, physics in itertools.product((0, 5), robots.physics):
        errors = np.array(robots.ask(drift, settings, physics, clean)).T
        yield "clean" if clean else "real", physics, *(f"{np.median(kind):.1f}, {kind.max():.1f}" for kind in errors)


def cost_rows(_: Robots, settings: Settings, ticks: int = 1000) -> Rows:
    """Replays recorded readings, so that only the estimator and the gait are timed."""
    rig = Rig(Variant(drawn=draw_robot(0)))
    readings = [rig.step(None)]

    def walking() -> MotionManager:
        manager = MotionManager(readings[0], settings.gait, replace(settings.body, rise_time=0.4, rest_time=0))
        manager.command = Velocity(0.2, 0.03, 0.3)
        return manager

    live = walking()
    for _tick in range(ticks):
        readings.append(rig.step(live.tick(readings[-1])))
    each_ms = cpu_ms(lambda: list(map(walking().tick, readings)), repeats=5) / len(readings)
    yield f"{each_ms:.3f}", f"1/{1000 * PERIOD / each_ms:.0f}"


TABLES: dict[str, tuple[Callable[[Robots, Settings], Rows], str]] = {
    "speeds": (speed_rows, "Conditions|Physics|Forwards, m/s|Backwards|Sideways|Turning, rad/s|Told 0.1 m/s|Falls"),
    "plates": (plate_rows, "Physics|10 mm crossed|20 mm crossed"),
    "slopes": (slope_rows, "Physics|Onto and up 8°: robots, median m/s|Rising on it: up|Down|Across"),
    "pushes": (push_rows, "Physics|Standing, 1.5 N·s: % survived|2.0 N·s|Walking, 1.5 N·s|2.0 N·s"),
    "get-up": (get_up_rows, "Conditions|Physics|Got up|Median, s|Slowest, s"),
    "drift": (drift_rows, "Conditions|Physics|Heading after 10 m, °: median, worst|Distance, %|End point, %"),
    "cost": (cost_rows, "Estimator and gait, ms a motor cycle|Share of the cycle"),
    "random": (random_rows, "Conditions|Physics|Walks of 10 minutes|Falls|Least gap between the legs, mm"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {' '.join(TABLES)}")
    parser.add_argument("--profile", default="tuned")
    parser.add_argument("--config", type=Path, help="changes to the profile")
    add_flags(parser)
    flags = parser.parse_args()
    if unknown := set(flags.parts) - set(TABLES):
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(TABLES)}")
    settings = resolve_settings(flags.profile, flags.config)
    with Pool(flags.jobs) as pool:
        robots = Robots(flags, pool)
        for part in flags.parts or TABLES:
            rows, header = TABLES[part]
            print_table(header.split("|"), rows(robots, settings))


if __name__ == "__main__":
    main()
