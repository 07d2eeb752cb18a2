"""Runs a behaviour on the real robot, from the check before it to the limp robot after it."""

import contextlib
import dataclasses
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import cast

from darwinop.backends.cm730 import lights
from darwinop.backends.cm730.bus import open_bus
from darwinop.backends.cm730.camera import CameraSource
from darwinop.backends.cm730.camera_check import open_camera
from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.gyro_check import check_wiggle
from darwinop.backends.cm730.log import SUMMARY, Log
from darwinop.backends.cm730.messages import Ending
from darwinop.backends.cm730.port import PortLost
from darwinop.backends.cm730.progress import WalkProgress
from darwinop.backends.cm730.robot import PoseSource, RealBody, RealRobot
from darwinop.backends.cm730.shutdown import stopping_on_signals
from darwinop.backends.cm730.start import connect, wait_for_start
from darwinop.behaviour.body import Body
from darwinop.behaviour.debugger import halting_at_breakpoints
from darwinop.behaviour.settings import Settings, profile
from darwinop.core.errors import DarwinopError, DeviceError, Stopped
from darwinop.core.files.output import new_folder
from darwinop.perception.colours import Colours

SWITCH_INTERVAL = 2e-4  # s that the behaviour may keep the reports and the camera waiting; Python's own is 5 ms


def run_on_robot(
    behaviour: Callable[[Body], None],
    port: str = "/dev/ttyUSB0",
    camera: int | str | None = 0,
    *,
    settings: Settings | None = None,
    colours: Colours | None = None,
    pose: PoseSource | None = None,
    out: Path | str | None = None,
    say: Callable[[str], None] = lambda text: print(text, flush=True),
    on_log: Callable[[Path], object] = lambda folder: None,
) -> Path:
    """Checks the robot, waits for START, stands up and runs the behaviour.

    However it ends, the robot first sits down if it can, and relaxes. Then a fault is raised as DeviceError, giving up
    or the operator's stop as TaskFailed, and the behaviour's own exception as it is.

    Args:
        behaviour: A function of a Body.
        port: The board's serial port, or the emulator's.
        camera: A device's number or path, a stream's URL, or None for none.
        settings: Those of the profile `cautious` unless given.
        colours: Become `body.colours`.
        pose: Your own localisation; without one the robot goes by odometry.
        out: The log's folder, which must be new or empty; one under runs/ unless given.
        say: Is given each message for the user.
        on_log: Is given the log's folder before anything is raised, if the robot moved and so left a log.

    Returns:
        The log's folder.
    """
    settings = settings or profile("cautious")
    with contextlib.ExitStack() as cleanup:
        bus = cleanup.enter_context(contextlib.closing(open_bus(port)))
        board = connect(bus, settings.hardware, say)
        eye = None
        if camera is not None:
            eye = open_camera(
                str(camera), bus.lock_step, settings.hardware.camera, lambda text: say(f"Warning: {text}")
            )
            cleanup.callback(eye.close)
        log = Log(Path(out) if out else new_folder(f"robot-{getattr(behaviour, '__name__', 'run')}"), settings, say)
        try:
            Session(board, eye, settings, log).run(behaviour, colours, pose)
        finally:
            if (log.folder / SUMMARY).is_file():
                on_log(log.folder)
    return log.folder


class Session:
    """One run of a robot that has passed its check."""

    def __init__(self, board: Cm730, camera: CameraSource | None, settings: Settings, log: Log) -> None:
        rise_time = max(settings.body.rise_time, settings.hardware.ramp_time)
        self._settings = dataclasses.replace(settings, body=dataclasses.replace(settings.body, rise_time=rise_time))
        self._board, self._camera, self._log = board, camera, log
        self._robot: RealRobot | None = None
        self._interruptible = False

    def run(self, behaviour: Callable[[Body], None], colours: Colours | None, pose: PoseSource | None) -> None:
        """Waits for START, runs the behaviour, and raises what ended it once the robot is limp."""
        failure: BaseException | None = None
        with stopping_on_signals(self._board.safety, self._interrupt), _switching_often():
            try:
                wait_for_start(self._board, self._settings.hardware, self._log.say, pose)
                self._robot = robot = RealRobot(self._board, self._camera, self._settings, self._log, pose)
                with contextlib.closing(RealBody(robot, self._settings, colours, self._log.journal)) as body:
                    self._behave(behaviour, body)
            except Stopped:
                pass
            except BaseException as error:
                failure = error
            failure = self._conclude(self._robot.close() if self._robot else Ending("", None, {}), failure)
        if failure:
            raise failure

    def _behave(self, behaviour: Callable[[Body], None], body: Body) -> None:
        try:
            self._interruptible = True
            body.wait(0)
            check_wiggle(cast(RealRobot, self._robot).wiggle)
            with halting_at_breakpoints(body):
                behaviour(body)
        finally:
            self._interruptible = False

    def _conclude(self, ending: Ending, failure: BaseException | None) -> BaseException | None:
        """Gives the cause to report: a fault in the behaviour's code, else the first reason to stop."""
        if failure is None or isinstance(failure, DarwinopError):
            failure = self._board.safety.trouble or ending.failure or failure
        with contextlib.suppress(PortLost):
            self._board.light(lights.FAULT if isinstance(failure, DeviceError) else lights.OFF)
        reason = "finished" if failure is None else str(failure) or type(failure).__name__
        progress = self._robot.progress if self._robot else WalkProgress()
        if progress.warning:
            self._log.say(f"Warning: {progress.warning}.")
        if falls := ending.figures.get("falls"):
            self._log.say(f"Warning: the robot fell {'once' if falls == 1 else f'{falls} times'}.")
        if ending.state:
            self._log.say(f"{ending.state}.")
            self._log.say(f"The log is in {self._log.folder}")
        summary = {"finished": failure is None, "reason": reason, "ending": ending.state, **ending.figures}
        summary["walked_m"] = {"told": round(progress.told, 3), "odometry": round(progress.covered, 3)}
        self._log.close(summary if ending.state else None)
        return failure

    def _interrupt(self) -> None:
        """Ends the behaviour after a signal, even in a loop of its own, unless it is in the middle of a message."""
        if self._robot and self._interruptible and not self._robot.is_stepping():
            self._interruptible = False
            raise Stopped


@contextlib.contextmanager
def _switching_often() -> Iterator[None]:
    interval = sys.getswitchinterval()
    sys.setswitchinterval(SWITCH_INTERVAL)
    try:
        yield
    finally:
        sys.setswitchinterval(interval)
