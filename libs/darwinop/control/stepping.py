"""What the gait's policy sees, and what its outputs do: for one robot, or for hundreds at once in training.

A clock drives a plain stepping pattern. Every third motor cycle the policy corrects the pattern's joint angles and the
clock's rate. It always sees the robot as if the left foot were swinging, so the gait is symmetric by construction.
Arrays have one row for each robot, and leg angles are the twelve of `LEGS`. A change here needs a new training.
"""

import math

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import GRAVITY, LEGS, LOWER, MAX_TOE_OUT, PERIOD, UPPER

CYCLES = 3  # motor cycles for each decision
DECISION_PERIOD = CYCLES * PERIOD
OBSERVATIONS, ACTIONS = 100, 13

LEG_LENGTH = 0.16  # m from hip to ankle, when walking
LIFT_PER_FOLD = 0.11  # m that a foot rises for each rad of `fold`
DOUBLE_SUPPORT = 0.15  # share of a step
# The pattern's step time (s) and lift (m) at some speeds (m/s). Middling speeds lift the feet over sills and plates.
SPEEDS, STEP_TIMES, LIFTS = (0.0, 0.15, 0.3, 0.5), (0.21, 0.24, 0.24, 0.19), (0.012, 0.026, 0.026, 0.016)
MAX_STEP_TURN = 0.36  # rad; a faster turn takes quicker steps
MAX_TOE_IN = 0.28  # rad between the feet; further in, the knees meet however far apart the feet are
SHOVE_ANGLES = 0.09, 0.05  # rad of roll and pitch, as `tipping` has them, beyond which a standing robot steps
TILT_TIME = 0.8  # s over which the accelerometer corrects the gyro's vertical

# The left leg's joints, hip yaw first, for six ways to move a foot. The first four keep the sole level.
_LEG_MOVES = np.array(
    [
        (-1, 0, 0, 0, 0, 0),  # toes out
        (0, -1, 0, 0, 0, -1),  # outwards
        (0, 0, 1, 0, 1, 0),  # forwards
        (0, 0, 1, -2, -1, 0),  # fold
        (0, 0, 0, 0, 1, 0),  # toes down
        (0, 0, 0, 0, 0, 1),  # outer edge up
    ]
)
_MOVES = np.zeros((12, 12))  # the swinging left leg's moves, then the standing right leg's
_MOVES[:6, 1::2], _MOVES[6:, 0::2] = _LEG_MOVES, -_LEG_MOVES
_ACTION_SCALE = np.tile((0.12, 0.1, 0.2, 0.12, 0.15, 0.1), 2)  # rad
_RATE_SCALE = 0.25  # of the logarithm of the clock's rate
MAX_ACTION = 4.0
_OTHER_LEG = np.arange(12) ^ 1


def step_shape(velocity: Array) -> tuple[Array, Array]:
    """The pattern's step time (s) and lift (m), for velocities of shape (N, 3)."""
    speed = np.hypot(velocity[:, 0], velocity[:, 1])
    full = np.interp(speed, SPEEDS, STEP_TIMES)
    time = MAX_STEP_TURN / np.maximum(np.abs(velocity[:, 2]), MAX_STEP_TURN / full)
    return time, np.interp(speed, SPEEDS, LIFTS) * time / full


def symmetric(angles: Array) -> Array:
    """The mean of leg angles, (12,), and their mirror image."""
    return (angles - angles[_OTHER_LEG]) / 2


def swing_progress(phase: Array) -> Array:
    """0 until the foot lifts, 1 from when it lands."""
    return np.minimum(np.maximum((phase - DOUBLE_SUPPORT / 2) / (1 - DOUBLE_SUPPORT), 0), 1)


