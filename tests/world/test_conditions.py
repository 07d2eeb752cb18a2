"""`real` conditions and mats, from the layout to the world."""

import re

import numpy as np
import pytest

from darwinop.core.errors import InputError
from darwinop.model.imperfections import draw_robot
from darwinop.runner.project import build_project
from darwinop.runner.request import RunRequest
from darwinop.runner.shipped import ROOT
from darwinop.world.mats import draped, height_at
from darwinop.world.nodes import tape
from darwinop.world.parts import Mat
from darwinop.world.report.drawn_robot import drawn_robot_in


def world(scene, **flags):
    project = build_project(RunRequest(scene, **flags))
    return project.files[project.world].decode()


def layout(folder, text):
    (folder / "scene.yaml").write_text(text)
    return folder / "scene.yaml"


@pytest.mark.parametrize(
    ("keys", "flags", "width", "gps"),
    [
        ("", {}, 720, True),
        ("gps: false", {}, 720, False),
        ("", {"conditions": "real"}, 320, False),
        ("conditions: real", {}, 320, False),
        ("conditions: real", {"conditions": "clean"}, 720, True),
        ("conditions: real\ngps: true\ncamera: wide", {}, 720, True),
        ("conditions: real", {"profile": "paper"}, 720, True),
    ],
)
def test_the_sensors_follow_the_conditions(tmp_path, keys, flags, width, gps):
    text = world(layout(tmp_path, f"task: navigation\n{keys}"), **flags)
    assert (f"cameraWidth {width}" in text, "GPS {" in text) == (True, gps)


def test_a_run_folder_holds_its_drawn_robot(tmp_path):
    project = build_project(RunRequest("sway", seed=5, conditions="REAL"))
    project.write(tmp_path)
    text = (tmp_path / project.world).read_text()
    assert drawn_robot_in(tmp_path) == draw_robot(5)
    assert "RangeFinder" in text and "castShadows TRUE" in text
    assert float(re.search(r"coulombFriction \[ (\S+)", text)[1]) == draw_robot(5).sole_friction
    assert build_project(RunRequest(tmp_path / project.world)).facts["conditions"] == "real"


@pytest.mark.parametrize(
    ("scene", "flags", "cause"),
    [
        ("penalty", {"conditions": "hard"}, "choose from clean, real"),
        ("penalty", {"conditions": "real", "robot": "stock"}, "use --robot twin"),
        (ROOT / "worlds/penalty.wbt", {"conditions": "real"}, "holds its own robot"),
    ],
)
def test_conditions_that_cannot_be_had_are_refused(scene, flags, cause):
    with pytest.raises(InputError, match=cause):
        build_project(RunRequest(scene, **flags))


@pytest.mark.parametrize("seed", range(10))
def test_tape_lies_on_top_of_mats_and_keeps_its_gaps(seed):
    uniform = np.random.default_rng(seed).uniform
    mats = [
        Mat(tuple(uniform(0, 1, 2) * (3, 0.3)), tuple(uniform(0.2, 0.8, 2)), uniform(0, 180), 0.01 * n) for n in (1, 2)
    ]
    laid = draped(tape("line", [(0, 0), (2, 0), (3, 0.5)], 0.05, (1, 0, 0), [(1.0, 1.2)]), mats)
    edges = np.reshape(laid.fields["edges"], (-1, 2, 3)) + laid.fields["translation"]
    pieces = np.stack([edges[:-1], edges[1:]], axis=1)
    lengths = np.linalg.norm(np.diff(edges.mean(axis=1)[:, :2], axis=0), axis=1)
    assert lengths[[face[0] // 2 for face in laid.fields["faces"]]].sum() == pytest.approx(1.8 + 1.25**0.5, abs=1e-3)
    middles = pieces[lengths > 0.002].mean(axis=1)
    assert middles[:, 0, 2] == pytest.approx(height_at(middles[..., :2], mats).max(axis=1) + 0.001)
