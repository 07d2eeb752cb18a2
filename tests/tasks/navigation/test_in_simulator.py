"""Navigation end to end, judged by the referee."""

import json
from dataclasses import replace

import pytest

from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.tasks.navigation.evaluation.layout import WaypointSpec
from darwinop.tasks.navigation.evaluation.panels import panels, velocity_errors
from darwinop.world.layout import read_layout
from darwinop.world.report.run import Run
from tests.conftest import ROOT

ARENA = read_layout(ROOT / "layouts" / "navigation.yaml")
TRIALS = ROOT / "layouts" / "trials"


@pytest.fixture
def run(tmp_path):
    return lambda scene, out="run", **flags: run_scene(RunRequest(scene, out=tmp_path / out, **flags))


def test_the_papers_method_crosses_the_arena(run):
    result = run("navigation", profile="paper")
    assert result.success, result.reason
    errors = velocity_errors(Run(result.folder))
    assert {kind: sorted(sizes)[len(sizes) // 2] < 0.03 for kind, (_, sizes) in errors.items()} == {
        "moving": True,
        "still": True,
    }
    pictures = json.loads((result.folder / "journal" / "journal.json").read_text())["pictures"]
    assert [picture["caption"][0] for picture in pictures] == list("ABCDEFGH")
    assert len(list(panels(Run(result.folder)))) == 2


def test_the_arena_is_crossed_in_poor_conditions(run, physics):
    scene = replace(ARENA, light=0.4, shadows=True, camera_noise=0.02)
    result = run(scene, physics=physics, robot="twin", changes={"body": {"latency": 0.3}})
    assert result.success, result.reason
    assert result.time_s < 20


def test_a_seed_repeats_its_trace(run):
    first, second = (run(TRIALS / "head_on.yaml", out, seed=3) for out in "ab")
    assert first.success, first.reason
    assert (first.folder / "trace.csv").read_bytes() == (second.folder / "trace.csv").read_bytes()


@pytest.mark.parametrize("profile", ["paper", "tuned"])
def test_in_the_dark_it_does_not_set_off(run, profile):
    result = run(replace(ARENA, light=0), profile=profile)
    assert "sees nothing" in result.reason
    assert result.metrics["final_distance_m"] > 4.2


@pytest.mark.parametrize("trial", ["u_trap", "door", "crossing", "goal_behind"])
def test_trial(run, trial):
    result = run(TRIALS / f"{trial}.yaml")
    assert result.success, result.reason


def test_a_walled_off_goal_ends_with_the_reason(run):
    result = run(TRIALS / "walled_off.yaml")
    assert (result.success, result.contacts, result.falls) == (False, 0, 0)
    assert "no way to the goal" in result.reason


@pytest.mark.parametrize("depth", [False, True])
def test_a_box_of_the_floors_colour_is_walked_round(run, depth):
    assert run(TRIALS / "floor_coloured_box.yaml", changes={"navigation": {"depth": depth}}).success


def test_the_home_is_crossed_without_a_gps(run):
    result = run("home")
    assert (result.success, result.conditions) == (True, "real"), result.reason
    assert result.metrics["spl"] > 0.6


@pytest.mark.parametrize("trial, most_m", [("rug", 3.5), ("tables", 5.2)])
def test_it_walks_over_a_rug_and_under_a_high_table_but_round_a_low_one(run, trial, most_m):
    result = run(TRIALS / f"{trial}.yaml")
    assert result.success, result.reason
    assert result.metrics["path_length_m"] < most_m


def test_it_waits_for_its_first_goal_and_for_the_next(run):
    goals = WaypointSpec((0.5, 0.2), 3), WaypointSpec((-0.3, 0.2), 9)
    result = run(replace(ARENA, goals=goals, movers=()))
    assert result.success, result.reason
    assert result.metrics["goal1_start_distance_m"] == pytest.approx(0.707, abs=0.03)
    assert result.metrics["goal1_end_distance_m"] < 0.15


def test_by_odometry_it_reaches_the_goal(run):
    result = run("navigation", changes={"body": {"use_fix": False}})
    assert result.success, result.reason
