"""The emulated camera as MJPEG, and the GPS as a motion-capture system, on this computer alone."""

import contextlib
import itertools
import json
import socketserver
import threading
import time
from collections import deque
from http.server import BaseHTTPRequestHandler

import cv2
import numpy as np

from darwinop.backends.cm730.stepped_camera import LATENCY_HEADER
from darwinop.core.geometry import Array, Vector
from darwinop.model.imperfections import USUAL_CAMERA_LATENCY

HOST = "127.0.0.1"
NOISE = 4  # levels of 255, as from a sensor; a driver takes an exact repeat for a frozen camera
QUALITY = 90  # of the JPEG
TRANSFER_TIME = 0.002  # s of the latency that sending and decoding take
MOST_BEHIND = 4  # pictures; a reader that is further behind skips some


class Stream:
    """An HTTP server at `url`. Its pictures arrive `latency` seconds after their exposure."""

    def __init__(self, latency: float = USUAL_CAMERA_LATENCY) -> None:
        self.latency = latency
        self.pose: Vector | None = None  # x, y, yaw
        self.asked = False  # for a single picture, as in lock-step
        self._news = threading.Condition()
        self._count = 0
        self._pictures: deque[tuple[float, bytes]] = deque(maxlen=8)  # each with the time of its exposure
        self._noises: list[Array] = []
        server = _Server((HOST, 0), _Handler)
        server.stream = self
        self.url = f"http://{HOST}:{server.server_address[1]}/camera.mjpg"
        threading.Thread(target=server.serve_forever, name="stream", daemon=True).start()

    def publish(self, upright: Array | None, exposed: float) -> None:
        """Serves a BGR picture that was exposed at that `time.monotonic()`. None is a frozen camera's."""
        jpeg = b""
        if upright is not None:
            self._noises = self._noises or list(np.random.default_rng(0).integers(0, NOISE, (7, *upright.shape), "u1"))
            picture = cv2.add(cv2.rotate(upright, cv2.ROTATE_180), self._noises[self._count % len(self._noises)])
            jpeg = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, QUALITY])[1].tobytes()
        with self._news:
            self._pictures.append((exposed, jpeg))
            self._count += 1
            self._news.notify_all()

    @property
    def count(self) -> int:
        """How many pictures have been published."""
        return self._count

    def picture(self, number: int) -> tuple[float, bytes]:
        """Waits for that picture, and gives its time and its JPEG. The newest stands in for a forgotten one."""
        with self._news:
            self._news.wait_for(lambda: self._count > number)
            back = self._count - number
            return self._pictures[-back if back <= len(self._pictures) else -1]


class _Server(socketserver.ThreadingTCPServer):
    """Not HTTPServer, which asks the name service about its own address."""

    daemon_threads = True
    stream: Stream


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        stream = self.server.stream
        with contextlib.suppress(OSError):
            if self.path == "/camera.mjpg":
                self._send_pictures(stream)
            elif self.path in ("/last", "/next"):
                number = stream.count - (self.path == "/last")
                stream.asked |= self.path == "/next"
                self._begin("image/jpeg")
                self.wfile.write(stream.picture(number)[1])
            elif self.path == "/pose":
                self._begin("application/json")
                self.wfile.write(json.dumps(stream.pose).encode())
            else:
                self.send_error(404)

    def log_message(self, format: str, *args: object) -> None:
        pass

    def _begin(self, kind: str) -> None:
        self.send_response(200)
        self.send_header("Content-Type", kind)
        self.send_header(LATENCY_HEADER, str(self.server.stream.latency))
        self.end_headers()

    def _send_pictures(self, stream: Stream) -> None:
        self._begin("multipart/x-mixed-replace; boundary=picture")
        for number in itertools.count(stream.count):
            exposed, jpeg = stream.picture(number)
            if jpeg and number >= stream.count - MOST_BEHIND:
                time.sleep(max(0.0, exposed + stream.latency - TRANSFER_TIME - time.monotonic()))
                head = f"--picture\r\nContent-Type: image/jpeg\r\nContent-Length: {len(jpeg)}\r\n\r\n"
                self.wfile.write(head.encode() + jpeg + b"\r\n")
