"""What the referees measure beside the verdict, against figures worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from darwinop.core.geometry import Pose
from darwinop.world.outlines import rectangle
from darwinop.world.referee.scene import Prop, Scene
from tests.tasks.samples import LANE, LINE, judge, pitch, room, shot, stand, steps, track, walk

SPRINT = steps(-0.08, 1) + steps(2, y=0.2, yaw=0.3) + steps(3.06, 3.06, 2, 1, 0.5, -0.06, -0.06)


def furnished(*goals):
    box = Prop("obstacle", "far box", (0, -1.5), outline=rectangle(0.2, 0.2) + (0, -1.5))
    return replace(room(*goals), floor={"centre": [1, 0], "size": [4, 4]}, props=[box], time_limit=60)


def moved(scene, samples, frame):
    """The same run, with all of it shifted and turned."""

    def point(place):
        return tuple(frame.to_parent(place[:2]))

    props = [replace(prop, centre=point(prop.centre)) for prop in scene.props]
    tapes = [replace(tape, left=frame.to_parent(tape.left), right=frame.to_parent(tape.right)) for tape in scene.tapes]
    return replace(scene, props=props, tapes=tapes), [
        replace(
            each, torso=frame.compose(each.torso), soles=frame.to_parent(each.soles), ball=(*point(each.ball), 0.03)
        )
        for each in samples
    ]


@pytest.mark.parametrize(
    ("scene", "samples"),
    [(pitch(), shot((0.1, 0.3))), (LANE, SPRINT), (track(), walk((0, 0), (1, 0.2), *LINE[1:]) + stand((-0.1, 1), 2))],
    ids=["penalty", "sprint", "marathon"],
)
def test_it_does_not_matter_where_the_field_lies(scene, samples):
    (verdict, rules), (other, elsewhere) = judge(scene, samples), judge(*moved(scene, samples, Pose(2, -3, 0.9)))
    assert verdict.success and other == verdict
    assert elsewhere.metrics() == pytest.approx(rules.metrics(), abs=1e-6)


def test_the_plain_deviation_leaves_out_corners_and_nothing_else():
    line = [(0, 0), (0, 2), (0, 4), (3, 4), (6, 4)]
    way = (0, 0), (0.1, 2), (0, 3.5), (0.3, 3.7), (0.5, 4), (3, 4.12), (5, 4)
    metrics = judge(track(line), walk(*way))[1].metrics()
    assert (metrics["max_deviation_m"], metrics["max_plain_deviation_m"]) == pytest.approx((0.3, 0.12), abs=0.01)
    beside_a_straight_joint = judge(track(line), walk((0, 0), (0.2, 2), (0, 3)))[1].metrics()
    assert beside_a_straight_joint["max_plain_deviation_m"] == pytest.approx(0.2, abs=0.01)


def test_spl_is_the_shortest_path_over_the_walked_one_and_zero_after_a_failure():
    ways = [(0, 0), (2, 0)], [(0, 0), (0, 1), (2, 1), (2, 0)], [(0, 0), (1, 0)]
    spl = [judge(furnished(((2, 0), 0)), walk(*way))[1].metrics()["spl"] for way in ways]
    assert spl == pytest.approx([1, 1.85 / 3.85, 0], abs=0.03)


def test_spl_is_of_the_way_to_the_last_goal():
    scene = furnished(((0, 1), 0), ((0, 0.5), 2), ((2, 1), 5))
    metrics = judge(scene, walk((0, 0), (0, 1)) + stand((0, 1), 2) + walk((0, 1), (0, 0), (2, 0), (2, 1)))[1].metrics()
    found = [metrics[name] for name in ("path_length_m", "shortest_path_m", "spl")]
    assert found == pytest.approx([4.8, 1.85, 1.85 / 3.8], rel=0.04)


def test_a_robot_that_starts_at_its_goal_has_wasted_nothing():
    assert judge(furnished(((0, 0), 0)), stand((0, 0), 1))[1].metrics()["spl"] == 1


def test_sway_is_no_distance_walked():
    metrics = judge(furnished(((2, 0), 0)), walk(*[(0, 0), (0, 0.09)] * 5, (0, 0), (0.35, 0)))[1].metrics()
    assert metrics["path_length_m"] == pytest.approx(0.3, abs=0.025)


def test_a_shot_is_measured():
    metrics = judge(pitch(), shot((0.05, 0.6 * 0.5)))[1].metrics()
    expected = {"shot_time_s": 0.8, "ball_speed_m_s": 0.25, "ball_travel_m": math.hypot(0.8, 0.3)}
    assert metrics == pytest.approx(expected | {"crossing_y_m": (0.75 + 0.0335) * 0.3 / 0.8}, rel=0.06)
    assert metrics["crossing_y_m"] == pytest.approx((0.75 + 0.0335) * 0.3 / 0.8)


def test_a_ball_that_was_never_rolling_is_not_met():
    assert (
        "met_time_s" not in judge(pitch(), shot((-0.7, 0))[:4] + shot((-0.6, 0), touching=("ball",))[4:])[1].metrics()
    )


def test_a_sprint_is_measured():
    expected = {
        "max_offset_m": 0.2,
        "max_heading_deg": math.degrees(0.3),
        "forward_time_s": 0.16,
        "backward_time_s": 0.2,
    }
    assert judge(LANE, SPRINT)[1].metrics() == pytest.approx(expected)
    askew = steps(0, yaw=0.2) + steps(1, yaw=0.3)
    assert judge(LANE, askew)[1].metrics()["max_heading_deg"] == pytest.approx(math.degrees(0.1))


def test_a_marathons_speed_is_along_the_line():
    assert [judge(track(), way)[1].metrics()["mean_speed_m_s"] for way in ([], walk((0, 0), (2, 0)))] == pytest.approx(
        [0, 0.25]
    )


@pytest.mark.parametrize(
    ("scene", "samples", "share"),
    [
        (Scene("free", 10), [], 0),
        (Scene("free", 10), stand((0, 0), 2.04), 0.2),
        (Scene("sway", 10), stand((0, 0), 2.04), 0.2),
        (room(((2, 0), 0), ((9, 9), 15)), stand((0, 0), 1) + stand((0.5, 0), 1), 0.125),
        (room(((9, 9), 0), ((2, 0), 0.01)), stand((0, 0), 1) + stand((0.5, 0), 1), 0.625),
        (track(), walk((0, 0), (1.4, 0)), 0.2),
        (pitch(), shot((-0.74, 0))[:1], 0.8 / 1.15**2),
        (pitch(), shot((-0.4, 0))[:30], 0.9),
        (LANE, steps(0, 1.5), 0.25),
        (LANE, steps(0, 3.1, 3.1, 0.6), 0.9),
    ],
)
def test_the_progress_bar(scene, samples, share):
    assert judge(scene, samples)[1].share_done == pytest.approx(share)


def test_the_plan_tells_the_goals_parts_from_other_things():
    rules = judge(pitch(), [])[1]
    names = ("obstacle", "left post"), ("obstacle", "goal back"), ("obstacle", "box"), ("ball", "goal ball")
    assert [rules.drawn_as(Prop(*name, np.zeros(2))) for name in names] == ["post", "goal", "obstacle", "ball"]
