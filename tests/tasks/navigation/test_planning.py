"""The manoeuvres and the gaze."""

import numpy as np
import pytest

from darwinop.behaviour.settings import profile
from darwinop.control.commands import Velocity, ramped
from darwinop.core.geometry import Pose
from darwinop.tasks.navigation.local_planner import LocalPlanner
from darwinop.tasks.navigation.trajectory_rollout import TrajectoryRollout
from darwinop.world.robot_node import LENSES
from tests.tasks.navigation.rooms import WIDE, box, camera_at, puck, sight_of

TUNED = profile()


def plans(prisms_at, goal=(3.0, 0.0), frames=4, lens=WIDE, settings=TUNED):
    """Those of a robot that is held where it is, but for its head."""
    planner, gaze = LocalPlanner(settings.navigation, settings.gait, (0, 0), (0, 0.5)), (0, 0.5)
    for time in 0.3 * np.arange(frames):
        sight = sight_of(camera_at(0.05, 0, *gaze, lens), prisms_at(time), time)
        planner.see(sight, [])
        plan = planner.decide(sight, time, Pose(), Velocity(), goal, 0)
        gaze = plan.gaze
    return plan


def test_a_manoeuvre_is_played_as_the_gait_would_walk_it():
    manoeuvres = TrajectoryRollout(plans(lambda _: [], frames=1).situation, TUNED.navigation, TUNED.gait)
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
