"""The published method, from two frames to one walking command (PSO navigation paper, figure 2)."""

import math
from dataclasses import dataclass

import numpy as np

from darwinop.control.commands import Step
from darwinop.core.geometry import Array, Point, Pose, clamp
from darwinop.planning.pso import minimise
from darwinop.tasks.navigation.ground import GroundImage, PosedImage
from darwinop.tasks.navigation.objective import FURTHEST, Objective, PixelProblem
from darwinop.tasks.navigation.regions import Regions, find_regions
from darwinop.tasks.navigation.settings import NavigationSettings

CANDIDATES = 40  # places tried for each particle's start
MAX_BEARING = 0.65  # of those candidates, as a share of the field of view; a little beyond the image's sides
MIN_RANGE, BEYOND_GOAL = 0.2, 0.3  # they lie from this far away to this far past the goal, m


@dataclass(frozen=True)
class PixelChoice:
    """One decision, with the stages that led to it. `pixel` is the chosen x and y."""

    regions: Regions
    problem: PixelProblem
    pixel: Array | None  # None if no pixel is feasible
    step: Step


def starting_pixels(problem: PixelProblem, objective: Objective, particles: int, random: np.random.Generator) -> Array:
    """The swarm starts from the best of many places strewn over the floor.

    Strewn over the picture, hardly a particle would fall on the far floor, which is a few rows, and infinite penalties
    give no slope that leads there.
    """
    count = CANDIDATES * particles
    bearings = np.linspace(-1, 1, count) * min(problem.widest_turn, problem.camera.lens.field_of_view * MAX_BEARING)
    ranges = random.uniform(MIN_RANGE, min(math.hypot(*problem.goal) + BEYOND_GOAL, FURTHEST), count)
    places = ranges[:, None] * np.column_stack([np.cos(bearings), np.sin(bearings)])
    candidates = np.nan_to_num(problem.camera.to_image(places)).clip(*problem.bounds())
    # The best of each sector, so that every gap between obstacles keeps its particles.
    winners = objective(candidates).reshape(-1, CANDIDATES).argmin(axis=1) + CANDIDATES * np.arange(particles)
    return candidates[winners]


class ImageSpacePlanner:
    """The method `pixels`. It remembers only for how many more steps each side is shunned (Sm), and its turn."""

    def __init__(self, settings: NavigationSettings) -> None:
        self._settings = settings
        self._random = np.random.default_rng(0)
        self._shunned = [0, 0]
        self._spin = 0

    def decide(self, previous: PosedImage, current: GroundImage, pose: Pose, goal: Point) -> PixelChoice:
        """The next step, from two images of one single support. `pose` and `goal` are in the world, m."""
        paper = self._settings.pixels
        regions = find_regions(previous, current, paper)
        problem = self.problem(regions, current, pose, goal)
        objective, swarm = Objective(problem), self._settings.swarm
        start = starting_pixels(problem, objective, swarm.particles, self._random)
        pixel, value = minimise(objective, start, problem.bounds(), swarm, self._random)
        limit, times = math.radians(paper.turn_deg), (paper.single_support, paper.double_support)
        if math.isinf(value):
            # The paper always turns left, even into an obstacle that p3 knows to be there.
            self._spin = self._spin or (-1 if self._shunned[0] > self._shunned[1] else 1)
            return PixelChoice(regions, problem, None, Step(0.0, 0.0, self._spin * limit, *times))
        self._spin = 0
        x, y = problem.camera.to_floor(pixel.round())
        step = Step(paper.stride, 0.0, clamp(math.atan2(y, x), -limit, limit), *times)
        return PixelChoice(regions, problem, pixel.round(), step)

    def problem(self, regions: Regions, current: GroundImage, pose: Pose, goal: Point) -> PixelProblem:
        """What the swarm is to solve. Each call counts as one step of the blind spot's penalty."""
        paper = self._settings.pixels
        # The paper watches only the two corner pixels, but a mover leaves the picture anywhere along its bottom.
        for side, half in enumerate(np.array_split(regions.free[-1], 2)):
            self._shunned[side] = max(self._shunned[side] - 1, 0) if half.all() else paper.blind_steps
        x, y = pose.to_local(goal).tolist()
        radius, widest_turn = self._settings.radius + paper.margin, math.radians(paper.turn_deg) * paper.blind_steps
        left, right = (steps > 0 for steps in self._shunned)
        return PixelProblem(regions.free, current.camera.seen_from(pose), (x, y), radius, widest_turn, left, right)