class Stepping:
    """The clock, the targets and the filtered senses of `count` robots."""

    def __init__(self, count: int, posture: Array) -> None:
        """`posture` holds the leg angles about which the pattern moves."""
        self.posture = posture
        self.phase = np.zeros(count)  # through the present step, 0 to 1
        self.side = np.ones(count)  # of the swinging foot: 1 left, -1 right
        self.targets = np.zeros((count, 12))  # to be reached at the next decision
        self.correction = np.zeros((count, 12))  # the policy's share of them
        self._hurry = np.zeros(count)
        # Angles, their speeds, their errors, the recent mean of the angles, and that of the errors.
        self._joints = np.zeros((count, 5, 12))
        # The vertical, its slow mean, the acceleration, and the velocity that it has lately added.
        self._polar = np.zeros((count, 4, 3))
        # The latest rate, its mean since the last decision, and the angle that it has lately added.
        self._axial = np.zeros((count, 3, 3))
        self.roughness = np.zeros(count)  # the recent mean square of the roll and pitch rates, rad²/s²

    def reset(self, rows: Array | slice, angles: Array, up: Array) -> None:
        """Those robots stand still at these leg angles; `up` is the vertical in the torso's frame."""
        for state in (self.phase, self.correction, self._hurry, self._joints, self._polar, self._axial, self.roughness):
            state[rows] = 0
        self.targets[rows] = angles
        self._joints[rows, 0] = self._joints[rows, 3] = angles - self.posture
        self._polar[rows, 0] = self._polar[rows, 1] = up

    def stand(self) -> None:
        """All robots stop their clocks, and the policy's correction is forgotten."""
        self.phase[:] = self.correction[:] = self._hurry[:] = 0

    def sense(self, angles: Array, rates: Array, forces: Array) -> None:
        """Takes the measured leg angles, and the last CYCLES of gyro and accelerometer readings, (CYCLES, N, 3)."""
        joints, polar, axial = self._joints, self._polar, self._axial
        offsets, rate, force = angles - self.posture, rates.sum(axis=0) / CYCLES, forces.sum(axis=0) / CYCLES
        joints[:, 1] = (offsets - joints[:, 0]) / DECISION_PERIOD
        joints[:, 0], joints[:, 2] = offsets, self.targets - angles
        joints[:, 3] += (offsets - joints[:, 3]) * (DECISION_PERIOD / 0.1)
        joints[:, 4] += (joints[:, 2] - joints[:, 4]) * (DECISION_PERIOD / 0.15)
        up = polar[:, 0]
        up += DECISION_PERIOD * (_cross(up, rate) + (force / GRAVITY - up) / TILT_TIME)
        up /= np.sqrt((up * up).sum(axis=1))[:, None]
        polar[:, 1] += (up - polar[:, 1]) * (DECISION_PERIOD / 1.5)
        polar[:, 2] = force - GRAVITY * up
        polar[:, 3] += (polar[:, 2] - polar[:, 3] / 0.3) * DECISION_PERIOD
        axial[:, 0], axial[:, 1] = rates[-1], rate
        axial[:, 2] += (rate - axial[:, 2] / 0.3) * DECISION_PERIOD
        self.roughness += (rate[:, 0] ** 2 + rate[:, 1] ** 2 - self.roughness) * (DECISION_PERIOD / 1.0)

    def tipping(self) -> Array:
        """The roll and pitch that the torso is heading for, (N, 2), rad: the capture point as an angle."""
        return self._axial[:, 2, :2] + self._axial[:, 1, :2] * math.sqrt(LEG_LENGTH / GRAVITY)

    def lurch(self) -> Array:
        """How far the torso has lately rolled and pitched, (N,), rad."""
        return np.hypot(self._axial[:, 2, 0], self._axial[:, 2, 1])

    def observe(self, velocity: Array) -> Array:
        """The policy's inputs, (N, OBSERVATIONS), when told to walk at `velocity` (forward, left, turn)."""
        count, side = len(velocity), self.side[:, None]
        polar, axial = self._polar.copy(), self._axial.copy()
        polar[:, :, 1] *= side
        axial[:, :, ::2] *= side[:, None]
        angle = math.pi * self.phase[:, None] * (1, 2)
        parts = (
            self.mirror(self._joints).reshape(count, -1),
            self.mirror(self.correction),
            polar[:, :2, :2].reshape(count, -1),
            polar[:, 2:].reshape(count, -1),
            axial.reshape(count, -1),
            np.sqrt(self.roughness)[:, None],
            self._hurry[:, None],
            np.sin(angle),
            np.cos(angle),
            velocity[:, :1],
            velocity[:, 1:] * side,
        )
        return np.concatenate(parts, axis=1, dtype=np.float32)

    def act(self, actions: Array, velocity: Array) -> Array:
        """Advances the clock and sets `targets`, from the policy's outputs. Returns which robots began a new step."""
        actions = np.minimum(np.maximum(actions, -MAX_ACTION), MAX_ACTION)
        self.correction, self._hurry = self.mirror(actions[:, :12] * _ACTION_SCALE @ _MOVES), actions[:, 12].copy()
        time, lift = step_shape(velocity)
        self.phase += DECISION_PERIOD / time * np.exp(_RATE_SCALE * self._hurry)
        stepped = self.phase >= 1
        self.phase -= stepped
        self.side = np.where(stepped, -self.side, self.side)
        targets = self.posture + self.mirror(self._pattern(velocity, time, lift)) + self.correction
        toe_out = targets[:, :1] - targets[:, 1:2]
        targets[:, :2] += (toe_out - np.minimum(np.maximum(toe_out, -MAX_TOE_IN), MAX_TOE_OUT)) * (-0.5, 0.5)
        self.targets = np.minimum(np.maximum(targets, LOWER[LEGS]), UPPER[LEGS])
        return stepped

    def mirror(self, angles: Array) -> Array:
        """Exchanges the legs of the robots whose right foot swings. `angles` has shape (N, ..., 12)."""
        left = (self.side > 0).reshape(-1, *[1] * (angles.ndim - 1))
        return np.where(left, angles, -angles[..., _OTHER_LEG])

    def _pattern(self, velocity: Array, time: Array, lift: Array) -> Array:
        """The standing foot moves back under the body, while the other rises and overtakes it."""
        progress = math.pi * swing_progress(self.phase)
        swinging, standing = -np.cos(progress) / 2, 0.5 - self.phase
        forward, left = velocity[:, 0] * time / LEG_LENGTH, velocity[:, 1] * self.side * time / LEG_LENGTH
        turn, spread = velocity[:, 2] * self.side * time, np.abs(left) / 2
        moves = np.zeros((12, len(time)))
        moves[:4] = (
            turn * swinging,
            spread + left * swinging,
            forward * swinging,
            lift * np.sin(progress) / LIFT_PER_FOLD,
        )
        moves[6:9] = -turn * standing, spread - left * standing, forward * standing
        return moves.T @ _MOVES


def _cross(a: Array, b: Array) -> Array:
    """Several times faster than `np.cross` on one row."""
    return a[:, (1, 2, 0)] * b[:, (2, 0, 1)] - a[:, (2, 0, 1)] * b[:, (1, 2, 0)]
