"""The pattern gait: commands become steps, and the pattern becomes joint angles, corrected by the gyro and the tilt."""

import math

from darwinop.control.commands import Step, Velocity, ramped, within_limits
from darwinop.control.estimator import Estimate
from darwinop.control.pattern import Pattern, PatternSample
from darwinop.control.posture import place_leg, upper_body_at_rest
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Array, Point, Pose, clamp, rotation_from_angles, wrap
from darwinop.model.darwin_op import HIP, INDEX, LOWER, PERIOD, UPPER
from darwinop.model.kinematics.legs import LEFT, RIGHT

MAX_HEADING_ERROR = 0.3  # a larger one comes from a shove, and is not made up for
MAX_HEADING_CORRECTION = 0.08  # rad a step
MAX_TILT_ERROR = 0.3
SHOULDER_R, SHOULDER_L = INDEX["ShoulderR"], INDEX["ShoulderL"]


class Walker:
    """See `Gait`."""

    def __init__(self, gait: GaitSettings) -> None:
        self.gait = gait
        self.command: Velocity | Step | None = None  # read whenever a foot lifts; None stops
        self.velocity = Velocity()  # of the step under way
        self.walking = False
        self.steps = 0
        self.pattern = Pattern(gait)
        self.sample = self.pattern.tick(0.0)
        self.torso = Pose()  # the torso's origin in the robot's frame
        self._stopping = False
        self._heading_offset = self._speed = self._roll_rate = self._pitch_rate = 0.0
        self._rest = upper_body_at_rest()
        self.stand = self._previous = self._angles(self.sample, 0.0, 0.0)

    @property
    def sway(self) -> Point:
        """See `Gait`."""
        return self.sample.sway

    @property
    def until_landing(self) -> float:
        """See `Gait`."""
        return self.pattern.until_landing

    def tick(self, estimate: Estimate) -> Array:
        """The targets for the next motor cycle, rad."""
        gait = self.gait
        if self.pattern.finished:
            self._next_step(estimate)
        self.sample = self.pattern.tick(PERIOD)
        blend = PERIOD / gait.gyro_filter
        self._roll_rate += blend * (estimate.rate[0] - self._roll_rate)
        self._pitch_rate += blend * (estimate.rate[1] - self._pitch_rate)
        self._speed += PERIOD / gait.step_time * (self.velocity.forward - self._speed)
        roll, pitch = (clamp(error, -MAX_TILT_ERROR, MAX_TILT_ERROR) for error in self._tilt_errors(estimate))
        angles = self._angles(self.sample, roll, pitch)
        ahead, self._previous = angles + gait.lead / PERIOD * (angles - self._previous), angles
        return ahead.clip(LOWER, UPPER)

    def _tilt_errors(self, estimate: Estimate) -> tuple[float, float]:
        return estimate.angles[0], estimate.angles[1] - self.gait.lean

    def _next_step(self, estimate: Estimate) -> None:
        command, gait = self.command, self.gait
        if self._stopping:
            self.walking = self._stopping = False
        if not self.walking:
            if command is not None:
                self._begin(command, estimate)
            return
        resting = self.velocity == Velocity()
        step = self._limited(Velocity() if command is None else command)
        self.velocity = step.velocity
        self.steps += 1
        # A step on the spot ends with the feet side by side, and a second one takes out the momentum.
        self._stopping = command is None and self.velocity == Velocity() and (resting or self._is_slow())
        if isinstance(command, Step) and self.velocity == Velocity():
            # Marking time, the feet do not slip, and corrections would only follow the gyro's noise.
            self._hold_heading(estimate)
        elif not self._stopping:
            forward = step.forward + gait.step_pitch_gain * self._tilt_errors(estimate)[1]
            step = step._replace(forward=forward, turn=step.turn + self._heading_correction(estimate))
        self.pattern.take(step, last=self._stopping)

    def _is_slow(self) -> bool:
        return abs(self._speed) < self.gait.max_forward / 4

    def _begin(self, command: Velocity | Step, estimate: Estimate) -> None:
        first = self._limited(command)
        self.pattern.begin(first, RIGHT if (first.left or first.turn) < 0 else LEFT)
        self._hold_heading(estimate)
        self.walking = True

    def _hold_heading(self, estimate: Estimate) -> None:
        self._heading_offset = estimate.angles[2] - self.sample.centre.yaw

    def _limited(self, command: Velocity | Step) -> Step:
        gait = self.gait
        if isinstance(command, Step):
            wanted, duration, double = command.velocity, command.duration, command.double_support / command.duration
        else:
            wanted, duration, double = command, gait.step_time, gait.double_support
        forward, left, turn = ramped(self.velocity, within_limits(wanted, gait), duration, gait)
        # Turned further in one step, the knees or the heels would meet.
        share = min(1.0, gait.max_step_turn / (abs(turn) * duration)) if turn else 1.0
        if isinstance(command, Step):
            turn *= share
        else:
            duration *= share
        return Step(forward * duration, left * duration, turn * duration, duration * (1 - double), duration * double)

    def _heading_correction(self, estimate: Estimate) -> float:
        """Turns a little more or less, so that the gyro's heading follows the commanded one as the feet slip."""
        error = wrap(self.sample.centre.yaw + self._heading_offset - estimate.angles[2])
        kept = clamp(error, -MAX_HEADING_ERROR, MAX_HEADING_ERROR)
        correction = clamp(self.gait.heading_gain * kept, -MAX_HEADING_CORRECTION, MAX_HEADING_CORRECTION)
        self._heading_offset -= error - kept + correction
        return correction

    def _angles(self, sample: PatternSample, roll: float, pitch: float) -> Array:
        gait = self.gait
        hips = gait.hip_ahead + gait.hip_ahead_gain * self._speed
        torso = sample.mass.compose(Pose(hips - HIP[0] * math.cos(gait.lean) - HIP[2] * math.sin(gait.lean), 0, 0))
        self.torso = sample.centre.relative(torso)
        ankle_roll = gait.ankle_roll_gain * roll + gait.ankle_roll_damping * self._roll_rate
        ankle_pitch = gait.ankle_pitch_gain * pitch + gait.ankle_pitch_damping * self._pitch_rate
        angles, stride = self._rest.copy(), 0.0
        for side, foot in ((LEFT, sample.left), (RIGHT, sample.right)):
            x, y, yaw = torso.relative(foot.pose)
            # The standing ankle pushes against the tilt; the swinging leg allows for it and keeps to its path.
            push, level = 1 - foot.airborne, gait.swing_levelling * foot.airborne
            foot_rotation = rotation_from_angles(push * ankle_roll, push * ankle_pitch, yaw)
            torso_rotation = rotation_from_angles(level * roll, gait.lean + level * pitch, 0.0)
            place_leg(angles, side, (x, y, foot.height - gait.torso_height), foot_rotation, torso_rotation)
            stride += side * x
        angles[SHOULDER_R] += gait.arm_swing * stride
        angles[SHOULDER_L] += gait.arm_swing * stride
        return angles
