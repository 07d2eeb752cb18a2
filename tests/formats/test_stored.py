"""Files as release 0.1 wrote them. Never edit 1/ to make these pass: users have such files too."""

import json
import pkgutil
import shutil
from pathlib import Path

import pytest

from darwinop import InputError, RunRequest, read_result, run_scene
from darwinop.behaviour.settings import resolve_settings
from darwinop.control.library import load_motion
from darwinop.perception.colours import Colour, load_colours
from darwinop.world.layout import read_layout
from darwinop.world.report.run_report import write_report

SAMPLES = Path(__file__).with_name("1")


def test_layouts():
    room, pitch, track = (read_layout(SAMPLES / f"{task}.yaml") for task in ("navigation", "penalty", "marathon"))
    assert [obstacle.shape for obstacle in room.obstacles] == ["box", "cylinder", "dome", "polygon"]
    assert (room.goals[1].from_, room.movers[0].velocity, room.pushes[0].force) == (20, (-0.06, 0), (5, 0))
    assert (pitch.goal.width, pitch.ball.position, pitch.keeper.speed) == (1.2, (-0.6, 0.1), 0.05)
    assert (track.line.length, track.line.gaps, track.patches[0].size) == (7, ((1, 1.5),), (0.15, 0.1))


def test_settings():
    settings = resolve_settings("tuned", SAMPLES / "settings.yaml")
    assert (settings.gait.max_forward, settings.penalty.field.ball_radii) == (0.2, (0.02, 0.05))


def test_colours():
    colours = load_colours(SAMPLES / "colours.yaml")
    assert colours.ball == (Colour(((250, 120, 10), (200, 90, 5)), ((40, 120, 50),), (230, 225, 210), "hall.jpg"),)
    assert colours.line == (Colour(((200, 30, 30),)),)


def test_motion():
    motion = load_motion(SAMPLES / "motion.yaml")
    assert motion.mirror and [keyframe.duration for keyframe in motion.keyframes] == [0.4, 0.2]
    assert motion.keyframes[1].joints == {"Neck": 0.5, "ArmLower": 0.25}


def test_a_run_folder_is_read_and_reported(tmp_path):
    folder = shutil.copytree(SAMPLES / "run", tmp_path / "run")
    result = read_result(folder)
    assert (result.task, result.success, result.seed, result.physics) == ("sprint", False, 3, "mujoco")
    assert "forwards" in write_report(folder).read_text(encoding="utf-8")


def test_a_run_folders_world_and_settings_run_again(tmp_path):
    folder = SAMPLES / "run"
    again = run_scene(RunRequest(folder / "worlds/short.wbt", config=folder / "settings.yaml", out=tmp_path))
    assert again.reason.startswith("out of time") and again.time_s == read_result(folder).time_s


@pytest.mark.parametrize("name", (SAMPLES / "controller-imports.txt").read_text().split())
def test_what_a_run_folders_controllers_import_is_there(name):
    assert callable(pkgutil.resolve_name(name))


@pytest.mark.parametrize(
    ("text", "message"), [('{"format": 2}', "is of format 2"), ('{"format": 1', "is damaged"), ("[]", "is damaged")]
)
def test_a_result_that_cannot_be_read_says_why(tmp_path, text, message):
    with pytest.raises(InputError, match="holds no result.json"):
        read_result(tmp_path)
    (tmp_path / "result.json").write_text(text)
    with pytest.raises(InputError, match=message):
        read_result(tmp_path)


def test_a_key_that_a_later_release_adds_is_passed_over(tmp_path):
    stored = json.loads((SAMPLES / "run/result.json").read_text())
    (tmp_path / "result.json").write_text(json.dumps(stored | {"weather": "fine"}))
    assert read_result(tmp_path) == read_result(SAMPLES / "run")
