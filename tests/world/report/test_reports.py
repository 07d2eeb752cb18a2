import json
import re
import subprocess
import sys

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from darwinop.core.errors import InputError
from darwinop.core.registry import TaskSpec, builtin_tasks
from darwinop.model.darwin_op import JOINTS
from darwinop.world.report.chart import GRID, chart_html, thinned
from darwinop.world.report.panel import Chart, KeyMoment, Panel, Series, Table, new_plot
from darwinop.world.report.run_report import write_report
from tests.world.report.pages import Page
from tests.world.report.samples import AWKWARD, bench_page, run_folder, run_page


def test_a_runs_page_holds_every_panel_and_users_text_as_text(tmp_path):
    page = Page(run_page(tmp_path))
    assert page.is_self_contained() and AWKWARD in page.texts and page.tags.count("script") == 2
    charts = {"States", "Walking command", "Speed", "Tilt", "Deviation", "Left leg", "Mine: gap"}
    assert charts | {"Failure", "At 19.9 s.", "Events", "Ball speed (m/s)"} < set(page.texts)
    assert "Orders: 0.20 m/s forward, 0.50 rad/s turn right." in page.html
    assert 'fill="#996633"' in page.html and 'fill="#3366cc"' in page.html
    assert json.loads((tmp_path / "result.json").read_text())["metrics"]["unknown"] is None


def test_the_route_and_the_feet_are_drawn_from_the_true_pose(tmp_path):
    replay = Page(run_page(tmp_path)).replay
    assert np.allclose(dict(replay["routes"])[10.0], [[0, 2], [0, 3]], atol=2e-3)
    # With straight legs a sole's middle is 6 mm behind the torso's origin and 48 mm to its side.
    assert np.allclose(np.array(replay["feet"])[:, :, 0], [[-0.006, 0.048, 0, 0], [-0.006, -0.048, 0, 0]])


def juggling_panels(run):
    figure, axes = new_plot("x")
    axes.plot([1, 2])
    tables = [Panel(name, Table(["rows"], [[len(run.table("mine")["t"])]])) for name in ("Balls", "Tilt")]
    return [*tables, Panel("Figure", figure), KeyMoment(0.0, "the drop")]


def broken_panels(run):
    return [Panel("Balls", run.trace["no such column"])]


@pytest.mark.parametrize("rows", [1, 30])
def test_a_task_adds_and_replaces_panels_and_names_the_moment(tmp_path, monkeypatch, rows):
    monkeypatch.setitem(builtin_tasks(), "juggling", TaskSpec("juggling", "", "", panels=f"{__name__}:juggling_panels"))
    texts = Page(run_page(tmp_path, task="juggling", rows=rows)).texts
    assert [texts.count(text) for text in ("Balls", "Tilt", "rows", "Figure", "Mine: gap")] == [1, 1, 2, 1, 0]
    assert "At 0.0 s, the drop." in texts


def test_a_fault_in_a_tasks_panels_costs_only_those(tmp_path, monkeypatch):
    monkeypatch.setitem(builtin_tasks(), "juggling", TaskSpec("juggling", "", "", panels=f"{__name__}:broken_panels"))
    assert {"KeyError: 'no such column'", "Speed"} < set(Page(run_page(tmp_path, task="juggling")).texts)


def test_a_run_that_was_played_in_webots_or_killed_in_mid_write_has_a_page(tmp_path):
    assert "Failure" in Page(write_report(run_folder(tmp_path))).texts
    for name in ("verdict.json", "journal/journal.json"):
        (tmp_path / name).unlink()
    for name in ("trace.csv", "journal/replay/telemetry.csv", "journal/replay/notes.jsonl"):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:-25])
    (tmp_path / "journal/replay/00020000.jpg").touch()
    page = Page(write_report(tmp_path))
    assert {"Unfinished", "Mine: gap", "search: again"} < set(page.texts) and page.replay["frames"][-1][0] == 19.9
    with pytest.raises(InputError, match="not the folder of a run"):
        write_report(tmp_path / "journal")


