"""A picture together with where it was taken from."""

from dataclasses import dataclass
from functools import cached_property

from darwinop.control.motion_manager import RobotState
from darwinop.core.geometry import Array, Pose
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.odometry.state import camera_of


@dataclass(frozen=True)
class View:
    """One picture from the robot's camera.

    Attributes:
        image: (height, width, 3) bytes: blue, green, red.
        depth: (height, width), m along the line of sight; None unless the head has a depth camera.
        lens: The picture's size and field of view.
        moment: The same as `state`, under the name that the constructor has in release 0.1.
    """

    image: Array
    depth: Array | None
    lens: CameraIntrinsics
    moment: RobotState

    @property
    def time(self) -> float:
        """The instant of capture, on the clock of `Body.time`, s."""
        return self.state.time

    @property
    def pose(self) -> Pose:
        """The robot's frame in the world at that instant."""
        return self.state.pose

    @cached_property
    def camera_in_world(self) -> Camera:
        """The camera that took it, for converting between pixels and points in the world."""
        return camera_of(self.state, self.lens)

    @cached_property
    def camera(self) -> Camera:
        """The same camera, for converting between pixels and points in the robot's frame."""
        return self.camera_in_world.seen_from(self.pose)

    @property
    def state(self) -> RobotState:
        """The robot at the instant of capture."""
        return self.moment
