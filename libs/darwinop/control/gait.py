"""Walks a Velocity with the learned gait, if the settings have one, and anything else with the pattern gait."""

from dataclasses import replace
from typing import Any

from darwinop.control.commands import Step, Velocity
from darwinop.control.estimator import Estimate
from darwinop.control.learned_walker import LearnedWalker
from darwinop.control.policy import load_policy
from darwinop.control.posture import standing_posture
from darwinop.control.settings import GaitSettings
from darwinop.control.walker import Walker
from darwinop.core.geometry import Array, Point, Pose


def pattern_settings(gait: GaitSettings) -> GaitSettings:
    """The settings of the pattern gait alone, which cannot keep up with a learned one."""
    if gait.policy == "none":
        return gait
    names = "max_forward", "max_backward", "max_sideways", "max_turn"
    tops: dict[str, Any] = {name: round(gait.pattern_share * getattr(gait, name), 4) for name in names}
    return replace(gait, policy="none", **tops)


class Gait:
    """A Step fixes the timing, which the learned gait keeps for itself. So between the two kinds of command it stops.

    Attributes:
        command: What to walk; None stops.
        velocity: That of the present step, after the limits and the ramp.
        steps: How many have begun.
        until_landing: Until the swinging foot is down, s; negative while both are.
        torso: The torso's origin in the robot's frame.
        sway: The centre of mass in the robot's frame, as far as stepping moves it, m.
    """

    def __init__(self, gait: GaitSettings) -> None:
        self.gait, self.stand = gait, standing_posture(gait)
        self.command: Velocity | Step | None = None
        self.velocity, self.walking, self.steps, self.until_landing = Velocity(), False, 0, 0.0
        self._policy = load_policy(gait.policy)
        self._angles = self.stand
        self._walker: Walker | LearnedWalker = Walker(pattern_settings(gait))
        self.torso: Pose = self._walker.torso
        self.sway: Point = self._walker.sway

    def tick(self, estimate: Estimate, joints: Array) -> Array:
        """The targets for the next motor cycle, rad. `joints` are the measured angles."""
        policy = None if isinstance(self.command, Step) else self._policy
        if not self.walking and isinstance(self._walker, LearnedWalker) != bool(policy):
            start = self.gait, self.stand, self._angles
            self._walker = LearnedWalker(policy, *start) if policy else Walker(pattern_settings(self.gait))
        walker, steps = self._walker, self._walker.steps
        if isinstance(walker, LearnedWalker):
            walker.command = self.command if isinstance(self.command, Velocity) else None
            self._angles = walker.tick(estimate, joints)
        else:
            walker.command = None if policy else self.command
            self._angles = walker.tick(estimate)
        self.steps += walker.steps - steps
        self.velocity, self.walking, self.until_landing = walker.velocity, walker.walking, walker.until_landing
        self.torso, self.sway = walker.torso, walker.sway
        return self._angles.copy()
