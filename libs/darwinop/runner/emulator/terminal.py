"""The emulated board's end of a pseudo-terminal."""

import contextlib
import os
import select
import time
import tty

from darwinop.runner.emulator.chain import DaisyChain

LOOK = 0.005  # s between looks while nobody has the port open
NOTHING = b"\x00"  # in lock-step it stands for silence, so that the driver needs no timeout


class Terminal:
    """Passes bytes between the devices and the port at `path`. `connected` says whether a driver has it open."""

    def __init__(self, chain: DaisyChain, lock_step: bool) -> None:
        self._chain, self._lock_step = chain, lock_step
        self._ours, theirs = os.openpty()
        tty.setraw(theirs)
        self.path = os.ttyname(theirs)
        # Held open here, it would look like another program on the port, and hide the driver's leaving.
        os.close(theirs)
        os.set_blocking(self._ours, False)
        self.connected = False
        self._closed = False

    def serve(self) -> None:
        """Answers what arrives within a moment, as late as the wire would."""
        data = self._receive()
        if not data:
            return
        arrival, answer = time.monotonic(), self._chain.hear(data)
        if answer.data and not self._lock_step:
            time.sleep(max(0.0, arrival + answer.duration - time.monotonic()))
        if reply := answer.data or NOTHING * (self._lock_step and answer.awaited):
            with contextlib.suppress(OSError):
                os.write(self._ours, reply)

    def _receive(self) -> bytes:
        if self._chain.unplugged and not self._closed:
            self._closed = True
            os.close(self._ours)
        data = b""
        if not self._closed:
            try:
                select.select([self._ours], [], [], 0.1)
                data = os.read(self._ours, 4096)
            except BlockingIOError:
                self.connected = True
                return b""
            except OSError:
                pass
        self.connected = bool(data)
        if not data:
            time.sleep(LOOK)
        return data
