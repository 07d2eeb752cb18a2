"""A simulator and the processes below it: whether they are stuck, and how to end them all."""

import contextlib
import signal
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Protocol

import psutil

GRACE_S = 2.0
"""How long processes get to end when asked, and again when killed, s."""
_SUSPENDED_S = 5.0  # a longer gap between two looks means that this process was suspended, and probably the tree too


class SimulatorProcess(Protocol):
    """What is used of a `subprocess.Popen`."""

    pid: int
    returncode: Any

    def wait(self, timeout: float | None = None) -> int:
        """The exit status, once there is one."""


class ProcessTree:
    """The simulator's process, `root`, and every process that has been seen below it."""

    def __init__(self, root: SimulatorProcess) -> None:
        self._root = root
        # Remembered, because a controller that outlives its simulator is no longer found below it.
        self._members = {psutil.Process(root.pid)}
        self._last_look = (0.0, 0.0, 0.0)

    def refresh(self) -> None:
        """Looks for new members. It reads the whole table of processes, so call it sparingly."""
        self._members = {member for member in self._members if member.is_running()}
        for member in [member for member in self._members if member.pid == self._root.pid]:
            with contextlib.suppress(psutil.Error):
                self._members.update(member.children(recursive=True))

    def chance_s(self) -> float:
        """How long the tree has had the chance to work since the last call, s.

        That is the time on the clock, unless it was queuing for a core or a disk: then only the CPU time that it got.
        """
        clock, idle, used, queuing = time.monotonic(), psutil.cpu_times().idle, 0.0, False
        for member in self._members:
            with contextlib.suppress(psutil.Error), member.oneshot():
                used += sum(member.cpu_times()[:2])
                queuing |= member.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
        (clock_before, idle_before, used_before), self._last_look = self._last_look, (clock, idle, used)
        passed = clock - clock_before if clock - clock_before < _SUSPENDED_S else 0.0
        return min(passed, max(0.0, used - used_before, idle - idle_before)) if queuing else passed

    def ask_controllers_where(self, controllers: Path) -> None:
        """Makes the robot's controller write its stack; see controllers/bootstrap.py."""
        if sys.platform != "win32":
            for member in self._controllers(controllers):
                with contextlib.suppress(psutil.Error):
                    member.send_signal(signal.SIGUSR1)

    def end(self) -> None:
        """Sends every member SIGTERM, and then SIGKILL to those that remain."""
        self.refresh()
        for order in (psutil.Process.terminate, psutil.Process.kill):
            for member in self._members:
                with contextlib.suppress(psutil.Error):
                    order(member)
            deadline = time.monotonic() + GRACE_S
            while any(map(_alive, self._members)) and time.monotonic() < deadline:
                time.sleep(0.01)
        self._root.wait()

    def _controllers(self, controllers: Path) -> Iterator[psutil.Process]:
        for member in self._members:
            with contextlib.suppress(psutil.Error):
                folder = Path(member.cwd())
                if controllers in folder.parents and folder.name != "referee" and not member.children():
                    yield member


def _alive(member: psutil.Process) -> bool:
    try:
        return member.is_running() and member.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
