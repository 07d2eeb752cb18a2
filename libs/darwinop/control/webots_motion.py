"""Reads and writes Webots' .motion files: a header of motor names, then a time, a label and the angles on each line."""

import csv
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from darwinop.core.errors import InputError, warn
from darwinop.core.files.text import read_text
from darwinop.model.darwin_op import INDEX

HEADER = ("#WEBOTS_MOTION", "V1.0")
NO_ANGLE = "*"
LONGEST_MS = 3_600_000
MOST_BYTES = 20_000_000


class MotionLine(NamedTuple):
    """One line of a file."""

    time_ms: int
    angles: dict[str, float]  # by motor name, rad; a `*` is left out


def read_webots_motion(path: Path) -> list[MotionLine]:
    """The file's lines, with the DARwIn-OP's motors alone. Raises InputError, naming the line, if one is malformed."""
    text = read_text(path, MOST_BYTES)
    # A spreadsheet may have saved it with semicolons or tabs, and with quotes.
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    lines = enumerate(text.split("\n"), 1)
    try:
        rows = {number: _cells(line, delimiter) for number, line in lines}
    except csv.Error as error:
        raise InputError(f"{path}: not a Webots motion: {error}") from None
    numbers = [number for number, cells in rows.items() if cells]
    if not numbers or tuple(cell.upper() for cell in rows[numbers[0]][:2]) != HEADER:
        raise InputError(f"{path}:1: not a Webots motion, which begins with {','.join(HEADER)}")
    names, poses = _motor_names(path, rows[numbers[0]][2:]), list[MotionLine]()
    for previous, number in zip(numbers, numbers[1:], strict=False):
        if number > previous + 1:
            warn(f"{path}:{previous + 1}: Webots stops reading at this empty line; here the rest is played too")
        try:
            poses.append(_pose(rows[number], names, poses[-1].time_ms if poses else -1, delimiter))
        except ValueError as error:
            raise InputError(f"{path}:{number}: {error}") from None
    if not any(pose.angles for pose in poses):
        raise InputError(f"{path}: it holds no pose")
    return poses


def webots_motion_text(lines: Sequence[MotionLine]) -> str:
    """The file for lines that all hold the same motors."""
    rows = [[*HEADER, *lines[0].angles]]
    for number, (time_ms, angles) in enumerate(lines, 1):
        seconds, milliseconds = divmod(time_ms, 1000)
        time = f"{seconds // 60:02}:{seconds % 60:02}:{milliseconds:03}"
        rows.append([time, f"Pose{number}", *(f"{round(angle, 4) + 0.0:g}" for angle in angles.values())])
    return "".join(",".join(row) + "\n" for row in rows)


def _cells(line: str, delimiter: str) -> list[str]:
    """As in Webots, empty cells do not count."""
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells if cell.strip()]


def _motor_names(path: Path, cells: list[str]) -> list[str | None]:
    """The motor of each column; None for one that this robot lacks."""
    ours = {name.lower(): name for name in INDEX}
    names = [ours.get(cell.lower()) for cell in cells]
    strangers = ", ".join(cell[:40] for cell, name in zip(cells, names, strict=True) if not name)
    if not any(names):
        raise InputError(f"{path}:1: it is for another robot, with the motors {strangers or 'none'}")
    if twice := next((name for name in names if name and names.count(name) > 1), None):
        raise InputError(f"{path}:1: {twice} has two columns")
    if strangers:
        warn(f"{path}:1: the robot has no motor {strangers}; that is skipped")
    return names


def _pose(cells: list[str], names: list[str | None], after_ms: int, delimiter: str) -> MotionLine:
    if len(cells) != 2 + len(names):
        raise ValueError(f"expected a time, a label and {len(names)} angles; found {len(cells)} cells in all")
    if not re.fullmatch(r"([0-9]{1,9}:){0,2}[0-9]{1,9}", cells[0]):
        raise ValueError(f"the time is {cells[0][:40]!r}; write minutes:seconds:milliseconds, as in 00:01:200")
    parts = reversed(cells[0].split(":"))
    time_ms = sum(int(part) * unit for part, unit in zip(parts, (1, 1000, 60_000), strict=False))
    if not after_ms < time_ms <= LONGEST_MS:
        raise ValueError(f"the time {cells[0]} must be later than the line before's, and within an hour")
    angles = {}
    for name, cell in zip(names, cells[2:], strict=True):
        if name and cell != NO_ANGLE:
            try:
                angles[name] = float(cell if delimiter == "," else cell.replace(",", "."))
            except ValueError:
                angles[name] = math.nan
            if not abs(angles[name]) <= math.tau:
                raise ValueError(f"{name} is {cell[:40]!r}; write an angle in radians, or {NO_ANGLE} for none")
    return MotionLine(time_ms, angles)
