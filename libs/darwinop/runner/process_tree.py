"""A simulator and the processes below it: whether they are stuck, and how to end them all."""

import contextlib
import ctypes
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil

GRACE_S = 2.0
_PR_SET_PDEATHSIG = 1


def lifeline() -> Callable[[], object] | None:
    """For `preexec_fn`: on Linux the child gets SIGTERM even if we are killed outright."""
    if not sys.platform.startswith("linux"):
        return None
    prctl, number = ctypes.CDLL(None).prctl, ctypes.c_ulong(signal.SIGTERM)
    return lambda: prctl(_PR_SET_PDEATHSIG, number)


class ProcessTree:
    def __init__(self, root: "subprocess.Popen[bytes]") -> None:
        self._root = root
        # Remembered, because a controller that outlives its simulator is no longer found below it.
        self._members = {psutil.Process(root.pid)}
        self._last_look = (0.0, 0.0, 0.0)

    def refresh(self) -> None:
        self._members = {member for member in self._members if member.is_running()}
        for member in [member for member in self._members if member.pid == self._root.pid]:
            with contextlib.suppress(psutil.Error):
                self._members.update(member.children(recursive=True))

    def chance_s(self) -> float:
        """How long the tree has had to get on since the last call.

        That is the time on the clock, unless it was queuing for a core or a disk: then only the CPU time that it got.
        """
        clock, idle, used, queuing = time.monotonic(), psutil.cpu_times().idle, 0.0, False
        for member in self._members:
            with contextlib.suppress(psutil.Error), member.oneshot():
                used += sum(member.cpu_times()[:2])
                queuing |= member.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
        (clock_before, idle_before, used_before), self._last_look = self._last_look, (clock, idle, used)
        # A long gap means that this process was suspended, and the tree probably with it.
        passed = clock - clock_before if clock - clock_before < 5 else 0.0
        return min(passed, max(0.0, used - used_before, idle - idle_before)) if queuing else passed

    def ask_controllers_where(self, controllers: Path) -> None:
        """Makes the robot's controller write its stack; see controllers/bootstrap.py."""
        if sys.platform != "win32":
            for member in self._controllers(controllers):
                with contextlib.suppress(psutil.Error):
                    member.send_signal(signal.SIGUSR1)

    def end(self) -> None:
        """Asks, then insists."""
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
