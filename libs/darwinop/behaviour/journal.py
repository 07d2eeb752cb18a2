"""What a behaviour notes for its report. Its memory is bounded however long the run."""

import csv
import json
import math
import re
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import cv2
import numpy as np
from numpy.typing import ArrayLike

from darwinop.behaviour import recorder
from darwinop.core.files.output import write_atomically
from darwinop.core.geometry import Array

if TYPE_CHECKING:
    from darwinop.behaviour.recording import McapRecording

MAX_EVENTS, MAX_PICTURES = 2000, 48
BINS_PER_OCTAVE = 32  # decision times are kept as a histogram, to 2 %
RESERVED_TABLES = ("trace",)
"""The tables that darwinop itself writes into the run folder, where a behaviour's tables go too."""


class Journal:
    """A behaviour's notes. Without a folder it keeps nothing on disk.

    Attributes:
        clock: Gives the time that a note is stamped with, s.
        metrics: Numbers or text for result.json, by name.
        events: The latest events, each with its time.
        recorder: Keeps what the Body senses and does, for the report's time slider and for `recording`.
    """

    def __init__(self, folder: Path | None = None, recording: "McapRecording | None" = None) -> None:
        self.folder = folder
        self.clock: Callable[[], float] = lambda: 0.0
        self.metrics: dict[str, float | str] = {}
        self.events: deque[tuple[float, str]] = deque(maxlen=MAX_EVENTS)
        self._pictures: dict[str, dict[str, Any]] = {}
        self._tables: dict[str, _Table] = {}
        self._decisions: Counter[int] = Counter()
        self.recorder = None if folder is None else recorder.Recorder(folder / recorder.FOLDER, recording)

    def event(self, text: str) -> None:
        """Notes a change of state; saying the same again does nothing."""
        if not self.events or self.events[-1][1] != text:
            self.events.append((round(self.clock(), 3), text))
            if self.recorder:
                self.recorder.event(self.clock(), str(text))

    def route(self, points: ArrayLike) -> None:
        """Notes the path that the robot means to walk: (n, 2), x and y in the frame of `body.pose`, m."""
        path = np.asarray(points, float)
        if path.size and path.shape[1:] != (2,):
            raise ValueError(f"route takes points as [[x, y], ...], not an array of shape {path.shape}")
        if self.recorder:
            self.recorder.route(self.clock(), path.reshape(-1, 2))

    def picture(self, caption: str, image: Array) -> None:
        """Keeps a BGR or grey picture, or a mask, for the report, in place of an earlier one with this caption."""
        if not isinstance(image, np.ndarray):
            raise TypeError(f"picture takes a caption, then an array such as view.image, not a {type(image).__name__}")
        if self.folder is None or (caption not in self._pictures and len(self._pictures) >= MAX_PICTURES):
            return
        entry = self._pictures.setdefault(caption, {"file": f"{len(self._pictures):02}.jpg", "caption": caption})
        entry["t"] = round(self.clock(), 3)
        pixels = np.where(image, 255, 0).astype(np.uint8) if image.dtype == bool else image
        (self.folder / entry["file"]).write_bytes(cv2.imencode(".jpg", pixels)[1].tobytes())

    def row(self, table: str, **values: float | str) -> None:
        """Adds a row to TABLE.csv. Its first column is the time, now unless `t` is given; a value left out is blank.

        Raises:
            ValueError: The table's name is taken, or cannot be a file's.
        """
        if table not in self._tables:
            _check_table_name(str(table))
            if self.folder is None:
                return
            self._tables[table] = _Table(self.folder / f"{table}.csv")
        self._tables[table].add({"t": self.clock(), **values})

    @contextmanager
    def deciding(self) -> Iterator[None]:
        """Times one decision, from picture to command, in this thread's CPU time."""
        start = time.thread_time()
        yield
        elapsed_ms = max(1e-3, 1000 * (time.thread_time() - start))
        self._decisions[round(math.log2(elapsed_ms) * BINS_PER_OCTAVE)] += 1

    def save(self) -> None:
        """Writes journal.json."""
        if self.folder is None:
            return
        decisions = {"median": self._decision_ms(0.5), "p99": self._decision_ms(0.99)}
        content = {"decision_ms": decisions, "metrics": self.metrics, "events": list(self.events)}
        text = json.dumps(content | {"pictures": list(self._pictures.values())}, default=_as_json)
        write_atomically(self.folder / "journal.json", text.encode())

    def close(self) -> None:
        """Saves, and completes the recorder's files. Whoever made the Journal calls this; a behaviour does not."""
        if self.recorder:
            self.recorder.close()
        self.save()

    def _decision_ms(self, share: float) -> float | None:
        left = share * sum(self._decisions.values())
        for key in sorted(self._decisions):
            left -= self._decisions[key]
            if left <= 0:
                return round(2 ** (key / BINS_PER_OCTAVE), 3)
        return None


class _Table:
    """A CSV file that is written as it grows. Values are matched to columns by name."""

    def __init__(self, path: Path) -> None:
        self._columns: list[str] = []
        # By lines, so that the rows outlast a crash.
        self.stream: TextIO = path.open("w+", buffering=1, encoding="utf-8", newline="")

    def add(self, values: dict[str, Any]) -> None:
        if new := [name for name in values if name not in self._columns]:
            self._add_columns(new)
        cells = (values.get(name, "") for name in self._columns)
        csv.writer(self.stream).writerow(round(cell, 5) if isinstance(cell, float) else cell for cell in cells)

    def _add_columns(self, names: list[str]) -> None:
        """Writes the file again, with blanks in the rows so far."""
        self._columns += names
        self.stream.seek(0)
        rows = [row + [""] * len(names) for row in csv.reader(self.stream)][1:]
        self.stream.seek(0)
        csv.writer(self.stream).writerows([self._columns, *rows])


def _check_table_name(name: str) -> None:
    # In any letter case, because Windows and macOS would take Trace.csv for trace.csv.
    if name.lower() in RESERVED_TABLES:
        raise ValueError(f"darwinop writes {name.lower()}.csv itself; give your table another name, such as my_{name}")
    if not name or re.search(r"[/\\]", name):
        raise ValueError(f"a table's name becomes a file's, so it cannot be {name!r}; use letters, digits and _")


def _as_json(value: Any) -> float | str:
    """A metric of a type that JSON lacks: a NumPy number as a number, and anything else as text."""
    return float(value) if np.ndim(value) == 0 and hasattr(value, "__float__") else str(value)
