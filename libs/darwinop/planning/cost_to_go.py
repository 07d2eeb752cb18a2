"""The cost to go: from every cell of an occupancy grid, the length of the cheapest path to the goal.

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

STRIDE = 3  # the cost field's cells are so many of the occupancy grid's wide
BLOCKED_COST = 1e4  # the cost of a metre through an obstacle
NEAR_OBSTACLE_COST, UNKNOWN_COST = 2.0, 0.1  # added to a metre's cost: beside an obstacle, and on unseen floor
GOAL_REACH = 0.13  # a path may end this far from the goal, m
MOVES = (0, 1), (1, 0), (1, 1), (1, -1), (1, 2), (1, -2), (2, 1), (2, -1)  # rows and columns; each also backwards
_SQUARE = np.ones((3, 3), np.uint8)
_ESCAPE_CELLS = 3  # how far into impassable cells the cost is continued
_UNREACHABLE_COST = 2  # a cell with no path costs this much more than the worst that has one, m


class CostPenalty(NamedTuple):
    """A Gaussian bump in the cost of travel, which paths then avoid.

    Attributes:
        centre: (2,), m.
        radius: Two standard deviations, m.
        weight: What it adds at its centre to the cost of a metre, which is 1 on open floor.
    """

    centre: Array
    radius: float
    weight: float


@dataclass(frozen=True)
class CostField:
    """The result of `cost_to_go`."""

    clearance: Grid  # to the nearest obstacle, m
    to_go: Grid  # the cost from each cell to the goal, m
    closed: Grid  # 1 where the clearance is too small for a path
    exists: bool  # whether a path leads from the start to the goal

    def path(self, start: Point, length: float) -> Array:
        """Points (n, 2) down the cost from `start`, for about `length` metres. With no path, all lie at `start`."""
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
    """The cheapest path's cost from every cell to the goal.

    Args:
        grid: Occupancy states, in the world.
        start: The robot's x and y, m.
        goal: x and y, m.
        min_clearance: Cells nearer than this to an obstacle are impassable, m.
        preferred_clearance: Cells nearer than this cost extra, m.
        penalties: Further places that cost extra.
    """
    clearance = CELL * cv2.distanceTransform((grid.values != BLOCKED).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_5)
    clearance = np.minimum(clearance, 2 * preferred_clearance)
    room = cv2.dilate(clearance, _SQUARE)[::STRIDE, ::STRIDE]
    cell = CELL * STRIDE
    x, y = (grid.origin[axis] + cell * np.arange(room.shape[1 - axis]) for axis in (0, 1))
    cramped = ((preferred_clearance - room) / (preferred_clearance - min_clearance)).clip(0, 1)
    cost = 1 + NEAR_OBSTACLE_COST * cramped**3 + UNKNOWN_COST * (grid.values[::STRIDE, ::STRIDE] == UNKNOWN)
    for (centre_x, centre_y), radius, weight in penalties:
        cost += weight * np.outer(
            np.exp(-2 * ((y - centre_y) / radius) ** 2), np.exp(-2 * ((x - centre_x) / radius) ** 2)
        )
    tight = room < min_clearance
    cost[tight] = BLOCKED_COST

    straight = np.hypot(x - goal[0], y[:, None] - goal[1])
    ends = straight < GOAL_REACH
    if not ends.any():  # the goal lies beyond the grid, so a path may end on its edge
        ends[[0, -1]] = ends[:, [0, -1]] = True
    to_go = shortest_paths(cost * cell, np.where(ends & ~tight, straight, np.inf), BLOCKED_COST * cell / 4)
    to_go = np.where(np.isfinite(to_go), to_go, -1).astype(np.float32)
    # The cost rises into the impassable cells, so that a robot that is too near to an obstacle is led away from it.
    # It rises from the highest neighbour; from the lowest, it would fall through a narrow gap to its far side.
    for _ in range(_ESCAPE_CELLS):
        highest = cv2.dilate(to_go, _SQUARE)
        np.copyto(to_go, highest + cell, where=tight & (to_go < 0) & (highest >= 0))
    exists = bool(Grid(to_go, grid.origin, cell).at(start) >= 0)
    to_go[to_go < 0] = to_go.max() + _UNREACHABLE_COST
    at_goal = straight < GOAL_REACH
    to_go[at_goal] = straight[at_goal]
    closed = (tight & (straight > 2 * GOAL_REACH)).astype(np.float32)
    return CostField(
        Grid(clearance, grid.origin), Grid(to_go, grid.origin, cell), Grid(closed, grid.origin, cell), exists
    )


def shortest_paths(cost: Array, ends: Array, limit: float) -> Array:
    """The cost (rows, columns) of the cheapest path from each cell, moving to any of 16 neighbours.

    Along one direction, d[i] = min over j <= i of d[j] + S[i] - S[j], with S the running sum of the moves' costs. That
    is one running minimum. Laid flat and cut into rows as long as a move, the grid has that direction down its columns.
    The directions are swept in turn until nothing changes.

    Args:
        cost: Of crossing each cell, (rows, columns).
        ends: The cost of ending in each cell; infinite where a path may not end.
        limit: Higher costs are given as infinite.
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
