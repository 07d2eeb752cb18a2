"""What passes between the behaviour's process and the motor cycle's."""

from typing import Any, NamedTuple

from darwinop.control.arms import NO_ARM_GOALS, ArmGoals
from darwinop.control.commands import Step, Velocity
from darwinop.control.keyframes import Motion
from darwinop.control.motion_manager import RobotState
from darwinop.core.errors import DarwinopError
from darwinop.core.geometry import Array, Point, Pose
from darwinop.model.interface import SensorReadings


class Orders(NamedTuple):
    """One answers each report."""

    command: Velocity | Step | None
    head: Point | None
    motion: Motion | None  # one that has not been sent before
    odometry_in_world: Pose | None  # where the user's localisation puts the odometry's frame
    leave: bool  # sit down and relax
    arms: ArmGoals = NO_ARM_GOALS


class GaitStatus(NamedTuple):
    """What a Body asks of a Gait."""

    velocity: Velocity
    walking: bool
    steps: int
    torso: Pose
    until_landing: float


class Report(NamedTuple):
    """One motor cycle."""

    readings: SensorReadings
    state: RobotState
    odometry: Pose  # of the torso
    stride: GaitStatus
    ready: bool
    falls: int
    motions_over: int  # how many of those sent
    goals: Array
    volts: float
    hottest: float
    origin: float  # of the readings' time, on the computer's clock
    warnings: list[str]
    trouble: DarwinopError | None


class Ending(NamedTuple):
    """The last message."""

    state: str  # that the robot was left in; empty if it never moved
    failure: Exception | None
    figures: dict[str, Any]