def test_a_robots_log_of_the_first_release_gets_the_page_at_a_few_megabytes(tmp_path):
    columns = ["t", "x", "y", "yaw", "volts", "hottest", *(joint.name for joint in JOINTS)]
    rows = [",".join(map(str, [n / 2, n / 10, 0, 0, 12, 40, *[0] * 20])) for n in range(1000)]
    (tmp_path / "senses.csv").write_text("\n".join([",".join(columns), *rows]))
    log = {"format": 1, "finished": False, "reason": "stopped by Ctrl-C", "messages": ["The robot sat down."]}
    (tmp_path / "robot.json").write_text(json.dumps(log))
    (tmp_path / "frames").mkdir()
    picture = cv2.imencode(".jpg", np.random.default_rng(0).integers(0, 255, (120, 160, 3), np.uint8))[1].tobytes()
    for n in range(500):
        (tmp_path / "frames" / f"{1000 * n:07}.jpg").write_bytes(picture)
    page = Page(write_report(tmp_path))
    assert {"Stopped", "Stopped by Ctrl-C.", "Battery", "Left leg", "The robot sat down."} < set(page.texts)
    assert 500 * len(picture) > 10e6 and len(page.html) < 3.5e6
    assert page.replay["torso"][0][-1] == 99.9 and page.replay["frames"][-1][0] == 499


def test_the_page_needs_neither_matplotlib_nor_opencv(tmp_path):
    code = "import sys, pathlib; from darwinop.world.report.run_report import write_report as write;"
    code += "write(pathlib.Path(sys.argv[1])); print({'matplotlib', 'cv2'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code, run_folder(tmp_path)], capture_output=True, text=True)
    assert done.stdout == "set()\n", done.stderr


@given(st.lists(st.floats(), max_size=12))
def test_any_numbers_can_be_charted_and_stay_inside_the_chart(values):
    html = chart_html(Chart([Series(range(len(values)), values)], x_label="n"))
    points = [int(number) for pair in re.findall(r"[ML](-?\d+),(-?\d+)", html) for number in pair]
    assert len(points) == 2 * sum(abs(value) < 1e100 for value in values)
    assert all(0 <= number <= GRID for number in points) and html.count('class="y"') >= 2


def test_thinning_a_long_curve_keeps_its_spikes_and_gaps():
    values = np.zeros(100_001)
    values[[777, 50_003, 60_000]] = 5, -3, np.nan
    kept = thinned(values, 100)
    assert {0, 777, 50_003, 60_000, 100_000} <= set(kept) and len(kept) <= 103


def test_a_benchs_page_sets_the_profiles_side_by_side_and_says_how_to_replay(tmp_path):
    page = Page(bench_page(tmp_path))
    assert page.is_self_contained() and "script" not in page.tags
    assert {"3 failed", "18 of 20", "19 of 20", "76.4 to 99.1", "tuned against paper", "Path (m)"} < set(page.texts)
    assert page.texts.count(f"darwinop run '{AWKWARD}'") == 3


def test_a_table_or_a_text_that_cannot_be_read_costs_only_itself(tmp_path):
    (run_folder(tmp_path, rows=3) / "journal/huge.csv").write_text("t,text\n0," + "x" * 200_000)
    with (tmp_path / "journal/replay/notes.jsonl").open("a") as notes:
        notes.write(json.dumps({"t": 0.2, "event": "caf\udce9"}) + "\n")
    assert {"Mine: gap", "caf?"} < set(Page(write_report(tmp_path)).texts)


def test_tape_is_drawn_over_a_mat(tmp_path):
    line = {"kind": "line", "name": "tape", "points": [[0, 0], [1, 0]], "width": 0.05}
    mat = {"kind": "marking", "name": "rug", "points": [[0, -1], [1, -1], [1, 1]], "closed": True}
    (run_folder(tmp_path, rows=3) / "scene.json").write_text(json.dumps({"shapes": [line, mat]}))
    assert [text for text in Page(write_report(tmp_path)).texts if text in ("tape", "rug")] == ["rug", "tape"]
