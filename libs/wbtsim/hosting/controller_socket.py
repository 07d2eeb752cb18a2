"""The socket on which a controller reaches the simulator."""

import contextlib
import hmac
import os
import socket
import sys
from pathlib import Path


class ControllerSocket:
    """Listens for one controller, which connects twice: to exchange messages, and to notice if the simulator dies.

    Attributes:
        address: What the controller passes to `wire.connect`.
        connection: The one for messages, once both are made.
    """

    def __init__(self, path: Path) -> None:
        self._password = b""
        # A Unix socket's path is limited to about a hundred bytes.
        if sys.platform == "win32" or len(os.fsencode(path)) > 100:
            self.listener = socket.create_server(("127.0.0.1", 0))
            self._password = os.urandom(16).hex().encode()
            self.address = f"{self.listener.getsockname()[1]}:{self._password.decode()}"
        else:
            self.listener, self.address = socket.create_server(str(path), family=socket.AF_UNIX), str(path)
        self._accepted: list[socket.socket] = []
        self.connection: socket.socket | None = None

    def accept(self) -> None:
        """Take a waiting connection, unless it lacks the password."""
        connection, _ = self.listener.accept()
        if self._password:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            connection.settimeout(5)
            given = b""
            with contextlib.suppress(OSError):
                given = connection.recv(len(self._password))
            if not hmac.compare_digest(given, self._password):
                connection.close()
                return
            connection.settimeout(None)
        self._accepted.append(connection)
        if len(self._accepted) == 2:
            self.connection = self._accepted[0]

    def close(self) -> None:
        """Disconnect, which ends a controller that is still there."""
        self.connection = None
        while self._accepted:
            self._accepted.pop().close()
        self.listener.close()
