"""Users' planners, followers, detectors and tasks, as docs/extending.md and examples/ show them."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import cv2
import numpy as np
import pytest

from darwinop import InputError, RunRequest, read_result
from darwinop.runner.project import build_project
from darwinop.runner.shipped import ROOT
from tests.runner.conftest import desk

__all__ = ["desk"]  # a fixture; a conftest.py here would need psutil in the tests that run on the robot

BLOCKS = re.findall(r"```\w+\n(.*?)```", (ROOT / "docs/extending.md").read_text(encoding="utf-8"), re.DOTALL)
PLANNER = ROOT / "examples/potential_field.py"
ROOM = """
task: navigation
start: {position: [0, 0], heading_deg: 90}
goals: [{position: [0, 1.7]}]
obstacles: [{shape: cylinder, position: [0.03, 0.85], radius: 0.1}]
time_limit: 60
"""


@pytest.fixture
def reader(desk):
    """A folder with the examples, and each file that the page shows under its name."""
    shutil.copytree(ROOT / "examples", desk.folder / "examples")
    for block in BLOCKS:
        if named := re.match(r"# (\w+\.\w+)\n", block):
            desk.write(named[1], block)
    return desk


def install(desk, entry_points):
    """Leaves what pip would: .ci/installed.sh tries pip itself, which needs the network."""
    desk.write("site/sample-1.0.dist-info/METADATA", "Name: sample\nVersion: 1.0\n")
    desk.write("site/sample-1.0.dist-info/entry_points.txt", f"[darwinop.tasks]\n{entry_points}")
    desk.environment["PYTHONPATH"] = os.pathsep.join(
        str(desk.folder / path) for path in ("site", "examples/fetch_task")
    )


@pytest.fixture
def fetcher(reader):
    declared = (ROOT / "examples/fetch_task/pyproject.toml").read_text().split('"darwinop.tasks"]\n')[1]
    install(reader, declared.replace('"', "") + "broken = no_such_module:TASK\n")
    return reader


def command(holding):
    [line] = [
        line for block in BLOCKS for line in block.splitlines() if holding in line and line.startswith("darwinop ")
    ]
    return shlex.split(line)[1:]


def test_the_planner_has_under_40_lines_and_the_page_shows_it():
    text = PLANNER.read_text(encoding="utf-8")
    assert len(text.splitlines()) < 40 and text in BLOCKS


def test_the_potential_field_goes_round_a_post_and_its_run_folder_keeps_it(reader):
    reader.write("room.yaml", ROOM)
    done = reader.darwinop("run", "room.yaml", "--planner", "examples/potential_field.py:PotentialField", "--out", "a")
    assert done.stdout.startswith("room: success"), done.stdout + done.stderr
    assert "--planner examples/potential_field.py:PotentialField" in read_result(reader.folder / "a").command
    shutil.rmtree(reader.folder / "examples")
    again = build_project(RunRequest("navigation", config=reader.folder / "a/settings.yaml"))
    assert again.files["plugins/navigation.method/potential_field.py"] == PLANNER.read_bytes()


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("class Mine: ...", "Mine must be a subclass of darwinop.NavigationPlanner"),
        ("class Mine(NavigationPlanner): ...", "Mine must define plan"),
        ("class Mine(NavigationPlanner):\n def plan(self, state): return 0.1, 0", "Mine.plan gave (0.1, 0)"),
    ],
)
def test_a_faulty_planner_gets_one_message(reader, code, message):
    reader.write("mine.py", f"from darwinop import NavigationPlanner\n{code}\n")
    done = reader.darwinop("run", "navigation", "--planner", "mine:Mine", "--no-report")
    assert done.returncode == 2 and message in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("scene", "planner", "message"),
    [
        ("sprint", f"{PLANNER}:PotentialField", "--planner is for navigation, not sprint"),
        ("navigation", str(PLANNER), "FILE.py:Class"),
        ("navigation", f"{PLANNER}:Potential", "there is no class Potential"),
        ("navigation", "absent.py:Mine", "absent.py: no such file"),
        ("navigation", "absent.planner:Mine", "there is no module absent.planner"),
    ],
)
def test_a_planner_that_is_not_there_is_refused_before_the_run(scene, planner, message):
    with pytest.raises(InputError, match=message):
        build_project(RunRequest(scene, planner=planner))


def test_the_pages_follower_takes_a_bend(reader):
    reader.write("bend.yaml", "task: marathon\nline: {points: [[0, 0], [0.9, 0], [1.6, 0.4]]}\n")
    done = reader.darwinop("run", "bend.yaml", "--config", "follower.yaml", "--out", "run", "--no-report")
    result = read_result(reader.folder / "run")
    assert result.success and result.metrics["mean_speed_m_s"] < 0.16, done.stdout + done.stderr


def test_the_pages_detector_is_the_one_that_detects(reader):
    image = np.full((120, 160, 3), (60, 130, 40), np.uint8)
    image[40:80, 60:100] = 20, 120, 250  # a square, which our own detector would refuse
    cv2.imwrite(str(reader.folder / "photo.jpg"), image)
    found = json.loads(reader.darwinop(*command("detect ball"), "--json").stdout)
    assert (found["x"], found["y"], found["radius"]) == pytest.approx((79.5, 59.5, 28), abs=1.5)


def test_the_sample_task_runs_with_its_own_keys_settings_rules_and_panel(fetcher):
    fetcher.write("near.yaml", "task: fetch\nball_position: [0.9, -0.2]\n")
    fetcher.write("shy.yaml", "fetch: {stop_distance: 0.7}\n")
    done = fetcher.darwinop("run", "near.yaml", "--config", "shy.yaml", "--out", "run")
    assert done.returncode == 1 and re.search(r"stopped 0.[56]\d m from the ball", done.stdout), (
        done.stdout + done.stderr
    )
    assert "Distance to the ball" in (fetcher.folder / "run/report.html").read_text(encoding="utf-8")
    assert "speed: 0.1\n" in fetcher.darwinop("settings", "fetch", "--profile", "cautious").stdout
    fetcher.write("far.yaml", "task: fetch\nball_position: [9, 0]\n")
    assert "far.yaml:2: ball_position[1]: must be less than" in fetcher.darwinop("run", "far.yaml").stderr


def test_it_benches_with_wbtsim_standing_in_for_webots(fetcher):
    fetcher.install_webots(f'exec "{sys.executable}" -m wbtsim "$@"')
    fetcher.environment["DISPLAY"] = ":0"
    done = fetcher.darwinop("bench", "fetch", "--seeds", "1-2", "--sim", "webots", "--out", "bench", "--no-report")
    assert "2 of 2 succeeded" in done.stdout, done.stdout + done.stderr
    with (fetcher.folder / "bench/results.csv").open(encoding="utf-8") as table:
        assert len({row["final_distance_m"] for row in csv.DictReader(table)}) == 2


def test_it_runs_on_the_emulated_robot(fetcher):
    fetcher.write("near.yaml", "task: fetch\nball_position: [0.6, 0.1]\n")
    emulator = fetcher.start("emulate", "near.yaml", "--lock-step", "--no-report")
    printed = dict(emulator.stdout.readline().strip().split(": ") for _ in range(2))
    done = fetcher.darwinop("robot", "run", "fetch", "--port", printed["port"], "--camera", printed["camera"])
    assert done.returncode == 0, done.stderr
    verdict, said = emulator.communicate(timeout=120)
    assert "success: stopped at the ball" in verdict, verdict + said


def test_a_broken_package_troubles_only_those_who_ask_for_its_task(fetcher):
    done = fetcher.darwinop("run", "broken")
    assert done.returncode == 2 and "broken cannot be loaded from no_such_module:TASK" in done.stderr
    assert "\nfetch:" in fetcher.darwinop("settings").stdout


def test_a_controller_under_a_python_without_the_package_says_so(fetcher):
    fetcher.write("short.yaml", "task: fetch\ntime_limit: 0.1\n")
    fetcher.darwinop("run", "short.yaml", "--out", "run", "--no-report")
    del fetcher.environment["PYTHONPATH"]
    words = [sys.executable, "-m", "wbtsim", "--batch", "--mode=fast", "--duration=0.1", "run/worlds/short.wbt"]
    done = subprocess.run(
        words, cwd=fetcher.folder, env=fetcher.environment, capture_output=True, text=True, timeout=120
    )
    assert "lacks darwinop_fetch, which this world needs" in done.stderr and "Traceback" not in done.stderr
