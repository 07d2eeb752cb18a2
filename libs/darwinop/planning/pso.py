"""Particle swarm optimisation (Kennedy and Eberhart, 1995), with the whole swarm moved at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from darwinop.core.geometry import Array
from darwinop.core.records import setting


@dataclass(frozen=True)
class SwarmSettings:
    """The size and the dynamics of a particle swarm."""

    particles: int = setting(80, "Size of the swarm", ge=2, le=10000)
    epochs: int = setting(5, "Moves of the swarm in one decision", ge=1, le=10000)
    inertia: float = setting(0.5, "Share of its speed that a particle keeps", ge=0, le=4)
    confidence: float = setting(1.494, "Pull towards a particle's own best place, and the swarm's", ge=0, le=4)


def minimise(
    objective: Callable[[Array], Array],
    start: Array,
    bounds: tuple[Array, Array],
    settings: SwarmSettings,
    random: np.random.Generator,
) -> tuple[Array, float]:
    """The best position (dimensions,) that the swarm finds, and the objective's value there.

    Each epoch sets v <- w v + c r1 (own best - x) + c r2 (swarm's best - x) and then x <- x + v, held within the
    bounds.

    Args:
        objective: From positions (n, dimensions) to values (n,), which may be infinite.
        start: The particles' first positions, (n, dimensions).
        bounds: The lowest and the highest position, (dimensions,) each.
        settings: The number of epochs, the inertia w and the confidence c.
        random: Draws r1 and r2, evenly from 0 to 1.
    """
    low, high = (np.broadcast_to(bound, start.shape).astype(float) for bound in bounds)
    positions, velocities = start.astype(float), np.zeros(start.shape)
    best_positions, best_values = positions.copy(), objective(positions)
    for own, social in settings.confidence * random.random((settings.epochs, 2, *start.shape)):
        velocities *= settings.inertia
        velocities += own * (best_positions - positions) + social * (best_positions[best_values.argmin()] - positions)
        positions = np.minimum(np.maximum(positions + velocities, low), high)
        values = objective(positions)
        better = values <= best_values
        np.copyto(best_positions, positions, where=better[:, None])
        np.minimum(best_values, values, out=best_values)
    winner = best_values.argmin()
    return best_positions[winner], float(best_values[winner])
