"""The race logic of Zhong et al., section 3.4, as a stream of strides.

Step 1 (start) and step 8 (the finish) belong to the behaviour, which tests for the finish after every stride.
"""

import cmath
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from darwinop.control.commands import Step
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Pose, clamp
from darwinop.planning.pure_pursuit import pursuit_curvature
from darwinop.tasks.marathon.line import CURVE, LineOnFloor
from darwinop.tasks.marathon.planner import Planner
from darwinop.tasks.marathon.settings import BasicMotion, PlannerSettings

Zone = Literal["fine", "warning", "out"]
_AIM = 0.3  # corrections and curves head for the point this far along the line, m


class Stride(NamedTuple):
    """Two steps, and the reason that the timeline gives for them."""

    reason: str
    step: Step  # taken with each foot


def zone(offset: float, settings: PlannerSettings) -> Zone:
    """The green, yellow and red places of the paper's figure 5."""
    return "out" if abs(offset) > settings.out_zone else "warning" if abs(offset) > settings.warning_zone else "fine"


def step_of(motion: BasicMotion, gait: GaitSettings) -> Step:
    """The walking command for each of the two steps of a basic motion."""
    duration = motion.time / 2
    return Step(*motion.step, duration * (1 - gait.double_support), duration * gait.double_support)


def race(line_now: Callable[[], LineOnFloor], settings: PlannerSettings, gait: GaitSettings) -> Iterator[Stride]:
    """Steps 2 to 7, round and round. Each stride must be walked before the next is asked for."""
    planner, library = Planner(settings), {motion.name: motion for motion in settings.motions}
    forward = step_of(library["forward"], gait)
    reach = settings.goal_strides * library["forward"].moved[0]
    while True:
        line = line_now()
        goal = line.at(reach)
        for motion in planner.plan(Pose(goal.real, goal.imag, line.heading(reach))).motions:  # step 2
            yield Stride(f"plan: {motion.name}", step_of(motion, gait))
        line = line_now()
        if (where := zone(line.offset, settings)) != "fine":  # step 3
            while abs(bearing := cmath.phase(line_now().at(_AIM))) > library["turn_left"].angle / 2:  # step 5
                turn = library["turn_left" if bearing > 0 else "turn_right"]
                yield Stride(f"{where}: {turn.name}", step_of(turn, gait))
                if where == "warning" and abs(bearing) < 2 * abs(turn.angle):
                    break
        elif abs(line.bend()) > CURVE:  # step 4
            turn_a_step = forward.forward * pursuit_curvature(line.at(_AIM))
            limit = gait.max_step_turn
            yield Stride("curve", forward._replace(turn=clamp(turn_a_step, -limit, limit)))  # step 6
            continue
        yield Stride("forward", forward)  # step 7
