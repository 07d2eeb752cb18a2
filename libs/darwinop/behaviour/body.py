"""All that a behaviour can know and do."""

import bisect
import math
import random
from collections.abc import Callable, Iterator
from pathlib import Path

from darwinop.behaviour.arguments import check_duration, check_joints, check_look, check_walk
from darwinop.behaviour.cycle import Cycle, ThreadedCycle
from darwinop.behaviour.journal import Journal
from darwinop.behaviour.settings import Settings
from darwinop.behaviour.view import View
from darwinop.control.arms import NO_ARM_GOALS
from darwinop.control.commands import Step, Velocity
from darwinop.control.energy import EnergyMeter
from darwinop.control.keyframes import Motion
from darwinop.control.library import load_motion
from darwinop.control.motion_manager import MotionManager, RobotState
from darwinop.core.geometry import Array, Point, Pose, Vector, clamp
from darwinop.model.darwin_op import HEAD_PITCH, INDEX, JOINTS, LOWER, PAN, PERIOD, TILT, UPPER
from darwinop.model.interface import Frame, Robot, SensorReadings
from darwinop.perception.colours import Colours
from darwinop.perception.odometry.filter import VisualOdometry

SCAN_PERIOD = 4.0  # s that `scan` takes to sweep the head there and back
SCAN_PAN = 1.3  # rad to each side
SCAN_PITCHES = 0.3, 0.9  # rad below the horizon: at the far floor while sweeping left, at the near floor going right


