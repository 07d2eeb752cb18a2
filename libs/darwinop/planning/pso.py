"""Particle swarm optimisation (Kennedy and Eberhart, 1995), with the whole swarm moved at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from darwinop.core.geometry import Array
from darwinop.core.records import setting


@dataclass(frozen=True)
class SwarmSettings:
    particles: int = setting(64, "Size of the swarm", ge=2, le=10000)
    epochs: int = setting(8, "Moves of the swarm in one decision", ge=1, le=10000)
    inertia: float = setting(0.5, "Share of its speed that a particle keeps", ge=0, le=4)
    confidence: float = setting(1.494, "Pull towards a particle's own best place, and the swarm's", ge=0, le=4)


def minimise(
    objective: Callable[[Array], Array],
    start: Array,
    bounds: tuple[Array, Array],
    settings: SwarmSettings,
    random: np.random.Generator,
) -> tuple[Array, float]:
    """The best place found and its value, from particles `start` of shape (n, dimensions).

    v <- w v + c r1 (own best - x) + c r2 (swarm's best - x), then x <- x + v, held within the bounds.
    """
    low, high = (np.broadcast_to(bound, start.shape).astype(float) for bound in bounds)
    places, speeds = start.astype(float), np.zeros(start.shape)
    best_places, best_values = places.copy(), objective(places)
    for own, social in settings.confidence * random.random((settings.epochs, 2, *start.shape)):
        speeds *= settings.inertia
        speeds += own * (best_places - places) + social * (best_places[best_values.argmin()] - places)
        places = np.minimum(np.maximum(places + speeds, low), high)
        values = objective(places)
        better = values <= best_values
        np.copyto(best_places, places, where=better[:, None])
        np.minimum(best_values, values, out=best_values)
    winner = best_values.argmin()
    return best_places[winner], float(best_values[winner])
