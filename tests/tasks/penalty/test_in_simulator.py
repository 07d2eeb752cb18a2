import math
from dataclasses import replace

import pytest

from benchmarks.kick import PROPS, RADIUS, kick
from benchmarks.penalty import LOOKS, ORANGE, YELLOW, place_errors
from darwinop.behaviour.settings import profile
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.runner.tuning.rig import Rig, Variant
from darwinop.tasks.penalty.evaluation.layout import BallSpec
from darwinop.tasks.penalty.kick import kick_spot
from darwinop.world.layout import default_layout
from darwinop.world.parts import Push
from darwinop.world.report.run import Run
from darwinop.world.vrml import Node


@pytest.mark.parametrize(
    ("variant", "name", "foot", "corner"),
    [
        (Variant(), "tuned", "right", (-1, -1)),
        (Variant(), "tuned", "left", (1, 1)),
        (Variant(torso="stock", motors="mx28"), "cautious", "left", (-1, 1)),
    ],
)
def test_a_kick_from_a_corner_of_its_window_goes_2_m_within_7_degrees(variant, name, foot, corner):
    settings = profile(name)
    window = settings.penalty.kick
    x, y = kick_spot(foot, RADIUS, window, settings.gait.foot_offset)
    shot = kick(variant, settings, foot, (x + corner[0] * window.along, y + corner[1] * window.across))
    assert (shot.distance > 2, abs(shot.error_deg) < 7, shot.falls) == (True, True, 0)


@pytest.mark.parametrize("motors", ["ideal", "mx28"])
def test_a_kick_that_meets_no_ball_leaves_the_robot_standing(motors):
    assert kick(Variant(motors=motors), profile("cautious"), "right", (1.0, 0.0)).falls == 0


def test_the_floor_stops_a_ball_of_1_m_s_within_2_m(physics):
    rolling = PROPS[0].fields | {"linearVelocity": (1, 0, 0), "angularVelocity": (0, 1 / RADIUS, 0)}
    simulation = Rig(Variant(physics, props=(Node("Solid", "BALL", **rolling), *PROPS[1:]))).simulation
    ball = simulation.solid("BALL")
    start = ball.position()[0]
    while simulation.time < 5:
        simulation.step()
    assert (ball.position()[0] - start, ball.velocity()[0]) == pytest.approx((1.7, 0), abs=0.05)


@pytest.mark.parametrize(
    ("distance", "light", "colour", "limit"), [(0.3, 0.25, ORANGE, 0.02), (1.5, 1.6, YELLOW, 0.15)]
)
def test_the_ball_is_placed_beside_a_box_of_its_colour_with_and_without_glare(distance, light, colour, limit):
    errors = place_errors(distance, light, colour)
    for glare in ("no", "yes"):
        assert len(errors["outline", glare]) >= LOOKS - (glare == "yes")
        assert max(errors["outline", glare]) < limit


def test_the_paper_profile_scores_with_the_papers_sentence_and_the_report_draws_it(tmp_path):
    result = run_scene(RunRequest("penalty", profile="paper", out=tmp_path, report=True))
    assert (result.success, result.falls, result.metrics["saw"]) == (True, 0, "a goal")
    assert list(Run(tmp_path).table("transitions")["letter"]) == ["FAR", "NEAR", "AIMED", "PLACED", "SCORED"]
    assert "The state machine" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_it_scores_past_a_patrolling_keeper_that_turns_beside_the_aim(tmp_path):
    result = run_scene(RunRequest("penalty", seed=7, options={"patrol": True}, out=tmp_path))
    assert (result.success, result.falls) == (True, 0)
    assert math.isclose(result.metrics["keeper_speed_seen_m_s"], 0.063, abs_tol=0.025)


def test_a_drawn_robot_scores_among_clutter_past_a_keeper_that_reacts(tmp_path):
    result = run_scene(RunRequest("penalty", seed=215, conditions="real", options={"reacts": True}, out=tmp_path))
    assert (result.success, result.falls) == (True, 0)


def test_it_meets_the_rolling_ball_and_then_scores(tmp_path):
    result = run_scene(RunRequest("pursuit", out=tmp_path))
    assert (result.success, result.falls) == (True, 0)
    assert result.metrics["met_time_s"] < result.metrics["shot_time_s"]


def test_it_scores_with_weak_motors_and_late_decisions(tmp_path):
    changes = {"motors": {"model": "mx28"}, "body": {"latency": 0.15}}
    result = run_scene(RunRequest("penalty", profile="cautious", robot="twin", changes=changes, out=tmp_path))
    assert (result.success, result.falls) == (True, 0)


def test_it_searches_again_after_a_fall_and_scores(tmp_path):
    result = run_scene(RunRequest(replace(default_layout("penalty"), pushes=(Push(7.5, (-30, 0)),)), out=tmp_path))
    assert (result.success, result.falls) == (True, 1)
    assert "SEARCH" in Run(tmp_path).table("transitions")["target"]


def test_at_its_time_limit_it_gives_up_and_names_the_state(tmp_path):
    layout = replace(default_layout("penalty"), ball=BallSpec((-3.3, 1.8), radius=0.01))
    result = run_scene(RunRequest(layout, changes={"penalty": {"time_limit": 1}}, out=tmp_path))
    assert not result.success
    assert "no shot within 1 s; it was in the state SEARCH" in result.reason


def test_if_it_never_sees_a_ball_it_says_so_and_shows_what_it_saw(tmp_path):
    layout = replace(default_layout("penalty"), ball=BallSpec((-3.3, 1.8), radius=0.01, colour=(0.2, 0.2, 0.2)))
    result = run_scene(RunRequest(layout, profile="paper", out=tmp_path))
    assert "it found no ball; `darwinop calibrate ball`" in result.reason
    assert "No ball is in sight" in (tmp_path / "journal" / "journal.json").read_text(encoding="utf-8")
