"""What a behaviour notes for its report. Its memory is bounded however long the run."""

import csv
import json
import math
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import cv2

from darwinop.core.files.output import write_atomically
from darwinop.core.geometry import Array

MAX_EVENTS, MAX_PICTURES = 2000, 48
BINS_PER_OCTAVE = 32  # decision times are kept as a histogram, to 2 %


class Journal:
    """Without a folder it keeps nothing on disk."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self.clock: Callable[[], float] = lambda: 0.0
        self.metrics: dict[str, float | str] = {}
        self.events: deque[tuple[float, str]] = deque(maxlen=MAX_EVENTS)
        self._pictures: dict[str, dict[str, Any]] = {}
        self._tables: dict[str, TextIO] = {}
        self._decisions: Counter[int] = Counter()
        if folder is not None:
            folder.mkdir(parents=True, exist_ok=True)

    def event(self, text: str) -> None:
        """Notes a change of state; saying the same again does nothing."""
        if not self.events or self.events[-1][1] != text:
            self.events.append((round(self.clock(), 3), text))

    def picture(self, caption: str, image: Array) -> None:
        """Keeps a picture for the report, in place of an earlier one with this caption."""
        if self.folder is None or (caption not in self._pictures and len(self._pictures) >= MAX_PICTURES):
            return
        entry = self._pictures.setdefault(caption, {"file": f"{len(self._pictures):02}.jpg", "caption": caption})
        entry["t"] = round(self.clock(), 3)
        (self.folder / entry["file"]).write_bytes(cv2.imencode(".jpg", image)[1].tobytes())

    def row(self, table: str, **values: float | str) -> None:
        """Adds a row to TABLE.csv. Its first column is the time, now unless `t` is given."""
        if self.folder is None:
            return
        values = {"t": self.clock(), **values}
        if table not in self._tables:
            self._tables[table] = (self.folder / f"{table}.csv").open("w", encoding="utf-8", newline="")
            csv.writer(self._tables[table]).writerow(values)
        cells = (round(value, 5) if isinstance(value, float) else value for value in values.values())
        csv.writer(self._tables[table]).writerow(cells)

    @contextmanager
    def deciding(self) -> Iterator[None]:
        """Times one decision, from picture to command, in this thread's CPU time."""
        start = time.thread_time()
        yield
        elapsed_ms = max(1e-3, 1000 * (time.thread_time() - start))
        self._decisions[round(math.log2(elapsed_ms) * BINS_PER_OCTAVE)] += 1

    def save(self) -> None:
        if self.folder is None:
            return
        for table in self._tables.values():
            table.flush()
        decisions = {"median": self._decision_ms(0.5), "p99": self._decision_ms(0.99)}
        content = {"decision_ms": decisions, "metrics": self.metrics, "events": list(self.events)}
        text = json.dumps(content | {"pictures": list(self._pictures.values())}, default=float)
        write_atomically(self.folder / "journal.json", text.encode())

    def _decision_ms(self, share: float) -> float | None:
        left = share * sum(self._decisions.values())
        for key in sorted(self._decisions):
            left -= self._decisions[key]
            if left <= 0:
                return round(2 ** (key / BINS_PER_OCTAVE), 3)
        return None
