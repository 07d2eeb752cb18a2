"""The walking pattern generator: one Step in, the paths of the centre of mass and both feet out.

A step is a single support, in which one foot swings, and then a double support, in which the weight crosses over.
The pattern lives in a frame of its own, which drifts from the world as the feet slip.
"""

import math
from typing import NamedTuple

from darwinop.control.commands import Step
from darwinop.control.footsteps import Footstep, footstep_beside, next_footstep
from darwinop.control.pendulum import PendulumState, Phase, advance, aimed, divergent_before
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Pose
from darwinop.model.darwin_op import GRAVITY
from darwinop.model.kinematics.legs import LEFT, RIGHT

PREVIEW_TIME = 0.8  # later steps move the present one by under 1 %


class Foot(NamedTuple):
    """A foot in the pattern's frame; `height` is in m."""

    pose: Pose
    height: float
    airborne: float  # 0 on the floor, 1 at the top of the swing


class PatternSample(NamedTuple):
    """The pattern at one instant."""

    mass: Pose  # the centre of mass, with the torso's heading
    centre: Pose  # the same without the sway
    left: Foot
    right: Foot

    @property
    def sway(self) -> tuple[float, float]:
        """The centre of mass in the robot's frame."""
        return self.centre.relative(self.mass)[:2]


class Pattern:
    """Starts standing at the origin. Call `begin`, then `take` whenever it is `finished`."""

    def __init__(self, gait: GaitSettings) -> None:
        self._gait = gait
        self._omega = math.sqrt(GRAVITY / gait.pendulum_height)
        self.stance = footstep_beside(Pose(), RIGHT, gait)
        self._origin = self._landing = footstep_beside(Pose(), LEFT, gait)
        self._state = PendulumState(0j, 0j)
        self._phases: list[Phase] = []
        self._from = self._to = Pose()
        self._time = self._duration = self._swing_time = 0.0

    @property
    def finished(self) -> bool:
        """Whether the present step is over."""
        return self._time >= self._duration

    @property
    def until_landing(self) -> float:
        """Seconds until the swinging foot is down; negative in double support."""
        return self._swing_time - self._time

    def begin(self, first: Step, swinging: int) -> None:
        """From standing, shifts the weight so that the foot on side `swinging` can take the step `first`."""
        if self._landing.side == swinging:
            self.stance, self._landing = self._landing, self.stance
        self._origin = self._landing
        middle = self._middle()
        shift = Phase(self._gait.start_time, middle, middle)
        self._state, self._phases, self._time, self._duration = self._state_at(self._time), [], 0.0, 0.0
        self._plan([shift], self._divergent_for(self._landing, first), 0.0, self._to)

    def take(self, step: Step, last: bool = False) -> None:
        """Starts the next step. After the `last` one the weight settles between the feet."""
        self._origin, self.stance = self.stance, self._landing
        self._landing = next_footstep(self.stance, step, self._gait)
        support = self._pressure(self.stance)
        onto = self._middle() if last else self._pressure(self._landing)
        phases = [Phase(step.single_support, support, support), Phase(step.double_support, support, onto)]
        # The centre passes between the two footsteps in the middle of the double support.
        centre = _between(self.stance.centre, self._landing.centre, 0.5 + step.double_support / step.duration / 2)
        self._plan(phases, onto if last else self._divergent_for(self._landing, step), step.single_support, centre)

    def tick(self, period: float) -> PatternSample:
        """Advances by `period` seconds."""
        self._time += period
        state = self._state_at(self._time)
        centre = _between(self._from, self._to, min(1.0, self._time / self._duration) if self._duration else 1.0)
        feet = Foot(self.stance.foot, 0.0, 0.0), self._swinging_foot()
        left, right = feet if self.stance.side == LEFT else feet[::-1]
        return PatternSample(Pose(state.position.real, state.position.imag, centre.yaw), centre, left, right)

    def _plan(self, phases: list[Phase], divergent: complex, swing_time: float, centre: Pose) -> None:
        self._state = self._state_at(self._duration)
        self._phases = aimed(phases, self._state, divergent, self._omega)
        self._time = max(0.0, self._time - self._duration)
        self._duration, self._swing_time = sum(phase.duration for phase in phases), swing_time
        self._from, self._to = self._to, centre

    def _state_at(self, time: float) -> PendulumState:
        state = self._state
        for phase in self._phases:
            if time <= phase.duration:
                return advance(state, phase, time, self._omega)
            state, time = advance(state, phase, phase.duration, self._omega), time - phase.duration
        # With no phase left the foot presses at ξ, which then holds still while the mass comes to rest on it.
        rest = state.position + state.velocity / self._omega
        fading = (state.position - rest) * math.exp(-self._omega * time)
        return PendulumState(rest + fading, -self._omega * fading)

    def _divergent_for(self, stance: Footstep, step: Step) -> complex:
        """Where ξ must be when a foot lifts, if `step` is repeated from then on."""
        phases = []
        for _ in range(math.ceil(PREVIEW_TIME / step.duration) + 1):
            landing = next_footstep(stance, step, self._gait)
            support, onto = self._pressure(stance), self._pressure(landing)
            phases += [Phase(step.single_support, support, support), Phase(step.double_support, support, onto)]
            stance = landing
        return divergent_before(phases, phases[-1].end, self._omega)

    def _pressure(self, footstep: Footstep) -> complex:
        x, y, _ = footstep.foot.compose(Pose(0, footstep.side * self._gait.zmp_outward, 0))
        return complex(x, y)

    def _middle(self) -> complex:
        return (self._pressure(self.stance) + self._pressure(self._landing)) / 2

    def _swinging_foot(self) -> Foot:
        if self._time >= self._swing_time:
            return Foot(self._landing.foot, 0.0, 0.0)
        gait, phase = self._gait, self._time / self._swing_time
        along = phase + gait.swing_ease * ((1 - math.cos(math.pi * phase)) / 2 - phase)
        airborne = math.sin(math.pi * phase)
        pose = _between(self._origin.foot, self._landing.foot, along)
        # The knee's top speed cannot lift the foot as high in a hurried step.
        lift = gait.lift * min(1.0, self._duration / gait.step_time)
        return Foot(pose, lift * airborne**gait.lift_shape, airborne)


def _between(start: Pose, end: Pose, share: float) -> Pose:
    return Pose(
        start.x + share * (end.x - start.x),
        start.y + share * (end.y - start.y),
        start.yaw + share * (end.yaw - start.yaw),
    )