class Body:
    """The robot as a behaviour sees it. It takes the steps, and gets up after a fall, by itself.

    An order holds until the next one. Points are in the robot's frame, which lies on the floor between the feet, with
    x ahead and y to the left.

    Attributes:
        settings: Those of the profile and of `--config`.
        colours: Those of `--colours`.
        journal: Takes notes for the report.
        lens: The camera's picture size and field of view.
        odometry: Corrects `pose` by the views, where there is no GPS. It is not part of the public interface.
    """

    def __init__(
        self, robot: Robot, settings: Settings, colours: Colours | None = None, journal: Journal | None = None
    ) -> None:
        self.settings, self.colours, self.journal = settings, colours or Colours(), journal or Journal()
        self.lens = robot.lens
        self._robot = robot
        self._noise = random.Random(0)
        self.odometry = VisualOdometry()
        self._manager = self._start_manager(robot.step(None))
        self._cycle = (ThreadedCycle if robot.realtime else Cycle)(robot, self._manager)
        self.journal.clock = lambda: self.time

    @property
    def state(self) -> RobotState:
        """Joint angles, attitude and pose, now."""
        return self.odometry.correct(self._manager.history[-1])

    @property
    def time(self) -> float:
        """Since the start, s."""
        return self._manager.history[-1].time

    @property
    def joints(self) -> dict[str, float]:
        """The measured angle of each of the 20 joints, by its motor's name, rad."""
        return dict(zip(INDEX, self.state.joints.tolist(), strict=True))

    @property
    def attitude(self) -> Vector:
        """The torso's roll, pitch and yaw, rad: positive with the left side up, leaning forwards, and turned left."""
        return self.state.angles

    @property
    def pose(self) -> Pose:
        """The robot's frame in the world: by GPS where there is one, else by legs, gyro and views from its start."""
        return self.state.pose

    @property
    def localised(self) -> bool:
        """Whether `pose` comes from outside, not from odometry."""
        return self.settings.body.use_fix and self._manager.readings.fix is not None

    @property
    def told_start(self) -> bool:
        """Whether it has no GPS but was told where it started, so that `pose` is in the world's frame all the same."""
        return self._manager.readings.start is not None

    @property
    def velocity(self) -> Velocity:
        """That of the step under way, after the gait's limits."""
        return self._manager.walker.velocity

    @property
    def goal(self) -> Point | None:
        """Where the robot has been told to go: x and y in the world, m."""
        return self._manager.readings.goal

    @property
    def last_goal(self) -> bool:
        """Whether it has also been told that no other goal will follow."""
        return self._manager.readings.last_goal

    @property
    def falls(self) -> int:
        """How often the robot has fallen."""
        return self._manager.falls

    def state_at(self, time: float) -> RobotState:
        """The state at the motor cycle nearest to `time`, s. Only the last two seconds are remembered."""
        return self.odometry.correct(self._uncorrected_at(time))

    def walk(self, command: Velocity | Step) -> None:
        """Walks at that velocity, or repeats that step, from the next step on and within the gait's limits."""
        check_walk(command)
        self._manager.command = command

    def stop(self, wait: bool = True) -> None:
        """Slows down and stands with the feet side by side. With `wait`, it returns once the robot stands."""
        self._manager.command = None
        if wait:
            self.wait(self.settings.body.latency)
            self.wait_until(lambda: not self._manager.walker.walking)

    def play(self, motion: str | Path | Motion, wait: bool = True) -> None:
        """Stops, then plays a shipped motion (stand, sit, kick_left, kick_right), a YAML file or a Motion."""
        self.wait_until(lambda: not self.playing)
        self._manager.command = None
        self._manager.motion = motion if isinstance(motion, Motion) else load_motion(motion)
        if wait:
            self.wait_until(lambda: not self.playing)

    @property
    def playing(self) -> bool:
        """Whether a motion is under way."""
        return self._manager.motion is not None

    def look(self, pan: float, pitch: float) -> None:
        """Turns the head: `pan` to the left, `pitch` down from the horizon, rad, as far as the neck allows."""
        check_look(pan, pitch)
        # The torso's lean tips the camera only as far as it looks along the lean.
        tilt = HEAD_PITCH + self.lens.pitch + self.settings.gait.lean * math.cos(pan) - pitch
        self._manager.head = clamp(pan, LOWER[PAN], UPPER[PAN]), clamp(tilt, LOWER[TILT], UPPER[TILT])

    def look_at(self, point_on_floor: Point | Array) -> None:
        """Turns the head to a point on the floor: x and y in the robot's frame, m."""
        x, y = point_on_floor[0] - self._manager.walker.torso.x, point_on_floor[1]
        eye_height = self.settings.gait.torso_height + JOINTS[TILT].anchor[2]
        self.look(math.atan2(y, x), math.atan2(eye_height, math.hypot(x, y)))

    def scan(self) -> None:
        """Sweeps the head over the floor, if called again and again."""
        phase = math.tau * self.time / SCAN_PERIOD
        self.look(SCAN_PAN * math.sin(phase), SCAN_PITCHES[math.cos(phase) < 0])

    def move_joints(self, **angles: float) -> None:
        """Moves joints of the arms and the head, by motor name, to angles in rad, and holds them there.

        The robot may walk meanwhile. A motion takes the arms over while it plays. It returns at once.

        Raises:
            ValueError: It is no joint of an arm or the head, or the angle is out of its range. Nothing moves then.
        """
        check_joints(angles)
        manager = self._manager
        manager.arms = tuple(angles.get(joint.name, goal) for joint, goal in zip(JOINTS, manager.arms, strict=False))
        if "Neck" in angles or "Head" in angles:
            pan, tilt = manager.head or self.state.joints[[PAN, TILT]].clip(LOWER[PAN:], UPPER[PAN:])
            manager.head = angles.get("Neck", pan), angles.get("Head", tilt)

    def rest_arms(self) -> None:
        """Lets the arms hang and swing with the gait again."""
        self._manager.arms = NO_ARM_GOALS

    def view(self) -> View:
        """Waits for the camera's next picture."""
        frames: list[Frame] = []

        def arrived() -> bool:
            frames.extend(filter(None, [self._robot.take_frame()]))
            return bool(frames)

        self.wait(0)
        self._robot.request_frame()
        self._pass_time_until(arrived)
        if self.settings.body.visual_odometry and not self.localised:
            state, self.lens = self.odometry.update(frames[0].image, frames[0].time, self.lens, self._uncorrected_at)
        else:
            state = self.state_at(frames[0].time)
        if noise := self.settings.body.tilt_noise:
            roll, pitch, yaw = state.angles
            state = state._replace(angles=(self._noise.gauss(roll, noise), self._noise.gauss(pitch, noise), yaw))
        view = View(frames[0].image, frames[0].depth, self.lens, state)
        if self.journal.recorder:
            self.journal.recorder.view(self.time, view)
        return view

    def views(self, period: float | None = None) -> Iterator[View]:
        """A picture every `period` seconds, or as the behaviour keeps up. They pause while the robot is down."""
        check_duration("views", period or 0.0)
        while True:
            due = self.time + (period or self.settings.body.view_period)
            yield self.view()
            self.wait(due - self.time)

    def wait(self, seconds: float) -> None:
        """Lets that time pass, while the last orders are carried out."""
        check_duration("wait", seconds)
        end = self.time + seconds - PERIOD / 2
        self.wait_until(lambda: self.time >= end)

    def wait_until(self, condition: Callable[[], bool]) -> None:
        """Returns once the robot is on its feet and `condition` holds."""
        if not callable(condition):
            raise TypeError(f"wait_until takes a function, as in wait_until(lambda: body.time > 5), not {condition!r}")
        self._pass_time_until(lambda: self._manager.ready and condition())

    def wait_for_landing(self, before: float = 0.0) -> None:
        """Returns `before` seconds ahead of the swinging foot's next landing, or at once if the robot stands."""
        manager = self._manager
        early = before + PERIOD / 2
        step = manager.walker.steps + (manager.walker.until_landing <= early)

        def landing() -> bool:
            walker = manager.walker
            idle = not walker.walking and manager.command is None
            return idle or (walker.steps >= step and walker.until_landing <= early) or walker.steps > step

        falls = self.falls
        self.wait_until(lambda: self.falls != falls or landing())

    def measure_energy(self) -> EnergyMeter:
        """A meter that runs from now until the next one is asked for."""
        self._robot.feel_torques()
        self._manager.energy = EnergyMeter()
        return self._manager.energy

    def show(self, image: Array) -> None:
        """Shows a BGR picture, (height, width, 3), in the report and on the robot's Display in Webots."""
        self._robot.show(image)
        if self.journal.recorder:
            self.journal.recorder.overlay(self.time, image)

    def close(self) -> None:
        """Ends the motor cycle. Whoever made the Body calls this; a behaviour does not."""
        self._cycle.close()

    # The names of release 0.1.
    moment, moment_at = state, state_at

    def _uncorrected_at(self, time: float) -> RobotState:
        history = list(self._manager.history)
        after = bisect.bisect(history, time, key=lambda state: state.time)
        return min(history[max(after - 1, 0) : after + 1], key=lambda state: abs(state.time - time))

    def _pass_time_until(self, condition: Callable[[], bool]) -> None:
        def recorded() -> bool:
            if self.journal.recorder:
                self.journal.recorder.state(self._manager, self.odometry.correct)
            return condition()

        self._cycle.wait_until(recorded)

    def _start_manager(self, first: SensorReadings) -> MotionManager:
        """The real robot's runs in another process, so its Body overrides this."""
        manager = MotionManager(first, self.settings.gait, self.settings.body)
        manager.tick(first)
        return manager
