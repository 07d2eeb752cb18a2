"""The serial port, as dynamixel-sdk's packet handler wants it.

The SDK's own port spins on the CPU while it waits, asks the system for a few bytes at a time and keeps time by the
calendar. This one sleeps, fetches a whole answer at once, and knows when an answer is over.
"""

import contextlib
import errno
import math
import time
from collections.abc import Iterator, Sequence

import serial

from darwinop.backends.cm730.registers import BAUD
from darwinop.core.errors import DeviceError

QUIET = 0.002  # s; the longest that one look at the line takes
WRITE_TIMEOUT = 1.0  # s


class PortLost(DeviceError):
    """Nothing more can be said to the robot."""


class Port:
    """A subclass gives the line: `send`, `receive`, `discard`, and the clock that it runs by."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.is_using = False
        self._buffer, self._outgoing = bytearray(), bytearray()
        self._awaited, self._deadline, self._gap = 0, 0.0, 0.0

    def send(self, data: bytes) -> None:
        """Puts the bytes on the line."""
        raise NotImplementedError

    def receive(self, count: int) -> bytes:
        """Up to `count` bytes, waiting no longer than QUIET."""
        raise NotImplementedError

    def discard(self) -> None:
        """Drops input that nobody has read."""

    def close(self) -> None:
        """Frees the line for other programs."""

    def now(self) -> float:
        """The time on a steady clock, s."""
        return time.perf_counter()

    def sleep(self, seconds: float) -> None:
        """Lets that much of the clock's time pass."""
        time.sleep(max(0.0, seconds))

    def flush(self) -> None:
        """Sends the packets written so far, in one transfer."""
        packets, self._outgoing = bytes(self._outgoing), bytearray()
        self.send(packets)

    def expect(self, count: int, timeout: float, gap: float) -> None:
        """Sends a question.

        Its answer is over after `count` bytes, `timeout` without a first byte, or `gap` without a further one.
        """
        self._buffer.clear()
        self.discard()
        self.flush()
        self._awaited, self._deadline, self._gap = count, self.now() + timeout, gap

    def gather(self, patience: float = math.inf) -> bool:
        """Waits for the answer, for no longer than `patience`. False if it is not over yet."""
        end = self.now() + patience
        while self._awaited > 0:
            # Asked first, so that a process which was held up still looks once more.
            overdue = self.now() + QUIET >= self._deadline
            if fresh := self.receive(self._awaited):
                self._buffer += fresh
                self._awaited -= len(fresh)
                self._deadline = self.now() + self._gap
            elif overdue:
                self._awaited = 0
            if self.now() + QUIET > end:
                break
        return self._awaited <= 0

    @property
    def unread(self) -> int:
        """Bytes of the answer that the SDK has not taken."""
        return len(self._buffer)

    # The rest is what the SDK calls.

    def clearPort(self) -> None:
        """Called before every packet, also while an answer is still due; `expect` does it instead."""

    def writePort(self, packet: Sequence[int]) -> int:
        """Keeps a packet until the next `flush`."""
        self._outgoing += bytes(packet)
        return len(packet)

    def readPort(self, length: int) -> bytearray:
        """Takes up to `length` bytes of the answer."""
        data = self._buffer[: max(length, 0)]
        del self._buffer[: len(data)]
        return data

    def isPacketTimeout(self) -> bool:
        """Whether the answer has been taken to its end."""
        return not self._buffer

    def setPacketTimeout(self, length: int) -> None:
        """The SDK's 34 ms would cost four cycles, so the bus calls `expect` instead."""


class SerialPort(Port):
    """A port of the system's, locked against other darwinop processes. Its methods raise PortLost once it is gone."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        try:
            self._serial = serial.Serial(name, BAUD, timeout=QUIET, write_timeout=WRITE_TIMEOUT, exclusive=True)
        except (OSError, ValueError) as error:
            raise DeviceError(f"cannot open {name}: {_advice(error)}") from None
        # Linux then sets an FTDI chip's latency timer to 1 ms, without root.
        with contextlib.suppress(AttributeError, NotImplementedError, OSError, ValueError):
            self._serial.set_low_latency_mode(True)

    def send(self, data: bytes) -> None:
        """See `Port`."""
        with self._plugged_in():
            self._serial.write(data)

    def receive(self, count: int) -> bytes:
        """See `Port`."""
        with self._plugged_in():
            return self._serial.read(count)

    def discard(self) -> None:
        """See `Port`."""
        with self._plugged_in():
            self._serial.reset_input_buffer()

    def close(self) -> None:
        """See `Port`."""
        with contextlib.suppress(OSError):
            self._serial.close()

    @contextlib.contextmanager
    def _plugged_in(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            # pyserial lets termios.error through, which is no OSError and does not exist on Windows.
            if not isinstance(error, OSError) and type(error).__module__ != "termios":
                raise
            raise PortLost(f"the port {self.name} is lost: it was unplugged, or the board has no power") from None


def _advice(error: Exception) -> str:
    number = getattr(error, "errno", None)
    if number == errno.ENOENT:
        return "there is no such device. Switch the robot on, check the USB cable, and look for it in /dev/ttyUSB*"
    if number == errno.EACCES:
        return "permission denied. Run `sudo adduser $USER dialout`, then log in again"
    if number in (errno.EAGAIN, errno.EBUSY):
        return "another process is using it. Stop that process"
    return f"it is not a serial port ({error})"
