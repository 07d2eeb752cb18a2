"""Starts wbtsim from a fork server, which imports once what the simulator and two controllers would each import."""

import atexit
import contextlib
import os
import signal
import subprocess
import sys
import threading
from multiprocessing.connection import Connection, Pipe
from pathlib import Path

from darwinop.runner import simulators
from darwinop.runner.processes import lifeline

OFF = "DARWINOP_COLD_START"
"""With this environment variable set, the simulator and the controllers start from scratch, as in Webots."""

_PROGRAM = """
import sys
from multiprocessing.connection import Connection
from darwinop.runner.fork_server import serve
serve(Connection(int(sys.argv[1])))
"""
_LEAVING_S = 2.0  # how long an idle server gets to end by itself
# A server runs one world at a time, and a Dask worker may run a trial in each of several threads.
_this_thread = threading.local()


class ForkedSimulator:
    """The part of `subprocess.Popen` that the launcher uses, for a process that is the fork server's child."""

    def __init__(self, link: Connection) -> None:
        self.pid: int = link.recv()
        self.returncode: int | None = None
        self._listener = threading.Thread(target=self._listen, args=(link,), daemon=True)
        self._listener.start()

    def wait(self, timeout: float | None = None) -> int:
        """The exit status. Raises `subprocess.TimeoutExpired` if there is none after `timeout` seconds."""
        self._listener.join(timeout)
        if self.returncode is None:
            raise subprocess.TimeoutExpired("wbtsim", timeout or 0)
        return self.returncode

    def _listen(self, link: Connection) -> None:
        try:
            self.returncode = link.recv()
        except (EOFError, OSError):
            self.returncode = -signal.SIGTERM  # which it gets when its server dies


def warm_up() -> None:
    """From now on this thread's runs in wbtsim are forked from a server. It returns while that is still importing."""
    if sys.platform == "linux" and not os.environ.get(OFF) and not hasattr(_this_thread, "server"):
        _this_thread.server = _Server()


def start_warm(arguments: list[str], folder: Path, environment: dict[str, str], log: Path) -> ForkedSimulator | None:
    """Starts wbtsim with those arguments in `folder`, with its output appended to `log`.

    None without `warm_up`, or if the server has failed. The caller then starts it as usual, which reports any fault.
    """
    if server := getattr(_this_thread, "server", None):
        with contextlib.suppress(EOFError, OSError):
            server.link.send((arguments, str(folder), environment, str(log)))
            simulator, server.ready = ForkedSimulator(server.link), True
            return simulator
        del _this_thread.server
        server.stop()
    return None


class _Server:
    """The process of `darwinop.runner.fork_server`. It ends when its link is closed, or with this thread."""

    def __init__(self) -> None:
        self.link, theirs = Pipe()
        self.ready = False
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-u", "-c", _PROGRAM, str(theirs.fileno())],
                cwd=os.sep,
                env=simulators.environment() | {"PYTHONIOENCODING": "UTF-8"},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                preexec_fn=lifeline(),
            )
        atexit.register(self.stop)

    def stop(self) -> None:
        """Waiting for it makes its CPU time, and that of its runs, count as ours for tools such as `time`."""
        self.link.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_LEAVING_S if self.ready else 0)
        self._process.kill()
        self._process.wait()
