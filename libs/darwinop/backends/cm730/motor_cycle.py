"""All that runs in the motor cycle's own process: the bus, the reflexes, and the way down to a safe state."""

import contextlib
import math
import sys
import traceback
from multiprocessing.connection import Connection

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.messages import Ending, Orders, Report, Stride
from darwinop.backends.cm730.port import PortLost
from darwinop.behaviour.settings import Settings
from darwinop.control.keyframes import play
from darwinop.control.library import load_motion
from darwinop.control.motion_manager import Reflexes
from darwinop.control.walker import Walker
from darwinop.core.errors import DarwinopError
from darwinop.core.geometry import Array, Pose
from darwinop.model.darwin_op import PERIOD
from darwinop.model.interface import Fix, Senses

HALTING_TIME = 4.0  # s that the gait or a motion gets to come to rest
DEAF_TIME = 3.0  # s without orders, after which the behaviour's process counts as hung
DOWN_CYCLES = 8  # new readings of tilt in a row; fewer may be a jolt
UNANSWERED = 6 if sys.platform == "win32" else 40  # reports that fit into the pipe, so that sending never waits
STILL_STIFF = "may still be stiff: hold the robot and press RESET"


class MotorCycle:
    """Whatever becomes of the behaviour, even if its process is killed, this halts the gait, sits down and relaxes."""

    def __init__(self, board: Cm730, settings: Settings, link: Connection) -> None:
        self._board, self._settings, self._link = board, settings, link
        self._sit, self._stand = load_motion("sit"), Walker(settings.gait).stand
        self._orders = Orders(None, None, None, None, False)
        self._reflexes: Reflexes | None = None
        self._warnings: list[str] = []
        self._motions = self._tilted = self._deaf = 0
        self._unanswered = 1

    def run(self) -> None:
        with contextlib.closing(self._link):
            ending = self._serve()
            with contextlib.suppress(OSError):
                self._link.send(ending)

    def _serve(self) -> Ending:
        board = self._board
        failure: Exception | None = None
        board.health.warn = self._warnings.append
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
            state = self._lie_low() if board.armed else ""
        figures = {
            "time_s": round(board.cadence.time, 3),
            "falls": self._reflexes.falls if self._reflexes else 0,
            "cycle_ms": {"median": board.cadence.interval_ms(0.5), "p99": board.cadence.interval_ms(0.99)},
            "replies_lost": round(board.missed / max(board.asked, 1), 5),
            "volts": round(board.health.volts, 2),
        }
        return Ending(state, board.health.trouble or failure, figures)

    @property
    def _leaving(self) -> bool:
        return self._orders.leave or self._board.health.trouble is not None

    @property
    def _helpless(self) -> bool:
        return self._tilted >= DOWN_CYCLES or not self._board.reading.powered

    def _live(self) -> None:
        """Until the robot is to leave and has come to rest, or cannot."""
        senses, halting = self._cycle(None), 0.0
        self._reflexes = reflexes = Reflexes(senses, self._settings.gait, self._settings.body)
        while True:
            reflexes.command, reflexes.head = None if self._leaving else self._orders.command, self._orders.head
            reflexes.tick(senses)
            self._report(senses)
            if self._leaving:
                halting += PERIOD
                if reflexes.walker.walking:
                    reflexes.motion = None  # one that has not begun
                if not (reflexes.walker.walking or reflexes.motion) or self._helpless or halting > HALTING_TIME:
                    return
            senses = self._cycle(reflexes.targets)
            if anchor := self._orders.odometry_in_world:
                (x, y, height), (roll, pitch, yaw) = reflexes.estimate[:2]
                x, y, yaw = Pose().relative(anchor.compose(Pose(x, y, yaw)))
                senses.fix = Fix((x, y, height), (roll, pitch, yaw))

    def _lie_low(self) -> str:
        """Sits down if it can, then relaxes. Gives the state that this leaves the robot in."""
        board = self._board
        try:
            try:
                for angles in play(self._sit, board.joints.goals, self._stand, self._settings.gait.foot_offset):
                    if self._helpless:
                        break
                    self._report(self._cycle(angles))
            finally:
                stiff = board.relax()
        except PortLost as lost:
            board.health.trouble = board.health.trouble or lost
            return f"The servos hold their last goals and {STILL_STIFF}"
        state = f"The robot {'could not sit down' if self._helpless else 'sat down'} and is limp"
        who = "its servos" if len(stiff) > 3 else " and ".join(map(reg.device_name, stiff))
        return f"{state}, but {who} did not confirm that and {STILL_STIFF}" if stiff else state

    def _cycle(self, targets: Array | None) -> Senses:
        self._listen(wait=self._board.bus.lock_step and not self._leaving)
        before, senses = self._board.reading, self._board.cycle(targets)
        if (reading := self._board.reading) is not before:
            self._tilted = self._tilted + 1 if reading.tilt > self._settings.body.fall_angle else 0
        return senses

    def _listen(self, wait: bool) -> None:
        self._deaf += 1
        try:
            while self._unanswered and (wait or self._link.poll()):
                orders: Orders = self._link.recv()
                self._unanswered, self._deaf = self._unanswered - 1, 0
                self._orders = orders._replace(leave=orders.leave or self._orders.leave)
                if orders.motion and self._reflexes and not self._leaving:
                    self._reflexes.motion, self._motions = orders.motion, self._motions + 1
        except (EOFError, OSError):
            self._board.health.fail("the behaviour's process has ended")
        if self._deaf * PERIOD > DEAF_TIME:
            self._board.health.fail(f"the behaviour's process has not responded for {DEAF_TIME:g} s")

    def _report(self, senses: Senses) -> None:
        board, reflexes = self._board, self._reflexes
        if not reflexes or not reflexes.history or self._unanswered >= UNANSWERED:
            return
        walker, (position, angles) = reflexes.walker, reflexes.estimate[:2]
        report = Report(
            senses,
            reflexes.history[-1],
            Pose(position[0], position[1], angles[2]),
            Stride(walker.velocity, walker.walking, walker.steps, walker.torso, walker.pattern.until_landing),
            reflexes.ready,
            reflexes.falls,
            self._motions - (reflexes.motion is not None),
            board.joints.goals,
            board.reading.volts,
            max(board.health.temperatures.values(), default=math.nan),
            board.cadence.origin,
            self._warnings,
            board.health.trouble,
        )
        self._unanswered += 1
        with contextlib.suppress(OSError):
            self._link.send(report)
        self._warnings.clear()
