"""Where to go, whether the robot is there, and when to stop trying."""

import math

import numpy as np

from darwinop.behaviour.body import Body
from darwinop.control.commands import Velocity
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Point, Pose, clamp
from darwinop.perception.odometry.state import torso_of
from darwinop.tasks.navigation.settings import NavigationSettings

BRAKING, FAST = 0.25, 0.2  # a stop takes it so many seconds' walk further, unless it is faster than so many m/s
SETTLING_BACK = 0.013  # how far the torso moves back as the robot comes to rest, m
SETTLING = 1.2  # s; the tolerance has doubled after twice this time near the goal, and trebled after three times
MIN_HEADWAY = 0.6  # a robot that stays within this distance of one place makes no headway, m


class Arrival:
    """Says when a robot is within `tolerance` of its goal, m. Its steps are coarse, so after a while more will do."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance, self._near_since = tolerance, math.inf

    def reached(self, time: float, pose: Pose, velocity: Velocity, goal: Point) -> bool:
        """Whether it would come to rest there if it stopped now. `pose` is the torso's."""
        distance = math.dist(pose.to_parent(np.multiply(velocity[:2], BRAKING) - (SETTLING_BACK, 0)), goal)
        self._near_since = min(self._near_since, time) if distance < 4 * self._tolerance else math.inf
        slow = math.hypot(*velocity[:2]) < FAST
        return slow and distance < self._tolerance * (1 + clamp((time - self._near_since) / SETTLING - 1, 0, 2))


class GoalMonitor:
    """Follows the goals that come by radio, or else the one in the settings."""

    def __init__(self, body: Body) -> None:
        settings: NavigationSettings = body.settings.navigation
        self._body, self._settings = body, settings
        self._home = self._anchor = body.pose[:2]
        self._since, self._arrival = body.time, Arrival(settings.arrival)
        start = Pose(*settings.start, math.radians(settings.start_heading_deg))
        self._in_world = body.localised or body.told_start
        # The goals' frame, in the frame of the body's pose.
        self._world = Pose() if self._in_world else body.pose.compose(start.relative(Pose()))

    @property
    def goal(self) -> Point:
        """In the frame of the body's pose, m. A robot that knows where it is stays there until it is told a goal."""
        body = self._body
        if body.goal is None and self._in_world:
            return self._home
        return self._world.compose(Pose(*(body.goal or self._settings.goal)))[:2]

    @property
    def last(self) -> bool:
        """Whether no other goal will follow."""
        return self._body.last_goal if self._body.goal is not None else not self._in_world

    @property
    def arrived(self) -> bool:
        """Whether the robot is at the present goal."""
        return self._arrival.reached(self._body.time, torso_of(self._body.state), self._body.velocity, self.goal)

    def finished(self) -> bool:
        """Whether the robot is at its last goal. Raises TaskFailed if it has made no headway for too long."""
        position, time = self._body.pose[:2], self._body.time
        if not self.last or math.dist(position, self._anchor) > MIN_HEADWAY:
            self._anchor, self._since = position, time
        if time - self._since > self._settings.patience:
            raise TaskFailed(f"no headway for {self._settings.patience:g} s")
        return self.last and self.arrived
