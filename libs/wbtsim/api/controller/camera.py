"""Camera and RangeFinder. The simulator draws a frame into shared memory when it is first read."""

from __future__ import annotations

import ctypes
import mmap
import os
from typing import Any

from .connection import c_double, c_int, report_misuse, simulator
from .sensor import Sensor


class _Imager(Sensor):
    def __init__(self, name: str | int, sampling_period: int | None = None) -> None:
        super().__init__(name, sampling_period)
        self._drawn = 0
        with open(self._fields["memory"], "r+b") as file:
            self._memory = mmap.mmap(file.fileno(), 0)

    def getWidth(self) -> int:
        return self._fields["width"]

    def getHeight(self) -> int:
        return self._fields["height"]

    def getFov(self) -> float:
        return self._fields["fieldOfView"]

    def _pixels(self) -> mmap.mmap:
        frame = self._sample(0)
        if not frame or not self._period:
            raise ValueError("NULL pointer access")
        if frame != self._drawn:
            simulator.ask("device", self._tag, "share")
            self._drawn = frame
        return self._memory


class Camera(_Imager):
    def getImage(self) -> bytes:
        return self._pixels()[:]

    def getImageArray(self) -> list[list[list[int]]]:
        """As in R2025a, the pixels are taken row by row but grouped by the height, so [x][y] is not that pixel."""
        image, height = self.getImage(), self.getHeight()
        pixels = [[image[at + 2], image[at + 1], image[at]] for at in range(0, len(image), 4)]
        return [pixels[start : start + height] for start in range(0, len(pixels), height)]

    def saveImage(self, filename: str, quality: int) -> int:
        sampled = self._period and self._sample(0)
        if not sampled or simulator.ask("device", self._tag, "save", os.path.abspath(filename), c_int(quality)):
            report_misuse("camera_save_image", f"cannot write a picture to '{filename}'")
            return -1
        return 0

    def getNear(self) -> float:
        return self._fields["near"]

    def getExposure(self) -> float:
        return self._fields["exposure"]

    def setExposure(self, exposure: float) -> None:
        self._fields["exposure"] = c_double(exposure)
        self._command("set_exposure", self._fields["exposure"])

    def hasRecognition(self) -> bool:
        return False

    @staticmethod
    def imageGetRed(image: bytes, width: int, x: int, y: int) -> int:
        return image[4 * (y * width + x) + 2]

    @staticmethod
    def imageGetGreen(image: bytes, width: int, x: int, y: int) -> int:
        return image[4 * (y * width + x) + 1]

    @staticmethod
    def imageGetBlue(image: bytes, width: int, x: int, y: int) -> int:
        return image[4 * (y * width + x)]

    @staticmethod
    def imageGetGray(image: bytes, width: int, x: int, y: int) -> float:
        return sum(image[4 * (y * width + x) + channel] for channel in range(3)) / 3


class RangeFinder(_Imager):
    def getMinRange(self) -> float:
        return self._fields["minRange"]

    def getMaxRange(self) -> float:
        return self._fields["maxRange"]

    def getRangeImage(self, data_type: str = "list") -> Any:
        """A list of floats, or for any other `data_type` a bare pointer into memory that the next frame overwrites."""
        depths = (ctypes.c_float * (self.getWidth() * self.getHeight())).from_buffer(self._pixels())
        return depths[:] if data_type == "list" else ctypes.cast(depths, ctypes.POINTER(ctypes.c_float))

    @staticmethod
    def rangeImageGetDepth(image: list[float], width: int, x: int, y: int) -> float:
        return image[y * width + x]
