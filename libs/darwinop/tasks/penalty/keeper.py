"""The keeper, whatever its colour and width: what hides the floor from a look through the goal's mouth."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.penalty.goal import Goal
from darwinop.tasks.penalty.skyline import FloorView

CELL = 0.01  # m along the goal line
DEPTHS = np.linspace(0.07, 0.2, 6)  # m behind the line: past its paint, and so near that the arms do not count
WALL_TOLERANCE = 0.03  # m before a goal's wall, where either it or the floor may show
POST_BLUR = 0.03  # m beside a post that are not examined
LEG_GAP, LEAST_WIDTH = 0.12, 0.04  # the widest gap within a keeper, and the narrowest keeper, m
FEET_STICK_OUT = 0.015  # m past the legs
SPEED_TIME = 0.7  # s of sightings that give a speed
FASTEST = 0.6  # m/s; after a jump that is quicker, something else has been taken for the keeper
MOVING = 0.025  # a slower keeper stands still, m/s


class Keeper(NamedTuple):
    """The keeper's edges along the goal line, to the left of the goal's middle, m."""

    right: float
    left: float

    @property
    def middle(self) -> float:
        """Midway between its edges, m."""
        return (self.right + self.left) / 2

    def widened(self, right: float, left: float) -> "Keeper":
        """Reaching so much further to each side, m."""
        return Keeper(self.right - right, self.left + left)


def find_keeper(views: Iterable[FloorView], goal: Goal) -> Keeper | None:
    """The widest stretch of the mouth that is blocked at the height of a ball."""
    cells = np.arange(POST_BLUR - goal.half_width, goal.half_width - POST_BLUR, CELL)
    seen, hidden = np.sum([_examine(view, goal, cells) for view in views], axis=0)
    blocked = np.flatnonzero((seen >= 2) & (hidden >= 0.6 * seen))
    run = max(np.split(blocked, np.flatnonzero(np.diff(blocked) * CELL > LEG_GAP) + 1), key=len)
    if len(run) * CELL < LEAST_WIDTH:
        return None
    return Keeper(float(cells[run[0]]), float(cells[run[-1]])).widened(FEET_STICK_OUT, FEET_STICK_OUT)


def _examine(view: FloorView, goal: Goal, cells: Array) -> tuple[Array, Array]:
    """For each cell, how many points of the floor behind it lie in the picture, and how many of those are hidden."""
    x, y = goal.frame.to_local(view.camera.position[:2])
    behind = cells[:, None] + (cells[:, None] - y) * DEPTHS / max(-x, CELL)
    seen, floor, _ = view.sample(goal.frame.to_parent(np.stack(np.broadcast_arrays(DEPTHS, behind), axis=-1)))
    if goal.depth:
        seen &= (np.abs(behind) < goal.half_width - WALL_TOLERANCE) & (goal.depth - 2 * WALL_TOLERANCE > DEPTHS)
    return seen.sum(axis=1), (seen & ~floor).sum(axis=1)


class KeeperMotion:
    """What has been measured of a keeper's motion. Nothing is assumed of where it turns, or when.

    Attributes:
        top_speed: The highest that it has been seen to keep up, m/s; 0 if it has only been seen to stand.
        velocity: The latest, to the left, m/s; None until it has been watched for long enough.
    """

    def __init__(self) -> None:
        self.top_speed = 0.0
        self.velocity: float | None = None
        self._seen: deque[tuple[float, float, float]] = deque()

    def restart(self) -> None:
        """The robot has moved or looked away, so the next sighting does not follow on from the last."""
        self._seen.clear()
        self.velocity = None

    def add(self, time: float, keeper: Keeper) -> None:
        """Adds a sighting at a time, s."""
        if self._seen and abs(keeper.middle - sum(self._seen[-1][1:]) / 2) > FASTEST * (time - self._seen[-1][0]):
            self.restart()
        self._seen.append((time, *keeper))
        while len(self._seen) > 3 and self._seen[1][0] <= time - SPEED_TIME:
            self._seen.popleft()
        if len(self._seen) >= 3 and self._seen[0][0] <= time - SPEED_TIME:
            seen = np.array(self._seen)
            right, left = np.polyfit(seen[:, 0] - time, seen[:, 1:], 1)[0].tolist()
            # One edge alone seems to move when a post or the picture's edge cuts it.
            slower = min(right, left, key=abs) * (right * left > 0)
            self.velocity = slower * (abs(slower) > MOVING)
            self.top_speed = max(self.top_speed, abs(self.velocity))

    def reach(self, keeper: Keeper, seconds: float, turning: float = 1.0) -> Keeper:
        """The stretch of the line that it could cover within that time.

        Args:
            turning: The share of that way which is allowed for against its present direction.
        """
        way, velocity = self.top_speed * seconds, self.velocity or 0.0
        return keeper.widened(way * (turning if velocity > 0 else 1), way * (turning if velocity < 0 else 1))
