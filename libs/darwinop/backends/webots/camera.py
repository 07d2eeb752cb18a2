"""The head's cameras in Webots."""

from typing import Any

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import PERIOD
from darwinop.model.imperfections import USUAL_CAMERA_LATENCY, DrawnRobot
from darwinop.model.interface import CameraIntrinsics, Frame
from darwinop.model.webcam import Webcam


class HeadCameras:
    """A colour camera and perhaps a depth camera. On a drawn robot the pictures are a webcam's, and come late."""

    def __init__(self, colour: Any, depth: Any, drawn: DrawnRobot | None) -> None:
        self._colour, self._depth = colour, depth
        self.lens = CameraIntrinsics(colour.getWidth(), colour.getHeight(), colour.getFov())
        self.exposing = False
        self._webcam = Webcam(self.lens, drawn.seed) if drawn else None
        self._latency = drawn.camera_latency if drawn else 0.0
        # A real robot cannot tell when a picture was taken, only when it came.
        self._stamp_error = self._latency - USUAL_CAMERA_LATENCY if drawn else 0.0
        self._frame: Frame | None = None
        self._due = 0.0

    def request(self) -> None:
        """Exposes the next step. An enabled camera renders every period, read or not, so it is on for that one only."""
        if not self.exposing:
            for camera in filter(None, (self._colour, self._depth)):
                camera.enable(round(PERIOD * 1000))
        self.exposing, self._frame = True, None

    def read(self, time: float, rate_in_camera: Array) -> None:
        """Call it after the step that was exposed, with the camera's true angular velocity, rad/s."""
        pixels = np.frombuffer(self._colour.getImage(), np.uint8).reshape(self.lens.height, self.lens.width, 4)
        image, depth = cv2.cvtColor(pixels, cv2.COLOR_BGRA2BGR), None
        self._colour.disable()
        if self._depth is not None:
            shape = self._depth.getHeight(), self._depth.getWidth()
            depth = np.ctypeslib.as_array(self._depth.getRangeImage(data_type="buffer"), shape).copy()
            self._depth.disable()
        if self._webcam:
            image = self._webcam.develop(image, time, rate_in_camera)
        self.exposing, self._frame, self._due = (
            False,
            Frame(time + self._stamp_error, image, depth),
            time + self._latency,
        )

    def take(self, time: float) -> Frame | None:
        """The requested picture, once."""
        if time < self._due:
            return None
        frame, self._frame = self._frame, None
        return frame
