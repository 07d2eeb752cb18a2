"""What every task's rules share. Rules are pure: samples of the ground truth go in, a verdict comes out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from darwinop.core.geometry import Array, Pose, Vector
from darwinop.world.referee.scene import Prop, Scene

FALLEN_TILT, FALLEN_HEIGHT = 1.0, 0.12
UPRIGHT_TILT, UPRIGHT_S = 0.5, 1.0
EPISODE_GAP_S = 0.25
"""Touches of one thing closer together than this are one contact."""


@dataclass(frozen=True, eq=False)
class GroundTruth:
    """The ground truth at one instant. `soles` are the robot's points (n, 2) on the floor."""

    t: float
    torso: Pose
    height: float = 0.3
    tilt: float = 0.0
    soles: Array = field(default_factory=lambda: np.empty((0, 2)))
    touching: tuple[str, ...] = ()
    ball: Vector = (0.0, 0.0, 0.0)
    says: str = ""
    touch_points: tuple[Vector, ...] = ()
    """For each of `touching`, a point of the contact in the world, m."""

    @property
    def gave_up(self) -> str | None:
        """The reason in the robot's "failed: REASON"."""
        return (self.says[7:].strip() or "the robot gave up") if self.says.startswith("failed:") else None

    @property
    def ended(self) -> bool:
        """Whether the behaviour has returned or given up."""
        return self.says == "done" or self.gave_up is not None


class Verdict(NamedTuple):
    """How a run ended: the reason in words, and the simulated time that counts."""

    success: bool
    reason: str
    time_s: float


class Rules:
    """Counts falls and contacts and keeps the time. A task adds `decide` and `standing`, and what it wants reported."""

    columns: tuple[str, ...] = ()
    """Names of the attributes, each a length, that it adds to the trace."""
    needs_soles = False
    may_touch: tuple[str, ...] = ()
    """The kinds of prop that the robot may touch without it counting as a contact."""

    def __init__(self, scene: Scene) -> None:
        self.time_limit = scene.time_limit
        self.falls = self.contacts = 0
        self.share_done = 0.0
        self.won: Verdict | None = None
        """Set once the task is achieved while the run goes on a little; the clock cannot take it away."""
        self.touchable = {prop.name for prop in scene.props if prop.kind in self.may_touch}
        """The names of the props that `may_touch` allows."""
        self.robots_table: Callable[[str], list[dict[str, str]]] = lambda name: []
        """The rows that the behaviour has written to its table of that name; none outside a run folder."""
        self._last_touch: dict[str, float] = {}
        self._last_down = -np.inf
        self._fallen = False

    def judge(self, sample: GroundTruth) -> Verdict | None:
        """None while the run goes on."""
        self._count(sample)
        verdict = self.decide(sample)
        if verdict is None and self.won is None and sample.t >= self.time_limit:
            return Verdict(False, f"out of time after {self.time_limit:g} s, {self.standing()}", sample.t)
        return verdict

    def metrics(self) -> dict[str, Any]:
        """The task's own values for result.json. A name ends in its unit, as in `distance_m`."""
        return {}

    def message(self, t: float) -> dict[str, Any] | None:
        """What the robot may know at time `t`."""
        return None

    def drawn_as(self, prop: Prop) -> str:
        """The prop's kind in the report's plan of the scene."""
        return prop.kind

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """The task's verdict at this instant, or None while the run goes on."""
        raise NotImplementedError

    def standing(self) -> str:
        """How far the robot has come, as the end of a sentence."""
        raise NotImplementedError

    def stopped_short(self, sample: GroundTruth) -> Verdict | None:
        """A failure if the behaviour has returned or given up; otherwise None."""
        return Verdict(False, sample.gave_up or f"stopped {self.standing()}", sample.t) if sample.ended else None

    def _count(self, sample: GroundTruth) -> None:
        if sample.tilt > FALLEN_TILT or sample.height < FALLEN_HEIGHT:
            self.falls += not self._fallen
            self._fallen, self._last_down = True, sample.t
        elif sample.tilt > UPRIGHT_TILT:
            self._last_down = sample.t
        elif sample.t - self._last_down >= UPRIGHT_S:
            self._fallen = False
        for name in sample.touching:
            if name not in self.touchable:
                self.contacts += sample.t - self._last_touch.get(name, -np.inf) > EPISODE_GAP_S
                self._last_touch[name] = sample.t
