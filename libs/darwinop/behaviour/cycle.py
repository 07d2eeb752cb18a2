"""Keeps the motor cycle turning: in step with the behaviour in a simulator, in a thread of its own on a real robot."""

import threading
from collections.abc import Callable

from darwinop.control.motion_manager import MotionManager
from darwinop.model.interface import Robot


class Cycle:
    """The motor cycle in a simulator, where time passes only while the behaviour waits."""

    def __init__(self, robot: Robot, manager: MotionManager) -> None:
        self._robot, self._manager = robot, manager
        self._gains = manager.gains

    def wait_until(self, condition: Callable[[], bool]) -> None:
        """Runs motor cycles until the condition holds."""
        while not condition():
            self._turn()

    def close(self) -> None:
        """There is no thread to end."""

    def _turn(self) -> None:
        if self._manager.gains is not self._gains:
            self._gains = self._manager.gains
            self._robot.set_gains(self._gains)
        self._manager.tick(self._robot.step(self._manager.targets))


class ThreadedCycle(Cycle):
    """The motors never wait for the behaviour. What goes wrong in the cycle is raised where the behaviour waits."""

    def __init__(self, robot: Robot, manager: MotionManager) -> None:
        super().__init__(robot, manager)
        self._turned = threading.Event()
        self._closing = False
        self._failure: BaseException | None = None
        self._thread = threading.Thread(target=self._run, name="motor cycle", daemon=True)
        self._thread.start()

    def wait_until(self, condition: Callable[[], bool]) -> None:
        """Sleeps until the condition holds, testing it after each motor cycle."""
        while True:
            self._turned.clear()
            if self._failure is not None:
                raise self._failure
            if condition():
                return
            self._turned.wait()

    def close(self) -> None:
        """Ends the cycle's thread."""
        self._closing = True
        self._thread.join()

    def _run(self) -> None:
        try:
            while not self._closing:
                self._turn()
                self._turned.set()
        except BaseException as error:
            self._failure = error
            self._turned.set()
