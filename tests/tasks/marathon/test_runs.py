"""Whole runs in wbtsim, through the referee."""

import subprocess
import sys
from dataclasses import replace

import pytest

from darwinop.core.geometry import Pose
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.tasks.marathon.evaluation.course import Course
from darwinop.tasks.marathon.evaluation.layout import Line, Marker
from darwinop.world.layout import default_layout
from darwinop.world.parts import Push
from darwinop.world.report.run import Run


@pytest.mark.parametrize(("profile", "limit_s"), [("tuned", 24), ("paper", 62)])
def test_the_circle(tmp_path, profile, limit_s):
    result = run_scene(RunRequest("marathon_circle", profile=profile, out=tmp_path, report=profile == "tuned"))
    assert (result.reason, result.falls, result.metrics["stopped"]) == ("finished", 0, True)
    assert result.time_s < limit_s
    assert result.metrics["max_deviation_m"] < 0.15
    assert 50 < result.metrics["energy_j"] / 6.2 < 200
    if profile == "tuned":
        page = (tmp_path / "report.html").read_text(encoding="utf-8")
        assert all(words in page for words in ("Deviation", "record of 2013", "J a metre"))


def test_the_run_goes_on_after_a_push_has_felled_the_robot(tmp_path):
    line = Line(((0, 0), (1.8, 0), (1.8, 1)))
    layout = replace(default_layout("marathon"), line=line, pushes=(Push(3.5, (11, 5), 0.2),))
    result = run_scene(RunRequest(layout, out=tmp_path))
    assert (result.reason, result.falls) == ("finished", 1)
    assert "search: after a fall" in [text for _, text in Run(tmp_path).journal["events"]]


@pytest.mark.parametrize(("kind", "direction"), [("arrow", "left"), ("apriltag", "right")])
def test_a_drawn_robot_turns_at_a_marker_and_crosses_2_m_of_bare_floor(tmp_path, kind, direction):
    course = Course(Pose(), ((0.0, 0.0),)).straight(1.5).marked_gap(direction, 2.0, 1.0)
    parts = {"line": Line(course.points, gaps=course.gaps), "markers": (Marker((1.5, 0), 0, direction, kind),)}
    layout = replace(default_layout("marathon"), conditions="real", sunlight=6, **parts)
    result = run_scene(RunRequest(layout, seed=2, out=tmp_path))
    assert (result.reason, result.falls) == ("finished", 0)
    assert f"marker: {direction}" in [text for _, text in Run(tmp_path).journal["events"]]


def darwinop_run(folder, line):
    (folder / "track.yaml").write_text(f"task: marathon\nline: {line}")
    words = [sys.executable, "-m", "darwinop", "run", "track.yaml", "--no-report", "--out", "run"]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True)


def test_with_no_line_in_sight_the_robot_stays_and_says_so(tmp_path):
    done = darwinop_run(tmp_path, "{points: [[0, 0], [5, 0]], gaps: [[0, 4.5]]}")
    assert done.returncode == 1
    assert "no line in sight" in done.stdout
    assert Run(tmp_path / "run").result.metrics["max_deviation_m"] < 0.1


@pytest.mark.parametrize(
    ("line", "cause"), [("{points: [[0, 0]]}", "at least two"), ("{gaps: [[2, 4]]}", "outside the line")]
)
def test_a_bad_line_exits_with_its_cause(tmp_path, line, cause):
    done = darwinop_run(tmp_path, line)
    assert done.returncode == 2
    assert cause in done.stderr
