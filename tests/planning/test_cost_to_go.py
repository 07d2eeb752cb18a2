import itertools
import math

import numpy as np
import pytest
from scipy.sparse import lil_matrix
from scipy.sparse.csgraph import dijkstra

from darwinop.planning.cost_to_go import MOVES, cost_to_go, shortest_paths
from darwinop.planning.grid import Grid
from darwinop.planning.occupancy_grid import BLOCKED, FREE


@pytest.mark.parametrize("seed", range(3))
def test_the_sweeps_equal_dijkstra(seed):
    random = np.random.default_rng(seed)
    cost = np.where(random.random((14, 19)) < 0.25, 1e4, random.uniform(1, 3, (14, 19)))
    cost[3, 4] = 1
    cells, graph = list(np.ndindex(cost.shape)), lil_matrix((cost.size, cost.size))
    highest = {(r, c): cost[max(r - 1, 0) : r + 2, max(c - 1, 0) : c + 2].max() for r, c in cells}
    for (row, column), move in itertools.product(cells, MOVES):
        if (other := (row + move[0], column + move[1])) in highest:
            costs = highest if math.hypot(*move) > 2 else cost
            graph[cells.index((row, column)), cells.index(other)] = (
                math.hypot(*move) * (costs[row, column] + costs[other]) / 2
            )
    expected = dijkstra(graph.tocsr(), directed=False, indices=cells.index((3, 4)), limit=1000).reshape(cost.shape)
    ends = np.full(cost.shape, np.inf)
    ends[3, 4] = 0
    np.testing.assert_allclose(shortest_paths(cost, ends, 1000), expected, atol=0.05)


def route_through(door, offset=0.0, goal=(3.0, 1.0)):
    known_area = Grid(np.full((150, 200), FREE, np.uint8), np.zeros(2))
    known_area.values[np.abs(0.02 * np.arange(150) - 2 - offset) >= door / 2, 100] = BLOCKED
    return cost_to_go(known_area, (1.0, 1.0), goal, 0.185, 0.435, [])


@pytest.mark.parametrize("offset", [0, 0.013, 0.027, 0.04, 0.05])
def test_the_route_takes_a_door_of_45_cm_and_not_one_of_30(offset):
    assert not route_through(0.3, offset).exists
    way = route_through(0.45, offset).path((1.0, 1.0), 6)
    assert abs(np.interp(2.0, *way.T) - 2 - offset) < 0.15
    assert math.dist(way[-1], (3, 1)) < 0.06


def test_a_goal_beyond_the_memory_still_gives_a_way_towards_it():
    costs = route_through(0.6, goal=(50.0, 1.0))
    assert costs.exists
    assert costs.path((2.5, 1.0), 1)[-1, 0] > 3.3
