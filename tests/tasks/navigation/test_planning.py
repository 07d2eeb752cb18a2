"""The manoeuvres and the gaze."""

import numpy as np
import pytest

from darwinop.behaviour.settings import profile
from darwinop.control.commands import Velocity, ramped
from darwinop.core.geometry import Pose
from darwinop.perception.colours import Colours
from darwinop.planning.occupancy_grid import DOUBTFUL, FREE
from darwinop.tasks.navigation.gaze import GazeController
from darwinop.tasks.navigation.local_planner import LocalPlanner
from darwinop.tasks.navigation.perception import NavigationPerception
from darwinop.tasks.navigation.planner import NavigationState
from darwinop.tasks.navigation.trajectory_rollout import TrajectoryRollout
from darwinop.world.robot_node import LENSES
from tests.tasks.navigation.rooms import WIDE, box, camera_at, puck, sight_of, surfaces_of

TUNED = profile()


def decisions(prisms_at, goal=(3.0, 0.0), frames=4, lens=WIDE, settings=TUNED):
    """The last state and plan of a robot that is held where it is, but for its head."""
    perception, planner = NavigationPerception(settings, Colours(), (0, 0)), LocalPlanner(settings)
    head, gaze = GazeController((0, 0.5), 0.3), (0, 0.5)
    for time in 0.3 * np.arange(frames):
        seen = sight_of(camera_at(0.05, 0, *gaze, lens), prisms_at(time), time)
        moving = [
            prism for prism, later in zip(prisms_at(time), prisms_at(time + 1), strict=True) if (prism != later).any()
        ]
        perception.add(seen, surfaces_of(seen, moving), [])
        state = NavigationState(time, Pose(), Velocity(), goal, perception.grid, perception.tracker.tracks)
        plan = planner.plan(state)
        gaze = head.update(state, plan.path, seen.camera)
    return state, plan


def plans(*arguments, **keywords):
    return decisions(*arguments, **keywords)[1]


def test_a_planner_is_given_the_near_side_of_a_box_and_the_mover_apart():
    state, _ = decisions(lambda time: [box(1.0, 0.4, 0.2, 0.3), puck(1.0 - 0.1 * time, -0.2)], frames=7)
    points = state.grid.obstacles((1, 0.5), 0.55)
    assert points.min(axis=0) == pytest.approx((0.9, 0.25), abs=0.04) and points[:, 1].max() < 0.6
    assert state.grid.obstacles((0.82, -0.2), 0.12).shape == (0, 2)
    assert state.grid.is_free([(0.6, 0), (1.0, 0.4), (-1, 0)]).tolist() == [True, False, False]
    (mover,) = state.movers
    assert (*mover.at(state.time), *mover.velocity) == pytest.approx((0.82, -0.2, -0.1, 0), abs=0.03)


def test_a_manoeuvre_is_played_as_the_gait_would_walk_it():
    start = LocalPlanner(TUNED).rollout_start(decisions(lambda _: [], frames=1)[0])
    manoeuvres = TrajectoryRollout(start, TUNED.navigation, TUNED.gait)
    chosen = np.array([[0.6, 0.1, 0.2, 0.4, -0.2]])
    pose, velocity = Pose(), Velocity()
    for number in range(10):
        velocity = ramped(velocity, Velocity(*manoeuvres.velocities(chosen)[0, int(number >= 3)]), 0.2, TUNED.gait)
        for _ in range(50):
            pose = pose.compose(Pose(*np.multiply(velocity, 0.2 / 50)))
    assert manoeuvres.simulate(chosen)[0][0, -1] == pytest.approx(complex(pose.x, pose.y), abs=0.002)


def test_it_walks_on_open_floor_and_turns_to_a_goal_behind():
    assert plans(lambda _: []).velocity.forward > 0.3
    behind = plans(lambda _: [], (-2.0, 0.1)).velocity
    assert abs(behind.turn) > 1
    assert behind.forward > -0.1


def test_it_keeps_clear_of_where_a_mover_will_be():
    plan = plans(lambda time: [puck(0.75 - 0.12 * time, 0)])
    mover = np.column_stack([0.75 - 0.12 * (0.9 + 0.2 * np.arange(1, 11)), np.zeros(10)])
    assert np.linalg.norm(plan.trajectory - mover, axis=1).min() > 0.135 + 0.037 + 0.05


def test_it_stands_at_its_goal_unless_a_mover_is_coming():
    assert plans(lambda _: [], (0.0, 0.0)).velocity is None
    assert plans(lambda time: [puck(0.55 - 0.12 * time, 0)], (0.0, 0.0)).velocity is not None


def test_a_narrow_camera_looks_at_the_floor_before_the_feet_so_that_the_robot_can_start():
    plan = plans(lambda _: [box(1.5, 0.5, 0.2, 0.2)], frames=8, lens=LENSES["real"], settings=profile("cautious"))
    assert plan.velocity.forward > 0.1


@pytest.mark.parametrize("underside, blocks", [(0.25, True), (0.4, True), (0.62, False)])
def test_a_tables_top_is_put_over_its_legs_and_is_walked_under_if_it_is_high(underside, blocks):
    legs = [box(x, y, 0.04, 0.04, underside) for x in (1.0, 1.4) for y in (-0.45, 0.45)]
    top = box(1.2, 0, 0.44, 0.94, 0.05) + (0, 0, underside)
    perception, seen = NavigationPerception(TUNED, Colours(), (0, 0)), sight_of(camera_at(), [*legs, top])
    # The estimate of its distance is a fifth too long.
    for _ in range(3):
        perception.add(seen, surfaces_of(seen, hanging=[top], depth=1.1), [])
    between_the_legs = perception.grid.obstacles((1.0, 0), 0.06)
    assert bool(len(between_the_legs)) == blocks and not len(perception.grid.obstacles((0.5, 0), 0.35))
    bare = sight_of(camera_at(), [])
    for _ in range(16):  # a blocked cell gives way slowly
        perception.add(bare, surfaces_of(bare, depth=5), [])
    assert not len(perception.grid.obstacles((1.2, 0), 0.7))


def test_it_turns_towards_a_goal_at_its_side_before_it_gathers_speed():
    plan = plans(lambda _: [], (0.6, 1.0))
    walked = np.linalg.norm(np.diff(plan.trajectory, axis=0, prepend=[(0, 0)]), axis=1).sum()
    assert np.hypot(0.6, 1.0) - np.linalg.norm(plan.trajectory[-1] - (0.6, 1.0)) > 0.94 * walked > 0.4


def test_a_robot_that_has_nothing_left_to_explore_goes_to_look_at_a_doubtful_wall():
    state, planner = decisions(lambda _: [], frames=1)[0], LocalPlanner(TUNED)
    for radius, value in ((1.3, DOUBTFUL), (1.2, FREE)):
        state.grid.states.disc((0, 0), radius, value)
    planner._barriers.exploring = lambda time: True
    assert not planner.plan(state).blocked
