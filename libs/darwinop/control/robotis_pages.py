"""Reads ROBOTIS' motion_4096.bin: 256 pages, each of up to seven steps of servo goals.

The records hold the file's own values. Times are in periods of 8 ms, before the page's speed is applied.
"""

import math
import struct
from dataclasses import dataclass
from pathlib import Path

from darwinop.core.errors import InputError
from darwinop.model.darwin_op import JOINTS

PAGES, PAGE_BYTES, MOST_STEPS = 256, 512, 7
CENTRE, TICKS = 2048, 4096  # a goal at angle zero, and the goals in a turn
OLD_TICKS = 1024  # the range of motion_1024.bin, whose layout is the same
NORMAL_SPEED = 32
BY_TIME = 10  # the schedule byte; with any other, a step's time is a speed
KEEP_BIT, LIMP_BIT = 0x4000, 0x2000
# Name, repeats, schedule, steps, speed, ramp, next page, exit page, and the softness of IDs 0 to 30.
_HEADER = struct.Struct("<14sxBB3xBxBxBBB5x31sx")
_STEP = struct.Struct("<31HBB")  # the goals of IDs 0 to 30, the pause, the time


@dataclass(frozen=True)
class PageStep:
    """One posture of a page."""

    angles: tuple[float | None, ...]  # rad, in the order of JOINTS; None keeps the joint's previous goal
    time: int  # to get there
    pause: int  # after arriving


@dataclass(frozen=True)
class Page:
    """A page that can be played."""

    number: int
    name: str
    steps: tuple[PageStep, ...]
    repeats: int
    next_page: int  # played afterwards; 0 is none
    exit_page: int  # played in its place after a request to stop
    by_time: bool
    speed: int  # a larger one makes the moves slower and the pauses shorter
    ramp: int  # periods of speeding up, and of slowing down, in each move
    gains: tuple[int, ...]  # the servos' P gains, in the order of JOINTS


class PageFile:
    """A file of pages. Raises InputError if it cannot be read or has another size."""

    def __init__(self, path: Path | str) -> None:
        self.path, size = path, PAGES * PAGE_BYTES
        try:
            with open(path, "rb") as stream:
                self._data = stream.read(size + 1)
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None
        if len(self._data) != size:
            found = "more" if len(self._data) > size else len(self._data)
            raise InputError(f"{path}: not ROBOTIS' motion_4096.bin, which has {size} bytes; this has {found}")

    def names(self) -> dict[int, str]:
        """The names of the pages that have steps, by number."""
        headers = {number: _HEADER.unpack_from(self._data, number * PAGE_BYTES) for number in range(1, PAGES)}
        return {number: _name(name) for number, (name, _, _, steps, *_) in headers.items() if steps}

    def page(self, number: int) -> Page:
        """Raises InputError, with the page's name and the cause, if it is blank, damaged or has a limp joint."""
        if not 0 < number < PAGES:
            raise InputError(f"{self.path}: there is no page {number}; they are numbered 1 to {PAGES - 1}")
        data = self._data[number * PAGE_BYTES :][:PAGE_BYTES]
        name, repeats, schedule, count, speed, ramp, next_page, exit_page, softness = _HEADER.unpack_from(data)
        name = _name(name)
        where = f"{self.path}: page {number}" + (f" ({name})" if name else "")
        faults = (
            (any(data) and sum(data) % 256 != 255, "has a bad checksum: the file is damaged"),
            (count == 0, "is blank: it has no steps"),
            (repeats == 0, "is blank: it is set to play 0 times"),
            (count > MOST_STEPS, f"is damaged: it counts {count} steps, and a page holds {MOST_STEPS}"),
            (speed == 0, f"has a speed of 0; the normal one is {NORMAL_SPEED}"),
        )
        for found, cause in faults:
            if found:
                raise InputError(f"{where} {cause}")
        rows = list(_STEP.iter_unpack(data[_HEADER.size :]))[:count]
        steps = tuple(_step(row, f"{where}, step {index}") for index, row in enumerate(rows, 1))
        _refuse_old_ticks(rows, where)
        # The softest nibbles would give a gain of 0, and the hardest more than the register holds.
        gains = tuple(min(max(4 * (256 >> (byte >> 4)), 1), 254) for byte in softness[1 : len(JOINTS) + 1])
        return Page(number, name, steps, repeats, next_page, exit_page, schedule == BY_TIME, speed, ramp, gains)

    def chain(self, number: int) -> list[Page]:
        """That page and those that follow it, each once.

        A chain that leads back into itself would play until it is stopped. It is stopped at the end of its first
        round, so the exit page of its last page follows.
        """
        pages = {number: self.page(number)}
        last, stopping = pages[number], False
        while True:
            stopping = stopping or last.next_page in pages
            following = last.exit_page if stopping else last.next_page
            if not following or following in pages:
                return list(pages.values())
            try:
                pages[following] = last = self.page(following)
            except InputError as error:
                raise InputError(f"{error}. Page {last.number} leads to it") from None


def _name(field: bytes) -> str:
    text = field.partition(b"\0")[0].decode("ascii", "replace")
    return "".join(letter if letter.isprintable() else "?" for letter in text).strip()


def _step(row: tuple[int, ...], where: str) -> PageStep:
    angles: list[float | None] = []
    for servo, joint in enumerate(JOINTS, 1):
        goal = row[servo]
        if goal & KEEP_BIT:
            angles.append(None)
        elif goal & LIMP_BIT:
            raise InputError(f"{where}: {joint.name} (ID {servo}) is limp. Give it a goal in ROBOTIS' action editor")
        elif goal >= TICKS:
            raise InputError(f"{where}: {joint.name} (ID {servo}) has the goal {goal}; the largest is {TICKS - 1}")
        else:
            angles.append((goal - CENTRE) * math.tau / TICKS)
    return PageStep(tuple(angles), time=row[-1], pause=row[-2])


def _refuse_old_ticks(rows: list[tuple[int, ...]], where: str) -> None:
    """Read as 4096ths, such goals would turn most joints by more than 90 degrees."""
    goals = [goal for row in rows for goal in row[1 : len(JOINTS) + 1] if not goal & KEEP_BIT]
    if len(goals) > len(JOINTS) / 2 and max(goals) < OLD_TICKS:
        raise InputError(f"{where} counts {OLD_TICKS} ticks, as motion_1024.bin does. Use motion_4096.bin")
