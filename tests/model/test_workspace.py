import math
import sys

import cv2
import numpy as np
import pytest

from darwinop.cli.main import main
from darwinop.model.kinematics.kubo import KuboLengths, kubo_limbs
from darwinop.model.kinematics.limbs import darwin_limbs
from darwinop.model.kinematics.workspace import workspace

ROBOTS = {"kubo": kubo_limbs(KuboLengths()), "darwin-op": darwin_limbs()}


@pytest.fixture
def darwinop(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(command):
        monkeypatch.setattr(sys, "argv", ["darwinop", *command.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, capsys.readouterr().err

    return run


def test_kubos_hand_reaches_a_shell_between_its_straight_and_its_bent_arm():
    space = workspace(ROBOTS["kubo"][0])
    shortest = math.sqrt(0.10**2 + 0.12**2 + 2 * 0.10 * 0.12 * math.cos(math.radians(95)))
    for tips in (space.reach, *(swept.tips for swept in space.swept.values())):
        distances = np.linalg.norm(tips - (0, -0.1, 0), axis=1)
        assert (distances.min(), distances.max()) == pytest.approx((shortest, 0.22))
    assert space.swept["pitch"].tips[:, 1] == pytest.approx(-0.1)
    assert not any(swept.collides.any() for swept in space.swept.values())


@pytest.mark.parametrize("robot, index, outwards", [("kubo", 2, -1), ("darwin-op", 3, 1)])
def test_a_leg_collides_when_rolled_inwards_and_never_by_pitch(robot, index, outwards):
    swept = workspace(ROBOTS[robot][index]).swept
    tips, collides = swept["roll"]
    assert collides[(outwards * tips[:, 1] < 0) & (np.abs(tips[:, 0]) < 0.03)].all()
    assert 0.3 < (~collides).mean() < 0.9
    assert not collides[outwards * tips[:, 1] > 0.09].any()
    assert not swept["pitch"].collides.any()
    assert swept["yaw"].tips[:, 0].max() > 0.2


@pytest.mark.parametrize("robot", ROBOTS)
def test_every_held_angle_is_within_its_range(robot):
    for limb in ROBOTS[robot]:
        for posture in (limb.rest, *limb.sweeps.values()):
            for link, angle in zip(limb.chain.links, posture, strict=True):
                assert angle is None or link.lower <= angle <= link.upper, (limb.name, link.joint)


def test_the_command_plots_each_limb_and_marks_collisions_in_red(darwinop, tmp_path):
    (tmp_path / "<long>.yaml").write_text("thigh: 0.2\n")
    assert darwinop("workspace kubo --lengths <long>.yaml --out plots") == (0, "")
    names = ["whole_robot", "right_arm", "left_arm", "right_leg", "left_leg"]
    red = set()
    for name in (f"{name}_{sweep}" for name in names for sweep in ("roll", "pitch", "yaw")):
        b, g, r = cv2.split(cv2.imread(str(tmp_path / "plots" / f"{name}.png"))[:500].astype(int))
        if (r > np.maximum(g, b) + 25).sum() > 100:
            red.add(name)
    assert red >= {"whole_robot_roll", "right_leg_roll", "left_leg_roll", "whole_robot_yaw"}
    assert not any("arm" in name or "pitch" in name for name in red)
    page = (tmp_path / "plots" / "report.html").read_text(encoding="utf-8")
    assert "-560 to" in page
    assert "&lt;long&gt;.yaml" in page


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("kubo --out .", "did not write"),
        ("kubo --out plots --lengths millimetres.yaml", "millimetres.yaml:1: thigh"),
        ("darwin-op --out plots --lengths millimetres.yaml", "is for kubo"),
        ("nao --out plots", "darwin-op"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(darwinop, tmp_path, arguments, cause):
    (tmp_path / "millimetres.yaml").write_text("thigh: 120\n")
    status, err = darwinop(f"workspace {arguments}")
    assert (status, cause in err) == (2, True), err
    assert [path.name for path in tmp_path.iterdir()] == ["millimetres.yaml"]
