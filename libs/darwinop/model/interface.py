"""The one small interface behind which Webots, wbtsim and the real robot sit."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from darwinop.core.geometry import Array, Point, Pose, Vector


class CameraIntrinsics(NamedTuple):
    """A pinhole with square pixels."""

    width: int
    height: int
    field_of_view: float  # horizontal
    pitch: float = 0.0  # how much further down it looks than the model's camera
    roll: float = 0.0  # how far it is turned about its line of sight, left side up, rad


class Fix(NamedTuple):
    """The torso's pose from outside: a GPS with an inertial unit, or a motion-capture system."""

    position: Vector
    angles: Vector  # roll, pitch, yaw


@dataclass(slots=True)
class SensorReadings:
    """What one motor cycle measured. Vectors are in the torso's frame."""

    time: float
    joints: Array
    gyro: Vector  # rad/s
    acceleration: Vector  # m/s², (0, 0, 9.81) when upright at rest
    torques: Array | None = None
    fix: Fix | None = None
    goal: Point | None = None  # where the robot has been told to go
    last_goal: bool = False  # no other will follow it
    start: Pose | None = None  # where in the world a robot without a GPS has been told that it started


@dataclass(frozen=True)
class Frame:
    """A picture, stamped with its instant of capture on the clock of SensorReadings."""

    time: float
    image: Array  # height x width x 3, BGR, upright
    depth: Array | None = None  # metres along the line of sight


class Robot(Protocol):
    """What a backend provides: the motor cycle, and the camera."""

    lens: CameraIntrinsics
    realtime: bool  # True if time passes by itself, so that the motor cycle needs a thread of its own

    def step(self, targets: Array | None) -> SensorReadings:
        """Sends joint targets (None: none yet) and senses one period later. Raises Stopped when the run is over."""

    def set_gains(self, gains: Array | None) -> None:
        """Sets the servos' P gains, (20,), where there are servos. A gain of 0 is the usual one, and None means all."""

    def request_frame(self) -> None:
        """Asks for the next picture."""

    def take_frame(self) -> Frame | None:
        """The requested picture once it is there. Never waits."""

    def feel_torques(self) -> None:
        """Fills SensorReadings.torques from now on, where the robot can."""

    def show(self, image: Array) -> None:
        """Puts a picture in front of the user, where there is a screen."""
