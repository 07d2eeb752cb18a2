"""How good a gait is: the worst that it does on robots and floors that differ in every way we know of."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.control.commands import Velocity
from darwinop.model.imperfections import draw_robot
from darwinop.runner.tuning.rig import Variant
from darwinop.runner.tuning.trial import Order, WalkRecord, random_orders, walk

# Each pair of physics, torso and friction occurs once. The cheap ones come first.
# Under `real` all but the first are replaced by drawn robots.
VARIANTS = (
    Variant("mujoco", "own", 1.0, mass_scale=1.1, delay=0.016),
    Variant("mujoco", "stock", 0.6, mass_scatter=0.1),
    Variant("ode", "stock", 1.0, mass_scale=1.1),
    Variant("ode", "own", 0.6, mass_scale=0.9, delay=0.016),
)
FIRST_ROBOT = 1_000_000  # the seed of the first drawn robot, far from those of runs and benchmarks
HOLD_TIME, RANDOM_TIME = 1.2, 7.0
FALL_COST = 10.0
SPEED_WEIGHT, WOBBLE_WEIGHT, STUMBLE_WEIGHT, OVERLAP_WEIGHT = 2.0, 20.0, 3.0, 60.0
WANTED_CLEARANCE = 0.002


class Candidate(NamedTuple):
    """Settings to be judged; `seed` draws the commands, and under `real` the robots."""

    settings: Settings
    seed: int
    give_up_above: float = np.inf  # once this bad, the remaining variants cannot make it a winner
    conditions: str = "clean"


def cost(candidate: Candidate) -> float:
    """Lower is better; a fall costs FALL_COST or more."""
    settings, worst = candidate.settings, 0.0
    gait = settings.gait
    speeds = (
        Velocity(gait.max_forward),
        Velocity(-gait.max_backward),
        Velocity(left=gait.max_sideways),
        Velocity(turn=-gait.max_turn),
    )
    ramps = [gait.ramp_time * share for share in (1.3, 2.0, 1.0, 0.8)]
    held: list[Order] = [(ramp + HOLD_TIME, speed) for ramp, speed in zip(ramps, speeds, strict=True)]
    for index, variant in enumerate(VARIANTS):
        seed = candidate.seed * len(VARIANTS) + index
        if candidate.conditions == "real" and index:
            variant = Variant(variant.physics, drawn=draw_robot(FIRST_ROBOT + seed))
        orders = [*held, *random_orders(gait, RANDOM_TIME, seed)]
        trial = walk(settings, replace(variant, motors=settings.motors.model), orders, seed)
        worst = max(worst, _judge(trial, held, gait.lean))
        if worst > candidate.give_up_above:
            break
    return worst


def _judge(trial: WalkRecord, held: list[Order], lean: float) -> float:
    if trial.fell:
        return FALL_COST * (1 + 1 / (1 + trial.time[-1]))
    shortfall = end = 0.0
    for duration, wanted in held:
        assert isinstance(wanted, Velocity)
        end += duration
        shortfall += abs(1 - np.dot(trial.velocity(end - HOLD_TIME, end), wanted) / np.dot(wanted, wanted))
    tilt = np.hypot(trial.angles[:, 0], trial.angles[:, 1] - lean)
    overlap = max(0.0, WANTED_CLEARANCE - trial.clearance().min())
    return float(
        SPEED_WEIGHT * shortfall
        + WOBBLE_WEIGHT * np.sqrt(np.mean(tilt**2))
        + STUMBLE_WEIGHT * tilt.max()
        + OVERLAP_WEIGHT * overlap
        + trial.at_limit
    )
