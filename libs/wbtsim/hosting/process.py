"""A controller's process, and what it prints."""

import contextlib
import ctypes
import os
import select
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, TextIO

from wbtsim import limits
from wbtsim.console import print_line

StartProcess = Callable[..., Any]
"""`subprocess.Popen`, or a function like it whose result has `pid`, `stdout`, `stderr`, `poll`, `wait`, `kill`."""


class HeldOutput:
    """A controller's standard output or error, which Webots holds back until every controller is inside `step`.

    Attributes:
        source: What to give `select`; call `read` when it is ready.
        open: False once the controller has closed its end.
        held: What has been read and not yet printed.
    """

    def __init__(self, pipe: IO[bytes], stream: TextIO) -> None:
        self._stream, self._pipe = stream, _as_socket(pipe) if sys.platform == "win32" else pipe
        self.source, self.open, self.held = self._pipe.fileno(), True, bytearray()

    def read(self) -> None:
        """Take what is waiting. It blocks if nothing is."""
        data = self._pipe.recv(1 << 16) if isinstance(self._pipe, socket.socket) else os.read(self.source, 1 << 16)
        self.open = bool(data)
        self.held += data
        del self.held[: -limits.HELD_OUTPUT_BYTES]

    def release(self) -> None:
        """Print the complete lines."""
        lines, newline, self.held = self.held.rpartition(b"\n")
        if newline:
            print_line(lines.decode(errors="replace").replace("\r\n", "\n").removesuffix("\r"), self._stream)

    def close(self) -> None:
        """Take the rest from a process that has ended, and complete its last line."""
        while self.open and select.select([self.source], [], [], 0.5)[0]:
            self.read()
        self.open = False
        self._pipe.close()
        if self.held and not self.held.endswith(b"\n"):
            self.held += b"\n"


class ControllerProcess:
    """Runs in a session of its own, so that Ctrl-C reaches only the simulator and `kill` reaches its children too."""

    def __init__(
        self, name: str, command: list[str], folder: Path, environment: dict[str, str], start: StartProcess
    ) -> None:
        self.name = name
        print_line(f"INFO: {name}: Starting controller: {' '.join(command)}", sys.stdout)
        self._process = process = start(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
            preexec_fn=_die_with_parent if sys.platform == "linux" else None,
        )
        self.outputs = HeldOutput(process.stdout, sys.stdout), HeldOutput(process.stderr, sys.stderr)

    def running(self) -> bool:
        """Whether the process has not yet exited."""
        return self._process.poll() is None

    def kill(self) -> None:
        """End what is left of it."""
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                self._process.kill()
            else:
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        for output in self.outputs:
            output.close()

    def end(self, quitting: bool) -> None:
        """Kill it, and say in Webots' words how it ended. Its last output is printed unless Webots is `quitting`."""
        status = self._process.poll()
        self.kill()
        if not quitting:
            for output in self.outputs:
                output.release()
        elif lost := sum(output.held.count(b"\n") for output in self.outputs):
            print_line(f"INFO: {self.name}: as in Webots, {lost} line(s) printed at quitting are lost.", sys.stdout)
        if status is None:
            print_line(
                f"WARNING: {self.name}: Forced termination (because process didn't terminate itself after 1 second)."
            )
        elif status == 0:
            print_line(f"INFO: '{self.name}' controller exited successfully.", sys.stdout)
        else:
            how = "crashed" if status < 0 else f"exited with status: {status}"
            print_line(f"WARNING: '{self.name}' controller {how}.")


def _die_with_parent() -> None:
    ctypes.CDLL(None).prctl(1, 9)  # PR_SET_PDEATHSIG, SIGKILL


def _as_socket(pipe: IO[bytes]) -> socket.socket:
    """A socket that a thread fills from the pipe, since on Windows `select` takes only sockets."""
    reader, writer = socket.socketpair()

    def copy() -> None:
        with pipe, writer, contextlib.suppress(OSError):
            for line in pipe:
                writer.sendall(line)

    threading.Thread(target=copy, daemon=True).start()
    return reader
