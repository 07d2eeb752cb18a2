"""The camera of an emulator in lock-step, whose pictures are asked for one by one and arrive in simulated time."""

import contextlib
import http.client
import math
from collections import deque
from urllib.parse import urlsplit

import cv2
import numpy as np

from darwinop.backends.cm730.bus import LOCK_STEP_TIMEOUT
from darwinop.backends.cm730.camera import CameraSource
from darwinop.core.errors import DeviceError
from darwinop.core.geometry import Array
from darwinop.model.hardware import CameraSettings
from darwinop.model.interface import Frame

LATENCY_HEADER = "Picture-Latency"  # how long after its exposure a picture is to arrive, s
_FAILURES = (OSError, ValueError, http.client.HTTPException)


class SteppedCamera(CameraSource):
    """The emulator answers /next with its headers at once, and with a picture after the next motor cycle."""

    def __init__(self, url: str, settings: CameraSettings) -> None:
        super().__init__(url, settings)
        self._answer: http.client.HTTPResponse | None = None
        self._on_the_way: deque[tuple[float, Array]] = deque()  # each with its time of arrival
        self._stamp, self._wanted = 0.0, -math.inf  # the last picture's time, and the one that the next must be after
        if (first := _picture(self._ask("/last"))) is None:
            raise DeviceError(f"the camera {url} gives no picture. In lock-step it must be the emulator's own")
        self._fit_lens(first)
        self.newest = Frame(0.0, first)

    def request(self, now: float) -> None:
        """Asks the emulator to expose the next cycle."""
        self._wanted = now
        self._answer = self._answer or self._ask("/next")

    def poll(self, now: float) -> None:
        """Fetches the picture that was asked for, and holds it back until its latency is over."""
        answer, self._answer = self._answer, None
        if answer and (picture := _picture(answer)) is not None:
            latency = float(answer.getheader(LATENCY_HEADER) or self.settings.latency)
            # As with a real camera, the driver knows only when a picture came, and assumes its latency.
            self._on_the_way.append((now + latency, picture))
            self._stamp = now + latency - self.settings.latency
        while self._on_the_way and self._on_the_way[0][0] <= now:
            arrival, picture = self._on_the_way.popleft()
            self.newest = Frame(arrival - self.settings.latency, picture)
        # Unasked, it takes just enough pictures to show that it is alive.
        if self._stamp <= self._wanted or now - self._stamp > self.settings.timeout / 2:
            self._answer = self._ask("/next")

    def pause(self) -> None:
        """Drops the open question, whose picture would be old by the next `poll`."""
        if self._answer:
            self._answer.close()
        self._answer = None

    def close(self) -> None:
        """Closes its connection."""
        self.pause()

    def _ask(self, path: str) -> http.client.HTTPResponse | None:
        with contextlib.suppress(*_FAILURES):
            address = urlsplit(self.name)
            if address.hostname:
                connection = http.client.HTTPConnection(address.hostname, address.port, timeout=LOCK_STEP_TIMEOUT)
                connection.request("GET", path)
                return connection.getresponse()
        return None


def _picture(answer: http.client.HTTPResponse | None) -> Array | None:
    if answer is not None:
        with contextlib.suppress(*_FAILURES), answer:
            if data := answer.read():
                return cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_COLOR)
    return None
