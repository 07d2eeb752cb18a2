"""The cost to go: from every cell of an occupancy grid, the length of the cheapest path to the goal.

Unknown floor counts as passable, so a dead end raises the cost inside it as soon as its walls have been seen.
"""

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.planning.grid import CELL, Grid
from darwinop.planning.occupancy_grid import BLOCKED, DOUBTFUL, UNKNOWN

STRIDE = 3  # the cost field's cells are so many of the occupancy grid's wide
BLOCKED_COST = 1e4  # the cost of a metre through an obstacle
NEAR_OBSTACLE_COST, UNKNOWN_COST = 2.0, 0.3  # added to a metre's cost: beside an obstacle, and on unseen floor
EXPLORING_SHARE = 0.15  # of its cost, which unseen floor keeps while the robot explores
NEAR_RANGE, LEEWAY = 1.0, 0.05  # a gap that was never seen from so near may be so much wider on each side, m
BARRIER_COST = 40.0  # of a metre through the middle of an obstacle, when a barrier is sought
DOUBTFUL_COST = 4.0  # added to a metre's cost within the least clearance of a doubtful cell
WALL_LENGTH, WALL_COST = (
    1.0,
    12.0,
)  # a line of obstacles so long probably goes on where it is not seen: m; a metre's cost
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

    def downhill(self, places: Array) -> Array:
        """The direction in which the cost falls fastest, as unit complex numbers, at places (n, m), x + iy."""
        slopes = self._slopes.between(places).view(np.complex64)[..., 0]
        return slopes / np.maximum(np.abs(slopes), 1e-6)

    @functools.cached_property
    def _slopes(self) -> Grid:
        along = [cv2.Sobel(self.to_go.values, cv2.CV_32F, *order, scale=-1) for order in ((1, 0), (0, 1))]
        return replace(self.to_go, values=cv2.merge(along))

    def path(self, start: Point, length: float) -> Array:
        """Points (n, 2) down the cost from `start`, for about `length` metres. With no path, all lie at `start`."""
        return _descent(self.to_go, start, round(length / self.to_go.cell / 2), 2 * self.exists)


def cost_to_go(
    grid: Grid,
    start: Point,
    goal: Point,
    min_clearance: float,
    preferred_clearance: float,
    penalties: list[CostPenalty],
    visited: Iterable[Point] | None = None,
    exploring: bool = False,
) -> CostField:
    """The cheapest path's cost from every cell to the goal.

    Args:
        grid: Occupancy states, in the world.
        start: The robot's x and y, m.
        goal: x and y, m.
        min_clearance: Cells nearer than this to an obstacle are impassable, m.
        preferred_clearance: Cells nearer than this cost extra, m.
        penalties: Further places that cost extra.
        visited: Where the robot has been, m. If it is given, gaps far from there are given the benefit of the doubt.
        exploring: Seek the nearest opening rather than the best: unseen floor is cheap, and far walls are believed.
    """
    if exploring:
        grid = _long_doubts_blocked(grid)
    clearances = clearance(grid, 2 * preferred_clearance)
    room, cell = _coarse(clearances), CELL * STRIDE
    x, y = (grid.origin[axis] + cell * np.arange(room.shape[1 - axis]) for axis in (0, 1))
    cramped = ((preferred_clearance - room) / (preferred_clearance - min_clearance)).clip(0, None)
    unknown = grid.values[::STRIDE, ::STRIDE] == UNKNOWN
    cost = 1 + NEAR_OBSTACLE_COST * cramped**3 + UNKNOWN_COST * unknown
    doubtful = cv2.dilate((grid.values == DOUBTFUL).view(np.uint8), _SQUARE)[::STRIDE, ::STRIDE]
    reach = 2 * round(min_clearance / cell) - 1
    cost += DOUBTFUL_COST * cv2.dilate(doubtful, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (reach, reach)))
    cost += _bumps(penalties, x, y) + WALL_COST * _walls_continued(grid)
    cost[unknown] *= EXPLORING_SHARE if exploring else 1
    leeway = Grid(np.full_like(room, 0 if visited is None else LEEWAY), grid.origin, cell)
    for place in visited or ():
        leeway.disc(place, NEAR_RANGE, 0)
    tight = room + leeway.values < min_clearance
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
    return CostField(clearances, Grid(to_go, grid.origin, cell), Grid(closed, grid.origin, cell), exists)


