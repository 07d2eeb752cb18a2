"""A finished run, read back from its folder for the panels."""

import csv
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from darwinop.core.geometry import Array
from darwinop.world.report.result import Result, read_json, read_result


@dataclass(frozen=True)
class Run:
    folder: Path

    @cached_property
    def result(self) -> Result:
        return read_result(self.folder)

    @cached_property
    def trace(self) -> dict[str, Array]:
        """The referee's ground truth, by column."""
        return self.table("trace")

    @cached_property
    def scene(self) -> dict[str, Any]:
        return read_json(self.folder / "scene.json")

    @cached_property
    def journal(self) -> dict[str, Any]:
        return read_json(self.folder / "journal" / "journal.json")

    def table(self, name: str) -> dict[str, Array]:
        """NAME.csv by column: numbers (NaN where blank) or else text. Empty if there is no such table or no row."""
        path = self.folder / f"{name}.csv"
        if not path.is_file():
            return {}
        with path.open(encoding="utf-8", newline="") as stream:
            header, *rows = list(csv.reader(stream)) or [[]]
        whole = [row for row in rows if len(row) == len(header)]
        return dict(zip(header, map(_column, zip(*whole, strict=True)), strict=False))


def _column(cells: tuple[str, ...]) -> Array:
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array(cells)
