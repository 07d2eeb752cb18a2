"""What a behaviour can rely on, tried on the rig."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from darwinop import Body, Step, TaskFailed, Velocity
from darwinop.behaviour.journal import MAX_EVENTS, Journal
from darwinop.behaviour.settings import profile
from darwinop.behaviour.view import View
from darwinop.core.files.pictures import read_picture
from darwinop.runner.tuning.rig import Rig, Variant


def standing(**changes):
    rig, settings = Rig(Variant()), profile()
    body = Body(rig, replace(settings, body=replace(settings.body, **changes)))
    body.wait(0)
    return rig, body


def test_a_behaviour_carries_on_after_a_fall():
    rig, body = standing()
    body.walk(Velocity(0.3))
    body.wait(1)
    rig.torso.set_velocity((5, 0, 0, 0, 30, 0))
    body.wait(2)
    assert body.falls == 1 and body.time > 7
    before = rig.torso.position()
    body.wait(3)
    assert math.dist(rig.torso.position(), before) > 0.6


def test_it_gives_up_when_it_may_not_get_up():
    rig, body = standing(get_up_tries=0)
    rig.torso.set_velocity((5, 0, 0, 0, 30, 0))
    with pytest.raises(TaskFailed, match="could not get up"):
        body.wait(3)


def test_it_stays_seated_until_told_to_walk():
    rig, body = standing()
    body.play("sit")
    body.wait(1)
    assert rig.torso.position()[2] == pytest.approx(0.233, abs=0.005)
    body.walk(Velocity(0.2))
    body.wait(4)
    assert rig.torso.position()[0] > 0.3 and body.falls == 0


@pytest.mark.parametrize("point", [(0.5, 0), (1, -1), (0.3, 0.2)])
def test_look_at_brings_a_point_near_the_middle_of_the_picture(point):
    _, body = standing()
    body.look_at(point)
    body.wait(1)
    pixel = View(None, None, body.lens, body.state).camera.to_image((*point, 0))
    assert math.dist(pixel, (body.lens.width / 2, body.lens.height / 2)) < 0.1 * body.lens.width


def test_latency_delays_a_command():
    _, body = standing(latency=0.5)
    body.walk(Velocity(0.2))
    start = body.time
    body.wait_until(lambda: body.velocity.forward > 0)
    assert body.time - start == pytest.approx(0.5 + 0.016, abs=0.017)


@pytest.mark.parametrize("command", [Velocity(math.nan), Step(0.01, 0, 0, 0, 0.1)])
def test_an_impossible_command_is_refused(command):
    with pytest.raises(ValueError, match="cannot walk"):
        standing()[1].walk(command)


def test_a_mistake_is_raised_at_the_call_and_changes_no_order():
    _, body = standing()
    with pytest.raises(TypeError, match=r"Velocity\(0.1, 0, 0\)\), not \(0.2, 0, 0\)"):
        body.walk((0.2, 0, 0))
    with pytest.raises(ValueError, match="above the horizon"):
        body.look_at((math.nan, math.nan))
    with pytest.raises(TypeError, match="lambda"):
        body.wait_until(body.time > 5)
    body.wait(0.5)
    assert body.velocity == Velocity() and all(map(math.isfinite, body.joints.values()))


def test_another_unit_gets_one_warning_that_names_the_line(capsys):
    _, body = standing()
    body.look(-1.8, 1.2)
    body.walk(Velocity(1, 0, 2 * math.pi))
    assert capsys.readouterr().err == ""
    for pan in (30, 31):
        body.look(pan, 20)
    body.walk(Velocity(turn=45))
    body.stop(wait=False)
    body.wait(0.6)
    look, walk = capsys.readouterr().err.splitlines()
    assert look.startswith(f"WARNING: {__file__}:") and look.endswith("write look(0.52, 0.35)")
    assert "radians" in walk
    assert body.joints["Neck"] == pytest.approx(1.81, abs=0.03)


def test_joints_and_attitude_are_those_of_the_simulated_robot():
    _, body = standing()
    body.walk(Velocity(turn=0.5))
    body.wait(2)
    body.stop()
    assert len(body.joints) == 20 and body.joints["LegLowerR"] > 0.5 > -0.5 > body.joints["LegLowerL"]
    assert body.attitude[:2] == pytest.approx((0, body.settings.gait.lean), abs=0.05) and 0.6 < body.attitude[2] < 1.4


def test_arms_and_head_are_held_while_it_walks_and_return_after_a_motion():
    rig, body = standing()
    resting = body.joints
    wanted = {"ShoulderR": 2.5, "ArmUpperL": -1.0, "Neck": 0.5}
    body.move_joints(ShoulderR=2.5, Neck=0.5)
    body.move_joints(ArmUpperL=-1.0)
    body.walk(Velocity(0.15))
    body.wait(0.25)
    assert 0.5 < body.joints["ShoulderR"] - resting["ShoulderR"] <= 0.26 * body.settings.body.arm_speed
    body.wait(2.5)
    assert {name: body.joints[name] for name in wanted} == pytest.approx(wanted, abs=0.05)
    assert body.joints["Head"] == pytest.approx(resting["Head"], abs=0.02) and rig.torso.position()[0] > 0.2
    body.play("stand")
    assert body.joints["ShoulderR"] == pytest.approx(resting["ShoulderR"], abs=0.1)
    body.wait(1)
    assert body.joints["ShoulderR"] == pytest.approx(2.5, abs=0.05)
    body.rest_arms()
    body.wait(0.25)
    assert body.joints["ShoulderR"] > 1.4
    body.wait(1)
    assert body.joints == pytest.approx(resting | {"Neck": 0.5}, abs=0.1) and body.falls == 0


@pytest.mark.parametrize(
    ("angles", "words"),
    [({"LegLowerR": 1}, "a leg's joint"), ({"Shoulder": 1}, "did you mean 'Shoulder"), ({"Neck": 45}, "radians")],
)
def test_a_joint_that_cannot_be_moved_so_is_refused(angles, words):
    with pytest.raises(ValueError, match=words):
        standing()[1].move_joints(**angles)


@pytest.mark.parametrize("name", ["trace", "Trace", "../up", ""])
def test_a_table_cannot_take_a_name_under_which_it_would_be_lost(tmp_path, name):
    with pytest.raises(ValueError, match="name"):
        Journal(tmp_path).row(name, a=1)


def test_a_table_keeps_rows_whose_columns_differ(tmp_path):
    journal = Journal(tmp_path)
    journal.row("seen", x=1, y=2)
    journal.row("seen", y=4, x=3)
    journal.row("seen", note="lost")
    journal.row("seen", x=5)
    journal.metrics.update(count=np.int64(3), place=np.array([1, 2]))
    journal.picture("A mask", np.ones((8, 8), bool))
    journal.save()
    lines = (tmp_path / "seen.csv").read_text().splitlines()
    assert lines == ["t,x,y,note", "0.0,1,2,", "0.0,3,4,", "0.0,,,lost", "0.0,5,,"]
    assert json.loads((tmp_path / "journal.json").read_text())["metrics"] == {"count": 3, "place": "[1 2]"}
    assert read_picture(tmp_path / "00.jpg").min() == 255


def test_the_journal_is_bounded_and_drops_repeats(tmp_path):
    journal = Journal(tmp_path)
    for number in range(4 * MAX_EVENTS):
        journal.event(str(number // 2))
    journal.row("speeds", t=1.0, note="a, b")
    journal.save()
    events = json.loads((tmp_path / "journal.json").read_text())["events"]
    assert [text for _, text in events] == [str(number) for number in range(MAX_EVENTS, 2 * MAX_EVENTS)]
    assert (tmp_path / "speeds.csv").read_text().splitlines() == ["t,note", '1.0,"a, b"']
