"""The interface of a navigation planner: what it is given, and what it answers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from darwinop.behaviour.settings import Settings
from darwinop.control.commands import Velocity
from darwinop.core.geometry import Array, Point, Pose
from darwinop.planning.occupancy_grid import OccupancyGrid
from darwinop.tasks.navigation.obstacle_tracker import Track


@dataclass(frozen=True)
class NavigationState:
    """What the robot knows at one decision. Positions are in the world's frame, m.

    Attributes:
        time: Since the start of the run, s.
        pose: The torso's place and heading.
        velocity: That of the step under way, in the robot's frame.
        goal: x and y.
        grid: The floor and the still obstacles that it has seen.
        tracks: The small things that it follows from image to image, whether they move or not.
    """

    time: float
    pose: Pose
    velocity: Velocity
    goal: Point
    grid: OccupancyGrid
    tracks: list[Track]

    @property
    def movers(self) -> list[Track]:
        """The tracks that may be moving. The grid holds the others, and does not hold these."""
        return [track for track in self.tracks if not track.still]


class LocalPlan(NamedTuple):
    """A planner's answer in full. Points are in the world's frame, m.

    Attributes:
        velocity: In the robot's frame; None to stand.
        path: The next metre or two of its route, (n, 2) with n >= 2. The head watches it, and the report draws it.
        trajectory: Where it expects to be in the next seconds, (n, 2), for the report.
        blocked: No route to the goal is known just now.
        unreachable: None will be found. At its last goal the robot then gives up.
    """

    velocity: Velocity | None
    path: Array | None = None
    trajectory: Array | None = None
    blocked: bool = False
    unreachable: bool = False


class NavigationPlanner(ABC):
    """Chooses a velocity after each image. Perception, the head and the test for arrival are the same for all."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @abstractmethod
    def plan(self, state: NavigationState) -> Velocity | LocalPlan | None:
        """The velocity to walk at, in the robot's frame, or None to stand. The gait's limits are applied afterwards."""
