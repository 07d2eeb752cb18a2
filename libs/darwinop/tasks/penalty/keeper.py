"""The keeper, whatever its colour: what hides the floor or the goal's back from a look through the goal's mouth."""

import math
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.tasks.penalty.goal import Goal

CELL = 0.01  # m along the goal line
HEIGHTS = np.linspace(0.04, 0.13, 10)  # above the painted line, and below the arms, which a ball passes under
WALL_TOLERANCE = 0.06  # m to either side of the goal's walls, where both the floor and the goal may show
POST_BLUR = 0.03  # m beside a post that are not examined
LEG_GAP, LEAST_WIDTH = 0.12, 0.04  # the widest gap within a keeper, and the narrowest keeper, m
FEET_STICK_OUT = 0.015  # m past the legs
WATCH_TIME = 0.8  # s of sightings that give a speed
NEAR_TURN, TURN_WATCH_TIME = 0.06, 2.0  # so near to its turn (m) it seems to stand, and is watched longer (s)
MOVING = 0.015  # a slower keeper stands still, m/s
STEADY = 0.012  # m that sightings may lie off a straight course


class SegmentedView(NamedTuple):
    """One image as masks of booleans, (height, width), with its camera in the world."""

    camera: Camera
    goal: Array
    floor: Array


class Keeper(NamedTuple):
    """The keeper's edges along the goal line, to the left of the goal's middle, m."""

    right: float
    left: float

    @property
    def middle(self) -> float:
        """Midway between its edges, m."""
        return (self.right + self.left) / 2


def find_keeper(looks: Iterable[SegmentedView], goal: Goal) -> Keeper | None:
    """The widest stretch of the mouth that is blocked at the height of a ball."""
    cells = np.arange(POST_BLUR - goal.half_width, goal.half_width - POST_BLUR, CELL)
    seen, hidden = np.sum([_examine(look, goal, cells) for look in looks], axis=0)
    blocked = np.flatnonzero((seen >= len(HEIGHTS) / 2) & (hidden >= 0.5 * seen))
    run = max(np.split(blocked, np.flatnonzero(np.diff(blocked) * CELL > LEG_GAP) + 1), key=len)
    if len(run) * CELL < LEAST_WIDTH:
        return None
    return Keeper(float(cells[run[0]] - FEET_STICK_OUT), float(cells[run[-1]] + FEET_STICK_OUT))


def _examine(look: SegmentedView, goal: Goal, cells: Array) -> tuple[Array, Array]:
    """For each cell, how many of its points are in the picture, and how many of those show something unexpected."""
    camera = look.camera.seen_from(goal.frame)
    y, z = np.meshgrid(cells, HEIGHTS)
    pixels = camera.to_image(np.stack([np.zeros_like(y), y, z], axis=-1))
    seen: Array = np.all((pixels >= 0) & (pixels <= (camera.lens.width - 1, camera.lens.height - 1)), axis=-1)
    columns, rows = np.moveaxis(np.where(seen[..., None], pixels, 0).round().astype(int), -1, 0)
    is_goal, is_floor = look.goal[rows, columns], look.floor[rows, columns]
    behind = camera.to_floor(pixels)
    past_walls = np.maximum(behind[..., 0] - goal.depth, np.abs(behind[..., 1]) - goal.half_width)
    may_be_floor = (past_walls < 2 * WALL_TOLERANCE) | (goal.depth < 2 * WALL_TOLERANCE)
    expected = (is_floor & may_be_floor) | (is_goal & (past_walls > -WALL_TOLERANCE))
    return seen.sum(axis=0), (seen & ~expected).sum(axis=0)


class Patrol:
    """Predicts a keeper that walks steadily along the line, and turns back `turn` metres to either side."""

    def __init__(self, turn: float) -> None:
        self._turn = turn
        self._seen: deque[tuple[float, Keeper]] = deque()

    def add(self, time: float, keeper: Keeper) -> None:
        """Adds a sighting at a time, s."""
        self._seen.append((time, keeper))
        while len(self._seen) > 3 and self._seen[1][0] <= time - TURN_WATCH_TIME:
            self._seen.popleft()

    @property
    def velocity(self) -> float | None:
        """To the left, m/s; None until it has kept one course for long enough."""
        now, latest = self._seen[-1]
        times, middles = np.array([(time - now, keeper.middle) for time, keeper in self._seen]).T
        earlier = np.flatnonzero(
            times[:-2] <= -(TURN_WATCH_TIME if abs(latest.middle) > self._turn - NEAR_TURN else WATCH_TIME)
        )
        if not len(earlier):
            return None
        times, middles = times[earlier[-1] :], middles[earlier[-1] :]
        line = np.polyfit(times, middles, 1)
        if np.abs(np.polyval(line, times) - middles).max() > STEADY:
            return None
        return float(line[0]) if abs(line[0]) > MOVING else 0.0

    def sweep(self, start: float, end: float) -> Keeper:
        """The stretch of the line that it will cover between two times, s."""
        time, keeper = self._seen[-1]
        turn = max(self._turn, abs(keeper.middle), CELL)
        unfolded = keeper.middle + (self.velocity or 0.0) * (np.linspace(start, end, 20) - time)
        middles = turn * 2 / math.pi * np.arcsin(np.sin(unfolded / turn * math.pi / 2))
        half = (keeper.left - keeper.right) / 2
        return Keeper(float(middles.min() - half), float(middles.max() + half))
