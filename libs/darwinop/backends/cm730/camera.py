"""The camera through OpenCV, from a device or a URL. A thread of its own keeps only the newest picture."""

import math
import os
import sys
import threading
import time
from collections.abc import Callable
from urllib.parse import urlsplit

import cv2
import numpy as np

from darwinop.core.errors import DeviceError, InputError
from darwinop.core.files.pictures import silence_decoders
from darwinop.core.geometry import Array
from darwinop.model.hardware import CameraSettings
from darwinop.model.interface import CameraIntrinsics, Frame

FFMPEG_OPTIONS = "OPENCV_FFMPEG_CAPTURE_OPTIONS"
OPENING_TIME, READING_TIME = 10.0, 3.0  # s that a stream may take
V4L2_MANUAL, V4L2_AUTOMATIC = 1, 3  # exposure


class CameraSource:
    """The base of the robot's cameras.

    Attributes:
        newest: The latest picture as it was captured, stamped with its exposure on the clock that `poll` is given.
        lens: Describes the pictures that `develop` gives.
    """

    def __init__(self, name: str, settings: CameraSettings) -> None:
        self.name, self.settings = name, settings
        self.newest: Frame | None = None
        self.lens = CameraIntrinsics(settings.width, settings.height, settings.field_of_view, settings.pitch)
        self._maps: tuple[Array, Array] | None = None

    @property
    def frozen_message(self) -> str:
        """Says that it has stopped giving pictures."""
        timeout = self.settings.timeout
        return f"the camera {self.name} has given no new picture for {timeout:g} s: it is frozen, unplugged or blinded"

    def request(self, now: float) -> None:
        """Is told that a picture exposed from `now` on is wanted."""

    def poll(self, now: float) -> None:
        """Is called after every motor cycle, with the time, s."""

    def pause(self) -> None:
        """Is told that `poll` will not be called until the next request."""

    def close(self) -> None:
        """Frees the camera for other programs."""

    def develop(self, captured: Array) -> Array:
        """A captured BGR picture made upright, of the lens's size and free of distortion."""
        size = self.lens.width, self.lens.height
        if captured.shape[1::-1] != size:
            captured = cv2.resize(captured, size, interpolation=cv2.INTER_AREA)
        upright = cv2.rotate(captured, cv2.ROTATE_180) if self.settings.upside_down else captured
        return cv2.remap(upright, *self._maps, cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE) if self._maps else upright

    def _fit_lens(self, captured: Array) -> None:
        """Keeps the shape of the camera's pictures, whatever size was asked for: pixels must stay square."""
        width = self.settings.width
        height = max(1, round(width * captured.shape[0] / captured.shape[1]))
        self.lens = self.lens._replace(height=height)
        if any(self.settings.distortion):
            focal = width / 2 / math.tan(self.lens.field_of_view / 2)
            matrix = np.array([[focal, 0, (width - 1) / 2], [0, focal, (height - 1) / 2], [0, 0, 1]])
            distortion = np.array(self.settings.distortion)
            self._maps = cv2.initUndistortRectifyMap(
                matrix, distortion, np.eye(3), matrix, (width, height), cv2.CV_16SC2
            )


