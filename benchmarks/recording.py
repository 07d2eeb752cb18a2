"""Memory and disk while an hour is recorded: python -m benchmarks.recording

A Body stands on a scripted robot that takes no time to simulate, and is given five noisy 320 × 240 pictures a second.
Everything from the Body to the files is what a run with `--record` uses. The report is then written from the folder.
"""

import argparse
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import psutil

from benchmarks.common import print_table
from darwinop.behaviour.body import Body
from darwinop.behaviour.journal import Journal
from darwinop.behaviour.recording import McapRecording
from darwinop.behaviour.settings import profile
from darwinop.core.files.recordings import RECORDING
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import GRAVITY, JOINTS, PERIOD
from darwinop.model.interface import CameraIntrinsics, Frame, SensorReadings
from darwinop.world.report.run_report import write_report

VIEW_PERIOD = 0.2  # s
MARKS = 0.02, 0.25, 0.5, 0.75, 1.0  # the shares of the run at which it is measured


class ScriptedRobot:
    """Its joints reach their targets at once, and its camera pans over a textured floor."""

    lens, realtime = CameraIntrinsics(320, 240, 1.0), False

    def __init__(self) -> None:
        self._cycles, self._joints = 0, np.zeros(len(JOINTS))
        self._floor = cv2.blur(np.random.default_rng(0).integers(0, 256, (240, 1320, 3), np.uint8), (5, 5))

    def step(self, targets: Array | None) -> SensorReadings:
        """See `Robot`, as for the rest."""
        self._cycles += 1
        self._joints = self._joints if targets is None else targets.copy()
        return SensorReadings(self._cycles * PERIOD, self._joints, (0.0, 0.0, 0.0), (0.0, 0.0, GRAVITY))

    def take_frame(self) -> Frame:
        """There is always one."""
        left = self._cycles % 1000
        return Frame(self._cycles * PERIOD, self._floor[:, left : left + self.lens.width].copy())

    def request_frame(self) -> None:
        """Nothing to do."""

    def set_gains(self, gains: Array | None) -> None:
        """It has no servos."""

    def feel_torques(self) -> None:
        """It has none."""

    def show(self, image: Array) -> None:
        """It has no screen."""


def rows(folder: Path, seconds: float) -> Iterator[tuple[str, ...]]:
    """Records for that long, and gives a row at each of MARKS."""
    journal = Journal(folder / "journal", McapRecording(folder / RECORDING))
    body = Body(ScriptedRobot(), profile("paper"), journal=journal)
    views = body.views(VIEW_PERIOD)
    for mark in MARKS:
        while next(views).time < mark * seconds:
            journal.event(f"leg {body.time // 5 % 4:.0f}")
        kept = sum(path.stat().st_size for path in journal.folder.rglob("*.*")) if journal.folder else 0
        sizes = psutil.Process().memory_info().rss, (folder / RECORDING).stat().st_size, kept
        yield f"{body.time / 60:.0f}", *(f"{size / 1e6:.1f}" for size in sizes)
    journal.close()


def main() -> None:
    """Prints the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=60)
    seconds = 60 * parser.parse_args().minutes
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        print_table(("Minutes", "Resident memory (MB)", f"{RECORDING} (MB)", "journal/ (MB)"), rows(folder, seconds))
        start = time.process_time()
        size = write_report(folder).stat().st_size
        print(f"Its report has {size / 1e6:.1f} MB, and took {time.process_time() - start:.1f} s of CPU time.")


if __name__ == "__main__":
    main()
