"""All that a behaviour can know and do."""

import math
import random
from collections.abc import Callable, Iterator
from pathlib import Path

from darwinop.behaviour.cycle import Cycle, ThreadedCycle
from darwinop.behaviour.journal import Journal
from darwinop.behaviour.settings import Settings
from darwinop.behaviour.view import View
from darwinop.control.commands import Step, Velocity
from darwinop.control.energy import EnergyMeter
from darwinop.control.keyframes import Motion
from darwinop.control.library import load_motion
from darwinop.control.motion_manager import MotionManager, RobotState
from darwinop.core.geometry import Array, Point, Pose, clamp
from darwinop.model.darwin_op import HEAD_PITCH, JOINTS, LOWER, PAN, PERIOD, TILT, UPPER
from darwinop.model.interface import Frame, Robot, SensorReadings
from darwinop.perception.colours import Colours

SCAN_PERIOD, SCAN_PAN = 4.0, 1.3  # s for there and back; rad to each side
SCAN_PITCHES = 0.3, 0.9  # far on the way there, near on the way back


class Body:
    """Walks, looks and gets up by itself. Orders hold until the next one; points are in the robot's frame."""

    def __init__(
        self, robot: Robot, settings: Settings, colours: Colours | None = None, journal: Journal | None = None
    ) -> None:
        self.settings, self.colours, self.journal = settings, colours or Colours(), journal or Journal()
        self.lens = robot.lens
        self._robot = robot
        self._noise = random.Random(0)
        self._manager = self._start_manager(robot.step(None))
        self._cycle = (ThreadedCycle if robot.realtime else Cycle)(robot, self._manager)
        self.journal.clock = lambda: self.time

    @property
    def state(self) -> RobotState:
        """Joint angles, attitude and pose, now."""
        return self._manager.history[-1]

    @property
    def time(self) -> float:
        return self.state.time

    @property
    def pose(self) -> Pose:
        """The robot's frame in the world: by GPS where there is one, else by odometry from where it started."""
        return self.state.pose

    @property
    def localised(self) -> bool:
        """Whether `pose` comes from outside, not from odometry."""
        return self.settings.body.use_fix and self._manager.readings.fix is not None

    @property
    def velocity(self) -> Velocity:
        """That of the step under way, after the gait's limits."""
        return self._manager.walker.velocity

    @property
    def goal(self) -> Point | None:
        """Where the robot has been told to go, in the world."""
        return self._manager.readings.goal

    @property
    def last_goal(self) -> bool:
        """Whether it has also been told that no other goal will follow."""
        return self._manager.readings.last_goal

    @property
    def falls(self) -> int:
        return self._manager.falls

    def state_at(self, time: float) -> RobotState:
        """The motor cycle nearest to `time`, from the last two seconds."""
        history = self._manager.history
        if time >= history[-1].time:
            return history[-1]
        return min(history.copy(), key=lambda state: abs(state.time - time))

    def walk(self, command: Velocity | Step) -> None:
        """Walks so from the next step on, within the gait's limits."""
        if not all(map(math.isfinite, command)) or (isinstance(command, Step) and min(command[3:]) < PERIOD):
            raise ValueError(f"cannot walk {command}: it needs finite numbers, and phases of {PERIOD} s or more")
        self._manager.command = command

    def stop(self, wait: bool = True) -> None:
        """Slows down and stands with the feet side by side."""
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
        return self._manager.motion is not None

    def look(self, pan: float, pitch: float) -> None:
        """Turns the head: `pan` to the left, `pitch` down from the horizon, as far as the neck allows."""
        # The torso's lean tips the camera only as far as it looks along the lean.
        tilt = HEAD_PITCH + self.lens.pitch + self.settings.gait.lean * math.cos(pan) - pitch
        self._manager.head = clamp(pan, LOWER[PAN], UPPER[PAN]), clamp(tilt, LOWER[TILT], UPPER[TILT])

    def look_at(self, point_on_floor: Point | Array) -> None:
        x, y = point_on_floor[0] - self._manager.walker.torso.x, point_on_floor[1]
        eye_height = self.settings.gait.torso_height + JOINTS[TILT].anchor[2]
        self.look(math.atan2(y, x), math.atan2(eye_height, math.hypot(x, y)))

    def scan(self) -> None:
        """Sweeps the head over the floor, if called again and again."""
        phase = math.tau * self.time / SCAN_PERIOD
        self.look(SCAN_PAN * math.sin(phase), SCAN_PITCHES[math.cos(phase) < 0])

    def view(self) -> View:
        """The next picture."""
        frames: list[Frame] = []

        def arrived() -> bool:
            frames.extend(filter(None, [self._robot.take_frame()]))
            return bool(frames)

        self.wait(0)
        self._robot.request_frame()
        self._cycle.wait_until(arrived)
        state = self.state_at(frames[0].time)
        if noise := self.settings.body.tilt_noise:
            roll, pitch, yaw = state.angles
            state = state._replace(angles=(self._noise.gauss(roll, noise), self._noise.gauss(pitch, noise), yaw))
        return View(frames[0].image, frames[0].depth, self.lens, state)

    def views(self, period: float | None = None) -> Iterator[View]:
        """A picture every `period` seconds, or as the behaviour keeps up. They pause while the robot is down."""
        while True:
            due = self.time + (period or self.settings.body.view_period)
            yield self.view()
            self.wait(due - self.time)

    def wait(self, seconds: float) -> None:
        end = self.time + seconds - PERIOD / 2
        self.wait_until(lambda: self.time >= end)

    def wait_until(self, condition: Callable[[], bool]) -> None:
        """Returns once the robot is on its feet and `condition` holds."""
        self._cycle.wait_until(lambda: self._manager.ready and condition())

    def wait_for_landing(self, before: float = 0.0) -> None:
        """Returns `before` seconds ahead of the next end of a single support, or at once if the robot stands."""
        manager = self._manager
        early = before + PERIOD / 2
        step = manager.walker.steps + (manager.walker.pattern.until_landing <= early)

        def landing() -> bool:
            walker = manager.walker
            idle = not walker.walking and manager.command is None
            return idle or (walker.steps >= step and walker.pattern.until_landing <= early) or walker.steps > step

        falls = self.falls
        self.wait_until(lambda: self.falls != falls or landing())

    def measure_energy(self) -> EnergyMeter:
        """A meter that runs from now until the next one is asked for."""
        self._robot.feel_torques()
        self._manager.energy = EnergyMeter()
        return self._manager.energy

    def show(self, image: Array) -> None:
        """Shows a picture on the robot's Display in Webots."""
        self._robot.show(image)

    def close(self) -> None:
        self._cycle.close()

    # The names of release 0.1.
    moment, moment_at = state, state_at

    def _start_manager(self, first: SensorReadings) -> MotionManager:
        """The real robot's runs in another process, so its Body overrides this."""
        manager = MotionManager(first, self.settings.gait, self.settings.body)
        manager.tick(first)
        return manager
