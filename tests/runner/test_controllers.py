"""`--controller` and `managers`: scripts that know only Webots' modules, judged by the referee."""

import math
import sys

import numpy as np
import pytest
from pytest import approx

from darwinop import DeviceError, InputError, RunRequest, run_scene
from darwinop.runner.shipped import ROOT
from tests.control.pages import page, write_pages

HEAD = """\
from controller import Robot
from managers import RobotisOp2GaitManager, RobotisOp2MotionManager
robot = Robot()
gait, motions = RobotisOp2GaitManager(robot, "config.ini"), RobotisOp2MotionManager(robot)
def walk(seconds, each=lambda: None):
    for _ in range(int(seconds / 0.032)):
        gait.step(32)
        each()
        robot.step(32)
"""
PUSHED = "task: free\ntime_limit: 90\npushes: [{at: 15, force: [40, 40], duration: 0.3}]\n"


def run(desk, script, layout="task: free\ntime_limit: 60\n", **flags):
    script = desk.write("mine/controllers/it/it.py", script) if isinstance(script, str) else script
    said = []
    request = RunRequest(desk.write("scene.yaml", layout), controller=script, out=desk.folder / "out", **flags)
    result = run_scene(request, on_line=said.append)
    return result, np.genfromtxt(result.folder / "trace.csv", delimiter=",", names=True), "\n".join(said)


@pytest.mark.parametrize("robot", ["own", "twin"])
def test_the_example_walks_turns_and_gets_up_after_a_shove(desk, robot):
    result, trace, said = run(desk, ROOT / "examples/op2_controller.py", PUSHED, robot=robot, report=True)
    before = trace[trace["t"] < 15][-1]
    assert result.success and result.label == "op2_controller" and not said
    assert (
        before["x"] > 0.6
        and before["yaw"] == approx(math.pi / 2, abs=0.4)
        and trace["tilt"][trace["t"] < 15].max() < 0.5
    )
    assert result.falls == 1 and trace["tilt"][-1] < 0.3 and trace["z"][-1] > 0.3


@pytest.mark.parametrize(("robot", "number", "side"), [("own", 12, -1), ("twin", 13, 1)])
def test_a_kick_scores(desk, robot, number, side):
    layout = "task: penalty\nkeeper: null\nball: {position: [-0.6, 0]}\ntime_limit: 20\n"
    layout += f"start: {{position: [-0.73, {-0.045 * side}], heading_deg: 0}}\n"
    result, _, _ = run(desk, HEAD + f"motions.playPage({number})\nrobot.step(4000)\n", layout, robot=robot)
    assert result.success, result.reason


def test_speeds_follow_the_amplitude_and_the_period_and_the_scripts_arm_wins(desk):
    desk.write(
        "mine/controllers/it/config.ini", "[Robot Config]\nperiod_time = 1;\n[Walking Config]\nperiod_time = 400.0;\n"
    )
    script = """
arm, angle = robot.getDevice("ShoulderR"), robot.getDevice("ShoulderRS")
motions.playPage(9, False)
while motions.isMotionPlaying():
    motions.step(8)
    robot.step(8)
gait.setXAmplitude(7)
gait.start()
walk(7, lambda: arm.setPosition(1.0))
assert abs(angle.getValue() - 1) < 0.05
motions.playPage(200)
robot.step(8)
"""
    result, trace, said = run(desk, HEAD + script)
    steady = trace[trace["t"] > result.time_s - 4]
    assert np.polyfit(steady["t"], steady["x"], 1)[0] == approx(0.08 / 0.4, rel=0.15)
    assert "page 200 is not one of 1, 9" in said


def test_a_page_of_ones_own_file_is_played_in_a_straight_line(desk):
    desk.write("mine/motions/.keep", "")
    write_pages(desk.folder / "mine/motions/mine.bin", {3: page(({19: 2700}, 50, 10))})
    script = """
from controller import Robot
from darwinop.managers import RobotisOp2MotionManager
robot = Robot()
assert not RobotisOp2MotionManager(robot, "absent.bin").isCorrectlyInitialized()
motions, neck = RobotisOp2MotionManager(robot, "../../motions/mine.bin"), robot.getDevice("Neck")
motions.playPage(3, False)
motions.step(8)
robot.step(200)
assert abs(neck.getTargetPosition() - 0.5) < 0.01 and motions.isMotionPlaying()
robot.step(400)
assert abs(neck.getTargetPosition() - 1) < 0.01 and not motions.isMotionPlaying()
"""
    result, _, said = run(desk, script)
    assert result.success and "absent.bin: cannot be read" in said


def test_under_real_conditions_a_plain_script_gets_the_drawn_servos_and_sensors(desk):
    script = """
from controller import Robot
robot = Robot()
neck, angle, gyro = map(robot.getDevice, ("Neck", "NeckS", "Gyro"))
angle.enable(64)
neck.setPosition(1)
robot.step(8)
start = angle.getValue()
robot.step(8)
assert angle.getValue() == start, "the target has not yet reached the servo"
robot.step(800)
ticks = angle.getValue() * 4096 / 6.283185307179586
assert abs(angle.getValue() - 1) < 0.03 and abs(ticks - round(ticks)) < 1e-6
neck.setVelocity(0.5)
neck.setPosition(0)
robot.step(1000)
assert abs(angle.getValue() - 0.5) < 0.06
"""
    result, _, _ = run(desk, script, conditions="real", seed=3)
    assert result.success and result.conditions == "real"


def test_a_run_folder_repeats_its_script_after_the_original_has_gone(desk):
    script = desk.write("it.py", "from controller import Robot\nRobot().step(504)\nraise SystemExit\n")
    first = desk.darwinop("run", "free", "--controller", "it.py", "--out", "first", "--no-report")
    script.unlink()
    again = desk.darwinop("run", "first", "--no-report")
    assert (first.returncode, again.returncode) == (0, 0) and "time 0.5 s" in again.stdout and " it;" in again.stdout


@pytest.mark.parametrize(
    ("script", "flags", "error", "message"),
    [
        ("def mine(body):\n    pass\n", {}, InputError, "without making a `controller.Robot`; for a function, use --b"),
        ("def (", {}, InputError, "it.py:1: "),
        ("", {"behaviour": ROOT / "examples/kick.py"}, InputError, "leave out --behaviour"),
        (ROOT / "Makefile", {}, InputError, "takes a Python script"),
        ("from controller import Robot\nRobot().getDevice('x').set(1)\n", {}, DeviceError, r'it/it.py", line 2'),
    ],
)
def test_mistakes(desk, script, flags, error, message):
    with pytest.raises(error, match=message):
        run(desk, script, **flags)


def test_open_lets_any_controller_import_managers(desk):
    desk.install_webots(f'exec "{sys.executable}" -c "import managers; print(managers.DGM_NMOTORS)"')
    desk.environment["DISPLAY"] = ":0"
    assert desk.darwinop("open", "free").stdout.endswith("\n20\n")
