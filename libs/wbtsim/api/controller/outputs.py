"""LED, Display and Speaker. The last two accept their calls, and are neither seen nor heard."""

from __future__ import annotations

import ctypes

from .connection import c_double, c_int, report_misuse
from .device import Device


class LED(Device):
    def set(self, v: int) -> None:
        self._fields["value"] = c_int(v)
        self._command("light", int(v))

    def get(self) -> int:
        return self._fields.get("value", 0)


class Display(Device):
    RGB, RGBA, ARGB, BGRA, ABGR = range(3, 8)

    def __init__(self, name: str | int) -> None:
        super().__init__(name)
        self._images: set[int] = set()
        self._made = 0

    def getWidth(self) -> int:
        return self._fields["width"]

    def getHeight(self) -> int:
        return self._fields["height"]

    def imageNew(self, data: bytes, format: int, width: int, height: int) -> int:
        if not isinstance(data, bytes):
            raise ctypes.ArgumentError(f"Don't know how to convert a {type(data).__name__} to a pointer")
        needed = c_int(width) * c_int(height) * (3 if c_int(format) == self.RGB else 4)
        if not self.RGB <= format <= self.ABGR or not 0 < needed <= len(data):
            raise ValueError(f"{len(data)} bytes are no {width} x {height} image of format {format}")
        self._made += 1
        self._images.add(self._made)
        return self._made

    def imagePaste(self, image: int, x: int, y: int, blend: bool) -> None:
        for number in (x, y):
            c_int(number)
        if image not in self._images:
            report_misuse("display_image_paste", "called with an invalid image")

    def imageDelete(self, image: int) -> None:
        if image not in self._images:
            report_misuse("display_image_delete", "called with an invalid image")
        self._images.discard(image)

    def attachCamera(self, camera: Device) -> None:
        pass

    def detachCamera(self) -> None:
        pass

    def setColor(self, color: int) -> None:
        c_int(color)

    def setAlpha(self, alpha: float) -> None:
        c_double(alpha)

    def setOpacity(self, opacity: float) -> None:
        c_double(opacity)

    def setFont(self, font: str, size: int, anti_aliasing: bool) -> None:
        c_int(size)

    def drawPixel(self, x: int, y: int) -> None:
        pass

    def drawLine(self, x1: int, y1: int, x2: int, y2: int) -> None:
        pass

    def drawRectangle(self, x: int, y: int, width: int, height: int) -> None:
        pass

    def drawOval(self, cx: int, cy: int, a: int, b: int) -> None:
        pass

    def drawPolygon(self, x: list[int], y: list[int]) -> None:
        pass

    def drawText(self, text: str, x: int, y: int) -> None:
        str.encode(text)

    fillRectangle, fillOval, fillPolygon = drawRectangle, drawOval, drawPolygon


class Speaker(Device):
    def speak(self, text: str, volume: float) -> None:
        str.encode(text)
        c_double(volume)

    def isSpeaking(self) -> bool:
        return False

    def setLanguage(self, language: str) -> None:
        self._fields["language"] = language

    def getLanguage(self) -> str:
        return self._fields.get("language", "en-US")

    def stop(self, sound: str | None = None) -> None:
        pass

    def isSoundPlaying(self, sound: str) -> bool:
        return False

    @staticmethod
    def playSound(
        left: Speaker, right: Speaker, sound: str, volume: float, pitch: float, balance: float, loop: bool
    ) -> None:
        str.encode(sound)
