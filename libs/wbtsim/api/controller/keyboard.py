"""The keyboard. Keys come from wbtsim's window, so without `--view` none is ever down."""

from __future__ import annotations

from . import wire
from .connection import c_int, report_misuse, simulator


class Keyboard:
    END, HOME, LEFT, UP, RIGHT, DOWN = range(312, 318)
    PAGEUP, PAGEDOWN = 366, 367
    NUMPAD_HOME, NUMPAD_LEFT, NUMPAD_UP, NUMPAD_RIGHT, NUMPAD_DOWN = range(375, 380)
    NUMPAD_END = 382
    KEY, SHIFT, CONTROL, ALT = 0xFFFF, 0x10000, 0x20000, 0x40000
    _period = 0  # of the class, since all instances are the one keyboard

    def __init__(self, sampling_period: int | None = None) -> None:
        if sampling_period != 0:
            self.enable(sampling_period or int(simulator.robot["basicTimeStep"]))

    def enable(self, p: int) -> None:
        if c_int(p) < 0:
            report_misuse("keyboard_enable", "called with a negative sampling period")
            return
        Keyboard._period = int(p)
        simulator.commands.append(("enable", wire.KEYBOARD, int(p)))

    def disable(self) -> None:
        self.enable(0)

    def getSamplingPeriod(self) -> int:
        return self._period

    def getKey(self) -> int:
        """The next of the keys that were down at the last sample, and then -1."""
        if not self._period:
            report_misuse("keyboard_get_key", "called for a disabled device")
        keys = simulator.samples.get(wire.KEYBOARD)
        return keys.pop(0) if keys else -1

    getKeyCode = getKey
