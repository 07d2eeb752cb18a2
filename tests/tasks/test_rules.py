"""Each task's rules, on made-up samples."""

import math
from dataclasses import replace

import numpy as np
import pytest

from darwinop.core.errors import InputError
from darwinop.core.references import load
from darwinop.core.registry import find_task
from darwinop.tasks.marathon.evaluation.rules import MarathonRules
from darwinop.world.referee.plan import plan
from darwinop.world.referee.scene import Scene, Shuttle
from tests.tasks.samples import LANE, LINE, judge, pitch, room, shot, stand, steps, track, walk


def test_only_the_last_goal_counts_and_only_from_its_time():
    verdict, rules = judge(
        room(((1, 0), 0), ((0.5, 0), 6)), walk((0, 0), (1, 0)) + stand((1, 0), 3) + walk((1, 0), (0, 0))
    )
    assert verdict == (True, "reached the goal", pytest.approx(7.04 + 1.4, abs=0.05))
    distances = [rules.metrics()[f"goal{n}_{when}_distance_m"] for n in (1, 2) for when in ("start", "end")]
    assert distances == pytest.approx([1, 0, 0.5, 0.15], abs=0.011)
    assert [rules.message(t) for t in (0, 6)] == [
        {"goal": [1, 0], "last": False, "start": [0, 0, 0]},
        {"goal": [0.5, 0], "last": True, "start": [0, 0, 0]},
    ]


@pytest.mark.parametrize(
    ("middle", "reason"),
    [
        (stand((0, 0), 0.04, touching=("sofa",)), "touched the sofa"),
        (stand((0, 0), 1, tilt=1.5), "reached the goal, but after a fall"),
        (stand((0, 0), 1, says="failed: walled in"), "walled in"),
        (stand((0, 0), 1, says="done"), "stopped 1.00 m from the goal"),
        (stand((0, 0), 30), "out of time after 20 s, 1.00 m from the goal"),
    ],
)
def test_navigation_fails_with_the_reason(middle, reason):
    assert judge(room(((1, 0), 0)), middle + walk((0, 0), (1, 0)))[0][:2] == (False, reason)


def test_falls_and_contacts_are_counted_as_episodes_and_do_not_end_a_marathon():
    struggle = stand((0, 0), 1, tilt=1.5) + stand((0, 0), 0.5) + stand((0, 0), 1, height=0.1) + stand((0, 0), 2)
    scrape = (stand((0, 0), 0.1, touching=("box",)) + stand((0, 0), 0.1)) * 3
    verdict, rules = judge(track(), (struggle + scrape) * 2 + walk(*LINE) + stand((-0.1, 1), 2))
    assert (verdict.success, rules.falls, rules.contacts) == (True, 2, 2)


def test_a_marathon_is_timed_to_the_finish_and_watched_until_it_stops():
    cutting = walk((0, 0), (1, 0.1), (2.6, 0), (3, 0.4), (3, 1), (-0.2, 1))
    verdict, rules = judge(track(), cutting + stand((-0.2, 1), 2))
    assert verdict == (True, "finished", pytest.approx(6.774 * 4, abs=0.05))
    expected = {"length_m": 7, "max_deviation_m": 0.2, "max_plain_deviation_m": 0.1, "stopped": True, "overrun_m": 0.2}
    assert {name: rules.metrics()[name] for name in expected} == pytest.approx(expected, abs=0.01)
    verdict, rules = judge(track(), walk(*LINE, (-3, 1)))
    assert verdict.success
    assert not rules.metrics()["stopped"]


def test_deviation_in_a_gap_is_not_plain_and_the_plan_shows_the_gap():
    scene = track(gaps=[(1, 2)])
    metrics = judge(scene, walk((0, 0), (1, 0), (1.5, -0.3), (2, 0), *LINE[1:]))[1].metrics()
    assert (metrics["max_deviation_m"], metrics["max_plain_deviation_m"]) == pytest.approx((0.3, 0), abs=0.01)
    stretches = [shape["points"] for shape in plan(scene, MarathonRules(scene))["shapes"] if shape["kind"] == "line"]
    assert stretches == [[[0, 0], [1, 0]], [[2, 0], [3, 0], [3, 1], [0, 1]]]


