"""The paper's objective and swarm written plainly, one particle at a time: the tests' oracle."""

import math

import numpy as np

from darwinop.core.geometry import Array
from darwinop.planning.pso import SwarmSettings
from darwinop.tasks.navigation.objective import PixelProblem


class PlainObjective:
    def __init__(self, problem: PixelProblem) -> None:
        self._problem = problem
        self._blocked = problem.free == 0
        self._left_of = np.pad(self._blocked.cumsum(axis=1), ((0, 0), (1, 0)))  # obstacle pixels in each row
        self._rectangles = problem.rectangles(np.arange(len(problem.free)))
        self._left, self._right = problem.nearest_pixels()[:, 0]

    def __call__(self, particle: Array) -> float:
        problem, (height, width) = self._problem, self._blocked.shape
        x, y = round(particle[0]), round(particle[1])
        place = problem.camera.to_floor((x, y))
        half, top, bottom = self._rectangles[y]
        p1 = self._blocked[top : bottom + 1, max(x - half, 0) : x + half + 1].any()

        rows = np.arange(y, height)
        first = np.ceil(self._left + (x - self._left) * (height - rows) / (height - y)).astype(int)
        last = np.floor(self._right + (x - self._right) * (height - rows) / (height - y)).astype(int)
        p2 = (self._left_of[rows, last + 1] > self._left_of[rows, first]).any()

        p3 = problem.shun_left if x < width / 2 else problem.shun_right
        p4 = abs(math.atan2(place[1], place[0])) > problem.widest_turn
        return math.inf if p1 or p2 or p3 or p4 else math.dist(place, problem.goal)


def plain_swarm(objective: PlainObjective, start: Array, bounds: tuple[Array, Array], swarm: SwarmSettings) -> Array:
    """Draws the same random numbers as `minimise` does from `default_rng(0)`."""
    places, speeds = start.astype(float), np.zeros(start.shape)
    bests, values = places.copy(), [objective(place) for place in places]
    for own, social in swarm.confidence * np.random.default_rng(0).random((swarm.epochs, 2, *start.shape)):
        leader = bests[values.index(min(values))].copy()
        for i, place in enumerate(places):
            speeds[i] = swarm.inertia * speeds[i] + (own[i] * (bests[i] - place) + social[i] * (leader - place))
            places[i] = np.minimum(np.maximum(place + speeds[i], bounds[0]), bounds[1])
            if (value := objective(places[i])) <= values[i]:
                bests[i], values[i] = places[i], value
    return np.asarray(bests[values.index(min(values))])
