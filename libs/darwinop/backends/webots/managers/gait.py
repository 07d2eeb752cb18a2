"""RobotisOp2GaitManager."""

import math
import re
import sys
from pathlib import Path
from typing import Any

from darwinop.backends.webots.managers.driver import driver_of
from darwinop.backends.webots.robot import STEP_MS
from darwinop.control.commands import Velocity
from darwinop.core.errors import warn
from darwinop.core.files.text import read_text
from darwinop.core.geometry import clamp

# How far ROBOTIS' gait goes in one period of two steps at an amplitude of 1: m, m and rad.
_FORWARD, _SIDEWAYS, _TURN = 4 * 0.02, 2 * 0.04, 2 * math.radians(50)
_PERIOD_MS = 600.0


class RobotisOp2GaitManager:
    """Walks at the speeds that Webots' own manager commands for the same amplitudes, within our gait's limits.

    Args:
        robot: The script's `controller.Robot`.
        iniFilename: ROBOTIS' config.ini, of which only `period_time` counts. It need not exist.
    """

    def __init__(self, robot: Any, iniFilename: str) -> None:
        self._driver = None if robot is None else driver_of(robot)
        self._period = _period_ms(Path(iniFilename)) / 1000
        self._x = self._y = self._a = 0.0
        self._started = self._aim_on = False

    def isCorrectlyInitialized(self) -> bool:
        """False only without a robot."""
        return self._driver is not None

    def setXAmplitude(self, x: float) -> None:
        """From -1 to 1; 1 is forwards at 0.133 m/s."""
        self._x = _amplitude(x)

    def setYAmplitude(self, y: float) -> None:
        """From -1 to 1; 1 is to the left at 0.133 m/s."""
        self._y = _amplitude(y)

    def setAAmplitude(self, a: float) -> None:
        """From -1 to 1; 1 is a left turn at 2.9 rad/s."""
        self._a = _amplitude(a)

    def setMoveAimOn(self, q: bool) -> None:
        """True reverses the sense of turning."""
        self._aim_on = bool(q)

    def setBalanceEnable(self, q: bool) -> None:
        """Has no effect: our gait always balances."""

    def start(self) -> None:
        """Walking begins at the next `step`."""
        self._started = True

    def stop(self) -> None:
        """The robot comes to rest during its next steps, which takes about a second."""
        self._started = False
        if self._driver:
            self._driver.stop()

    def step(self, duration: int) -> None:
        """Call it before each `robot.step(duration)`, in ms. It drives the legs and arms, and stands if not started."""
        if duration < STEP_MS:
            print(f"RobotisOp2GaitManager: a step must be at least {STEP_MS} ms, not {duration}", file=sys.stderr)
        elif self._driver:
            turn = -self._a if self._aim_on else self._a
            velocity = Velocity(
                *(way / self._period for way in (self._x * _FORWARD, self._y * _SIDEWAYS, turn * _TURN))
            )
            self._driver.walk(velocity if self._started else None, duration)


def _amplitude(value: float) -> float:
    return 0.0 if math.isnan(value) else clamp(float(value), -1.0, 1.0)


def _period_ms(path: Path) -> float:
    """`period_time` of the section [Walking Config]. A semicolon ends a value."""
    text = read_text(path) if path.is_file() else ""
    section = re.search(r"(?ims)^\s*\[Walking Config\](.*?)(?=^\s*\[|\Z)", text)
    value = re.search(r"(?im)^\s*period_time\s*[=:]([^;#\n]*)", section[1]) if section else None
    if value is None:
        return _PERIOD_MS
    if re.fullmatch(r"\d+\.?\d*", number := value[1].strip(" \t\"'")) and float(number) > 0:
        return float(number)
    warn(f"{path}: period_time is {number!r}, not a number of ms; {_PERIOD_MS:g} is used")
    return _PERIOD_MS
