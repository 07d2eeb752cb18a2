"""A run's log. A thread of its own writes it, so that a slow disk or terminal delays nothing."""

import contextlib
import json
import math
import queue
import shutil
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml

from darwinop.backends.cm730.messages import Report
from darwinop.behaviour.journal import Journal
from darwinop.behaviour.settings import Settings
from darwinop.core.errors import InputError
from darwinop.core.files.output import claim_folder, write_atomically
from darwinop.core.files.pictures import write_picture
from darwinop.core.geometry import Array
from darwinop.core.records import plain
from darwinop.model.darwin_op import JOINTS, PERIOD

SUMMARY = "robot.json"
ROW_PERIOD = 5 * PERIOD  # s
MOST_FRAMES = 10_000  # about 150 MB; the older robot has a 4 GB disk
BACKLOG = 500  # jobs; beyond it rows and pictures are dropped, so that a stuck disk does not fill the memory
_IMU = [f"{sensor}_{axis}" for sensor in ("gyro", "acceleration") for axis in "xyz"]
_COLUMNS = [
    "t",
    "x",
    "y",
    "yaw",
    "volts",
    "hottest",
    *_IMU,
    *(joint.name + end for end in ("", "_goal") for joint in JOINTS),
]


class Log:
    """The folder of one run on the robot. Raises InputError if `out` holds an earlier one."""

    def __init__(self, out: Path, settings: Settings, say: Callable[[str], None]) -> None:
        self.folder = folder = claim_folder(out)
        # A run on a robot cannot be repeated from a seed, so its log is never written over.
        if any(not entry.name.startswith(".") for entry in folder.iterdir()):
            raise InputError(f"{out}: holds an earlier run; choose a new or empty folder")
        write_atomically(folder / "settings.yaml", yaml.safe_dump(plain(settings), sort_keys=False))
        self.journal = Journal(folder / "journal")
        self._say, self._frame_period = say, settings.hardware.frame_period
        self._table = (folder / "senses.csv").open("w", encoding="utf-8")
        self._table.write(",".join(_COLUMNS) + "\n")
        self._messages: list[str] = []
        self._last_row = self._last_picture = -math.inf
        self._frames, self._writable = 0, True
        self._jobs: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._work, name="log", daemon=True)
        self._thread.start()

    def say(self, text: str) -> None:
        """Tells the user, and keeps the message for the summary."""
        self._messages.append(text)
        self._jobs.put(lambda: self._tell(text))

    def note_cycle(self, report: Report) -> None:
        """Passes on a motor cycle's warnings, and writes a row of senses.csv when one is due."""
        for text in report.warnings:
            self.say(f"Warning: {text}")
        if (readings := report.readings).time - self._last_row > ROW_PERIOD - PERIOD / 2:
            self._last_row = readings.time
            row = [
                readings.time,
                *report.state.pose,
                report.volts,
                report.hottest,
                *readings.gyro,
                *readings.acceleration,
            ]
            row += readings.joints.tolist() + report.goals.tolist()
            self._write(lambda: self._table.write(",".join(f"{value:.3f}" for value in row) + "\n"))

    def note_picture(self, time: float, develop: Callable[[], Array]) -> None:
        """Keeps the picture of that time, s, when one is due. Only then is `develop` called for it."""
        if time >= max(0, self._last_picture + self._frame_period) and self._frames < MOST_FRAMES:
            self._last_picture, self._frames = time, self._frames + 1
            self._write(lambda: write_picture(self.folder / "frames" / f"{round(1000 * time):07}.jpg", develop()))

    def close(self, summary: dict[str, Any] | None) -> None:
        """Writes the summary. Without one the robot never moved, and the folder is left empty for the next try."""
        if summary is not None:
            text = json.dumps({"format": 1, **summary, "messages": self._messages}, indent=2) + "\n"
            self._jobs.put(lambda: write_atomically(self.folder / SUMMARY, text))
            self._jobs.put(self.journal.close)
        self._jobs.put(self._table.close)
        self._jobs.put(None)
        self._thread.join()
        if summary is None:
            shutil.rmtree(self.folder / "journal", ignore_errors=True)
            for name in ("settings.yaml", "senses.csv"):
                (self.folder / name).unlink(missing_ok=True)

    def _write(self, job: Callable[[], object]) -> None:
        if self._writable and self._jobs.qsize() < BACKLOG:
            self._jobs.put(job)

    def _tell(self, text: str) -> None:
        # The terminal may have gone with its ssh connection.
        with contextlib.suppress(OSError):
            self._say(text)

    def _work(self) -> None:
        while job := self._jobs.get():
            try:
                job()
            except (OSError, InputError) as error:
                if self._writable:
                    self._tell(f"Warning: the log stops here: {error}")
                self._writable = False