class LiveCamera(CameraSource):
    """A device or a stream. Raises DeviceError if it gives no first picture."""

    def __init__(self, source: str, settings: CameraSettings, warn: Callable[[str], None]) -> None:
        # A URL may hold a password, which belongs in no message or log.
        scheme, _, rest = source.partition("://")
        super().__init__(f"{scheme}://{rest.rpartition('@')[2]}" if rest else source, settings)
        silence_decoders()
        self._capture = _open_stream(source) if rest else _open_device(source, settings)
        more, first = self._capture.read() if self._capture.isOpened() else (False, None)
        if not more or first is None:
            self._capture.release()
            advice = (
                "Check the address, and that its server is running"
                if rest
                else "Look for it in /dev/video*, join the group `video`, and stop ROBOTIS' demo, which holds it"
            )
            raise DeviceError(f"the camera {self.name} gives no picture. {advice}")
        if not rest and (refused := _fix_controls(self._capture, settings)):
            warn(f"the camera {self.name} did not take its {', '.join(refused)}; colours may drift")
        self._fit_lens(first)
        self._keep(first)
        self._closing = False
        self._thread = threading.Thread(target=self._read, name="camera", daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Ends the reading thread, which frees the device."""
        self._closing = True
        # A thread that is still inside OpenCV when Python ends can abort the process.
        self._thread.join(OPENING_TIME + 1)

    def _read(self) -> None:
        while not self._closing:
            more, picture = self._capture.read()
            if not more:
                time.sleep(0.05)
            # A sensor's noise differs in every picture, so an exact repeat is a frozen source.
            elif self.newest is None or not np.array_equal(picture, self.newest.image):
                self._keep(picture)
        self._capture.release()

    def _keep(self, picture: Array) -> None:
        self.newest = Frame(time.perf_counter() - self.settings.latency, picture)


def _open_stream(url: str) -> cv2.VideoCapture:
    try:
        host = urlsplit(url).hostname
    except ValueError:
        host = None
    if not host:
        raise InputError("--camera: the URL names no computer; write it as http://HOST:PORT/PATH")
    # FFmpeg would go through a web proxy, and would study a stream for seconds, queueing its pictures meanwhile.
    os.environ["no_proxy"] = ",".join(filter(None, (os.environ.get("no_proxy"), host)))
    users_own = FFMPEG_OPTIONS in os.environ
    os.environ.setdefault(FFMPEG_OPTIONS, "fflags;nobuffer|flags;low_delay|analyzeduration;100000")
    options = [cv2.CAP_PROP_OPEN_TIMEOUT_MSEC, round(1000 * OPENING_TIME)]
    options += [cv2.CAP_PROP_READ_TIMEOUT_MSEC, round(1000 * READING_TIME)]
    if hasattr(cv2, "CAP_PROP_N_THREADS"):
        options += [cv2.CAP_PROP_N_THREADS, 1]  # each decoding thread holds a picture back
    try:
        return cv2.VideoCapture(url, cv2.CAP_FFMPEG, options)
    finally:
        if not users_own:  # a video file opened with these would lose its first frames
            os.environ.pop(FFMPEG_OPTIONS, None)


def _open_device(source: str, settings: CameraSettings) -> cv2.VideoCapture:
    backend = cv2.CAP_V4L2 if sys.platform == "linux" else cv2.CAP_ANY
    if source.isdecimal() and len(source) < 3:
        capture = cv2.VideoCapture(int(source), backend)
    elif source.startswith("/dev/"):
        capture = cv2.VideoCapture(source, backend)
    else:
        raise InputError(f"--camera is {source!r}; give a number such as 0, a device such as /dev/video0, or a URL")
    capture.set(cv2.CAP_PROP_FRAME_WIDTH, settings.width)
    capture.set(cv2.CAP_PROP_FRAME_HEIGHT, settings.height)
    capture.set(cv2.CAP_PROP_FPS, settings.rate)
    return capture


def _fix_controls(capture: cv2.VideoCapture, settings: CameraSettings) -> list[str]:
    """Fixes the exposure, gain and white balance, and names the controls that the camera refused.

    Each automatic mode goes off first, or its value would be refused.
    """
    controls = (
        ("exposure mode", cv2.CAP_PROP_AUTO_EXPOSURE, V4L2_AUTOMATIC if settings.exposure is None else V4L2_MANUAL),
        ("exposure", cv2.CAP_PROP_EXPOSURE, settings.exposure),
        ("gain", cv2.CAP_PROP_GAIN, settings.gain),
        ("fixed white balance", cv2.CAP_PROP_AUTO_WB, 0),
        ("colour temperature", cv2.CAP_PROP_WB_TEMPERATURE, settings.white_balance),
    )
    return [name for name, control, value in controls if value is not None and not capture.set(control, value)]
