"""The driver, the emulator, physics and the referee together, in lock-step."""

import contextlib
import json
import subprocess
import sys

import numpy as np
import pytest

from darwinop.backends.cm730.session import run_on_robot
from darwinop.behaviour.settings import resolve_settings
from darwinop.control.commands import Velocity
from darwinop.core.errors import DeviceError
from darwinop.tasks.penalty.behaviour import penalty
from darwinop.world.report.result import read_result

SETTINGS = resolve_settings("cautious", changes={"hardware": {"ramp_time": 1.5}})


@contextlib.contextmanager
def emulator(out, *words):
    words = [sys.executable, "-m", "darwinop", "emulate", *words, "--lock-step", "--no-report", "--out", out]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            said = dict(process.stdout.readline().split() for _ in range(2))
            yield said["port:"], said["camera:"]
            assert process.wait(600) == (0 if read_result(out).success else 1)
        finally:
            process.terminate()


def test_it_scores_a_penalty_through_two_per_cent_of_corrupt_packets(tmp_path):
    with emulator(tmp_path / "world", "penalty", "--fault", "corrupt:0.02") as (port, camera):
        log = run_on_robot(penalty, port, camera, settings=SETTINGS, out=tmp_path / "log")
    result = read_result(tmp_path / "world")
    assert (result.success, result.falls, result.metrics["servos_left_stiff"]) == (True, 0, 0)
    assert json.loads((log / "robot.json").read_text())["replies_lost"] > 0.02


def test_a_frozen_camera_in_mid_stride_leaves_it_seated_upright_and_limp(tmp_path):
    def walk(body):
        assert body.lens[:2] == (320, 240)  # not the arena's wide one
        body.walk(Velocity(body.settings.gait.max_forward))
        body.wait(60)

    with (
        emulator(tmp_path / "world", "navigation", "--conditions=real", "--fault", "freeze@5.5") as (port, camera),
        pytest.raises(DeviceError, match="frozen"),
    ):
        run_on_robot(walk, port, camera, settings=SETTINGS, out=tmp_path / "log")
    result = read_result(tmp_path / "world")
    trace = np.genfromtxt(tmp_path / "world" / "trace.csv", delimiter=",", names=True)
    assert (result.falls, result.metrics["servos_left_stiff"]) == (0, 0)
    assert trace["y"][-1] - trace["y"][0] > 0.1 and trace["z"][-1] < 0.24 and trace["tilt"][-1] < 0.35
