"""Every bound of every referee, just inside and just outside. The numbers are the manual's, not the code's."""

import math
from dataclasses import replace

import numpy as np
import pytest

from darwinop.core.errors import InputError
from darwinop.core.geometry import Pose
from darwinop.world.referee.rules import GroundTruth
from darwinop.world.referee.scene import Scene
from tests.tasks.samples import LANE, LINE, judge, pitch, room, shot, stand, steps, track, walk

pytestmark = pytest.mark.parametrize("over", [False, True], ids=["under", "over"])
FREE = Scene("free", 100)
RADIUS = 0.0335  # of the ball


def near(bound, over, margin=0.002):
    return bound + (margin if over else -margin)


def reason(scene, samples):
    verdict, _ = judge(scene, samples)
    return verdict.reason if verdict else ""


@pytest.mark.parametrize(
    "scene", [FREE, Scene("sway", 1), room(((5, 0), 0)), track(), pitch(), LANE], ids=lambda scene: scene.task
)
def test_the_time_limit(over, scene):
    samples = stand((-0.3, 0) if scene.task != "penalty" else (-1, 0), 1.08 if over else 1.04, ball=(-0.75, 0, RADIUS))
    assert reason(replace(scene, time_limit=1.02), samples).startswith("out of time") == over


def test_a_fall_is_a_tilt_over_one_radian(over):
    assert reason(Scene("sway", 9), stand((0, 0), 1, tilt=near(1.0, over))) == ("fell" if over else "")


def test_a_fall_is_a_torso_under_12_cm(over):
    assert judge(FREE, stand((0, 0), 1, height=near(0.12, over)))[1].falls == (0 if over else 1)


def test_the_next_fall_counts_after_a_second_upright(over):
    down = stand((0, 0), 0.2, tilt=1.5)
    assert judge(FREE, down + stand((0, 0), near(1.0, over, 0.04)) + down)[1].falls == 1 + over


def test_upright_is_a_tilt_under_half_a_radian(over):
    down = stand((0, 0), 0.2, tilt=1.5)
    assert judge(FREE, down + stand((0, 0), 2, tilt=near(0.5, over)) + down)[1].falls == 2 - over


def test_touches_a_quarter_of_a_second_apart_are_two_contacts(over):
    touch = stand((0, 0), 0.04, touching=("box",))
    assert judge(FREE, touch + stand((0, 0), 0.24 if over else 0.2) + touch)[1].contacts == 1 + over


def test_a_navigation_goal_is_reached_within_15_cm(over):
    place = np.add((1, 1), near(0.15, over) * np.array([0.6, -0.8]))
    assert reason(room(((1, 1), 0)), stand(place, 1)) == ("" if over else "reached the goal")


def test_a_navigation_goal_counts_from_its_time(over):
    scene = room(((5, 0), 0), ((0, 0), 1.02))
    assert reason(scene, stand((0, 0), 1.08 if over else 1.04)) == ("reached the goal" if over else "")


@pytest.mark.parametrize("side", [1, -1])
def test_a_marathon_allows_half_a_metre_from_the_line(over, side):
    samples = walk((0, 0), (1, 0)) + stand((1, side * near(0.5, over)), 0.2)
    assert reason(track([(0, 0), (3, 0)]), samples).startswith("left the track") == over


def test_a_marathon_ends_at_the_finish(over):
    samples = walk((0, 0), (1.9, 0)) + stand((near(2, over), 0), 2)
    assert reason(track(finish=(2, 0)), samples) == ("finished" if over else "")


def test_only_the_line_within_one_and_a_half_metres_of_the_progress_counts(over):
    samples = stand((0, 0), 0.04) + stand((near(1.5 + 0.5, over), 0), 0.04)
    assert reason(track([(0, 0), (9, 0)]), samples).startswith("left the track") == over


