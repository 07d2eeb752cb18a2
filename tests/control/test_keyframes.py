"""Motions and their files, and the energy measures."""

import numpy as np
import pytest

from darwinop.behaviour.settings import profile
from darwinop.control.energy import Energy, EnergyMeter
from darwinop.control.keyframes import Keyframe, Motion, blend, play
from darwinop.control.library import FOLDER, load_motion
from darwinop.control.walker import Walker
from darwinop.core.errors import InputError
from darwinop.model.darwin_op import INDEX, LEGS, MAX_SPEED, PERIOD, STANDING_HEIGHT, mirrored
from darwinop.model.kinematics.links import link_poses

GAIT = profile().gait
STAND = Walker(GAIT).stand


def played(motion):
    return np.array(list(play(motion, STAND, STAND, GAIT.foot_offset)))


def test_blending_follows_half_a_cosine():
    shares = np.ravel(list(blend(np.zeros(1), np.ones(1), 0.8)))
    assert shares == pytest.approx(np.sin(np.linspace(0, np.pi / 2, 101)[1:]) ** 2)


def test_a_keyframe_places_the_torso_over_the_feet():
    angles = played(Motion(keyframes=(Keyframe(0.1, torso=(0.01, 0.02, 0.29, 0, 0)),)))[-1]
    sole = link_poses(angles)["foot_l"].apply((-0.005, 0.037, -STANDING_HEIGHT))
    assert sole == pytest.approx((-0.01, GAIT.foot_offset - 0.02, -0.29), abs=1e-6)


def test_the_left_kick_mirrors_the_right():
    right, left = played(load_motion("kick_right")), played(load_motion("kick_left"))
    assert left == pytest.approx(np.array([mirrored(angles) for angles in right]), abs=0.01)


@pytest.mark.parametrize("name", ["stand", "sit", "get_up_front"])
def test_slow_motions_stay_within_the_servos_speed(name):
    start = played(load_motion("lie"))[-1] if name.startswith("get_up") else STAND
    angles = np.array([start, *play(load_motion(name), start, STAND, GAIT.foot_offset)])
    assert np.abs(np.diff(angles, axis=0)).max() / PERIOD < 1.15 * MAX_SPEED


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.yaml")), ids=lambda path: path.stem)
def test_shipped_motions_pass_the_checks_on_a_users_file(path):
    assert load_motion(path) == load_motion(path.stem)


def test_a_users_motion_moves_both_arms_by_one_name(tmp_path):
    path = tmp_path / "cheer.yaml"
    path.write_text("keyframes:\n  - {duration: 0.4, joints: {Shoulder: 2}}\n")
    angles = played(load_motion(path))
    assert len(angles) == 50
    assert angles[-1, [INDEX["ShoulderR"], INDEX["ShoulderL"]]] == pytest.approx((2, -2))
    assert angles[-1, LEGS] == pytest.approx(STAND[LEGS])


@pytest.mark.parametrize(
    ("joints", "cause"), [("{Elbow: 1}", "no joint 'Elbow'"), ("{Head: 2}", "Head is 2, outside its range")]
)
def test_a_bad_motion_names_its_file_and_cause(tmp_path, joints, cause):
    path = tmp_path / "bad.yaml"
    path.write_text(f"keyframes:\n  - joints: {joints}\n")
    with pytest.raises(InputError, match=f"bad.yaml.*{cause}"):
        load_motion(path)


def test_an_unknown_motion_lists_the_shipped_ones():
    with pytest.raises(InputError, match="kick_left.*sit"):
        load_motion("dance")


def test_running_sums_equal_the_papers_integrals():
    random = np.random.default_rng(0)
    joints, torques = random.normal(0, 0.01, (200, 20)).cumsum(axis=0), random.normal(0, 1, (200, 20))
    meter = EnergyMeter()
    for cycle in range(200):
        meter.add(cycle * PERIOD, joints[cycle], torques[cycle])
    power = (torques[1:] * np.diff(joints, axis=0) / PERIOD)[:, LEGS]
    mean = np.abs(power).sum(axis=1).mean()
    deviation = np.sqrt(np.mean((power.sum(axis=1) - mean) ** 2))
    assert meter.read() == pytest.approx((199 * PERIOD, mean, deviation, (torques[1:, LEGS] ** 2).sum(axis=1).mean()))


def test_a_steady_power_has_no_deviation():
    meter = EnergyMeter()
    for cycle in range(10):
        meter.add(cycle * PERIOD, np.full(20, cycle * PERIOD), np.ones(20))
    assert meter.read()[1:3] == pytest.approx((12, 0), abs=1e-5)


def test_a_torso_in_centimetres_gets_a_warning(tmp_path, capsys):
    (tmp_path / "bow.yaml").write_text("keyframes:\n- {torso: [0, 0, 31, 0, 0.4]}")
    assert load_motion(tmp_path / "bow.yaml").keyframes[0].torso[2] == 31
    assert "bow.yaml:2: keyframes[1].torso: 31 is unusually large; the units are metres" in capsys.readouterr().err


def test_equation_12_weighs_the_loss_as_heat_and_gives_joules():
    assert Energy(duration=2, mean_power=3, power_deviation=0.5, torque_loss=10).cost == pytest.approx(2 * (3.5 + 27))