def weakest_barrier(
    grid: Grid, start: Point, goal: Point, min_clearance: float, penalties: Iterable[CostPenalty]
) -> tuple[Array, float]:
    """The impassable points (n, 2) on the way that goes least deeply through obstacles, and that way's cost."""
    room, cell = _coarse(clearance(grid, min_clearance)), CELL * STRIDE
    x, y = (grid.origin[axis] + cell * np.arange(room.shape[1 - axis]) for axis in (0, 1))
    cost = 1 + BARRIER_COST * (1 - room / min_clearance) + _bumps(penalties, x, y)
    cost += UNKNOWN_COST * (grid.values[::STRIDE, ::STRIDE] == UNKNOWN) + WALL_COST * _walls_continued(grid)
    straight = np.hypot(x - goal[0], y[:, None] - goal[1])
    to_go = shortest_paths(cost * cell, np.where(straight == straight.min(), 0, np.inf), BLOCKED_COST)
    rooms = Grid(room, grid.origin, cell)
    way = np.unique(_descent(Grid(to_go, grid.origin, cell), start, sum(room.shape) * 2, 1), axis=0)
    return way[rooms.at(way) < min_clearance], float(to_go[rooms.index(start)])


def clearance(grid: Grid, most: float, least_state: int = BLOCKED) -> Grid:
    """From each cell of occupancy states to the nearest of at least that state, up to `most`, m."""
    cells = cv2.distanceTransform((grid.values < least_state).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_5)
    return Grid(np.minimum(CELL * cells, most), grid.origin)


def _coarse(clearances: Grid) -> Array:
    """The best in each of the cost field's cells."""
    return cv2.dilate(clearances.values, _SQUARE)[::STRIDE, ::STRIDE]


def _walls_continued(grid: Grid) -> Array:
    """1 in the cost field's unknown cells that lie in line with a wall, and 0 elsewhere."""
    solid = cv2.dilate((grid.values >= DOUBTFUL).view(np.uint8), _SQUARE)[::STRIDE, ::STRIDE]
    cells, continued = round(WALL_LENGTH / CELL / STRIDE), np.zeros_like(solid)
    lines = cv2.HoughLinesP(solid, 1, math.radians(2), cells, minLineLength=cells, maxLineGap=1)
    for start, end in np.reshape([] if lines is None else lines, (-1, 2, 2)):
        cv2.line(continued, (3 * start - 2 * end).tolist(), (3 * end - 2 * start).tolist(), (1,), 2)
    return continued * (grid.values[::STRIDE, ::STRIDE] == UNKNOWN)


def _long_doubts_blocked(grid: Grid) -> Grid:
    """The grid, in which doubtful cells are blocked if they are part of something as long as a wall."""
    solid = cv2.dilate((grid.values >= DOUBTFUL).view(np.uint8), _SQUARE, iterations=2)
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(solid)
    long = CELL * np.hypot(boxes[:, cv2.CC_STAT_WIDTH], boxes[:, cv2.CC_STAT_HEIGHT]) > 2 * WALL_LENGTH
    return Grid(np.where((grid.values == DOUBTFUL) & long[labels.astype(int)], BLOCKED, grid.values), grid.origin)


def _bumps(penalties: Iterable[CostPenalty], x: Array, y: Array) -> Array | int:
    """Their sum at each of the rows `y` and the columns `x`."""
    return sum(
        weight * np.outer(np.exp(-2 * ((y - centre[1]) / radius) ** 2), np.exp(-2 * ((x - centre[0]) / radius) ** 2))
        for centre, radius, weight in penalties
    )


def _descent(to_go: Grid, start: Point, moves: int, reach: int) -> Array:
    """The start and the points (moves, 2) that follow, each the lowest within `reach` cells of the last."""
    cells = [tuple(map(int, to_go.index(start)))]
    for _ in range(moves):
        top, left = (max(index - reach, 0) for index in cells[-1])
        around = to_go.values[top : top + 2 * reach + 1, left : left + 2 * reach + 1]
        row, column = divmod(int(around.argmin()), around.shape[1])
        cells.append((top + row, left + column))
    return np.asarray(to_go.origin + to_go.cell * np.array(cells)[:, ::-1])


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
