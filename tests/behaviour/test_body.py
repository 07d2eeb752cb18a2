"""What a behaviour can rely on, tried on the rig."""

import json
import math
from dataclasses import replace

import pytest

from darwinop import Body, Step, TaskFailed, Velocity
from darwinop.behaviour.journal import MAX_EVENTS, Journal
from darwinop.behaviour.settings import profile
from darwinop.behaviour.view import View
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
    assert body.time - start == pytest.approx(0.5 + body.settings.gait.start_time, abs=0.03)


@pytest.mark.parametrize("command", [Velocity(math.nan), Step(0.01, 0, 0, 0, 0.1)])
def test_an_impossible_command_is_refused(command):
    with pytest.raises(ValueError, match="cannot walk"):
        standing()[1].walk(command)


def test_the_journal_is_bounded_and_drops_repeats(tmp_path):
    journal = Journal(tmp_path)
    for number in range(4 * MAX_EVENTS):
        journal.event(str(number // 2))
    journal.row("speeds", t=1.0, note="a, b")
    journal.save()
    events = json.loads((tmp_path / "journal.json").read_text())["events"]
    assert [text for _, text in events] == [str(number) for number in range(MAX_EVENTS, 2 * MAX_EVENTS)]
    assert (tmp_path / "speeds.csv").read_text().splitlines() == ["t,note", '1.0,"a, b"']
