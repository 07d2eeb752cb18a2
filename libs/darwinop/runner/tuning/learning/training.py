"""Trains the gait's policy: fleets gather experience in parallel, and one learner improves on it."""

import pickle
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.control.network import activations
from darwinop.control.policy import Policy
from darwinop.control.posture import standing_posture
from darwinop.control.stepping import ACTIONS, DECISION_PERIOD
from darwinop.core.errors import InputError
from darwinop.core.files.output import write_atomically
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import LEGS
from darwinop.runner.tuning.learning.course import Aims, TrainingCourse
from darwinop.runner.tuning.learning.ppo import VALUE_SCALE, Batch, Learner, advantages

FLEET_SIZE, DECISIONS = 256, 24  # robots, and decisions for each in a round
HEADROOM = 1.05  # of the top speeds in training, since the walker asks for a little more when it lags
HARDENING, SETTLING = 0.25, 0.35  # the first share of the rounds, in which the course gets harder; the last share
DIVERGENCES = 0.003, 0.02  # nats by which the policy moves in a round: at the very end, and before it settles
ENTROPY_BONUS = 0.004


class Outing(NamedTuple):
    """What a worker is sent."""

    number: int
    course: TrainingCourse
    policy: list[Array]
    critic: list[Array]
    deviation: Array


class Experience(NamedTuple):
    """What it sends back."""

    course: TrainingCourse
    batch: Batch
    reward: float  # the sum over the batch
    falls: int


class Progress(NamedTuple):
    """Of one round, with pushes, plates and the noise of exploration."""

    reward: float  # a decision
    falls_a_minute: float


Mapper = Callable[[Callable[[Outing], Experience], list[Outing]], Iterable[tuple[Outing, Experience]]]


def gather(outing: Outing) -> Experience:
    """Lets one fleet act on the policy, with noise."""
    course, rows = outing.course, []
    seen, known = course.observe()
    for _ in range(DECISIONS):
        means = activations(outing.policy, seen)[-1]
        actions = means + outing.deviation * course.fleet.chance.standard_normal(means.shape, np.float32)
        rows.append((known, actions, means, *course.step(actions)))
        seen, known = course.observe()
    inputs, actions, means, rewards, counts, fell, ended = map(np.array, zip(*rows, strict=True))
    values = activations(outing.critic, np.vstack([*inputs, known]))[-1].reshape(DECISIONS + 1, -1) * VALUE_SCALE
    gains = advantages(rewards.astype(np.float32), values, fell, ended)
    batch = Batch(*(column[counts] for column in (inputs, actions, means, gains, gains + values[:-1])))
    return Experience(course, batch, float(rewards[counts].sum()), int(fell.sum()))


class Training:
    """The same arguments give the same policy, on any number of workers."""

    def __init__(self, settings: Settings, rounds: int, fleets: int, seed: int) -> None:
        gait = settings.gait
        tops = gait.max_forward, gait.max_backward, gait.max_sideways, gait.max_turn
        self.aims = Aims(
            tuple(standing_posture(gait)[LEGS].round(9).tolist()),
            *(gait.torso_height, gait.lean, tuple(HEADROOM * top for top in tops), gait.limit_norm, gait.ramp_time),
            settings.motors.servo_gain,
        )
        self.rounds, self.done = rounds, 0
        self._recipe = self.aims, rounds, fleets, seed
        self._courses = [TrainingCourse(seed * fleets + number, FLEET_SIZE, self.aims) for number in range(fleets)]
        seen, known = self._courses[0].observe()
        self._learner = Learner(seen.shape[1], known.shape[1], ACTIONS, seed)

    @property
    def policy(self) -> Policy:
        """As it stands."""
        return Policy(np.array(self.aims.posture), self._learner.networks()[0])

    def advance(self, mapper: Mapper) -> Progress:
        """One round."""
        share = self.done / self.rounds
        if not self.done:
            # The inputs' spread must be known before anything is learnt from them.
            self._learner.standardise([self._gather(mapper, 1.0)[0] for _ in range(3)][-1].inputs)
        batch, progress = self._gather(mapper, min(1.0, share / HARDENING))
        unsettled = min(1.0, (1 - share) / SETTLING)
        self._learner.update(batch, float(np.interp(unsettled, (0, 1), DIVERGENCES)), ENTROPY_BONUS * unsettled)
        if share < 2 * HARDENING:
            self._learner.standardise(batch.inputs)
        self.done += 1
        return progress

    def save(self, checkpoint: Path) -> None:
        """Writes all that `resumed` needs."""
        write_atomically(checkpoint, pickle.dumps(self))

    def resumed(self, checkpoint: Path) -> "Training":
        """The training that was saved there, which must be this one; or this one if there is no such file."""
        if not checkpoint.exists():
            return self
        try:
            saved = pickle.loads(checkpoint.read_bytes())
            if saved._recipe == self._recipe:
                return saved
        except (pickle.UnpicklingError, EOFError, AttributeError, ImportError, LookupError, ValueError):
            pass
        raise InputError(f"{checkpoint}: is not of this training; repeat the earlier command, or choose another --out")

    def _gather(self, mapper: Mapper, difficulty: float) -> tuple[Batch, Progress]:
        for course in self._courses:
            course.difficulty = difficulty
        shared = *self._learner.networks(), np.exp(self._learner.log_deviation)
        outings = [Outing(number, course, *shared) for number, course in enumerate(self._courses)]
        results = [result for _, result in sorted(mapper(gather, outings), key=lambda pair: pair[0].number)]
        self._courses = [result.course for result in results]
        batch = Batch(*map(np.concatenate, zip(*(result.batch for result in results), strict=True)))
        reward, falls = sum(result.reward for result in results), sum(result.falls for result in results)
        count = max(1, len(batch.inputs))
        return batch, Progress(reward / count, 60 * falls / (count * DECISION_PERIOD))
