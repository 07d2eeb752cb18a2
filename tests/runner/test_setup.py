"""What a newcomer meets first: doctor, a world opened as it lies, and Webots' own robot."""

import ctypes.util
import re
import subprocess

from darwinop import RunRequest, read_result
from darwinop.runner.folder import write_project
from darwinop.runner.project import build_project
from darwinop.runner.shipped import ROOT
from darwinop.runner.simulators import WBTSIM


def test_doctor_tries_each_physics_and_names_the_webots_that_it_finds(desk):
    desk.install_webots("")
    desk.write("Web ots/resources/version.txt", "R2023b\n")
    done = desk.darwinop("doctor")
    assert done.returncode == 0, done.stdout
    assert re.search(r"^ok +wbtsim on mujoco", done.stdout, re.MULTILINE)
    assert re.search(rf"^{'ok' if ctypes.util.find_library('ode') else 'optional'} +wbtsim on ode", done.stdout, re.M)
    assert f"R2023b {desk.folder}/Web ots/webots; the worlds are written for R2025a" in done.stdout
    assert re.fullmatch(r"darwinop \d+\.\d+\.\d+\n", desk.darwinop("--version").stdout)


def test_a_world_of_the_checkout_runs_with_no_launcher_and_quits_only_if_asked(desk):
    desk.write("worlds/short.wbt", (ROOT / "worlds/sprint.wbt").read_text().replace("timeLimit 300", "timeLimit 0.5"))
    for name in ("controllers", "protos"):
        (desk.folder / name).symlink_to(ROOT / name)
    words = [*WBTSIM, "--batch", "--mode=fast", "--duration=1.5", desk.folder / "worlds/short.wbt"]
    for variables, status in (({}, 0), ({"DARWINOP_QUIT": "1"}, 1)):
        done = subprocess.run(words, env=desk.environment | variables, capture_output=True, text=True, timeout=300)
        assert (done.returncode, done.stderr) == (status, "") and "Failure after 0.5 s: out of time" in done.stdout
    assert not (ROOT / "trace.csv").exists()


def test_the_twin_rises_from_its_squat_and_sees_through_our_camera(desk):
    desk.write("peek.py", "def peek(body):\n    body.journal.metrics['shape'] = str(body.view().image.shape)\n")
    desk.darwinop("run", "navigation", "--robot", "twin", "--behaviour", "peek.py", "--out", "out", "--no-report")
    result = read_result(desk.folder / "out")
    assert (result.robot, result.falls, result.metrics["shape"]) == ("twin", 0, "(720, 720, 3)")
    heights = [float(row.split(",")[3]) for row in (result.folder / "trace.csv").read_text().splitlines()[1:]]
    assert heights[0] < 0.25 and heights[-1] > 0.29


def test_the_stock_robots_world_is_the_twins_but_for_its_proto(desk):
    stock, twin = (
        write_project(build_project(RunRequest("navigation", robot=robot)), desk.folder / robot)
        for robot in ("stock", "twin")
    )
    as_twin = re.sub(r'"https://[^"]*/RobotisOp2.proto"', '"../protos/RobotisOp2.proto"', stock.read_text())
    assert as_twin.replace("RobotisOp2", "StockTwin") == twin.read_text()
    checked = subprocess.run([*WBTSIM, "check", stock], capture_output=True, text=True)
    assert checked.returncode == 1 and checked.stdout.endswith("stand-in for the stock PROTO RobotisOp2\n")
