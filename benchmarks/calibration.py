"""`darwinop robot calibrate` on emulated `real` robots with wrong zeros, camera and gyro, in lock-step.

Also the manual's first steps, on the same robots without those faults.
"""

import argparse
import contextlib
import dataclasses
import math
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.common import print_table
from benchmarks.hardware import emulator
from darwinop.backends.cm730.bus import open_bus
from darwinop.backends.cm730.calibration.guide import Calibration
from darwinop.backends.cm730.session import run_on_robot
from darwinop.backends.cm730.stepped_camera import SteppedCamera
from darwinop.behaviour.body import Body
from darwinop.behaviour.settings import Settings, profile
from darwinop.control.commands import Velocity
from darwinop.core.errors import DarwinopError
from darwinop.core.geometry import Array, wrap
from darwinop.perception.colours import Colours
from darwinop.runner.launcher import ignore
from darwinop.tasks.penalty.behaviour import penalty
from darwinop.world.report.result import read_result

PENALTY = str(Path(__file__).resolve().parents[1] / "layouts" / "penalty.yaml")
FAULTS = ("--fault=zero:3", "--fault=camera-pitch:5", "--fault=gyro-scale:1.15")
BALL_DISTANCE = 0.3  # m, in that layout
TURN, TURN_RATE = math.radians(270), 0.6  # rad; rad/s
FIRST_STEPS = 0.5  # m


def first_steps(body: Body) -> None:
    """As in docs/robot.md."""
    body.wait(3)
    body.walk(Velocity())
    body.wait(3)
    body.walk(Velocity(forward=0.1))
    body.wait(5)
    body.stop()


def calibrated(folder: Path, flags: list[str]) -> Settings:
    """The profile `cautious` with the result of a calibration."""
    settings = profile("cautious")
    with (
        emulator(PENALTY, folder, *flags) as (port, url),
        contextlib.closing(open_bus(port)) as bus,
        contextlib.closing(SteppedCamera(url, settings.hardware.camera)) as camera,
    ):
        hardware = Calibration(bus, settings, ignore).run(camera, BALL_DISTANCE, Colours())
    return dataclasses.replace(settings, hardware=hardware)


def drive(behaviour: Callable[[Body], None], scene: str, folder: Path, flags: list[str], settings: Settings) -> Array:
    """Runs it on the emulator, and gives the referee's trace."""
    with emulator(scene, folder / "world", *flags) as (port, url), contextlib.suppress(DarwinopError):
        camera = url if scene == PENALTY else None
        run_on_robot(behaviour, port, camera, settings=settings, out=folder / "log", say=ignore)
    return np.genfromtxt(folder / "world" / "trace.csv", delimiter=",", names=True)


def turn(folder: Path, flags: list[str], settings: Settings) -> tuple[float, float]:
    """The turn that the robot believes it made when it stops at 270°, and the true one, degrees."""
    believed = [0.0]

    def turn_round(body: Body) -> None:
        yaw = body.pose.yaw
        body.walk(Velocity(turn=TURN_RATE))
        rest = math.inf
        while body.time < rest:
            body.wait(0.04)
            believed[0], yaw = believed[0] + wrap(body.pose.yaw - yaw), body.pose.yaw
            if believed[0] >= TURN and rest == math.inf:
                body.stop()
                rest = body.time + 0.5

    yaws = np.unwrap(drive(turn_round, "free", folder, flags, settings)["yaw"])
    return math.degrees(believed[0]), math.degrees(yaws[-1] - yaws[0])


def measure(seed: int, folder: Path) -> list[object]:
    """One robot's row."""
    flags = ["--lock-step", "--conditions=real", f"--seed={seed}"]
    trace = drive(first_steps, "free", folder / "steps", flags, profile("cautious"))
    # From kneeling to kneeling, since the torso moves forwards as the robot sits down.
    knelt = np.searchsorted(trace["t"], 2.0)
    distance = math.hypot(trace["x"][-1] - trace["x"][knelt], trace["y"][-1] - trace["y"][knelt])
    flags += FAULTS
    settings = calibrated(folder / "calibration", flags)
    drive(penalty, PENALTY, folder / "penalty", flags, settings)
    shot = read_result(folder / "penalty" / "world")
    believed, true = turn(folder / "turn", flags, settings)
    return [seed, f"{distance:.2f}", shot.reason, f"{shot.time_s:.1f}", shot.falls, f"{believed:.1f}", f"{true:.1f}"]


def main() -> None:
    """Prints a row for each robot."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", type=int, nargs="*", default=[100, 101, 102, 103, 104])
    parser.add_argument("--out", type=Path, help="keep the runs' folders there")
    arguments = parser.parse_args()
    header = ["Robot", f"First steps, of {FIRST_STEPS} m", "Penalty", "Time, s", "Falls", "Turn believed, °", "True, °"]
    with tempfile.TemporaryDirectory() as temporary:
        folder = arguments.out or Path(temporary)
        print_table(header, (measure(seed, folder / str(seed)) for seed in arguments.seeds))


if __name__ == "__main__":
    main()
