"""The Robot interface on the real robot: the camera, and a pipe to the motor cycle's own process."""

import contextlib
import math
import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import cast

from darwinop.backends.cm730.camera import CameraSource
from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.log import Log
from darwinop.backends.cm730.messages import Ending, Orders, Report
from darwinop.backends.cm730.motion_proxy import MotionManagerProxy
from darwinop.backends.cm730.port import PortLost
from darwinop.backends.cm730.progress import WalkProgress
from darwinop.backends.cm730.relax import STILL_STIFF
from darwinop.backends.cm730.worker import start_motor_cycle
from darwinop.behaviour.body import Body
from darwinop.behaviour.settings import Settings, configured_goal
from darwinop.control.motion_manager import MotionManager
from darwinop.core.errors import DeviceError, NoCamera, Stopped
from darwinop.core.geometry import Array, Pose
from darwinop.model.darwin_op import PERIOD
from darwinop.model.interface import CameraIntrinsics, Frame, SensorReadings

PoseSource = Callable[[], Sequence[float] | None]
"""Gives the torso's latest x, y and yaw in the world, or None, without waiting."""


class RealRobot:
    """See `Robot`. Making one arms the robot, and the bus then belongs to the motor cycle until there is an `ending`.

    Attributes:
        proxy: Takes the Body's orders.
        finished: Whether the behaviour has ended.
        ending: The motor cycle's last message.
        wiggle: The readings of the last cycles before the robot was first ready, in which it turns its torso.
        progress: How far it has walked.
    """

    def __init__(
        self, board: Cm730, camera: CameraSource | None, settings: Settings, log: Log, pose: PoseSource | None
    ) -> None:
        self._board, self._camera, self._log, self._pose = board, camera, log, pose
        optics = settings.hardware.camera
        self.lens = (
            camera.lens if camera else CameraIntrinsics(optics.width, optics.height, optics.field_of_view, optics.pitch)
        )
        self.realtime = not board.bus.lock_step
        self.proxy = MotionManagerProxy()
        self.finished = False
        self.ending: Ending | None = None
        self._goal, self._wanted, self._origin, self._time = configured_goal(settings), math.inf, 0.0, 0.0
        self.wiggle: deque[SensorReadings] = deque(maxlen=round(settings.body.rest_time / PERIOD))
        self.progress = WalkProgress()
        self._risen = False
        self._stepping: int | None = None
        self._told: Pose | None = None
        self._odometry_in_world: Pose | None = None
        self._link, self._join = start_motor_cycle(board, settings)

    def step(self, targets: Array | None) -> SensorReadings:
        """Passes on the Body's orders, and waits for the next cycle's report. The targets are made over there."""
        safety, proxy = self._board.safety, self.proxy
        leave = self.finished or safety.trouble is not None
        orders = Orders(proxy.command, proxy.head, proxy.new_motion(), self._odometry_in_world, leave, proxy.arms)
        report = self._exchange(orders)
        safety.trouble = safety.trouble or report.trouble
        self._origin, self._time = report.origin, report.readings.time
        report.readings.goal, report.readings.last_goal = self._goal, True
        self._log.note_cycle(report)
        self.progress.note(report)
        self._risen |= report.ready
        if not self._risen:
            self.wiggle.append(report.readings)
        if not (leave or safety.trouble):
            self._watch_camera()
            self._follow_pose(report.odometry)
        proxy.update(report, leave or safety.trouble is not None)
        return report.readings

    def is_stepping(self) -> bool:
        """Whether the calling thread is in the middle of a message, as the behaviour's can be in lock-step."""
        return self._stepping == threading.get_ident()

    def close(self) -> Ending:
        """Returns once the robot is limp. No other thread may be stepping it."""
        self.finished = True
        with contextlib.suppress(Stopped):
            while True:
                self.step(None)
        self._link.close()
        return cast(Ending, self.ending)

    def set_gains(self, gains: Array | None) -> None:
        """Does nothing: the motor cycle takes them from its own motion manager."""

    def request_frame(self) -> None:
        """Asks for a picture that is exposed from now on."""
        if not self._camera:
            raise NoCamera("the behaviour needs pictures, and there is no camera. Give one with --camera")
        self._wanted = self._clock()
        self._camera.request(self._wanted)

    def take_frame(self) -> Frame | None:
        """That picture once it has come, stamped on the motor cycle's clock."""
        if not self._camera or not (newest := self._camera.newest) or newest.time <= self._wanted:
            return None
        self._wanted = math.inf
        return Frame(newest.time - self._origin, self._camera.develop(newest.image))

    def feel_torques(self) -> None:
        """An MX-28 measures no torque: its load register is inferred from its own output."""

    def show(self, image: Array) -> None:
        """There is no screen."""

    def _clock(self) -> float:
        """The time on the camera's clock, s."""
        return self._board.bus.port.now() if self.realtime else self._time

    def _exchange(self, orders: Orders) -> Report:
        if self.ending is None:
            self._stepping = threading.get_ident()
            with contextlib.suppress(OSError):
                self._link.send(orders)
            try:
                message: Report | Ending | None = self._link.recv()
            except (EOFError, OSError):
                message = None
            if isinstance(message, Report):
                self._stepping = None
                return message
            self._join()
            self.ending = message or self._relax_from_here()
        raise Stopped

    def _relax_from_here(self) -> Ending:
        state = f"The servos {STILL_STIFF}"
        with contextlib.suppress(PortLost):
            state = state if self._board.relax() else "The robot could not sit down and is limp"
        return Ending(state, DeviceError("the motor cycle's process was killed"), {})

    def _watch_camera(self) -> None:
        if camera := self._camera:
            camera.poll(now := self._clock())
            newest = cast(Frame, camera.newest)
            self._log.note_picture(newest.time - self._origin, lambda: camera.develop(newest.image))
            if now - newest.time - camera.settings.latency > camera.settings.timeout:
                self._board.safety.fail(camera.frozen_message)

    def _follow_pose(self, odometry: Pose) -> None:
        """Ties the odometry to each new pose. A tracker that has lost the robot repeats itself or gives NaN."""
        latest = self._pose() if self._pose else None
        if latest is not None and all(map(math.isfinite, latest)) and (told := Pose(*latest)) != self._told:
            self._told, self._odometry_in_world = told, told.compose(odometry.relative(Pose()))


class RealBody(Body):
    """A Body whose motion manager runs in the motor cycle's process."""

    def _start_manager(self, first: SensorReadings) -> MotionManager:
        return cast(MotionManager, cast(RealRobot, self._robot).proxy)
