"""The gait on simulated physics. `python -m benchmarks.gait` holds the long versions."""

import math

import numpy as np
import pytest

from darwinop.behaviour.settings import profile
from darwinop.control.commands import Step, Velocity
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.runner.tuning.rig import Variant
from darwinop.runner.tuning.trial import get_up, random_orders, walk

TUNED, CAUTIOUS = profile(), profile("cautious")


@pytest.mark.parametrize(
    ("command", "least"), [((9, 0, 0), 0.35), ((-9, 0, 0), 0.3), ((0, 9, 0), 0.13), ((0, 0, 9), 2.5)]
)
def test_it_walks_as_commanded_up_to_its_limits(physics, command, least):
    trial = walk(TUNED, Variant(physics), [(3.5, Velocity(*command))])
    assert not trial.fell
    assert np.dot(trial.velocity(1.5, 3.5), np.sign(command)) > least


def test_the_cautious_gait_walks_on_weak_motors(physics):
    trial = walk(CAUTIOUS, Variant(physics, motors="mx28"), [(3.5, Velocity(1)), (3.5, Velocity(left=1))])
    assert trial.velocity(1.5, 3.5).forward > 0.15
    assert trial.velocity(5, 7).left > 0.04


def test_random_commands_on_a_harsh_variant(physics):
    variant = Variant(physics, "stock", friction=0.6, mass_scatter=0.1, delay=0.016)
    trial = walk(TUNED, variant, random_orders(TUNED.gait, 12, seed=1))
    assert not trial.fell and not trial.at_limit
    assert trial.clearance().min() > 0


def test_heading_tilt_and_odometry_hold_with_a_biased_gyro():
    trial = walk(TUNED, Variant(gyro_bias=0.02), [(11, Velocity(0.4)), (2, None)])
    moved = trial.position[-1, :2] - trial.position[0, :2]
    assert moved[0] > 4 and abs(trial.angles[-1, 2]) < math.radians(4)
    assert math.dist(trial.odometry[-1, :2] - trial.odometry[0, :2], moved) < 0.05 * moved[0]
    assert np.abs(trial.odometry[:, 3:5] - trial.angles[:, :2]).max() < 0.03


def test_it_stops_still_with_its_feet_together():
    trial = walk(TUNED, Variant(), [(2, Velocity(0.4, 0.05, 1)), (3, None)])
    assert np.abs(trial.velocity(4.5, 5)).max() < 0.005
    assert trial.joints[-1] == pytest.approx(trial.joints[0], abs=0.03)


def test_the_papers_step_command_sets_length_and_time():
    trial = walk(profile("paper"), Variant(), [(6, Step(0.03, 0, 0, 0.24, 0.06))])
    assert trial.velocity(3, 6).forward == pytest.approx(0.1, rel=0.07)


@pytest.mark.parametrize("direction", [0, math.pi, math.pi / 2], ids=["front", "back", "side"])
def test_it_gets_up(physics, direction):
    assert get_up(TUNED, Variant(physics), direction) < 10


@pytest.mark.parametrize("direction", [0, math.pi], ids=["front", "back"])
def test_it_gets_up_on_weak_motors(direction):
    assert get_up(CAUTIOUS, Variant(motors="mx28", friction=0.6), direction) < 10


@pytest.mark.parametrize("robot", ["own", "twin"])
def test_the_sprint_satisfies_the_referee(robot):
    result = run_scene(RunRequest("sprint", robot=robot))
    assert result.success and result.falls == 0
    assert result.metrics["max_offset_m"] < 0.25
