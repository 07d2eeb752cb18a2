"""Messages between the simulator and a controller: a length, then plain data in `marshal` form.

A request is (motor settings, commands, question); the question is ("step", ms, questions to answer on resuming),
("hello", process id) or a Supervisor's query. The reply is (status, answer).
"""

import marshal
import socket
import struct
from typing import Any

ADDRESS = "WBTSIM_ADDRESS"  # the variable that names the robot's socket
ANSWER, REFUSAL, QUIT = range(3)
CUSTOM_DATA, BATTERY, KEYBOARD = -1, -2, -3  # keys among the samples, whose other keys are device tags
_LENGTH = struct.Struct("<I")


def send(connection: socket.socket, message: Any) -> None:
    """Write one message."""
    data = marshal.dumps(message, 4)
    connection.sendall(_LENGTH.pack(len(data)) + data)


def receive(connection: socket.socket) -> Any:
    """The next message. Each side waits for the other's, so never more than one is on its way."""
    first = connection.recv(8192)
    if len(first) > 4 and len(first) == 4 + _LENGTH.unpack_from(first)[0]:
        return marshal.loads(first[4:])
    data = bytearray(first)
    while len(data) < 4 or len(data) < 4 + _LENGTH.unpack_from(data)[0]:
        piece = connection.recv(1 << 20)
        if not piece:
            raise ConnectionResetError
        data += piece
    return marshal.loads(data[4:])


def connect(address: str) -> socket.socket:
    """`address` is the path of a Unix socket or, on Windows, "PORT:PASSWORD" on the loopback interface."""
    port, _, password = address.partition(":")
    if port.isdigit():
        connection = socket.create_connection(("127.0.0.1", int(port)))
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.sendall(password.encode())
    else:
        connection = socket.socket(socket.AF_UNIX)
        connection.connect(address)
    return connection
