"""The gait on simulated physics. `python -m benchmarks.gait` holds the long versions."""

import math
from dataclasses import replace

import numpy as np
import pytest
import yaml

from darwinop.backends.webots.stored_settings import stored_settings
from darwinop.behaviour.settings import profile, resolve_settings
from darwinop.control.commands import Step, Velocity
from darwinop.core.records import plain
from darwinop.model.imperfections import draw_robot
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.runner.tuning.rig import Variant
from darwinop.runner.tuning.trial import Tryout, cross_plate, get_up, random_orders, walk

TUNED, CAUTIOUS = profile(), profile("cautious")


@pytest.mark.parametrize(
    ("command", "least"), [((9, 0, 0), 0.47), ((-9, 0, 0), 0.38), ((0, 9, 0), 0.16), ((0, 0, 9), 2.6)]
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
    assert not trial.fell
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


def drawn(seed, physics="mujoco", **more):
    return Variant(physics, drawn=draw_robot(seed), **more)


def test_a_drawn_robot_walks_fast_and_slowly_and_knows_how_far(physics):
    trial = walk(TUNED, drawn(1, physics), [(3, Velocity(9)), (3.5, Velocity(0.1)), (2, None)])
    assert trial.velocity(1.5, 3).forward > 0.38 and trial.velocity(4.5, 6.5).forward == pytest.approx(0.1, rel=0.15)
    moved = trial.position[-1, :2] - trial.position[0, :2]
    assert math.dist(trial.odometry[-1, :2] - trial.odometry[0, :2], moved) < 0.07 * moved[0]
    assert np.abs(trial.velocity(8.2, 8.5)).max() < 0.005 and trial.clearance().min() > 0


def test_the_wiggle_finds_a_bias_that_the_dead_zone_hides():
    robot = replace(draw_robot(2), gyro_bias=(0.03, -0.03, 0.034), gyro_scale=(1, 1, 1))
    trial = walk(TUNED, Variant(drawn=robot), [(5, None), (5, Velocity(0.2))])
    errors = trial.odometry[:, 3:] - trial.angles
    # Left alone, that bias would add 0.17 rad to the heading while the robot walks.
    assert abs(errors[-1, 2] - errors[0, 2]) < 0.04 and np.abs(errors[:, :2]).max() < 0.03


@pytest.mark.parametrize("direction", [0, math.pi], ids=["from behind", "from the front"])
def test_a_shove_while_standing_is_caught_by_steps(direction):
    tryout = Tryout(TUNED, drawn(3))
    assert tryout.stays_up(1) and tryout.manager.walker.steps == 0
    assert tryout.survives_push(1.5, direction, watched=3)
    assert tryout.manager.walker.steps > 0 and not tryout.manager.walker.walking


def test_it_crosses_a_plate_and_climbs_a_slope(physics):
    assert cross_plate(TUNED, drawn(4, physics), 0.015, 0.5, 0.25, seed=0)
    trial = walk(TUNED, drawn(4, physics, slope=(math.radians(8), 0)), [(3, Velocity(0.25))])
    assert trial.position[-1, 2] - trial.position[0, 2] > 0.07


def test_it_slows_down_after_a_stumble_and_then_recovers():
    tryout = Tryout(TUNED, drawn(5))
    tryout.manager.command = Velocity(0.45)
    assert tryout.stays_up(2) and tryout.manager.walker.velocity.forward == 0.45
    assert tryout.survives_push(1.3, math.pi / 2, watched=0.8) and tryout.manager.walker.velocity.forward < 0.3
    assert tryout.stays_up(4.5) and tryout.manager.walker.velocity.forward == 0.45


def test_a_step_between_velocities_is_walked_with_its_own_timing():
    step = Step(0.03, 0, 0, 0.24, 0.06)
    trial = walk(TUNED, drawn(6), [(1.5, Velocity(0.3)), (5, step), (3.5, Velocity(0.3))])
    sideways = trial.position[(trial.time > 4.1) & (trial.time < 6.5), 1]
    spectrum = np.abs(np.fft.rfft(np.diff(sideways)))
    assert np.fft.rfftfreq(len(sideways) - 1, 0.016)[spectrum.argmax()] == pytest.approx(1 / 0.6, abs=0.2)
    assert not trial.fell and trial.velocity(9, 10).forward == pytest.approx(0.3, abs=0.05)


@pytest.mark.parametrize("direction", [0, math.pi, 1.5], ids=["front", "back", "side"])
def test_a_drawn_robot_gets_up(physics, direction):
    assert get_up(TUNED, drawn(7, physics), direction) < 4.5


def test_a_whole_gait_from_before_the_learned_one_stays_a_pattern_gait(tmp_path):
    stored = {
        key: value for key, value in plain(profile("paper").gait).items() if key not in ("policy", "pattern_share")
    }
    for changes, policy in ((stored, "none"), ({"max_forward": 0.3}, "shipped")):
        (tmp_path / "settings.yaml").write_text(yaml.safe_dump({"gait": changes}))
        assert resolve_settings("tuned", tmp_path / "settings.yaml").gait.policy == policy
        assert stored_settings(tmp_path).gait.policy == policy
