"""A window that shows pictures, and passes keys to the controllers."""

import os
import sys

import cv2
import numpy as np
from numpy.typing import NDArray

from wbtsim.api.controller.keyboard import Keyboard
from wbtsim.devices.built_in import KeyboardDevice
from wbtsim.errors import SetupError
from wbtsim.hosting.state import PAUSE, REAL_TIME, RunState

_TITLE = "wbtsim: F9 pauses, Esc quits"
_ESCAPE = 27
# OpenCV reports that a key went down or repeated, but not that it came up. So a key counts as down for this long,
# which bridges the gap between two repeats.
_KEY_HOLD_S = 0.12
# OpenCV's codes under X11, Windows and macOS.
_F9 = (0xFFC6, 0x780000, 0xF70C)
_NAMED_KEYS = {
    Keyboard.LEFT: (0xFF51, 0x250000, 0xF702),
    Keyboard.UP: (0xFF52, 0x260000, 0xF700),
    Keyboard.RIGHT: (0xFF53, 0x270000, 0xF703),
    Keyboard.DOWN: (0xFF54, 0x280000, 0xF701),
    Keyboard.HOME: (0xFF50, 0x240000, 0xF729),
    Keyboard.END: (0xFF57, 0x230000, 0xF72B),
    Keyboard.PAGEUP: (0xFF55, 0x210000, 0xF72C),
    Keyboard.PAGEDOWN: (0xFF56, 0x220000, 0xF72D),
}


def webots_key(code: int) -> int | None:
    """Webots' code for one of `cv2.waitKeyEx`, in which a letter is its capital. None if it has none here."""
    if ord(" ") <= code <= ord("~"):
        return ord(chr(code).upper()) + Keyboard.SHIFT * chr(code).isupper()
    return next((key for key, codes in _NAMED_KEYS.items() if code in codes), None)


class Window:
    """Raises SetupError if no window can be opened."""

    def __init__(self, state: RunState, keyboards: list[KeyboardDevice]) -> None:
        self._state, self._keyboards = state, keyboards
        # Without a display, OpenCV's Qt would abort the process.
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            raise SetupError("--view needs a display, and DISPLAY is not set; --video works without one")
        try:
            cv2.namedWindow(_TITLE, cv2.WINDOW_AUTOSIZE | cv2.WINDOW_GUI_NORMAL)
        except cv2.error:
            raise SetupError("--view needs opencv-python, not opencv-python-headless") from None

    def show(self, picture: NDArray[np.uint8]) -> None:
        """Show a BGR picture, and act on a key that has been pressed."""
        cv2.imshow(_TITLE, picture)
        code, state = cv2.waitKeyEx(1), self._state
        listening = [keyboard for keyboard in self._keyboards if keyboard.enabled]
        if code in _F9 or (code == ord(" ") and not listening):
            state.mode = REAL_TIME if state.mode == PAUSE else PAUSE
        elif code == _ESCAPE or cv2.getWindowProperty(_TITLE, cv2.WND_PROP_VISIBLE) == 0:
            state.status = state.status or 0
        elif key := webots_key(code):
            for keyboard in listening:
                keyboard.press(key, _KEY_HOLD_S)

    def close(self) -> None:
        """Take the window off the screen."""
        cv2.destroyAllWindows()
