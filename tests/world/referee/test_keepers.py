import numpy as np
import pytest

from darwinop.world.referee.keepers import GoalLine, Reaction, UnevenPatrol

LINE = GoalLine(np.array([0.0, -0.75]), np.array([0.0, 1.0]), 1.5, (0.0, 0.1), 0.15)


def test_an_uneven_patrol_keeps_to_the_goal_and_its_top_speed_and_rests():
    patrol = UnevenPatrol(LINE, 0.1)
    places = np.array([patrol.position(time)[1] for time in np.arange(0, 200, 0.1)])
    speeds = np.abs(np.diff(places)) / 0.1
    assert 0.4 < np.abs(places).max() <= 0.6
    assert (speeds.min(), 0.08 < speeds.max() <= 0.1 + 1e-9) == (0, True)


def test_a_keeper_that_reacts_makes_for_where_the_shot_will_cross_at_its_speed():
    keeper = Reaction(LINE, 0.1)
    for time in np.arange(0, 1, 0.01):
        keeper.watch(time, (-1 + time, -0.5 * time))
    assert keeper.position(1.0) == pytest.approx((0, 0), abs=0.005)
    assert keeper.position(99) == pytest.approx((0, -0.5), abs=0.005)
