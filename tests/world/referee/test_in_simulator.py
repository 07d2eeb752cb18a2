"""The referee as a controller in wbtsim, judging a robot that only stands."""

import json
import math
import shutil
import subprocess
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from darwinop.core.files.output import write_atomically
from darwinop.runner import simulators
from darwinop.tasks.navigation.evaluation.layout import WaypointSpec
from darwinop.tasks.penalty.evaluation.layout import BallSpec, KeeperSpec
from darwinop.world.layout import default_layout
from darwinop.world.parts import Mover, Obstacle, Push, Start
from darwinop.world.shipped import CHECKOUT
from darwinop.world.writer import world_text

LISTENER = """
from controller import Robot
robot, heard = Robot(), []
receiver = robot.getDevice("receiver")
robot.step(96)
receiver.enable(8)
while robot.step(8) != -1:
    while receiver.getQueueLength():
        heard.append(f"{robot.getTime():.1f} {receiver.getString()}")
        receiver.nextPacket()
    if len(heard) == 2:
        robot.setCustomData("failed: " + "; ".join(heard))
"""


SLOW = """
from controller import Robot
robot = Robot()
if robot.step(1600) != -1:
    print("still here")
    robot.setCustomData("done")
    while robot.step(8) != -1:
        pass
"""


@pytest.fixture
def run(tmp_path):
    def run(task, edits=(), controller="<none>", physics="mujoco", quitting="1", **changes):
        text = world_text(replace(default_layout(task), **changes), controller=controller)
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        shutil.copytree(CHECKOUT / "protos", tmp_path / "protos")
        script = (
            f"import pathlib, darwinop.world.referee.main as main\nmain.run_referee(pathlib.Path({str(tmp_path)!r}))"
        )
        write_atomically(tmp_path / "controllers/referee/referee.py", script)
        write_atomically(tmp_path / "controllers/listener/listener.py", LISTENER)
        write_atomically(tmp_path / "controllers/slow/slow.py", SLOW)
        write_atomically(tmp_path / "settings.yaml", "")
        write_atomically(tmp_path / "worlds/test.wbt", text)
        # Without a duration, a referee that crashed would leave the world running for ever.
        words = [*simulators.WBTSIM, "--mode=fast", "--duration=15", "--physics", physics, tmp_path / "worlds/test.wbt"]
        environment = simulators.environment() | {"DARWINOP_QUIT": quitting}
        done = subprocess.run(words, env=environment, capture_output=True, text=True, timeout=300)
        if not (tmp_path / "verdict.json").exists():
            return done
        verdict = json.loads((tmp_path / "verdict.json").read_text())
        assert (done.returncode, done.stderr) == (0 if verdict["success"] else 1, "")
        shapes = {shape["name"]: shape for shape in json.loads((tmp_path / "scene.json").read_text())["shapes"]}
        trace = np.atleast_1d(np.genfromtxt(tmp_path / "trace.csv", delimiter=",", names=True))
        return SimpleNamespace(**verdict, shapes=shapes, trace=trace, said=done.stdout)

    return run


def test_a_mover_that_runs_into_the_robot_is_a_contact_by_name(run, physics):
    movers = (Mover((1, 1), (0.5, 0), 0.4), Mover((0.04, 0.2), (0, -0.2)))
    corners = ((0, 0), (0.4, 0), (0.1, 0.1), (0, 0.4))
    obstacles = (Obstacle("polygon", (1, 2), 90, points=corners),)
    result = run("navigation", physics=physics, movers=movers, obstacles=obstacles)
    assert (result.success, result.reason, result.contacts, result.falls) == (False, "touched the mover 2", 1, 0)
    # It has 0.5 m to go, less its radius and the half foot in front of the ankle.
    assert result.time_s == pytest.approx((0.5 - 0.037 - 0.052) / 0.2, abs=0.05)
    assert result.trace.dtype.names[6:] == ("mover1_x", "mover1_y", "mover2_x", "mover2_y")
    assert (result.trace["mover1_x"].min(), result.trace["mover1_x"].max()) == pytest.approx((1, 1.2), abs=0.01)
    assert np.diff(result.trace["t"]).max() < 0.04
    assert result.shapes["polygon"]["points"] == [[1, 2], [1, 2.4], [0.9, 2.1], [0.6, 2]]


def test_a_toe_against_a_polygon_at_floor_level_is_a_contact(run):
    sill = Obstacle("polygon", (0, -0.255), height=0.002, points=((-1, 0), (1, 0), (0, 1)), name="sill")
    assert run("navigation", obstacles=(sill,), time_limit=1).reason == "touched the sill"


def test_goals_are_sent_at_their_time_and_again_and_the_robots_reason_is_kept(run):
    result = run("navigation", controller="listener", goals=(WaypointSpec((0, 4)), WaypointSpec((1, 1), 1.5)))
    heard = [part.split(" ", 1) for part in result.reason.split("; ")]
    start = pytest.approx([0, -0.3, math.pi / 2])
    assert [(time, json.loads(message)) for time, message in heard] == [
        ("1.0", {"goal": [0, 4], "last": False, "start": start}),
        ("1.5", {"goal": [1, 1], "last": True, "start": start}),
    ]


def test_a_push_fells_the_robot_at_its_time(run):
    result = run("sway", pushes=(Push(at=1),))
    assert (result.reason, result.falls) == ("fell", 1)
    assert 1.1 < result.time_s < 2
    assert result.trace["x"][-1] > 0.1


def test_a_ball_shoved_past_a_patrolling_keeper_is_a_goal(run):
    shover = Mover((-0.5, -0.45), (0.5, 0), 1.2)
    result = run("penalty", ball=BallSpec((-0.4, -0.45), 0.025), movers=(shover,), keeper=KeeperSpec(0.2, 0.3))
    assert (result.success, result.reason) == (True, "goal")
    assert np.interp(result.time_s, result.trace["t"], result.trace["ball_x"]) == pytest.approx(0.04, abs=0.016)
    assert (result.trace["keeper_y"].min(), result.trace["keeper_y"].max()) == pytest.approx((-0.38, 0.38), abs=0.01)


@pytest.mark.parametrize(("quitting", "waits"), [("1", False), ("later", True)])
def test_the_referee_can_wait_for_the_robot_after_its_verdict(run, quitting, waits):
    result = run("sprint", controller="slow", quitting=quitting, time_limit=0.2)
    assert (result.time_s, "still here" in result.said) == (pytest.approx(0.2, abs=0.04), waits)


def test_a_toe_in_the_goal_area_forfeits_the_penalty(run):
    assert run("penalty", start=Start((-0.34, 0)), time_limit=1).reason == "entered the goal area"


def test_a_line_turned_in_the_gui_is_judged_where_it_lies(run):
    turned = [('name "line"', 'name "line" rotation 0 0 1 0.1')]
    result = run("marathon", turned, start=Start((1, -0.3)), time_limit=0.3)
    assert result.trace["deviation"][0] == pytest.approx(np.sin(0.1) + 0.3 * np.cos(0.1), abs=1e-3)
    assert result.shapes["line"]["points"][-1] == pytest.approx([3 * np.cos(0.1), 3 * np.sin(0.1)], abs=1e-3)


@pytest.mark.parametrize(
    ("edit", "message"),
    [(("DEF ROBOT ", ""), "needs a robot with DEF ROBOT"), (('"end line"', '"line"'), 'needs a Tape named "end line"')],
)
def test_a_world_that_cannot_be_judged_gets_one_message(run, edit, message):
    done = run("sprint", [edit])
    assert done.returncode == 2
    assert [message in line for line in done.stderr.splitlines()] == [True]
