"""Short runs of the experiment, through the simulator and the referee."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from darwinop.behaviour.settings import resolve_settings
from darwinop.core.errors import InputError
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.tasks.sway import behaviour
from darwinop.tasks.sway.evaluation.panels import panels
from darwinop.world.layout import default_layout
from darwinop.world.report.run import Run
from darwinop.world.writer import world_text

SPY = """
import numpy as np
from darwinop.tasks.sway.behaviour import sway

def spy(body):
    take = body.view

    def view():
        seen = take()
        steps = seen.moment.joints * 4096 / (2 * np.pi)
        roll, pitch, _ = np.subtract(seen.moment.angles, body.moment_at(seen.time).angles)
        depth = float(np.diff(seen.depth[-1]).std() / 2**0.5)
        body.journal.row("noise", roll=roll, pitch=pitch, depth=depth, off_step=abs(steps - steps.round()).max())
        body.journal.row("head", pan=seen.moment.joints[18])
        return seen

    body.view = view
    sway(body)
"""


def run(folder, scene="sway", frames=12, **flags):
    changes = {"sway": {"experiment": {"frames": frames}}}
    return Run(run_scene(RunRequest(scene, changes=changes, out=folder / "run", **flags)).folder)


def darwinop(*words):
    return subprocess.run([sys.executable, "-m", "darwinop", *map(str, words)], capture_output=True, text=True)


def check_sway_left(done, share):
    """From sightings.csv alone. The feet start 5 mm behind the world's origin."""
    assert (done.result.success, done.result.falls) == (True, 0)
    table = done.table("sightings")
    assert list(table) == ["t", "obstacle", "raw_x", "raw_y", "x", "y"]
    for name, truth in (("red", (0.955, 0.12)), ("green", (1.105, -0.15))):
        raw_x, raw_y, x, y = (table[key][table["obstacle"] == name][:12] for key in list(table)[2:])
        original, left_x, left_y = (np.ptp(column.reshape(3, 4), axis=1).mean() for column in (raw_y, x, y))
        assert 0.04 < original < 0.06
        assert left_x < 0.003
        assert left_y < share * original
        assert done.result.metrics[f"{name}_y_left"] == pytest.approx(left_y / original, abs=0.05)
        assert np.hypot(x - truth[0], y - truth[1]).max() < 0.02


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    (folder / "spy.py").write_text(SPY)
    return run(folder, profile="paper", behaviour=folder / "spy.py", report=True)


def test_the_papers_method_leaves_less_than_the_paper_reports(paper):
    check_sway_left(paper, 0.35)


def test_the_chain_leaves_under_a_tenth(tmp_path, physics):
    check_sway_left(run(tmp_path, physics=physics), 0.1)


def test_a_robot_whose_feet_pivot_as_it_walks_forwards_is_cancelled_too(tmp_path):
    changes = {"sway": {"experiment": {"frames": 8, "stride": 0.015}}}
    metrics = run_scene(RunRequest("sway", 3, conditions="real", changes=changes, out=tmp_path)).metrics
    assert metrics["red_y_original_m"] > 0.065
    assert metrics["red_y_left"] < 0.15
    assert metrics["red_x_cancelled_m"] < 0.004


def test_equation_2_with_the_encoders_cancels_the_surge_too(tmp_path):
    changes = {"sway": {"experiment": {"frames": 8, "stride": 0.015}}}
    metrics = run_scene(RunRequest("sway", 3, "paper", conditions="real", changes=changes, out=tmp_path)).metrics
    assert metrics["green_x_original_m"] > 0.008
    assert metrics["green_x_left"] < 0.6


def test_the_sensors_are_as_poor_as_the_manual_says(paper):
    noise = paper.table("noise")
    assert noise["depth"].mean() == pytest.approx(0.005, rel=0.1)
    assert noise["off_step"].max() < 0.001
    assert np.std([noise["roll"], noise["pitch"]]) == pytest.approx(math.radians(0.2), rel=0.3)


def test_the_loop_keeps_time_whatever_the_delay_and_the_head_pans(paper):
    frames = paper.table("frames")
    assert np.diff(frames["t"]) == pytest.approx(0.5, abs=0.005)
    assert np.ptp(frames["delay"]) > 0.15
    assert np.degrees(paper.table("head")["pan"]) == pytest.approx(20 * np.sin(np.pi * np.arange(12) / 33), abs=0.3)
    # The history follows the real torso at the instant of capture, and not once the processing is over.
    true = np.interp(frames["t"], paper.trace["t"], paper.trace["y"])
    assert np.ptp(true - frames["mass_y"]) < 0.02
    assert np.ptp(true - frames["late_mass_y"]) > 0.04


def test_the_report_has_figure_6_and_table_1(paper):
    page = (paper.folder / "report.html").read_text(encoding="utf-8")
    assert all(f"{name} cylinder: {axis}" in page for name in ("Red", "Green") for axis in "xy")
    *_, left, truth = panels(paper)
    assert left.content.rows[3][:3] == ("red", "y", f"{100 * paper.result.metrics['red_y_original_m']:.2f}")
    assert [0 < float(row[3]) < 2 for row in truth.content.rows] == [True, True]


def test_seeing_no_cylinder_is_a_failure(tmp_path):
    done = run(tmp_path, replace(default_layout("sway"), obstacles=()), frames=4)
    assert (done.result.success, done.result.reason) == (False, "no cylinder stayed in view for 2 s")
    assert panels(done) == []


def test_a_head_without_depth_gets_one_message(tmp_path):
    with pytest.raises(InputError, match="no depth camera"):
        run_scene(RunRequest("sprint", behaviour=f"{behaviour.__file__}:sway", out=tmp_path))


@pytest.mark.parametrize("conditions", ["clean", "real"])
def test_a_task_that_needs_depth_gets_it_on_any_head(conditions):
    assert "RangeFinder" in world_text(replace(default_layout("sway"), camera="real", conditions=conditions))


def test_fit_sway_writes_settings_and_spares_other_files(tmp_path):
    short, out = tmp_path / "short.yaml", tmp_path / "fit.yaml"
    short.write_text("sway: {experiment: {frames: 8}}")
    refused = darwinop("fit-sway", "--out", short)
    assert (refused.returncode, short.read_text()) == (2, "sway: {experiment: {frames: 8}}")
    assert darwinop("fit-sway", "--config", short, "--out", out).returncode == 0
    polynomial = resolve_settings("tuned", out).sway.polynomial
    assert polynomial.span == pytest.approx((0.6, 1.8), abs=0.02)
    assert 0 < abs(np.polyval(polynomial.coefficients, 1.2)) < 0.05


@pytest.mark.parametrize("profile, share", [("paper", 0.388), ("tuned", 0.15)])
def test_the_sway_of_a_drawn_robot_is_cancelled(tmp_path, profile, share):
    done = run(tmp_path, frames=24, profile=profile, conditions="real", seed=1)
    assert done.result.success and done.result.metrics["red_y_left"] < share
