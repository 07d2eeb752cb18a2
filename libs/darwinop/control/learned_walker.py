"""The learned gait on one robot: it starts, follows velocities, holds its heading, stops, and steps when shoved."""

import math

import numpy as np

from darwinop.control.commands import Velocity, ramped, within_limits
from darwinop.control.estimator import Estimate
from darwinop.control.policy import Policy
from darwinop.control.settings import GaitSettings
from darwinop.control.stepping import (
    CYCLES,
    DECISION_PERIOD,
    DOUBLE_SUPPORT,
    SHOVE_ANGLES,
    Stepping,
    step_shape,
    symmetric,
)
from darwinop.core.geometry import Array, Point, Pose, clamp, wrap
from darwinop.model.darwin_op import INDEX, LEGS, PERIOD

SETTLING_TIME = 0.7  # s in which the legs return to the standing posture; any quicker, and the robot rocks on its heels
MEAN_TIME, SWING_TIME = 0.2, 0.04  # s; time constants of the walk's mean posture, and of the last step's fading
ARM_TIME = 0.1  # s; the time constant with which the arms do
SETTLING_MARGIN = 1.5  # how much further it may tip just after its last step, as a share of SHOVE_ANGLES
STOPPING_SPEED = 0.05  # m/s; it marks time until it is slower
SPEED_TIME = 0.25  # s over which that speed is averaged
MAX_LAG = 0.03, 0.3  # m and rad behind the commanded path; more comes from a shove or the servos, and is given up
PATH_GAINS = 1.2, 2.0  # 1/s, of position and heading
SHOULDERS, HIPS = [INDEX["ShoulderR"], INDEX["ShoulderL"]], (INDEX["LegUpperR"], INDEX["LegUpperL"])
STUMBLE_ANGLE = 0.12  # rad, as `Stepping.lurch` has it; beyond this it takes the ground for rough
ROUGH_SPEED, ROUGH_TIME = 0.25, 3.0  # m/s to which a stumble slows it; s in which it then regains its top speed
ARM_SWING = 0.15  # m of stride for each rad between the thighs


