"""The route, the manoeuvres and the gaze."""

import itertools
import math

import numpy as np
import pytest
from scipy.sparse import lil_matrix
from scipy.sparse.csgraph import dijkstra

from darwinop.behaviour.settings import profile
from darwinop.control.commands import Velocity, ramped
from darwinop.core.geometry import Pose
from darwinop.tasks.navigation.manoeuvres import Manoeuvres
from darwinop.tasks.navigation.memory import BLOCKED, FREE, Grid
from darwinop.tasks.navigation.memory_pilot import MemoryPilot
from darwinop.tasks.navigation.route import MOVES, cheapest, find_route
from darwinop.world.robot_node import LENSES
from tests.tasks.navigation.rooms import WIDE, box, camera_at, puck, sight_of

TUNED = profile()


@pytest.mark.parametrize("seed", range(3))
def test_the_sweeps_equal_dijkstra(seed):
    random = np.random.default_rng(seed)
    cost = np.where(random.random((14, 19)) < 0.25, 1e4, random.uniform(1, 3, (14, 19)))
    cost[3, 4] = 1
    cells, graph = list(np.ndindex(cost.shape)), lil_matrix((cost.size, cost.size))
    dearest = {(r, c): cost[max(r - 1, 0) : r + 2, max(c - 1, 0) : c + 2].max() for r, c in cells}
    for (row, column), move in itertools.product(cells, MOVES):
        if (other := (row + move[0], column + move[1])) in dearest:
            costs = dearest if math.hypot(*move) > 2 else cost
            graph[cells.index((row, column)), cells.index(other)] = (
                math.hypot(*move) * (costs[row, column] + costs[other]) / 2
            )
    expected = dijkstra(graph.tocsr(), directed=False, indices=cells.index((3, 4)), limit=1000).reshape(cost.shape)
    ends = np.full(cost.shape, np.inf)
    ends[3, 4] = 0
    np.testing.assert_allclose(cheapest(cost, ends, 1000), expected, atol=0.05)


def route_through(door, offset=0.0, goal=(3.0, 1.0)):
    chart = Grid(np.full((150, 200), FREE, np.uint8), np.zeros(2))
    chart.values[np.abs(0.02 * np.arange(150) - 2 - offset) >= door / 2, 100] = BLOCKED
    return find_route(chart, (1.0, 1.0), goal, 0.185, 0.435, [])


@pytest.mark.parametrize("offset", [0, 0.013, 0.027, 0.04, 0.05])
def test_the_route_takes_a_door_of_45_cm_and_not_one_of_30(offset):
    assert not route_through(0.3, offset).exists
    way = route_through(0.45, offset).path((1.0, 1.0), 6)
    assert abs(np.interp(2.0, *way.T) - 2 - offset) < 0.15
    assert math.dist(way[-1], (3, 1)) < 0.06


def test_a_goal_beyond_the_memory_still_gives_a_way_towards_it():
    route = route_through(0.6, goal=(50.0, 1.0))
    assert route.exists
    assert route.path((2.5, 1.0), 1)[-1, 0] > 3.3


def plans(prisms_at, goal=(3.0, 0.0), frames=4, lens=WIDE, settings=TUNED):
    """Those of a robot that is held where it is, but for its head."""
    pilot, gaze = MemoryPilot(settings.navigation, settings.gait, (0, 0), (0, 0.5)), (0, 0.5)
    for time in 0.3 * np.arange(frames):
        sight = sight_of(camera_at(0.05, 0, *gaze, lens), prisms_at(time), time)
        pilot.see(sight, [])
        plan = pilot.decide(sight, time, Pose(), Velocity(), goal, 0)
        gaze = plan.gaze
    return plan


def test_a_manoeuvre_is_played_as_the_gait_would_walk_it():
    manoeuvres = Manoeuvres(plans(lambda _: [], frames=1).situation, TUNED.navigation, TUNED.gait)
    chosen = np.array([[0.6, 0.1, 0.2, 0.4, -0.2]])
    pose, velocity = Pose(), Velocity()
    for number in range(10):
        velocity = ramped(velocity, Velocity(*manoeuvres.velocities(chosen)[0, int(number >= 3)]), 0.2, TUNED.gait)
        for _ in range(50):
            pose = pose.compose(Pose(*np.multiply(velocity, 0.2 / 50)))
    assert manoeuvres.play(chosen)[0][0, -1] == pytest.approx(complex(pose.x, pose.y), abs=0.002)


def test_it_walks_on_open_floor_and_turns_to_a_goal_behind():
    assert plans(lambda _: []).velocity.forward > 0.3
    behind = plans(lambda _: [], (-2.0, 0.1)).velocity
    assert abs(behind.turn) > 1
    assert behind.forward > -0.1


def test_it_keeps_clear_of_where_a_mover_will_be():
    plan = plans(lambda time: [puck(0.75 - 0.12 * time, 0)])
    mover = np.column_stack([0.75 - 0.12 * (0.9 + 0.2 * np.arange(1, 11)), np.zeros(10)])
    assert np.linalg.norm(plan.manoeuvre - mover, axis=1).min() > 0.135 + 0.037 + 0.05


def test_it_stands_at_its_goal_unless_a_mover_is_coming():
    assert plans(lambda _: [], (0.0, 0.0)).velocity is None
    assert plans(lambda time: [puck(0.55 - 0.12 * time, 0)], (0.0, 0.0)).velocity is not None


def test_a_narrow_camera_looks_at_the_floor_before_the_feet_so_that_the_robot_can_start():
    plan = plans(lambda _: [box(1.5, 0.5, 0.2, 0.2)], frames=8, lens=LENSES["real"], settings=profile("cautious"))
    assert plan.velocity.forward > 0.1
