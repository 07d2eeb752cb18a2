"""Emitter and Receiver."""

from __future__ import annotations

import struct
import sys

from .connection import c_double, c_int, report_misuse, simulator
from .device import Device
from .sensor import Sensor


class _RadioDevice(Device):
    def getChannel(self) -> int:
        return self._fields["channel"]

    def setChannel(self, channel: int) -> None:
        allowed = self._fields["allowedChannels"]
        if c_int(channel) < -1 or (allowed and channel not in allowed):
            report_misuse(f"{self._fields['node'].lower()}_set_channel", f"called with the invalid channel {channel}")
        else:
            self._fields["channel"] = int(channel)
            self._command("set_channel", int(channel))


class Emitter(_RadioDevice):
    CHANNEL_BROADCAST = -1

    def send(self, message: bytes | str | list[float], length: int | None = None) -> None:
        if isinstance(message, str):
            data = message.encode()[: len(message)]  # Webots counts characters, and so cuts text that is not ASCII
        elif isinstance(message, list) and message:
            code = {bool: "?", int: "i"}.get(type(message[0]), "d")
            data = struct.pack(f"{len(message)}{code}", *message)
        elif isinstance(message, bytes):
            data = bytes(message)
        else:
            report_misuse("emitter_send", f"called with an unsupported message type: {type(message).__name__}")
            return
        if data[:length]:
            self._command("send", data[:length])
        else:
            report_misuse("emitter_send", "called with an empty message")

    def getBufferSize(self) -> int:
        return self._fields["bufferSize"]

    def getRange(self) -> float:
        return self._fields["range"]

    def setRange(self, range: float) -> None:
        wanted, most = c_double(range), self._fields["maxRange"]
        self._fields["range"] = most if most > 0 and not 0 <= wanted <= most else wanted
        self._command("set_range", self._fields["range"])


class Receiver(Sensor, _RadioDevice):
    def __init__(self, name: str | int, sampling_period: int | None = None) -> None:
        super().__init__(name, sampling_period)
        self._queue: list[bytes] = simulator.inboxes.setdefault(self._tag, [])

    def getQueueLength(self) -> int:
        self._sample(None)
        return len(self._queue)

    def getBytes(self) -> bytes:
        if not self._queue:
            report_misuse("receiver_get_data", "called when the queue is empty")
            raise ValueError("NULL pointer access")
        return self._queue[0]

    def getData(self) -> str:
        print("DEPRECATION: Receiver.getData is deprecated; use getString, getBytes or getFloats.", file=sys.stderr)
        return self.getString()

    def getDataSize(self) -> int:
        return len(self._queue[0]) if self._queue else -1

    def getString(self) -> str:
        return self.getBytes().decode()

    def getFloats(self) -> tuple[float, ...]:
        return struct.unpack(f"{self.getDataSize() // 8}d", self.getBytes())

    def getInts(self) -> tuple[int, ...]:
        return struct.unpack(f"{self.getDataSize() // 4}i", self.getBytes())

    def getBools(self) -> tuple[bool, ...]:
        return tuple(map(bool, self.getBytes()))

    def nextPacket(self) -> None:
        del self._queue[:1]
