"""Starts wbtsim from a fork server, which spares each trial of a bench the imports of three Python processes."""

import atexit
import contextlib
import os
import signal
import subprocess
import sys
import threading
from multiprocessing.connection import Connection, Pipe
from pathlib import Path

from darwinop.runner.process_tree import GRACE_S
from darwinop.runner.processes import lifeline

OFF = "DARWINOP_COLD_START"
"""With this environment variable set, each trial starts as a single run does."""

_SERVER = """
import sys
from multiprocessing.connection import Connection
from darwinop.runner.fork_server import serve
serve(Connection(int(sys.argv[1])))
"""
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


def start_warm(arguments: list[str], folder: Path, environment: dict[str, str], log: Path) -> ForkedSimulator | None:
    """Starts wbtsim with those arguments in `folder`, with its output appended to `log`.

    None if this system or the server cannot; the caller then starts it as usual, which also reports any fault.
    """
    if sys.platform != "linux" or os.environ.get(OFF):
        return None
    if not hasattr(_this_thread, "server"):
        _this_thread.server = _start_server(environment)
    process, link = _this_thread.server
    with contextlib.suppress(EOFError, OSError):
        link.send((arguments, str(folder), environment, str(log)))
        return ForkedSimulator(link)
    del _this_thread.server
    _stop_server(process, link)
    return None


def _start_server(environment: dict[str, str]) -> "tuple[subprocess.Popen[bytes], Connection]":
    """It ends when the link is closed, or with this thread."""
    ours, theirs = Pipe()
    with theirs:
        process = subprocess.Popen(
            [sys.executable, "-u", "-c", _SERVER, str(theirs.fileno())],
            cwd=os.sep,
            env=environment | {"PYTHONIOENCODING": "UTF-8"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[theirs.fileno()],
            preexec_fn=lifeline(),
        )
    atexit.register(_stop_server, process, ours)
    return process, ours


def _stop_server(process: "subprocess.Popen[bytes]", link: Connection) -> None:
    """Waiting for it makes its CPU time, and that of its runs, count as ours for tools such as `time`."""
    link.close()
    try:
        process.wait(GRACE_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
