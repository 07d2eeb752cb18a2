"""The real robot's driver against the emulator, in real time: the tasks, and the motor cycle under vision.

It needs two free cores. Under Linux the driver keeps to one, as on the robot, and the emulator to the others.
"""

import argparse
import contextlib
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
from collections.abc import Callable, Iterator
from multiprocessing.sharedctypes import RawArray, RawValue
from pathlib import Path

import numpy as np

from benchmarks.common import print_table
from darwinop.backends.cm730.bus import Bus
from darwinop.backends.cm730.camera import LiveCamera
from darwinop.backends.cm730.log import Log
from darwinop.backends.cm730.port import SerialPort
from darwinop.backends.cm730.robot import PoseSource
from darwinop.backends.cm730.session import Session, run_on_robot
from darwinop.backends.cm730.start import connect
from darwinop.behaviour.body import Body
from darwinop.behaviour.settings import profile
from darwinop.control.commands import Velocity
from darwinop.core.errors import DarwinopError
from darwinop.core.references import load
from darwinop.core.registry import find_task
from darwinop.perception.survey import survey
from darwinop.runner.launcher import ignore
from darwinop.world.report.result import read_json, read_result

RUNS = {  # each with its scene and its task
    "penalty": ("penalty", "penalty"),
    "marathon": ("marathon_circle", "marathon"),
    "sprint": ("sprint", "sprint"),
    "odometry": ("navigation", "navigation"),
    "pose": ("navigation", "navigation"),
}
ROUNDS, TURN = 8, 1.0  # the loads take turns of so many seconds, so that they share the machine's moods
POSE_PERIOD = 0.1
CORES = sorted(os.sched_getaffinity(0)) if sys.platform == "linux" else []


@contextlib.contextmanager
def emulator(scene: str, out: Path, *flags: str) -> Iterator[tuple[str, str]]:
    """Its port and its camera. On leaving, it has written its verdict."""
    words = [sys.executable, "-m", "darwinop", "emulate", scene, "--no-report", "--out", str(out), *flags]
    _keep_to(CORES[1:])
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdout is not None
        _keep_to(CORES[:1])
        try:
            yield process.stdout.readline().split()[1], process.stdout.readline().split()[1]
            process.wait(60)
        finally:
            process.terminate()


def _keep_to(cores: list[int]) -> None:
    """This thread, and the threads and processes that it starts."""
    if cores and sys.platform == "linux":
        os.sched_setaffinity(0, cores)


def tracker(camera: str) -> PoseSource:
    """The emulator's stand-in for a motion-capture system, ten times a second until it ends."""
    latest: list[list[float] | None] = [None]
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def follow() -> None:
        with contextlib.suppress(OSError, ValueError):
            while True:
                latest[0] = json.load(opener.open(camera.replace("camera.mjpg", "pose")))
                time.sleep(POSE_PERIOD)

    threading.Thread(target=follow, daemon=True).start()
    return lambda: latest[0]


def run_task(name: str, folder: Path, flags: list[str]) -> list[object]:
    (scene, task), world, log = RUNS[name], folder / name / "world", folder / name / "log"
    with emulator(scene, world, *flags) as (port, camera):
        try:
            run_on_robot(
                load(find_task(task).behaviour),
                port,
                camera,
                pose=tracker(camera) if name == "pose" else None,
                out=log,
                say=ignore,
            )
        except DarwinopError:
            if not (log / "robot.json").exists():
                raise
    result, robot = read_result(world), read_json(log / "robot.json")
    pace = result.metrics.get("real_time_factor")
    verdict = f"{'success' if result.success else 'FAILURE'}: {result.reason}"
    timing = [f"{pace:.3f}", "{median} / {p99}".format(**robot["cycle_ms"])] if pace else ["lock-step", "lock-step"]
    return [
        f"{scene}, by {name}" if task == "navigation" else scene,
        verdict,
        f"{result.time_s:.1f}",
        result.falls,
        robot["reason"],
        *timing,
    ]


class TimedPort(SerialPort):
    """Notes when each cycle's goals leave for the wire."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.count, self.times = RawValue("i"), RawArray("d", 100_000)  # shared with the motor cycle's process

    def send(self, data: bytes) -> None:
        self.times[self.count.value] = time.perf_counter()
        self.count.value += 1
        super().send(data)


def cycle_times(folder: Path) -> Iterator[list[object]]:
    settings = profile("cautious")

    def detect(body: Body) -> None:
        image = body.view().image
        for thing in ("ball", "goal", "line", "floor") * 3:
            survey(thing, image, (), settings.vision)

    def hog(body: Body) -> None:
        sum(number * number for number in range(500_000))

    loads: dict[str, Callable[[Body], None]] = {
        "off": lambda body: body.wait(TURN / 4),
        "on: every detector three times on each picture": detect,
        "plain Python that never waits": hog,
    }
    intervals: dict[str, list[float]] = {name: [] for name in loads}

    def march(body: Body) -> None:
        body.look(0, 0.4)
        body.walk(Velocity())
        for name in list(loads) * ROUNDS:
            first, end = port.count.value, body.time + TURN
            while body.time < end:
                loads[name](body)
            intervals[name] += (1000 * np.diff(port.times[first : port.count.value])).tolist()

    with emulator("penalty", folder / "cycle" / "world") as (path, url), contextlib.closing(port := TimedPort(path)):
        board = connect(Bus(port), settings.hardware, ignore)
        with contextlib.closing(LiveCamera(url, settings.hardware.camera, ignore)) as camera:
            Session(board, camera, settings, Log(folder / "cycle" / "log", settings, ignore)).run(march, None, None)
    for name, times in intervals.items():
        median, p99 = np.percentile(times, (50, 99))
        yield [name, len(times), f"{median:.2f}", f"{p99:.2f}", f"{p99 / np.percentile(intervals['off'], 99):.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of cycle, {', '.join(RUNS)}; all unless given")
    parser.add_argument("--lock-step", action="store_true", help="run the tasks in lock-step, not in real time")
    parser.add_argument("--out", type=Path, help="keep the runs' folders there")
    arguments = parser.parse_args()
    parts = arguments.parts or ["cycle", *RUNS]
    if unknown := set(parts) - {"cycle", *RUNS}:
        parser.error(f"there is no part {unknown.pop()!r}")
    with tempfile.TemporaryDirectory() as temporary:
        folder = arguments.out or Path(temporary)
        if "cycle" in parts:
            print_table(["Vision", "Cycles", "Median, ms", "p99, ms", "p99 against off"], cycle_times(folder))
        if tasks := [name for name in parts if name in RUNS]:
            header = ["Scene", "Referee", "Time, s", "Falls", "Driver", "Real-time factor", "Cycle, median / p99, ms"]
            print_table(header, (run_task(name, folder, ["--lock-step"] * arguments.lock_step) for name in tasks))


if __name__ == "__main__":
    main()
