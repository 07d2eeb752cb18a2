"""ROBOTIS' stock motion pages on the robots of `--conditions real`.

They work on real robots and have no feedback, so they test our model of the servos and the body.
"""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.common import print_table
from darwinop.control.keyframes import play_with_gains
from darwinop.control.library import load_motion
from darwinop.model.darwin_op import PERIOD
from darwinop.model.imperfections import draw_robot
from darwinop.runner.tuning.rig import Rig, Variant

READY, GET_UP_FRONT, GET_UP_BACK, KICK_RIGHT, KICK_LEFT, SIT, STAND = 9, 10, 11, 12, 13, 15, 16
REST_TIME, FALL_TIME = 1.0, 2.0  # s
PUSH, PUSH_TIME = 12.0, 0.3  # N; s
UPRIGHT, FALLEN = 0.45, 1.0  # the torso's tilt, rad; ROBOTIS' postures lean by 0.23
SEATED, STANDING = 0.25, 0.29  # the torso's height, m


class Performer:
    """A robot on the rig that stands ready to walk, and then plays pages as `body.play` would."""

    def __init__(self, file: Path, variant: Variant) -> None:
        self._file, self._rig = file, Rig(variant)
        self._targets = self._rig.step(None).joints
        self.most_tilt = 0.0
        self.play(READY)

    @property
    def tilt(self) -> float:
        """The torso's, from upright, rad."""
        return math.acos(min(1.0, self._rig.torso.orientation()[2, 2]))

    @property
    def height(self) -> float:
        """The torso's, m."""
        return float(self._rig.torso.position()[2])

    def play(self, page: int) -> None:
        """Plays it, and rests."""
        motion = load_motion(f"{self._file}:{page}")
        for self._targets, gains in play_with_gains(motion, self._targets, self._targets, 0.0):  # noqa: B020
            self._rig.gains[:] = gains
            self._hold(PERIOD)
        self._hold(REST_TIME)

    def topple(self, direction: int) -> None:
        """Pushes it over: 1 is onto its front, and -1 onto its back."""
        for _ in range(round(PUSH_TIME / PERIOD)):
            self._rig.torso.add_force((direction * PUSH, 0.0, 0.0))
            self._hold(PERIOD)
        self._hold(FALL_TIME)

    def _hold(self, seconds: float) -> None:
        for _ in range(round(seconds / PERIOD)):
            self._rig.step(self._targets)
            self.most_tilt = max(self.most_tilt, self.tilt)


def sits(robot: Performer) -> bool:
    """It ends seated, and never tilts far."""
    robot.play(SIT)
    return robot.most_tilt < UPRIGHT and robot.height < SEATED


def stays_up(*pages: int) -> Callable[[Performer], bool]:
    """It ends standing after those pages, and does not fall on the way."""

    def trial(robot: Performer) -> bool:
        for page in pages:
            robot.play(page)
        return robot.most_tilt < FALLEN and robot.tilt < UPRIGHT and robot.height > STANDING

    return trial


def gets_up(direction: int, page: int) -> Callable[[Performer], bool]:
    """It is pushed over, and stands after one play of that page."""

    def trial(robot: Performer) -> bool:
        robot.topple(direction)
        if robot.tilt < FALLEN:
            raise RuntimeError("the push did not fell the robot")
        robot.play(page)
        return robot.tilt < UPRIGHT and robot.height > STANDING

    return trial


TRIALS = {
    "sit": sits,
    "stand": stays_up(SIT, STAND),
    "kick right": stays_up(KICK_RIGHT),
    "kick left": stays_up(KICK_LEFT),
    "get up from the front": gets_up(1, GET_UP_FRONT),
    "get up from the back": gets_up(-1, GET_UP_BACK),
}


def successes(file: Path, physics: str, seeds: range) -> dict[str, int]:
    """On how many of those seeds' robots each trial succeeds."""
    variants = [Variant(physics, drawn=draw_robot(seed)) for seed in seeds]
    results = [[trial(Performer(file, variant)) for trial in TRIALS.values()] for variant in variants]
    return dict(zip(TRIALS, np.sum(results, axis=0).tolist(), strict=True))


def main() -> None:
    """Prints a row for each physics."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="ROBOTIS' motion_4096.bin, from the robot's Data folder")
    parser.add_argument("--physics", nargs="+", choices=("mujoco", "ode"), default=["mujoco", "ode"])
    parser.add_argument("--seeds", type=int, nargs=2, default=(100, 119), metavar=("FIRST", "LAST"))
    flags = parser.parse_args()
    seeds = range(flags.seeds[0], flags.seeds[1] + 1)
    rows = ([physics, *successes(flags.file, physics, seeds).values()] for physics in flags.physics)
    print_table([f"Of {len(seeds)} robots", *TRIALS], rows)


if __name__ == "__main__":
    main()