def test_a_neighbouring_stretch_is_no_short_cut():
    verdict, rules = judge(track(), walk((0, 0), (1, 0), (1, 1), (-1, 1)))
    assert verdict[:2] == (False, "left the track at 1.00 of 7.00 m") and not rules.metrics()["stopped"]


def test_a_circle_must_be_walked_round_in_its_own_direction():
    circle = [(math.sin(angle), 1 - math.cos(angle)) for angle in np.linspace(0, math.tau, 60)]
    verdict, _ = judge(track(circle), walk(*circle, (0.1, 0)) + stand((0.1, 0), 2))
    assert verdict == (True, "finished", pytest.approx(math.tau * 4, abs=0.1))
    assert not judge(track(circle), walk(*circle[::-1]))[0].success


def test_the_finish_is_where_its_bar_lies():
    verdict, rules = judge(track(finish=(2, 0)), walk(*LINE))
    assert verdict.success
    assert rules.metrics()["length_m"] == pytest.approx(2)
    with pytest.raises(InputError, match="must lie across"):
        judge(track(finish=(9, 9)), [])


@pytest.mark.parametrize(
    ("samples", "success", "reason"),
    [
        (shot((0.04, 0.45)), True, "goal"),
        (shot((0.1, 0), says="failed: lost the ball"), True, "goal"),
        (shot((0.02, 0)), False, "the ball came to rest 0.01 m short"),
        (shot((-0.09, 0), (-0.27, 0.1)), False, "the ball bounced back and came to rest 0.30 m short"),
        (shot((0.1, -0.7)), False, "the ball missed the goal"),
        (shot((-0.6, 0), touching=("ball",))[:15] + shot((0.1, 0))[15:], True, "goal"),
        (shot((0.1, 0), touching=("ball",)), False, "touched the ball again after the shot"),
        (shot((0.1, 0), soles=np.array([(-0.31, 0), (-0.2, 0.61)])), True, "goal"),
        (shot((0.1, 0), soles=np.array([(-0.29, 0.59)])), False, "entered the goal area"),
        (shot((-0.7, 0), says="done"), False, "stopped without a shot"),
    ],
)
def test_penalty(samples, success, reason):
    verdict, rules = judge(pitch(), samples)
    assert (verdict.success, verdict.reason, rules.contacts) == (success, reason, 0)


def test_after_a_goal_the_robot_has_three_seconds_and_the_time_is_the_goals():
    assert judge(pitch(), shot((0.1, 0))[:150])[0] is None
    assert judge(pitch(), shot((0.1, 0)))[0].time_s == pytest.approx(0.79 * 4)


@pytest.mark.parametrize(
    ("samples", "expected"),
    [
        (steps(-0.08, 1, 3.06, 3.06, 1, -0.06, -0.06), (True, "finished")),
        (steps(-0.08, 1, 3.2, 3.04, 1, -0.06, -0.06), None),
        (steps(-0.08, 1, 3.06, 3.06, 1, -0.2, -0.04), None),
        (steps(0) + steps(1, y=0.5), (False, "left the lane 1.00 m from the start on the way out")),
        (
            steps(0, 3.1, 3.1) + steps(3, yaw=1.6),
            (False, "turned by more than 90 degrees 3.00 m from the start on the way back"),
        ),
    ],
)
def test_sprint(samples, expected):
    verdict, _ = judge(LANE, samples)
    assert (verdict and verdict[:2]) == expected


def test_sway_lasts_until_done_and_ends_at_a_fall():
    assert judge(Scene("sway", 9), stand((0, 0), 2) + stand((0, 0), 1, says="done"))[0] == (
        True,
        "finished without a fall, but nothing was measured: it wrote no whole period of sightings",
        2,
    )
    assert judge(Scene("sway", 9), stand((0, 0), 1, tilt=1.2))[0][:2] == (False, "fell")