class LearnedWalker:
    """See `Gait`. `stand` is the standing posture, and `start` the targets that the joints have now."""

    def __init__(self, policy: Policy, gait: GaitSettings, stand: Array, start: Array) -> None:
        self.gait, self.stand = gait, stand
        self.command: Velocity | None = None
        self.velocity, self.walking, self.steps = Velocity(), False, 0
        self.torso = Pose()
        self._policy, self._stepping = policy, Stepping(1, policy.posture)
        self._angles, self._from = start.copy(), start[LEGS]
        # The legs' mean posture while walking, and what the last step had added to it.
        self._mean, self._swing = start[LEGS].copy(), np.zeros(len(start[LEGS]))
        self._readings = np.zeros((2, CYCLES, 1, 3))
        self._cycle, self._last_pose = 0, Pose()
        self._begun, self._steps_at_rest, self._stood, self._step_time = False, 0, 0.0, gait.step_time
        self._lag, self._heading_lag, self._speed = 0j, 0.0, 0j
        self._caution = 0.0  # 1 just after a stumble

    @property
    def sway(self) -> Point:
        """See `Gait`."""
        return 0.0, self.torso.y

    @property
    def until_landing(self) -> float:
        """By the clock's usual rate, s."""
        left = 1 - DOUBLE_SUPPORT / 2 - float(self._stepping.phase[0])
        return left * self._step_time + (CYCLES - 1 - self._cycle) * PERIOD

    def tick(self, estimate: Estimate, joints: Array) -> Array:
        """The targets for the next motor cycle, rad."""
        stepping, pose = self._stepping, Pose(*estimate.position[:2], estimate.angles[2])
        self.torso = estimate.torso_on_floor
        if not self._begun:
            stepping.reset(slice(None), joints[LEGS], np.array(estimate.up))
            stepping.targets[0], self._last_pose, self._begun = self._from, pose, True
            self._readings[0], self._readings[1] = estimate.rate, estimate.acceleration
        self._readings[:, self._cycle, 0] = estimate.rate, estimate.acceleration
        self._cycle = (self._cycle + 1) % CYCLES
        if self._cycle == 0:
            self._from = stepping.targets[0]
            stepping.sense(joints[None, LEGS], *self._readings)
            self._decide(self._last_pose.relative(pose))
            self._last_pose = pose
        angles = self._angles
        angles += (self.stand - angles) * (PERIOD / ARM_TIME)
        angles[LEGS] = self._from + (stepping.targets[0] - self._from) * ((self._cycle + 1) / CYCLES)
        swung = angles.copy()
        swung[SHOULDERS] += self.gait.arm_swing * ARM_SWING * (angles[HIPS[0]] + angles[HIPS[1]])
        return swung

    def _decide(self, moved: Pose) -> None:
        stepping, gait = self._stepping, self.gait
        self._speed += (complex(moved.x, moved.y) - self._speed * DECISION_PERIOD) / SPEED_TIME
        wanted = within_limits(self.command or Velocity(), gait)
        if not self.walking and not self._sets_off(wanted):
            self._stood += DECISION_PERIOD
            left = (1 + math.cos(math.pi * min(self._stood / SETTLING_TIME, 1))) / 2
            self._swing *= 1 - DECISION_PERIOD / SWING_TIME
            stepping.targets = (self.stand[LEGS] + left * (self._mean - self.stand[LEGS]) + self._swing)[None]
            return
        self.velocity = ramped(self.velocity, self._slowed(wanted), DECISION_PERIOD, gait)
        velocity = np.array([self._corrected(moved)])
        self._step_time = float(step_shape(velocity)[0][0])
        stepped = stepping.act(self._policy(stepping.observe(velocity)), velocity)[0]
        self._mean += (symmetric(stepping.targets[0]) - self._mean) * DECISION_PERIOD / MEAN_TIME
        if stepped:
            self.steps += 1
            self._steps_at_rest = (self._steps_at_rest + 1) * (self.velocity == Velocity())
            if self.command is None and self._steps_at_rest > 1 and abs(self._speed) < STOPPING_SPEED:
                self.walking, self._stood, self._swing = False, 0.0, stepping.targets[0] - self._mean
                stepping.stand()

    def _sets_off(self, wanted: Velocity) -> bool:
        """Shoved, the foot that is being unloaded steps first. Otherwise it is the one on the side to go to."""
        roll, pitch = self._stepping.tipping()[0].tolist()
        allowed = 1 + SETTLING_MARGIN * bool(self.steps) * math.exp(-((self._stood / SETTLING_TIME / 1.5) ** 2))
        shoved = math.hypot(roll / SHOVE_ANGLES[0], pitch / SHOVE_ANGLES[1]) > allowed
        if shoved or self.command is not None:
            self._stepping.side[0] = -1 if (roll if shoved else wanted.left or wanted.turn) < 0 else 1
            self.walking, self._steps_at_rest, self._lag, self._heading_lag = True, 0, 0j, 0.0
        return self.walking

    def _slowed(self, wanted: Velocity) -> Velocity:
        """The same path, more slowly for a while after each stumble."""
        stumbled = self._stepping.lurch()[0] > STUMBLE_ANGLE
        self._caution = 1.0 if stumbled else max(0.0, self._caution - DECISION_PERIOD / ROUGH_TIME)
        excess = max(0.0, 1 - ROUGH_SPEED / max(math.hypot(wanted.forward, wanted.left), ROUGH_SPEED))
        return Velocity(*(part * (1 - excess * min(1.0, 2 * self._caution)) for part in wanted))

    def _corrected(self, moved: Pose) -> Velocity:
        """Asks the policy for a little more or less, so that the odometry keeps to the commanded path."""
        forward, left, turn = self.velocity
        lag = self._lag + complex(forward, left) * DECISION_PERIOD - complex(moved.x, moved.y)
        self._lag = lag * MAX_LAG[0] / max(abs(lag), MAX_LAG[0]) * (self.command is not None)
        self._heading_lag = clamp(wrap(self._heading_lag + turn * DECISION_PERIOD - moved.yaw), -MAX_LAG[1], MAX_LAG[1])
        nudge = PATH_GAINS[0] * self._lag
        return Velocity(forward + nudge.real, left + nudge.imag, turn + PATH_GAINS[1] * self._heading_lag)
