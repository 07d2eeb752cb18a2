"""The interface of a line follower, and the built-in one."""

from abc import ABC, abstractmethod

from darwinop.behaviour.settings import Settings
from darwinop.control.commands import Velocity
from darwinop.tasks.marathon.line import LineOnFloor
from darwinop.tasks.marathon.steering import pursue


class LineFollower(ABC):
    """Chooses a velocity after each image. Finding the line, the head and the finish are the same for all.

    A new one is made whenever the robot has searched for the line, as it does after a fall.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @abstractmethod
    def steer(self, line: LineOnFloor, velocity: Velocity) -> Velocity:
        """The velocity to walk at. The gait's limits are applied afterwards.

        Args:
            line: The centre line, in the robot's frame.
            velocity: That of the step under way.
        """


class PurePursuitFollower(LineFollower):
    """The steering `pursuit`."""

    def steer(self, line: LineOnFloor, velocity: Velocity) -> Velocity:
        """The arc to a point ahead on the line."""
        return pursue(line, velocity, self.settings.marathon.pursuit, self.settings.gait)