def test_a_deviation_is_plain_from_half_a_metre_past_a_gap(over):
    samples = walk((0, 0), (2.4, 0)) + stand((near(2.5, over), 0.2), 0.04)
    metrics = judge(track([(0, 0), (9, 0)], gaps=[(1, 2)]), samples)[1].metrics()
    assert metrics["max_plain_deviation_m"] == pytest.approx(0.2 * over, abs=1e-3)


def test_a_bend_over_15_degrees_is_a_corner(over):
    angle = math.radians(near(15, over, 0.3))
    scene = track([(0, 0), (1, 0), (1 + 3 * math.cos(angle), 3 * math.sin(angle))])
    metrics = judge(scene, stand((0.8, -0.2), 0.04))[1].metrics()
    assert metrics["max_plain_deviation_m"] == pytest.approx(0 if over else 0.2, abs=0.005)


def test_a_runner_has_stopped_after_a_second_within_5_mm(over):
    shuffle = (stand((-0.1, 1), 0.2) + stand((-0.1 - near(0.005, over, 0.0005), 1), 0.2)) * 15
    assert judge(track(), walk(*LINE[:-1], (0.01, 1)) + shuffle)[1].metrics()["stopped"] != over


def test_a_runner_is_watched_for_a_second_at_rest_or_five_in_motion(over):
    before = walk((0, 0), (0.99, 0))
    moving = [GroundTruth(0, Pose(1.01 + 0.01 * step)) for step in range(127 if over else 124)]
    for after in (moving, stand((1.01, 0), 1.12 if over else 1.0)):
        assert reason(track([(0, 0), (1, 0)]), before + after) == ("finished" if over else "")


def test_the_finish_must_lie_within_half_a_metre_of_the_line(over):
    scene = track([(0, 0), (3, 0)], finish=(2, near(0.5, over)))
    if over:
        with pytest.raises(InputError, match="must lie across"):
            judge(scene, [])
    else:
        assert judge(scene, [])[1].metrics()["length_m"] == pytest.approx(2)


def ball_at(*places, **changes):
    """One sample for each of the ball's places; a place without a height is on the floor."""
    return [GroundTruth(0, Pose(-0.9), ball=(*place, RADIUS)[:3], **changes) for place in places]


def test_the_whole_ball_must_cross_the_line(over):
    samples = shot((-0.1, 0))[:65] + ball_at((near(RADIUS, over), 0)) * 100
    assert (reason(pitch(), samples) == "goal") == over


@pytest.mark.parametrize("side", [1, -1])
def test_the_ball_must_cross_between_the_posts_middles(over, side):
    y = side * near(0.525, over)
    samples = ball_at((-0.75, 0), (-0.1, y), *[(0.1, y)] * 100)
    assert reason(pitch(), samples) == ("the ball missed the goal" if over else "goal")


def test_the_ball_must_cross_under_the_bar(over):
    samples = ball_at((-0.75, 0), *[(0.1, 0, near(0.6, over))] * 100)
    assert reason(pitch(), samples) == ("the ball missed the goal" if over else "goal")


def test_the_ball_may_be_touched_until_it_has_moved_20_cm(over):
    touch = ball_at((near(-0.75 + 0.2, over), 0), touching=("ball",))
    samples = ball_at((-0.75, 0)) + touch + ball_at((0.1, 0)) * 100
    assert reason(pitch(), samples) == ("touched the ball again after the shot" if over else "goal")


@pytest.mark.parametrize("edge", ["front", "left", "right"])
@pytest.mark.parametrize("part", ["sole", "torso"])
def test_the_goal_area_begins_at_the_outer_edge_of_its_line(over, edge, part):
    x, y = {"front": (-near(0.3, over), 0), "left": (-0.1, near(0.6, over)), "right": (-0.1, -near(0.6, over))}[edge]
    [sample] = ball_at((-0.75, 0))
    sample = replace(sample, soles=np.array([(x, y)])) if part == "sole" else replace(sample, torso=Pose(x, y))
    assert reason(pitch(), [sample]) == ("" if over else "entered the goal area")


