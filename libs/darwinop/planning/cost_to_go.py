"""The cost that knows what has been seen: from every cell, the length of the cheapest way to the goal.

Unknown floor counts as passable, so a dead end raises the cost inside it as soon as its walls have been seen.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.planning.grid import CELL, Grid
from darwinop.planning.occupancy_grid import BLOCKED, UNKNOWN

STRIDE = 3  # the route's cells are so many of the memory's wide
WALL = 1e4  # the cost of a metre through an obstacle
CRAMPED, UNSEEN = 2.0, 0.1  # added to a metre's cost: beside an obstacle, and where it has never been seen
GOAL_REACH = 0.13  # the way may end this far from the goal, m
MOVES = (0, 1), (1, 0), (1, 1), (1, -1), (1, 2), (1, -2), (2, 1), (2, -1)  # rows and columns; each also backwards
_SQUARE = np.ones((3, 3), np.uint8)


class CostPenalty(NamedTuple):
    """A place to go round. At its middle `weight` is added to a metre's cost."""

    start: Array
    radius: float
    weight: float


@dataclass(frozen=True)
class CostField:
    clearance: Grid  # to the nearest obstacle, m
    to_go: Grid  # the cost from each cell to the goal, m
    closed: Grid  # 1 where it is too tight for the way
    exists: bool

    def path(self, start: Point, length: float) -> Array:
        """Points (n, 2) down the cost from `start`, for about `length` metres."""
        values = self.to_go.values
        cells = [tuple(map(int, self.to_go.index(start)))]
        for _ in range(round(length / self.to_go.cell / 2)):
            top, left = (max(index - 2, 0) for index in cells[-1])
            around = values[top : top + 5, left : left + 5]
            row, column = divmod(int(around.argmin()), around.shape[1])
            cells.append((top + row, left + column) if self.exists else cells[0])
        return np.asarray(self.to_go.origin + self.to_go.cell * np.array(cells)[:, ::-1])


def cost_to_go(
    grid: Grid,
    start: Point,
    goal: Point,
    min_clearance: float,
    preferred_clearance: float,
    penalties: list[CostPenalty],
) -> CostField:
    """The way keeps `min_clearance` from obstacles, and `preferred_clearance` where it can."""
    clearance = CELL * cv2.distanceTransform((grid.values != BLOCKED).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_5)
    clearance = np.minimum(clearance, 2 * preferred_clearance)
    room = cv2.dilate(clearance, _SQUARE)[::STRIDE, ::STRIDE]
    cell = CELL * STRIDE
    x, y = (grid.origin[axis] + cell * np.arange(room.shape[1 - axis]) for axis in (0, 1))
    cramped = ((preferred_clearance - room) / (preferred_clearance - min_clearance)).clip(0, 1)
    cost = 1 + CRAMPED * cramped**3 + UNSEEN * (grid.values[::STRIDE, ::STRIDE] == UNKNOWN)
    for (centre_x, centre_y), radius, weight in penalties:
        cost += weight * np.outer(
            np.exp(-2 * ((y - centre_y) / radius) ** 2), np.exp(-2 * ((x - centre_x) / radius) ** 2)
        )
    tight = room < min_clearance
    cost[tight] = WALL

    straight = np.hypot(x - goal[0], y[:, None] - goal[1])
    ends = straight < GOAL_REACH
    if not ends.any():  # the goal lies beyond the memory
        ends[[0, -1]] = ends[:, [0, -1]] = True
    to_go = shortest_paths(cost * cell, np.where(ends & ~tight, straight, np.inf), WALL * cell / 4)
    to_go = np.where(np.isfinite(to_go), to_go, -1).astype(np.float32)
    # The cost slopes up towards each obstacle, so that a robot too near to one finds its way out. It goes on from the
    # dearest neighbour, or a gap that is too tight would slope down to its far side.
    for _ in range(3):
        highest = cv2.dilate(to_go, _SQUARE)
        np.copyto(to_go, highest + cell, where=tight & (to_go < 0) & (highest >= 0))
    exists = bool(Grid(to_go, grid.origin, cell).at(start) >= 0)
    to_go[to_go < 0] = to_go.max() + 2
    at_goal = straight < GOAL_REACH
    to_go[at_goal] = straight[at_goal]
    closed = (tight & (straight > 2 * GOAL_REACH)).astype(np.float32)
    return CostField(
        Grid(clearance, grid.origin), Grid(to_go, grid.origin, cell), Grid(closed, grid.origin, cell), exists
    )


def shortest_paths(cost: Array, ends: Array, limit: float) -> Array:
    """Shortest paths on a grid with 16 neighbours, to cells whose `ends` are finite; infinite beyond `limit`.

    Along one direction, d[i] = min over j <= i of d[j] + S[i] - S[j], with S the running sum of the moves' costs: one
    running minimum. Laid flat and cut into rows as long as a move, the grid has that direction down its columns.
    """
    rows, width = cost.shape[0], cost.shape[1] + 2
    size, barrier = rows * width, 4 * limit
    flat = np.full((2, rows + 5, width), barrier, float)
    flat[0, :rows, :-2] = cost
    flat[1, :rows, :-2] = cv2.dilate(cost, _SQUARE)  # a knight's move must not leap an obstacle
    flat = flat.reshape(2, -1)
    best = np.full((rows + 5, width), limit, float)
    best[:rows, :-2] = np.minimum(ends, limit)
    sweeps = []
    for down, across in MOVES:
        move, length = down * width + across, math.hypot(down, across)
        span = -(-size // move) * move
        costs = flat[int(length > 2), :span].reshape(-1, move)
        sums = length * (costs.cumsum(axis=0) - costs / 2)
        view = best.ravel()[:span].reshape(-1, move)
        sweeps += [(view, sums), (view[::-1], -sums[::-1])]
    total = math.inf
    while total - (total := best.sum()) > 1e-3 * size:
        for view, sums in sweeps:
            np.add(np.minimum.accumulate(view - sums, axis=0), sums, out=view)
    found = best[:rows, :-2]
    return np.where(found < 0.99 * limit, found, np.inf)