@pytest.mark.parametrize(
    ("task", "missing"), [("navigation", "a Waypoint"), ("penalty", "a Ball"), ("marathon", 'a Tape named "line"')]
)
def test_what_a_world_lacks_is_named(task, missing):
    with pytest.raises(InputError, match=f"the task {task} needs {missing}"):
        load(find_task(task).rules)(Scene(task, 10))


def test_a_shuttle_reverses_on_time():
    shuttle = Shuttle((0.6, 1.1), (-0.06, 0), 25)
    assert [shuttle.position(t)[0] for t in (0, 10, 25, 30, 50, 60)] == pytest.approx([0.6, 0, -0.9, -0.6, 0.6, 0])
    assert Shuttle((0, 0), (0, 1), 0).position(99) == (0, 99)


def test_a_free_run_succeeds_when_the_behaviour_returns():
    samples = walk((1, 1), (1.3, 1.4)) + stand((1.3, 1.4), 0.04, says="done")
    assert judge(Scene("free", 9), samples)[0][:2] == (True, "finished 0.50 m from its start")


def test_a_ball_that_rolls_in_may_be_touched_until_it_rests_and_must_be_touched():
    rolling = pitch(velocity=(0.25, 0))
    assert judge(rolling, shot((0.1, 0)))[0][:2] == (False, "the ball rolled over the line untouched")
    assert judge(rolling, shot((0.1, 0), touching=("ball",)))[0][:2] == (True, "goal")
    rests = shot((-0.6, 0.3))
    kicked = [replace(sample, ball=(sample.ball[0] + 0.15, 0.3, 0.03)) for sample in shot((0, 0), touching=("ball",))]
    verdict = judge(rolling, rests + kicked)[0]
    assert verdict == (False, "touched the ball again after the shot", pytest.approx(0.04 * len(rests) + 0.8, abs=0.05))


def test_a_ball_that_rolls_in_from_the_side_and_stops_short_has_not_bounced_back():
    rests = shot((-0.6, 0.3))
    kicked = [replace(sample, ball=(sample.ball[0] + 0.15, 0.3, 0.03)) for sample in shot((-0.4, 0))]
    touched = [replace(kicked[0], touching=("ball",))]
    assert judge(pitch(velocity=(0.25, 0)), rests + touched + kicked)[0].reason.startswith("the ball came to rest")


def test_a_sprinter_who_falls_over_the_line_must_stand_there_again():
    down = stand((3.1, 0), 0.04, tilt=1.2, soles=np.array([(3.1, 0.3), (3.1, -0.3)]))
    one_foot = steps(3.1, 3.1)[1:]
    assert "forward_time_s" not in judge(LANE, steps(0, 1, 3.1) + down + one_foot)[1].metrics()
    assert "forward_time_s" in judge(LANE, steps(0, 1, 3.1) + one_foot)[1].metrics()


@pytest.mark.parametrize("says", ["failed:lost", "failed: lost "])
def test_the_robots_reason_is_passed_on(says):
    assert judge(Scene("free", 9), stand((0, 0), 1, says=says))[0].reason == "lost"


def test_the_referee_is_asked_for_the_soles_only_where_a_rule_needs_them():
    scenes = Scene("free", 9), room(((1, 0), 0)), track(), pitch(), LANE
    assert [judge(scene, [])[1].needs_soles for scene in scenes] == [False, False, False, True, True]


def test_under_real_conditions_walking_through_the_goal_is_not_reaching_it():
    scene = replace(room(((1, 0), 0)), conditions="real")
    assert judge(scene, walk((0, 0), (2, 0)))[0] is None
    verdict, _ = judge(scene, walk((0, 0), (1.1, 0))[:-3] + walk((1.1, 0), (1.2, 0), says="done"))
    assert verdict.reason.startswith("stopped")