def test_a_shot_is_over_after_half_a_second_at_rest(over):
    samples = ball_at((-0.75, 0)) + ball_at((-0.4, 0)) * (14 if over else 13)
    assert ("came to rest" in reason(pitch(), samples)) == over


def test_a_ball_that_stays_within_3_mm_is_at_rest(over):
    samples = ball_at((-0.75, 0)) + ball_at((-0.4, 0), (-0.4, near(0.003, over, 0.0003))) * 20
    assert ("came to rest" in reason(pitch(), samples)) != over


def test_a_ball_that_comes_back_3_cm_has_bounced(over):
    samples = ball_at((-0.75, 0), (-0.2, 0)) + ball_at((-0.2 - near(0.03, over), 0)) * 20
    assert ("bounced back" in reason(pitch(), samples)) == over


def test_the_goal_area_is_barred_for_three_seconds_after_a_goal(over):
    trespass = ball_at((0.1, 0), soles=np.array([(-0.1, 0)]))
    samples = ball_at((-0.75, 0)) + ball_at((0.1, 0)) * (77 if over else 74) + trespass
    assert reason(pitch(), samples) == ("goal" if over else "entered the goal area")


def test_a_sprinters_heels_must_pass_the_end_line(over):
    x = near(3 + 0.05, over)
    assert ("forward_time_s" in judge(LANE, steps(-0.08, 1, x, x))[1].metrics()) == over


def test_a_sprinters_toes_must_pass_the_start_line(over):
    x = -near(0.05, over)
    assert reason(LANE, steps(-0.08, 1, 3.1, 3.1, 1, x, x)) == ("finished" if over else "")


def test_contacts_over_10_cm_apart_are_both_feet(over):
    across = GroundTruth(0, Pose(3.1), soles=np.array([(3.1, 0), (3.1, near(0.1, over))]))
    assert ("forward_time_s" in judge(LANE, [*steps(0), across])[1].metrics()) == over


@pytest.mark.parametrize("side", [1, -1])
def test_a_sprinter_may_tread_on_a_side_line_but_not_beyond(over, side):
    sample = GroundTruth(0, Pose(1), soles=np.array([(1, side * near(0.55, over))]))
    assert reason(LANE, [sample]).startswith("left the lane") == over


@pytest.mark.parametrize("side", [1, -1])
def test_a_sprinter_may_turn_by_90_degrees(over, side):
    samples = steps(0) + steps(1, yaw=side * near(math.pi / 2, over))
    assert reason(LANE, samples).startswith("turned by more") == over


def test_under_real_conditions_the_robot_must_rest_at_the_goal_for_half_a_second(over):
    scene = replace(room(((1, 0), 0)), conditions="real")
    for before in ([], walk((0, 0), (0.8, 0))):
        assert reason(scene, before + stand((0.9, 0), 0.56 if over else 0.52)) == ("reached the goal" if over else "")
    rules = judge(scene, [])[1]
    late = [rules.judge(GroundTruth(5 + 0.04 * step, Pose(0.9))) for step in range(14 if over else 13)]
    assert any(late) == over


def test_a_robot_is_at_rest_within_a_centimetre(over):
    shuffle = (stand((1, 0), 0.2) + stand((1, near(0.01, over, 0.001)), 0.2)) * 5
    assert reason(replace(room(((1, 0), 0)), conditions="real"), shuffle) == ("" if over else "reached the goal")


def test_a_ball_is_met_if_it_still_rolls_at_3_cm_a_second(over):
    step = 0.04 * near(0.03, over)
    rolling = ball_at(*[(-0.75, step * index) for index in range(30)])
    touch = ball_at((-0.75, step * 30), touching=("ball",))
    metrics = judge(pitch(velocity=(0, 0.03)), rolling + touch)[1].metrics()
    assert metrics.get("met_time_s") == (pytest.approx(1.2) if over else None)
