"""Keeps the motor cycle turning: in step with the behaviour in a simulator, in a thread of its own on a real robot."""

import threading
from collections.abc import Callable

from darwinop.control.motion_manager import MotionManager
from darwinop.model.interface import Robot


class Cycle:
    """Time passes only while the behaviour waits."""

    def __init__(self, robot: Robot, manager: MotionManager) -> None:
        self._robot, self._manager = robot, manager

    def wait_until(self, condition: Callable[[], bool]) -> None:
        while not condition():
            self._turn()

    def close(self) -> None:
        """Nothing runs behind the behaviour's back."""

    def _turn(self) -> None:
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
        while True:
            self._turned.clear()
            if self._failure is not None:
                raise self._failure
            if condition():
                return
            self._turned.wait()

    def close(self) -> None:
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
