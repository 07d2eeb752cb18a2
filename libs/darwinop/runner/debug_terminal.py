"""Lends this process's terminal to a controller that has reached `breakpoint()`; see behaviour/debugger.py."""

import contextlib
import os
import secrets
import socket
import sys
import threading
from collections.abc import Callable, Iterator

from darwinop.core.user_code import DEBUGGER_ADDRESS, WANTS_LINE

AT_PROMPT = threading.Event()
"""Set while the user is thinking. Simulated time stands still then, which is no hang."""

_STDIN = 0
_TOKEN_WAIT_S = 5.0


@contextlib.contextmanager
def debug_terminal(on_attach: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Serves the controllers of every simulator that is started inside the block.

    Args:
        on_attach: Called before a debugger's first words, to clear the terminal of a progress bar.
    """
    try:
        server = socket.create_server(("127.0.0.1", 0))
    except OSError:
        # With no loopback network a run still works, and a breakpoint says that it is skipped.
        yield
        return
    # Other users of this machine can reach the port, but must not read what is typed here.
    token = secrets.token_hex(16)
    os.environ[DEBUGGER_ADDRESS] = f"{server.getsockname()[1]}:{token}"
    threading.Thread(target=_serve, args=(server, token, on_attach), name="debug terminal", daemon=True).start()
    try:
        yield
    finally:
        del os.environ[DEBUGGER_ADDRESS]
        AT_PROMPT.clear()
        with server, contextlib.suppress(OSError):
            server.shutdown(socket.SHUT_RDWR)  # which, unlike closing, wakes the thread in `accept`


def _serve(server: socket.socket, token: str, on_attach: Callable[[], object]) -> None:
    with contextlib.suppress(OSError):
        while True:
            with server.accept()[0] as connection, contextlib.suppress(OSError):
                connection.settimeout(_TOKEN_WAIT_S)
                if connection.recv(len(token) + 1) == f"{token}\n".encode():
                    connection.settimeout(None)
                    on_attach()
                    _relay(connection)


def _relay(connection: socket.socket) -> None:
    while said := connection.recv(4096):
        sys.stderr.buffer.write(said.removesuffix(WANTS_LINE.encode()))
        sys.stderr.flush()
        if said.endswith(WANTS_LINE.encode()):
            AT_PROMPT.set()
            line = _typed_line()
            AT_PROMPT.clear()
            if line:
                connection.sendall(line.rstrip(b"\r\n") + b"\n")
            else:
                connection.shutdown(socket.SHUT_WR)


def _typed_line() -> bytes:
    """Empty at the end of the input. Unbuffered, since Python cannot exit while a thread holds `sys.stdin`'s lock."""
    line = b""
    with contextlib.suppress(OSError):
        while not line.endswith(b"\n") and (byte := os.read(_STDIN, 1)):
            line += byte
    return line
