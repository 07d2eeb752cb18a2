"""The layer under every behaviour: each motor cycle it estimates, walks or plays a motion, and gets up after a fall."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from darwinop.control.arms import NO_ARM_GOALS, ArmOverride
from darwinop.control.balance import AnkleStrategy
from darwinop.control.body_settings import BodySettings
from darwinop.control.commands import Step, Velocity
from darwinop.control.energy import EnergyMeter
from darwinop.control.estimator import Estimate, Estimator
from darwinop.control.gait import Gait
from darwinop.control.imu_calibration import Support, wiggle
from darwinop.control.keyframes import Motion, blend, play_with_gains
from darwinop.control.library import load_motion
from darwinop.control.settings import GaitSettings
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array, Point, Pose, Vector, clamp, wrap
from darwinop.model.darwin_op import LEGS, LOWER, PAN, PERIOD, TILT, UPPER, mirrored
from darwinop.model.interface import SensorReadings

HISTORY_TIME = 2.0
BEFORE_MOTION = 0.6  # after the last step; a motion that starts while the robot still rocks may fell it
SETTLE_TIME = 0.8  # after the last step, until the torso is still enough to show the gyro's bias
STILL_RATE = 0.25  # rad/s; anything faster is a shove, not a bias
RISEN_TILT = 0.45  # rad; tilted further after getting up, the robot leans on something or is falling again
SLOWER_TRY = 0.3  # share of the time by which each further try to get up is longer
STANDING_TOLERANCE = 0.05  # rad by which a motion may end away from the standing posture
EVEN_POSTURE = 0.005  # rad between a left joint and its mirror image


class RobotState(NamedTuple):
    """The robot at one motor cycle, in the world's frame (the odometry's, where there is no GPS)."""

    time: float
    joints: Array
    position: Vector  # of the torso
    angles: Vector  # the torso's roll, pitch and yaw
    pose: Pose  # the robot's frame: on the floor, between the feet, without the sway
    sway: Point  # the gait's centre of mass in the robot's frame


class MotionManager:
    """A behaviour only sets `command`, `head`, `arms` and `motion`, so the two may run in different threads."""

    def __init__(self, first: SensorReadings, gait: GaitSettings, settings: BodySettings) -> None:
        self.command: Velocity | Step | None = None
        self.head: Point | None = None  # the pan and tilt joints' goals
        self.arms = NO_ARM_GOALS
        self.motion: Motion | None = None  # played once the robot stands, then cleared
        self.walker = Gait(gait)
        self.energy: EnergyMeter | None = None
        self.history: deque[RobotState] = deque(maxlen=round(HISTORY_TIME / PERIOD))
        self.ready = False  # not while rising at the start, nor after a fall
        self.falls = 0
        self.targets = first.joints.clip(LOWER, UPPER)
        self.gains: Array | None = None  # the servos' P while a motion has its own, as `play_with_gains` gives them
        self._settings = settings
        self._arm_override = ArmOverride(settings.arm_speed)
        self._estimator = Estimator(first)
        self._commands: deque[Velocity | Step | None] = deque([None] * round(settings.latency / PERIOD))
        self._support = Support.MOVING
        self._guarded = False
        self._program = self._live()

    def tick(self, readings: SensorReadings) -> Array:
        """The targets for the next cycle."""
        self.readings, self.estimate = readings, self._estimator.update(readings, self._support)
        if self.energy is not None and readings.torques is not None:
            self.energy.add(readings.time, readings.joints, readings.torques)
        self.history.append(self._state(readings, self.estimate))
        self._support = Support.MOVING
        if self._guarded and self._fallen():
            self.falls += 1
            self._program = self._live(fallen=True)
        self.targets = next(self._program)
        return self.targets

    def _live(self, fallen: bool = False) -> Iterator[Array]:
        self.ready = self._guarded = False
        self.motion, self.walker = None, Gait(self.walker.gait)
        if fallen or self._fallen():
            yield from self._get_up()
        else:
            yield from self._rise()
        self.ready = True
        while True:
            yield from self._walk()
            assert self.motion is not None
            yield from self._play(self.motion)
            self.motion, self.walker = None, Gait(self.walker.gait)
            # A motion that does not end standing is held until the next order.
            while self.command is None and self.motion is None and not self._standing():
                yield self._with_arms(self._with_head(self.targets.copy()))
            if self.motion is None and not self._standing():
                yield from self._play(load_motion("stand"))

    def _rise(self) -> Iterator[Array]:
        self._guarded = True
        rise, rest = self._settings.rise_time, self._settings.rest_time
        # From a lopsided posture the torso turns as it rises, which would pass for a bias. It then wiggles for longer.
        even = bool(abs(self.targets - mirrored(self.targets))[LEGS].max() < EVEN_POSTURE)
        for angles in blend(self.targets, self.walker.stand, rise):
            self._support = Support.RISING if even else Support.MOVING
            yield angles
        for angles, support in wiggle(self.walker.gait, rest if even else rest + rise):
            self._support = support
            yield angles

    def _walk(self) -> Iterator[Array]:
        """Walks or stands as commanded, until a motion is wanted and the robot has stopped for it."""
        self._guarded, self.gains, stood = True, None, 0.0
        while self.motion is None or self.walker.walking or (self.walker.steps and stood < BEFORE_MOTION):
            self._commands.append(self.command)
            command = self._commands.popleft()
            self.walker.command = command if self.motion is None else None
            stood = 0.0 if self.walker.walking else stood + PERIOD
            still = stood > SETTLE_TIME and math.hypot(*self.estimate.rate) < STILL_RATE
            self._support = Support.STANDING if still else Support.MOVING
            yield self._with_arms(self._with_head(self.walker.tick(self.estimate, self.readings.joints)))

    def _play(self, motion: Motion) -> Iterator[Array]:
        self._guarded = not motion.on_floor
        moves_head = motion.on_floor or any({"Neck", "Head"} & set(frame.joints) for frame in motion.keyframes)
        ankles = AnkleStrategy(motion.balance, self.targets, self.estimate) if motion.balance else None
        for planned, gains in play_with_gains(motion, self.targets, self.walker.stand, self.walker.gait.foot_offset):
            self.gains = gains
            angles = ankles.correct(planned, self.estimate) if ankles else planned
            yield angles if moves_head else self._with_head(angles)

    def _get_up(self) -> Iterator[Array]:
        """Each further try is slower, for a robot that is weaker or heavier than most."""
        for tried in range(self._settings.get_up_tries):

            def played(name: str, stretch: float = 1 + SLOWER_TRY * tried) -> Iterator[Array]:
                motion = load_motion(name)
                frames = tuple(replace(frame, duration=stretch * frame.duration) for frame in motion.keyframes)
                return self._play(replace(motion, keyframes=frames))

            if not self._on_side():
                yield from played("lie")
            if self._on_side():
                yield from played("roll_over")
            yield from played("get_up_front" if self.estimate.up[0] < 0 else "get_up_back")
            if self.estimate.up[2] > math.cos(RISEN_TILT):
                return
        raise TaskFailed("the robot fell and could not get up")

    def _with_head(self, angles: Array) -> Array:
        reach = self._settings.head_speed * PERIOD
        goals = self.head or (self.targets[PAN], self.targets[TILT])
        for joint, goal in zip((PAN, TILT), goals, strict=True):
            angles[joint] = self.targets[joint] + clamp(goal - self.targets[joint], -reach, reach)
        return angles

    def _with_arms(self, angles: Array) -> Array:
        return self._arm_override.apply(self.arms, self.targets, angles)

    def _fallen(self) -> bool:
        return self.estimate.up[2] < math.cos(self._settings.fall_angle)

    def _on_side(self) -> bool:
        return abs(self.estimate.up[1]) > abs(self.estimate.up[0])

    def _standing(self) -> bool:
        return bool(abs(self.targets - self.walker.stand)[:PAN].max() < STANDING_TOLERANCE)

    def _state(self, readings: SensorReadings, estimate: Estimate) -> RobotState:
        position, angles = readings.fix if readings.fix and self._settings.use_fix else estimate[:2]
        if readings.start is not None and readings.fix is None:
            x, y, yaw = readings.start.compose(Pose(position[0], position[1], angles[2]))
            position, angles = (x, y, position[2]), (angles[0], angles[1], wrap(yaw))
        pose = Pose(position[0], position[1], angles[2]).compose(self.walker.torso.relative(Pose()))
        return RobotState(readings.time, readings.joints, position, angles, pose, self.walker.sway)
