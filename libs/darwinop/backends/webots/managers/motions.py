"""RobotisOp2MotionManager."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from darwinop.backends.webots.managers.driver import Driver, driver_of
from darwinop.control.library import load_motion
from darwinop.control.robotis_pages import Page, PageFile
from darwinop.core.errors import InputError
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import PAN

# Our motion for each of ROBOTIS' pages that has one. None is the standing posture, reached by getting up if need be.
_OUR_MOTIONS = {1: None, 9: None, 10: None, 11: None, 12: "kick_right", 13: "kick_left", 15: "sit", 16: None}
_SETTLE_CYCLES = 50  # after the last step, until the torso is still enough to stand on one leg
_STANDING = 0.15  # rad; a posture that is further from the standing one, at any joint, is another
_STOCK_FILE = "projects/robots/robotis/darwin-op/libraries/robotis-op2/robotis/Data/motion_4096.bin"


class RobotisOp2MotionManager:
    """Plays ROBOTIS' pages by their numbers.

    Args:
        robot: The script's `controller.Robot`.
        customMotionFile: A motion_4096.bin, all of whose pages are played as they are. Without one, the pages that
            stand, sit, kick and get up are our own motions, and any other comes from Webots' file if there is one.
    """

    def __init__(self, robot: Any, customMotionFile: str = "") -> None:
        self._driver = None if robot is None else driver_of(robot)
        self._custom, self._file = bool(customMotionFile), None
        self._armed: Iterator[Array | None] | None = None
        try:
            if path := customMotionFile or _stock_file():
                self._file = PageFile(path)
        except InputError as error:
            _report(error)

    def isCorrectlyInitialized(self) -> bool:
        """False without a robot, or if the custom file cannot be read."""
        return self._driver is not None and not (self._custom and self._file is None)

    def playPage(self, id: int, sync: bool = True) -> None:
        """Plays the page to its end, stepping the robot; or without `sync` only arms it, for `step`."""
        if self._driver is None or not self.isCorrectlyInitialized():
            return
        try:
            self._armed = self._program(self._driver, id)
        except InputError as error:
            _report(error)
            return
        if sync:
            self.step(0)
            while self.isMotionPlaying():
                self._driver.step()

    def step(self, duration: int) -> None:
        """Starts an armed page, which then keeps time with the script's `robot.step`."""
        if self._driver and self._armed:
            self._driver.program, self._armed = self._armed, None

    def isMotionPlaying(self) -> bool:
        """From arming until the page has ended."""
        return bool(self._armed or (self._driver and self._driver.program))

    def _program(self, driver: Driver, number: int) -> Iterator[Array | None]:
        if not self._custom and number in _OUR_MOTIONS:
            return _our_motion(driver, _OUR_MOTIONS[number])
        if self._file is None:
            ours = ", ".join(map(str, _OUR_MOTIONS))
            raise InputError(f"page {number} is not one of {ours}; give ROBOTIS' motion_4096.bin as customMotionFile")
        return _pages(driver, self._file.chain(number))


def _our_motion(driver: Driver, name: str | None) -> Iterator[None]:
    """A walk first comes to rest."""
    layer = driver.engage()
    yield None
    walked = layer.walker.walking
    while not layer.ready or layer.walker.walking:
        yield None
    yield from [None] * (_SETTLE_CYCLES if walked else 0)
    if name or not np.allclose(layer.targets[:PAN], layer.walker.stand[:PAN], atol=_STANDING):
        layer.motion = load_motion(name or "stand")
    while layer.motion:
        yield None


def _pages(driver: Driver, pages: list[Page]) -> Iterator[Array | None]:
    """As Webots plays them: each posture is reached on a straight line from the measured angles, and then held."""
    while driver.layer and driver.layer.walker.walking:
        yield None
    goal = driver.readings().joints
    for step in (step for page in pages for step in page.steps * page.repeats):
        start = driver.readings().joints
        goal = np.array([kept if angle is None else angle for angle, kept in zip(step.angles, goal, strict=True)])
        yield from np.linspace(start, goal, max(step.time, 1) + 1)[1:]
        yield from [goal] * step.pause


def _stock_file() -> Path | None:
    home = os.environ.get("WEBOTS_HOME")
    paths = [Path(home, inner, _STOCK_FILE) for inner in ("", "Contents")] if home else []
    return next((path for path in paths if path.is_file()), None)


def _report(error: InputError) -> None:
    """Webots' manager does not raise either."""
    print(f"RobotisOp2MotionManager: {error}", file=sys.stderr)
