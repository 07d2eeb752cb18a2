"""A picture together with where it was taken from."""

from dataclasses import dataclass
from functools import cached_property

from darwinop.control.motion_manager import RobotState
from darwinop.core.geometry import Array, Pose, rotation_from_angles
from darwinop.model.interface import CameraIntrinsics
from darwinop.model.kinematics.links import camera_in_torso
from darwinop.perception.camera import Camera


@dataclass(frozen=True)
class View:
    image: Array  # BGR
    depth: Array | None  # metres along the line of sight, where the head measures it
    lens: CameraIntrinsics
    state: RobotState  # the robot at the instant of capture

    @property
    def time(self) -> float:
        return self.state.time

    @property
    def pose(self) -> Pose:
        """The robot's frame in the world."""
        return self.state.pose

    @cached_property
    def camera_in_world(self) -> Camera:
        position, rotation = camera_in_torso(self.state.joints, self.lens.pitch)
        torso = rotation_from_angles(*self.state.angles)
        return Camera(self.lens, self.state.position + torso @ position, torso @ rotation)

    @cached_property
    def camera(self) -> Camera:
        """In the robot's frame."""
        return self.camera_in_world.seen_from(self.pose)

    @property
    def moment(self) -> RobotState:
        """The name of `state` in release 0.1."""
        return self.state
