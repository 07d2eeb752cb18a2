"""The local motion planner of Zhong et al., section 3.3: the cheapest few basic motions that reach a goal."""

import math
from collections.abc import Iterable
from itertools import product
from random import Random
from typing import NamedTuple

from darwinop.control.energy import Energy
from darwinop.core.geometry import Pose, wrap
from darwinop.tasks.marathon.settings import BasicMotion, PlannerSettings

_MOST_DRAWS = 60  # the printed search has no way out where no motion brings the goal nearer


class MotionSequence(NamedTuple):
    """Basic motions in a row, with the pose at which they end in the robot's frame, and their energy."""

    motions: tuple[BasicMotion, ...] = ()
    end: Pose = Pose()
    energy: float = 0.0  # J

    def then(self, motion: BasicMotion) -> "MotionSequence":
        """The sequence with one more motion."""
        end = self.end.compose(Pose(*motion.moved, motion.angle))
        return MotionSequence((*self.motions, motion), end, self.energy + energy_of(motion))


def energy_of(motion: BasicMotion) -> float:
    """Equation 12 over the motion's time, J."""
    return Energy(motion.time, motion.mean_power, motion.power_deviation, motion.torque_loss).cost


class Planner:
    """Searches sequences of basic motions, by the method that `settings.search` names."""

    def __init__(self, settings: PlannerSettings) -> None:
        self.settings = settings
        self._random = Random(0)
        self._plans, longest = [], [MotionSequence()]
        for _ in range(settings.depth):
            longest = [plan.then(motion) for plan, motion in product(longest, settings.motions)]
            self._plans += longest

    def plan(self, goal: Pose) -> MotionSequence:
        """The cheapest sequence that reaches a pose in the robot's frame; if none does, the one that ends nearest."""
        if self.settings.search == "exact":
            return self._best(self._plans, goal)
        return self._best((self._drawn(goal) for _ in range(self.settings.tries)), goal)

    def miss(self, plan: MotionSequence, goal: Pose) -> float:
        """The distance to the goal, in tolerances: up to 1 is there."""
        distance, angle = math.dist(plan.end[:2], goal[:2]), wrap(goal.yaw - plan.end.yaw)
        return math.hypot(distance / self.settings.distance_tolerance, angle / self.settings.angle_tolerance)

    def _best(self, plans: Iterable[MotionSequence], goal: Pose) -> MotionSequence:
        def rank(plan: MotionSequence) -> tuple[float, float, float]:
            miss = self.miss(plan, goal)
            # The same motions in another order cost the same, but for rounding.
            return max(miss, 1.0), round(plan.energy, 9), miss

        return min(plans, key=rank)

    def _drawn(self, goal: Pose) -> MotionSequence:
        """Steps 1 to 9 of the print: draw a motion, keep it if it brings the goal nearer, until the goal is reached."""
        plan = MotionSequence()
        for _ in range(_MOST_DRAWS):
            longer = plan.then(self._random.choice(self.settings.motions))
            if self.miss(longer, goal) < self.miss(plan, goal):
                plan = longer
                if self.miss(plan, goal) <= 1 or len(plan.motions) == self.settings.depth:
                    break
        return plan
