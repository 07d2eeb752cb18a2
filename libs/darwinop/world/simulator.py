"""What a task's own commands may ask of the runner, which lies in a later layer and is therefore handed to them."""

from pathlib import Path
from typing import Any, Protocol

from darwinop.behaviour.settings import Settings
from darwinop.core.geometry import Pose
from darwinop.model.interface import Robot
from darwinop.world.layout import Layout
from darwinop.world.report.result import Result


class ObservedRobot(Robot, Protocol):
    """A simulated robot whose ground truth can be read."""

    def true_pose(self) -> Pose:
        """The torso's position on the floor and its heading, in the world."""


class Simulator(Protocol):
    """Runs scenes, and makes robots to measure."""

    def run(self, scene: str | Layout, out: Path, **request: Any) -> Result:
        """Runs a scene in the folder `out`. The keywords are those of `RunRequest`."""

    def rig(self, settings: Settings, physics: str) -> ObservedRobot:
        """A robot without a camera on an empty floor, simulated in this process with `mujoco` or `ode`."""
