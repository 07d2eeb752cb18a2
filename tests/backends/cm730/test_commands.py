"""`darwinop robot` as on the robot's own computer, over a pseudo-terminal to an emulated board without physics."""

import json
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

from darwinop.runner.emulator.faults import Fault
from darwinop.runner.emulator.stream import Stream
from darwinop.runner.emulator.terminal import Terminal
from tests.backends.cm730.workbench import Workbench

pytestmark = pytest.mark.onboard

# The command line, in a Python that refuses what the robot does not have. `robot run` imports every task.
ON_BOARD = """
import resource, sys
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
sys.modules.update(dict.fromkeys(["mujoco", "matplotlib", "psutil", "scipy", "cma", "dask", "wbtsim"]))
from darwinop.cli.main import main
main()
"""


class Served:
    def __init__(self, folder):
        self.folder, self.bench, self.stream = folder, Workbench(), Stream()
        self.bench.now = time.monotonic
        self.bench.chain.on_bulk_read = self._cycle
        self.terminal, self.serving = Terminal(self.bench.chain, lock_step=True), True
        self.stream.publish(np.full((240, 320, 3), 90, np.uint8), 0.0)
        self.links = ["--port", f"lock-step:{self.terminal.path}", "--camera", self.stream.url]
        (folder / "robot.yaml").write_text("hardware: {ramp_time: 1, trims: {Head: 5}}\n")

    def _cycle(self):
        self.bench.move()
        if self.stream.asked:
            self.stream.asked = False
            self.stream.publish(np.full((240, 320, 3), 90, np.uint8), 0.0)

    def serve(self):
        while self.serving:
            self.terminal.serve()

    def start(self, *words):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        words = [str(self.folder / word) if word.endswith((".py", ".yaml", "/")) else word for word in words]
        return subprocess.Popen([sys.executable, "-c", ON_BOARD, *words], start_new_session=True, **pipes)

    def darwinop(self, *words):
        process = self.start(*words)
        return process.communicate(timeout=600)[0], process.returncode


@pytest.fixture
def served(tmp_path):
    served = Served(tmp_path)
    thread = threading.Thread(target=served.serve)
    thread.start()
    yield served
    served.serving = False
    thread.join()


def test_check_exits_with_0_or_3(served):
    said, status = served.darwinop("robot", "check", *served.links, "--out", "check/")
    assert status == 0 and "fit to walk" in said and (served.folder / "check" / "camera-1.png").is_file()
    served.bench.chain.board.table[50] = 101
    said, status = served.darwinop("robot", "check", *served.links[:2])
    assert status == 3 and "FAULT   battery: 10.1 V is too low. Charge" in said


def test_a_users_behaviour_runs_and_detect_reads_its_log(served):
    (served.folder / "peek.py").write_text("def peek(body):\n    print(body.view().image.shape, body.goal)\n")
    flags = ["--behaviour", "peek.py", "--config", "robot.yaml", "--goal", "2,-0.5", "--out", "log/"]
    said, status = served.darwinop("robot", "run", *served.links, *flags)
    assert status == 0 and said.count("(240, 320, 3) (2.0, -0.5)") == 1, said
    assert json.loads((served.folder / "log" / "robot.json").read_text())["finished"]
    page = (served.folder / "log" / "report.html").read_text(encoding="utf-8")
    assert all(part in page for part in (">Finished<", 'id="slider"', "data:image/jpeg", ">Battery<"))
    said, status = served.darwinop("detect", "ball", "log/")
    assert status == 0 and said.count("no ball") >= 3


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGQUIT, signal.SIGKILL])
def test_the_robot_sits_down_when_the_program_is_interrupted_or_killed(served, number):
    process = served.start("robot", "run", "sprint", *served.links, "--config", "robot.yaml", "--out", "log/")
    while len(served.bench.path) < 280:
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.02)
    # A terminal's keys signal the motor cycle's process too.
    (os.kill if number == signal.SIGKILL else os.killpg)(process.pid, number)
    said = process.communicate(timeout=600)[0]  # the pipe closes with the motor cycle's process
    assert not served.bench.stiff_servos() and not served.bench.far_from_sitting()
    if number == signal.SIGINT:
        assert process.returncode == 1 and said.endswith("darwinop: stopped by Ctrl-C\n") and "Traceback" not in said


def test_relax_frees_the_servos_when_both_processes_were_killed(served):
    process = served.start("robot", "run", "sprint", *served.links, "--config", "robot.yaml", "--out", "log/")
    while len(served.bench.path) < 20:
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate(timeout=600)
    assert len(served.bench.stiff_servos()) == 20
    assert served.darwinop("robot", "relax", *served.links[:2]) == ("The robot is limp.\n", 0)
    assert not served.bench.stiff_servos()
    served.bench.chain.inject(Fault("silent", 3))
    said, status = served.darwinop("robot", "relax", *served.links[:2])
    assert status == 3 and "servo ArmUpperR (ID 3) did not confirm that and may still be stiff" in said


@pytest.mark.parametrize(
    ("words", "message"), [(["sway"], "marathon, navigation"), (["navigation", "--goal", "1,5,2"], "decimal point")]
)
def test_bad_input_is_refused_before_the_robot_is_touched(served, words, message):
    said, status = served.darwinop("robot", "run", *words, *served.links)
    assert status == 2 and message in said and served.bench.chain.board.table[24] == 0
