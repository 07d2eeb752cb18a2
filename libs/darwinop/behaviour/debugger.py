"""`breakpoint()` in a behaviour.

A simulator gives its controllers no terminal, so pdb talks through a local socket to the `darwinop` command that
started the simulator; runner/debug_terminal.py is the other end.
"""

import contextlib
import functools
import io
import os
import pdb
import socket
import sys
from bdb import BdbQuit
from collections.abc import Iterator
from typing import Any

from darwinop.behaviour.body import Body
from darwinop.core.errors import TaskFailed, warn
from darwinop.core.user_code import DEBUGGER_ADDRESS, WANTS_LINE


def set_trace() -> None:
    """Stops in the caller at a pdb prompt. It is the controllers' `PYTHONBREAKPOINT`."""
    caller = sys._getframe(1)
    debugger = _debugger()
    if debugger is None or debugger.detached:
        place = f"{caller.f_code.co_filename}:{caller.f_lineno}"
        warn(f"{place}: breakpoint() is skipped; it needs the terminal of `darwinop run` or `darwinop open`")
    else:
        debugger.set_trace(caller)


@contextlib.contextmanager
def halting_at_breakpoints(body: Body) -> Iterator[None]:
    """For the real robot, whose time does not stand still: it must not walk on while its user reads a prompt."""

    def halt(*args: Any, **keywords: Any) -> None:
        if os.environ.get("PYTHONBREAKPOINT") != "0":
            body.stop(wait=False)
            # Otherwise pdb would take over Ctrl-C, which must go on stopping the robot.
            pdb.Pdb(nosigint=True).set_trace(sys._getframe(1))

    before, sys.breakpointhook = sys.breakpointhook, halt
    try:
        yield
    except BdbQuit:
        raise TaskFailed("it was ended from the debugger") from None
    finally:
        sys.breakpointhook = before


class _Terminal(io.TextIOBase):
    """The far terminal, as a text stream in both directions."""

    def __init__(self, connection: socket.socket) -> None:
        self._connection, self._lines = connection, connection.makefile(encoding="utf-8", errors="replace")

    def write(self, text: str) -> int:
        self._connection.sendall(text.replace(WANTS_LINE, "").encode(errors="backslashreplace"))
        return len(text)

    def readline(self, size: int = -1) -> str:  # type: ignore[override]
        self._connection.sendall(WANTS_LINE.encode())
        return self._lines.readline()


class _RemotePdb(pdb.Pdb):
    detached = False

    def do_EOF(self, arg: str) -> Any:
        """At the end of the input the run goes on, so that a forgotten breakpoint does not fail a script."""
        self.detached = True
        self.message("")
        self.clear_all_breaks()
        return self.do_continue("")


@functools.cache
def _debugger() -> _RemotePdb | None:
    port, _, token = os.environ.get(DEBUGGER_ADDRESS, "").partition(":")
    try:
        terminal: Any = _Terminal(socket.create_connection(("127.0.0.1", int(port))))
        terminal.write(f"{token}\n")
    except (ValueError, OSError):
        return None
    return _RemotePdb(stdin=terminal, stdout=terminal, nosigint=True)
