"""The second promise: what the release wrote opens whole. The release itself writes each file that is tried."""

import json
import shutil

import cv2
import numpy as np
import pytest
import yaml

from darwinop import read_result
from darwinop.behaviour.settings import resolve_settings
from darwinop.control.library import load_motion
from darwinop.core.records import plain
from darwinop.perception.colours import load_colours
from darwinop.world.layout import layout_text, read_layout
from darwinop.world.report.run_report import write_report
from darwinop.world.writer import world_text

TASKS = ("navigation", "penalty", "marathon", "sprint", "sway")
READ_ALL = """
import json, sys
from pathlib import Path
from darwinop.files.records import plain
from darwinop.motion.library import FOLDER, load_motion
from darwinop.scenes.layout import layout_text, read_layout
from darwinop.scenes.random_layouts import GENERATORS, random_layout
for task in GENERATORS:
    Path(f"{task}.yaml").write_text(layout_text(random_layout(task, 5)))
paths = [*Path(sys.argv[1]).rglob("*.yaml"), *Path.cwd().glob("*.yaml")]
layouts = {str(path): layout_text(read_layout(path)) for path in paths}
print(json.dumps([layouts, {str(path): plain(load_motion(path)) for path in FOLDER.glob("*.yaml")}]))
"""
WRITE_FOLDERS = """
import sys
from dataclasses import replace
from darwinop import RunRequest
from darwinop.running.folder import write_project
from darwinop.running.project import build_project
from darwinop.scenes.layout import read_layout
for task in sys.argv[2:]:
    layout = replace(read_layout(f"{sys.argv[1]}/{task}.yaml"), time_limit=3.5)
    write_project(build_project(RunRequest(layout)), task)
write_project(build_project(RunRequest(layout, behaviour="own.py")), "own")
"""
OWN_BEHAVIOUR = """
from darwinop.vision.ball import find_balls
def own(body):
    view = body.view()
    find_balls(view.image, body.colours.ball, body.settings.vision)
    body.journal.event(f"{view.moment.time - body.moment_at(view.time).time} {body.settings.penalty.near}")
"""


def holds(new, old):
    """Whether every old value is there unchanged. Keys may have been added."""
    if isinstance(old, dict):
        return isinstance(new, dict) and all(key in new and holds(new[key], old[key]) for key in old)
    if isinstance(old, list):
        return isinstance(new, list) and len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_layouts_and_motions_read_as_the_release_read_them(released, tmp_path):
    layouts, motions = json.loads(released.python("-c", READ_ALL, released.root / "layouts", cwd=tmp_path).stdout)
    assert (len(layouts), len(motions)) == (19, 7)
    for path, text in layouts.items():
        (tmp_path / "stored.yml").write_text(text, encoding="utf-8")
        typed, stored = (yaml.safe_load(layout_text(read_layout(file))) for file in (path, tmp_path / "stored.yml"))
        assert holds(stored, yaml.safe_load(text)), path
        # A file that names no camera leaves the choice to its task, so there the world has to tell.
        assert typed | {"camera": stored["camera"]} == stored, path
        assert world_text(read_layout(path)) == world_text(read_layout(tmp_path / "stored.yml")), path
    for path, motion in motions.items():
        assert holds(plain(load_motion(path)), motion), path


@pytest.mark.parametrize("profile", ["tuned", "paper", "cautious"])
def test_every_setting_keeps_its_value(released, tmp_path, profile):
    text = released.darwinop("settings", "--profile", profile).stdout
    (tmp_path / "all.yaml").write_text(text, encoding="utf-8")
    assert holds(plain(resolve_settings("tuned", tmp_path / "all.yaml")), yaml.safe_load(text))


def test_a_calibration_still_finds_its_ball(released, current, tmp_path):
    image = cv2.circle(np.full((120, 160, 3), (60, 130, 40), np.uint8), (70, 60), 20, (200, 40, 160), -1, cv2.LINE_AA)
    cv2.imwrite(str(tmp_path / "ball.png"), image)
    released.darwinop("calibrate", "ball", "ball.png", "--box", "48,38,44,44", "--colours", "c.yaml", cwd=tmp_path)
    [stored], [sample] = (
        yaml.safe_load((tmp_path / "c.yaml").read_text())["samples"],
        load_colours(tmp_path / "c.yaml").ball,
    )
    assert holds({"of": "ball"} | plain(sample), stored)
    found = json.loads(
        current.darwinop("detect", "ball", "ball.png", "--colours", "c.yaml", "--json", cwd=tmp_path).stdout
    )
    assert (found["x"], found["y"], found["radius"]) == pytest.approx((70, 60, 20), abs=1.5)


@pytest.fixture(scope="module")
def run_folders(released, current, tmp_path_factory):
    home = tmp_path_factory.mktemp("folders")
    (home / "own.py").write_text(OWN_BEHAVIOUR, encoding="utf-8")
    released.python("-c", WRITE_FOLDERS, released.root / "layouts", *TASKS, cwd=home)
    # The user has upgraded the checkout that these folders point to.
    for note in home.glob("*/controllers/origin.json"):
        note.write_text(json.dumps(json.loads(note.read_text()) | {"checkout": str(current.root)}))
    return home


@pytest.mark.parametrize("name", [*TASKS, "own"])
def test_a_run_folder_plays_as_a_webots_project(run_folders, current, name):
    folder = run_folders / name
    [world] = folder.glob("worlds/*.wbt")
    done = current.python("-m", "wbtsim", "--batch", "--mode=fast", "--stdout", "--stderr", world, status=None)
    assert "Traceback" not in done.stderr + done.stdout and "ERROR" not in done.stderr
    verdict, journal = (json.loads((folder / file).read_bytes()) for file in ("verdict.json", "journal/journal.json"))
    assert verdict["falls"] == 0 and verdict["reason"].startswith("finished" if name == "own" else "out of time")
    if name == "own":
        assert journal["events"][0][1] == "0.0 0.3"
    else:
        assert journal["events"] or journal["pictures"] or name == "sway"


def test_a_bench_resumes_and_its_runs_are_read_and_reported(released, current, tmp_path):
    (tmp_path / "short.yaml").write_text("task: sprint\ntime_limit: 2\n")
    (tmp_path / "slow.yaml").write_text("gait: {max_forward: 0.2}\n")
    words = "bench", "short.yaml", "--out", "bench", "--jobs", "1"
    released.darwinop(*words, "--config", "slow.yaml", "--seeds", "1", "--no-report", cwd=tmp_path)
    saved = (tmp_path / "bench/trials/tuned-seed1.json").read_bytes()

    refused = current.darwinop(*words, "--seeds", "1-2", cwd=tmp_path, status=2)
    assert "holds a bench of another" in refused.stderr
    resumed = current.darwinop(*words, "--config", "slow.yaml", "--seeds", "1-2", cwd=tmp_path)
    assert "1 of the trials were already saved" in resumed.stdout and "another release" in resumed.stderr
    assert (tmp_path / "bench/trials/tuned-seed1.json").read_bytes() == saved
    assert len((tmp_path / "bench/results.csv").read_text().splitlines()) == 3

    run = shutil.copytree(tmp_path / "bench/runs/tuned-seed1", tmp_path / "run")
    assert holds(read_result(run).as_json(), json.loads((run / "result.json").read_bytes()))
    assert "forwards" in write_report(run).read_text(encoding="utf-8")
