"""All that runs in the motor cycle's own process: the bus, the motion manager, and the way down to a safe state."""

import contextlib
import math
import sys
import traceback
from multiprocessing.connection import Connection

from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.messages import Ending, GaitStatus, Orders, Report
from darwinop.backends.cm730.shutdown import safe_shutdown
from darwinop.behaviour.settings import Settings
from darwinop.control.motion_manager import BEFORE_MOTION, MotionManager
from darwinop.core.errors import DarwinopError
from darwinop.core.geometry import Array, Pose
from darwinop.model.darwin_op import PERIOD
from darwinop.model.interface import Fix, SensorReadings

HALTING_TIME = 4.0  # s that the gait or a motion gets to come to rest
WATCHDOG_TIMEOUT = 3.0  # s without orders, after which the behaviour's process counts as hung
FALL_CYCLES = 8  # new readings of tilt in a row; fewer may be a jolt
MOST_UNANSWERED = 6 if sys.platform == "win32" else 40  # reports that fit into the pipe, so that sending never waits


class MotorCycle:
    """Whatever becomes of the behaviour, even if its process is killed, this halts the gait, sits down and relaxes."""

    def __init__(self, board: Cm730, settings: Settings, link: Connection) -> None:
        self._board, self._settings, self._link = board, settings, link
        self._orders = Orders(None, None, None, None, False)
        self._manager: MotionManager | None = None
        self._warnings: list[str] = []
        self._motions = self._tilted = self._silent_cycles = 0
        self._unanswered = 1

    def run(self) -> None:
        """Arms the robot and serves the orders. Its last message, once the robot is limp, is an Ending."""
        with contextlib.closing(self._link):
            ending = self._serve()
            with contextlib.suppress(OSError):
                self._link.send(ending)

    def _serve(self) -> Ending:
        board = self._board
        failure: Exception | None = None
        board.safety.warn = self._warnings.append
        try:
            board.arm()
            self._live()
        except DarwinopError as error:
            failure = error
        except Exception:
            # A traceback does not cross to another process.
            failure = RuntimeError(f"the motor cycle failed:\n{traceback.format_exc()}")
        finally:
            self._orders = self._orders._replace(leave=True)
            state = self._shut_down() if board.armed else ""
        figures = {
            "time_s": round(board.limiter.time, 3),
            "falls": self._manager.falls if self._manager else 0,
            "cycle_ms": {"median": board.limiter.interval_ms(0.5), "p99": board.limiter.interval_ms(0.99)},
            "replies_lost": round(board.missed / max(board.asked, 1), 5),
            "volts": round(board.safety.volts, 2),
        }
        return Ending(state, board.safety.trouble or failure, figures)

    @property
    def _leaving(self) -> bool:
        return self._orders.leave or self._board.safety.trouble is not None

    @property
    def _helpless(self) -> bool:
        return self._tilted >= FALL_CYCLES or not self._board.reading.powered

    def _live(self) -> None:
        """Runs cycles until a shutdown is wanted and the robot has come to rest for it, or cannot."""
        readings, halting, stood = self._cycle(None), 0.0, BEFORE_MOTION
        self._manager = manager = MotionManager(readings, self._settings.gait, self._settings.body)
        while True:
            manager.command, manager.head = None if self._leaving else self._orders.command, self._orders.head
            manager.arms = self._orders.arms
            manager.tick(readings)
            self._report(readings)
            stood = 0.0 if manager.walker.walking else stood + PERIOD
            if self._leaving:
                halting += PERIOD
                if manager.walker.walking:
                    manager.motion = None  # one that has not begun
                if (stood >= BEFORE_MOTION and not manager.motion) or self._helpless or halting > HALTING_TIME:
                    return
            self._board.set_gains(manager.gains)
            readings = self._cycle(manager.targets)
            if anchor := self._orders.odometry_in_world:
                (x, y, height), (roll, pitch, yaw) = manager.estimate[:2]
                x, y, yaw = Pose().relative(anchor.compose(Pose(x, y, yaw)))
                readings.fix = Fix((x, y, height), (roll, pitch, yaw))

    def _shut_down(self) -> str:
        def cycle(targets: Array) -> None:
            self._report(self._cycle(targets))

        return safe_shutdown(self._board, self._settings.gait, cycle, lambda: self._helpless)

    def _cycle(self, targets: Array | None) -> SensorReadings:
        self._listen(wait=self._board.bus.lock_step and not self._leaving)
        before, readings = self._board.reading, self._board.cycle(targets)
        if (reading := self._board.reading) is not before:
            self._tilted = self._tilted + 1 if reading.tilt > self._settings.body.fall_angle else 0
        return readings

    def _listen(self, wait: bool) -> None:
        self._silent_cycles += 1
        try:
            while self._unanswered and (wait or self._link.poll()):
                orders: Orders = self._link.recv()
                self._unanswered, self._silent_cycles = self._unanswered - 1, 0
                self._orders = orders._replace(leave=orders.leave or self._orders.leave)
                if orders.motion and self._manager and not self._leaving:
                    self._manager.motion, self._motions = orders.motion, self._motions + 1
        except (EOFError, OSError):
            self._board.safety.fail("the behaviour's process has ended")
        if self._silent_cycles * PERIOD > WATCHDOG_TIMEOUT:
            self._board.safety.fail(f"the behaviour's process has not responded for {WATCHDOG_TIMEOUT:g} s")

    def _report(self, readings: SensorReadings) -> None:
        board, manager = self._board, self._manager
        if not manager or not manager.history or self._unanswered >= MOST_UNANSWERED:
            return
        walker, (position, angles) = manager.walker, manager.estimate[:2]
        report = Report(
            readings,
            manager.history[-1],
            Pose(position[0], position[1], angles[2]),
            GaitStatus(walker.velocity, walker.walking, walker.steps, walker.torso, walker.until_landing),
            manager.ready,
            manager.falls,
            self._motions - (manager.motion is not None),
            board.joints.goals,
            board.reading.volts,
            max(board.safety.temperatures.values(), default=math.nan),
            board.limiter.origin,
            self._warnings,
            board.safety.trouble,
        )
        self._unanswered += 1
        with contextlib.suppress(OSError):
            self._link.send(report)
        self._warnings.clear()
