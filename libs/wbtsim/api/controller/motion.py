"""Webots' .motion files: poses at given times, played through the motors' `setPosition`."""

from __future__ import annotations

import bisect
import re
import sys

from .connection import c_int, simulator
from .motor import Motor

_TIME = re.compile(r"(?:(?:([0-9]+):)?([0-9]+):)?([0-9]+)")  # [[min:]s:]ms
_Pose = list["float | None"]


class Motion:
    """A file that cannot be read gives an error line and a motion that does nothing."""

    def __init__(self, filename: str) -> None:
        self._names: list[str] = []
        self._times: list[int] = []
        self._poses: list[_Pose] = []
        self._motors: list[Motor | None] | None = None
        self._filename, self._time, self._loop, self._reverse, self._playing = filename, 0, False, False, False
        try:
            self._names, self._times, self._poses = _read(filename)
        except (OSError, ValueError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            print(f"Error: wbu_motion_new(): cannot use the file '{filename}': {cause}.", file=sys.stderr)

    def isValid(self) -> bool:
        """In R2025a this is true even for a file that failed."""
        return True

    def play(self) -> None:
        if not self._times:
            return
        if self._motors is None:
            self._motors = list(map(self._find_motor, self._names))
            simulator.before_step.append(self._advance)
        if self._at_the_end():
            self._time = self.getDuration() if self._reverse else 0
        self._playing = True

    def stop(self) -> None:
        self._playing = False

    def setLoop(self, loop: bool) -> None:
        self._loop = bool(loop)

    def setReverse(self, reverse: bool) -> None:
        self._reverse = bool(reverse)

    def isOver(self) -> bool:
        return not self._loop and self._at_the_end()

    def getDuration(self) -> int:
        return self._times[-1] if self._times else 0

    def getTime(self) -> int:
        return self._time

    def setTime(self, time: int) -> None:
        self._time = min(max(c_int(time), 0), self.getDuration())

    def _at_the_end(self) -> bool:
        return self._time == (0 if self._reverse else self.getDuration())

    def _find_motor(self, name: str) -> Motor | None:
        for device in simulator.devices:
            if isinstance(device, Motor) and device.getName() == name:
                return device
        print(f"Warning: the motion '{self._filename}' names '{name}', which is no motor here.", file=sys.stderr)
        return None

    def _advance(self, duration: int) -> None:
        """Send the targets for the present time, then move the time on by `duration` ms."""
        if not (self._playing and duration and self._motors):
            return
        following = bisect.bisect(self._times, self._time)
        before, after = max(following - 1, 0), min(following, len(self._times) - 1)
        share = (self._time - self._times[before]) / ((self._times[after] - self._times[before]) or 1)
        for motor, start, end in zip(self._motors, self._poses[before], self._poses[after], strict=True):
            if motor and start is not None and end is not None:
                motor.setPosition(start + share * (end - start))
        if not self._at_the_end():
            self.setTime(self._time + (-duration if self._reverse else duration))
        elif self._loop:
            self._time = self.getDuration() if self._reverse else 0
        else:
            self._playing = False


def _read(filename: str) -> tuple[list[str], list[int], list[_Pose]]:
    """The motors' names, the times in ms, and a position or None for each motor at each time."""
    with open(filename, encoding="utf-8", errors="replace") as file:
        # As in Webots, an empty line ends the file and an empty cell is no cell.
        rows = [list(filter(None, line.split(","))) for line in file.read().partition("\n\n")[0].splitlines()]
    if len(rows) < 2 or rows[0][:2] != ["#WEBOTS_MOTION", "V1.0"] or len(rows[0]) < 3:
        raise ValueError("it needs the line '#WEBOTS_MOTION,V1.0,' with motor names, and then a pose")
    times: list[int] = []
    for number, row in enumerate(rows[1:], 2):
        time = _TIME.fullmatch(row[0]) if len(row) == len(rows[0]) else None
        if time is None:
            raise ValueError(f"line {number} needs a time, a label and one cell for each motor")
        minutes, seconds, milliseconds = map(int, time.groups("0"))
        times.append(60_000 * minutes + 1000 * seconds + milliseconds)
        if number > 2 and times[-1] <= times[-2]:
            raise ValueError(f"the time on line {number} is not later than the one before")
    return rows[0][2:], times, [[None if cell == "*" else float(cell) for cell in row[2:]] for row in rows[1:]]
