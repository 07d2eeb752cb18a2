"""CMA-ES over the pattern gait's shape and feedback gains. Its top speeds are the aim, and are not searched."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.control.gait import pattern_settings
from darwinop.core.errors import InputError
from darwinop.core.geometry import Array
from darwinop.runner.tuning.score import Candidate, cost

# The lift has a floor because a flat simulated floor would reward dragging the feet.
RANGES = {
    "step_time": (0.14, 0.34),
    "max_step_turn": (0.26, 0.42),
    "double_support": (0.05, 0.35),
    "lift": (0.012, 0.024),
    "lift_shape": (0.7, 2.0),
    "swing_ease": (0.0, 1.0),
    "turn_spread": (0.0, 0.06),
    "turn_splay": (-0.2, 0.3),
    "torso_height": (0.3, 0.328),
    "lean": (0.02, 0.25),
    "hip_ahead": (-0.025, 0.02),
    "hip_ahead_gain": (-0.04, 0.04),
    "pendulum_height": (0.12, 0.36),
    "zmp_outward": (-0.015, 0.02),
    "arm_swing": (0.0, 5.0),
    "lead": (0.0, 0.03),
    "ankle_pitch_gain": (-0.3, 0.7),
    "ankle_pitch_damping": (-0.02, 0.1),
    "ankle_roll_gain": (-0.5, 0.7),
    "ankle_roll_damping": (-0.04, 0.1),
    "swing_levelling": (0.0, 1.5),
    "step_pitch_gain": (-0.05, 0.25),
}
Mapper = Callable[[Callable[[Candidate], float], list[Candidate]], Iterable[tuple[Candidate, float]]]


class Generation(NamedTuple):
    """The search's state after one generation."""

    settings: Settings  # the distribution's mean, which luck favours less than it does the best candidate
    best_cost: float
    median_cost: float


def search(
    start: Settings,
    mapper: Mapper,
    population: int,
    spread: float,
    seed: int,
    keep: Collection[str] = (),
    conditions: str = "clean",
) -> Iterator[Generation]:
    """Goes on for ever. `spread` is the first deviation, as a share of each range; `keep` names what not to search."""
    if unknown := sorted(set(keep) - set(RANGES)):
        raise InputError(f"cannot keep {unknown[0]!r}; the settings searched are {', '.join(RANGES)}")
    ranges = {name: bounds for name, bounds in RANGES.items() if name not in keep}
    if len(ranges) < 2:
        raise InputError("leave at least two settings to search")
    try:
        import cma
    except ImportError:
        raise InputError("tuning needs the package cma: pip install cma") from None
    start = replace(start, gait=pattern_settings(start.gait))
    low, high = np.array(list(ranges.values())).T
    first = ((np.array([getattr(start.gait, name) for name in ranges]) - low) / (high - low)).clip(0.01, 0.99)

    def settings_at(point: Array) -> Settings:
        values: dict[str, Any] = dict(zip(ranges, (low + point * (high - low)).round(5).tolist(), strict=True))
        return replace(start, gait=replace(start.gait, **values))

    options = {"bounds": [0, 1], "popsize": population, "seed": seed + 1, "verbose": -9}
    strategy, bar = cma.CMAEvolutionStrategy(first, spread, options), np.inf
    while True:
        points = strategy.ask()
        # A generation shares its random commands, so that its members differ by merit.
        candidates = [
            Candidate(settings_at(point), seed * 1000 + strategy.countiter, bar, conditions) for point in points
        ]
        scored = {candidate.settings.gait: value for candidate, value in mapper(cost, candidates)}
        costs = [scored[candidate.settings.gait] for candidate in candidates]
        strategy.tell(points, costs)
        bar = 1.25 * float(np.median(costs))
        yield Generation(settings_at(strategy.result.xfavorite), min(costs), float(np.median(costs)))
