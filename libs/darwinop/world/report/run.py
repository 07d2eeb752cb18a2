"""A run, read back from its folder for the report: finished, crashed, or logged on the real robot."""

import csv
import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from darwinop.behaviour import recorder
from darwinop.core.geometry import Array
from darwinop.world.referee.incidents import INCIDENTS
from darwinop.world.report.result import MANIFEST, Result, read_json, read_result

Columns = dict[str, Array]
"""A table by column: each an array (rows,) of numbers, with NaN where a cell is blank, or else of text."""


@dataclass(frozen=True)
class Run:
    """The files of a run folder. What the folder lacks reads as empty, except for `result`."""

    folder: Path
    tables_read: set[str] = field(default_factory=set, compare=False)
    """The tables that a panel has asked for. The report plots the others by itself."""

    @cached_property
    def result(self) -> Result:
        """Raises InputError if the run did not reach a verdict."""
        return read_result(self.folder)

    @property
    def judged(self) -> bool:
        """Whether there is a `result`, and the world has not been played again since."""
        return (self.folder / "result.json").is_file() and not (self.folder / "verdict.json").is_file()

    @cached_property
    def verdict(self) -> dict[str, Any]:
        """The referee's `success`, `reason`, `time_s`, `falls`, `contacts` and `metrics`, in Webots' GUI too."""
        return self.result.as_json() if self.judged else read_json(self.folder / "verdict.json")

    @cached_property
    def facts(self) -> dict[str, Any]:
        """What was run, by the keys of result.json; known after a crash too."""
        return read_json(self.folder / MANIFEST).get("facts", {}) | (self.result.as_json() if self.judged else {})

    @cached_property
    def metrics(self) -> dict[str, Any]:
        """The referee's figures and the behaviour's."""
        return self.journal.get("metrics", {}) | self.verdict.get("metrics", {})

    @cached_property
    def trace(self) -> Columns:
        """The referee's ground truth."""
        return _read_table(self.folder / "trace.csv")

    @cached_property
    def scene(self) -> dict[str, Any]:
        """scene.json: the floor, and the shapes on it at the start."""
        return read_json(self.folder / "scene.json")

    @cached_property
    def incidents(self) -> list[dict[str, Any]]:
        """The referee's list of contacts and falls; see `darwinop.world.referee.incidents`."""
        return _read_lines(self.folder / INCIDENTS)

    @cached_property
    def journal(self) -> dict[str, Any]:
        """journal.json: the behaviour's metrics, events and pictures."""
        return read_json(self.folder / "journal" / "journal.json")

    @cached_property
    def robot_log(self) -> dict[str, Any]:
        """robot.json: how a run on the real robot ended."""
        return read_json(self.folder / "robot.json")

    @cached_property
    def senses(self) -> Columns:
        """senses.csv: what the real robot's driver read from the bus."""
        return {} if self.trace else _read_table(self.folder / "senses.csv")

    @cached_property
    def telemetry(self) -> Columns:
        """The robot's own pose, commands and joints; see `recorder.COLUMNS`. An older robot's log has no commands."""
        return _read_table(self._replay / recorder.TELEMETRY) or self.senses

    @cached_property
    def notes(self) -> list[dict[str, Any]]:
        """The recorder's notes, in order of time."""
        return _read_lines(self._replay / recorder.NOTES)

    @cached_property
    def events(self) -> list[tuple[float, str]]:
        """The behaviour's events, each with its time in s."""
        noted = [(note["t"], note["event"]) for note in self.notes if "event" in note]
        return [(float(time), str(text)) for time, text in noted or self.journal.get("events", [])]

    @cached_property
    def frames(self) -> list[tuple[float, Path]]:
        """The camera's pictures, each with its time in s, in order."""
        for folder in (self._replay, self.folder / "frames"):
            # A kill may leave the last one empty.
            paths = [path for path in folder.glob("*.jpg") if path.stem.isdecimal() and path.stat().st_size]
            if paths:
                return sorted((int(path.stem) / 1000, path) for path in paths)
        return []

    @cached_property
    def duration(self) -> float:
        """The time of the last record, s."""
        ends = [float(table["t"][-1]) for table in (self.trace, self.telemetry, self.senses) if table]
        return max([0.0, *ends, *(time for time, _ in self.frames[-1:] + self.events[-1:])])

    @property
    def table_names(self) -> list[str]:
        """Those of the behaviour's own tables."""
        moved = self.result.tables if self.judged else []
        return sorted({Path(name).stem for name in [*moved, *map(str, self.folder.glob("journal/*.csv"))]})

    def table(self, name: str, *needed: str) -> Columns:
        """The table NAME.csv. It is empty if it has no row, or lacks one of the `needed` columns."""
        # The behaviour writes into journal/, from where the tables of a finished run are moved up.
        columns = _read_table(self.folder / "journal" / f"{name}.csv") or _read_table(self.folder / f"{name}.csv")
        if not columns.keys() >= set(needed):
            return {}
        self.tables_read.add(name)
        return columns

    @property
    def _replay(self) -> Path:
        return self.folder / "journal" / recorder.FOLDER


def _read_table(path: Path) -> Columns:
    if not path.is_file():
        return {}
    with path.open(encoding="utf-8", errors="replace", newline="") as stream:
        try:
            header, *rows = list(csv.reader(stream)) or [[]]
        except csv.Error:  # such as a cell that is too long for the csv module
            return {}
    # A kill may cut the last row short.
    whole = [row for row in rows if len(row) == len(header)]
    return dict(zip(header, map(_column, zip(*whole, strict=True)), strict=False))


def _column(cells: tuple[str, ...]) -> Array:
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array(cells)


def _read_lines(path: Path) -> list[dict[str, Any]]:
    """The objects of a JSON Lines file, without a last line that was cut short."""
    return [json.loads(line) for line in path.read_bytes().split(b"\n")[:-1]] if path.is_file() else []
