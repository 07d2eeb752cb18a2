"""The pendulum and the walking pattern, against numerical integration and differentiation."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from darwinop.control.commands import Step, Velocity, ramped, towards, within_limits
from darwinop.control.footsteps import MAX_FOOT_DISTANCE, MAX_TOE_OUT, footstep_beside, next_footstep
from darwinop.control.pattern import Pattern
from darwinop.control.pendulum import PendulumState, Phase, advance, aimed
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Pose
from darwinop.model.darwin_op import GRAVITY, SOLE_SIZE

GAIT = GaitSettings()
OMEGA = 7.0
points = st.complex_numbers(max_magnitude=0.1)
phases = st.builds(Phase, st.floats(0.02, 0.4), points, points)
velocities = st.builds(Velocity, st.floats(-2, 2), st.floats(-2, 2), st.floats(-9, 9))


def integrated(state, phase):
    def motion(time, value):
        pressure = phase.start + (phase.end - phase.start) * time / phase.duration
        return value[1], OMEGA**2 * (value[0] - pressure)

    return PendulumState(
        *solve_ivp(motion, (0, phase.duration), np.array(state, complex), rtol=1e-10, atol=1e-12).y[:, -1]
    )


@given(st.builds(PendulumState, points, points), phases)
def test_the_closed_form_solves_the_pendulum(state, phase):
    assert advance(state, phase, phase.duration, OMEGA) == pytest.approx(integrated(state, phase), abs=1e-7)


@given(st.builds(PendulumState, points, points), st.lists(phases, min_size=1, max_size=2), points)
def test_aimed_phases_bring_the_divergent_component_to_its_goal(state, plan, goal):
    for phase in aimed(plan, state, goal, OMEGA):
        state = integrated(state, phase)
    assert state.position + state.velocity / OMEGA == pytest.approx(goal, abs=1e-6)


def samples(step, count, period=0.001):
    pattern = Pattern(GAIT)
    pattern.begin(step, 1)
    for number in range(count + 1):
        while not pattern.finished:
            yield number, pattern.tick(period)
        pattern.take(step)


def test_a_step_has_the_phases_and_the_displacement_that_were_asked_for():
    walked = [sample for number, sample in samples(Step(0.04, 0.01, 0, 0.3, 0.1), 8) if number in (7, 8)]
    both_down = sum(sample.left.height == sample.right.height == 0 for sample in walked)
    assert len(walked) == pytest.approx(800, abs=2)
    assert both_down == pytest.approx(200, abs=4)
    assert np.subtract(walked[-1].mass, walked[0].mass) == pytest.approx((0.08, 0.02, 0), abs=0.001)


@pytest.mark.parametrize("step", [Step(0.05, 0, 0, 0.2, 0.05), Step(0.02, 0.015, 0.25, 0.3, 0.1)])
def test_the_zero_moment_point_stays_under_the_standing_foot(step):
    walked = [sample for number, sample in samples(step, 6) if number]
    mass = np.array([sample.mass[:2] for sample in walked])
    pressure = mass[1:-1] - np.diff(mass, 2, axis=0) / 0.001**2 * GAIT.pendulum_height / GRAVITY
    offsets = [
        min(sample.left, sample.right, key=lambda foot: foot.height).pose.to_local(point)
        for sample, point in zip(walked[1:], pressure, strict=False)
        if max(sample.left.airborne, sample.right.airborne) > 0.1
    ]
    assert len(offsets) > 1000
    assert (np.abs(offsets).max(axis=0) < np.array(SOLE_SIZE[:2]) / 4).all()


@given(st.sampled_from((1, -1)), st.floats(-0.5, 0.5), st.floats(-0.5, 0.5), st.floats(-0.5, 0.5))
def test_feet_neither_cross_nor_part_too_far(side, forward, left, turn):
    stance = footstep_beside(Pose(), side, GAIT)
    foot = next_footstep(stance, Step(forward, left, turn, 0.2, 0.05), GAIT).foot
    along, across, _ = Pose(*stance.foot[:2], foot.yaw / 2).relative(foot)
    assert -side * across >= 2 * GAIT.foot_offset - 1e-9
    assert math.hypot(along, across) <= MAX_FOOT_DISTANCE + 1e-9
    assert -side * foot.yaw <= MAX_TOE_OUT + 1e-9


@pytest.mark.parametrize("side", [1, -1])
def test_a_turning_step_follows_the_chord_of_its_arc_and_lands_wider(side):
    gait = GaitSettings(foot_offset=0.04, turn_spread=0.05, turn_splay=0.2)
    stance, turn = footstep_beside(Pose(), -side, gait), side * 0.2
    assert stance.foot == (0, -side * 0.04, 0)
    landed = next_footstep(stance, Step(0.05, side * 0.02, turn, 0.2, 0.05), gait)
    centre = complex(0.05, side * 0.02) * np.exp(0.5j * turn)
    foot = centre + 1j * side * (0.04 + 0.01 + 0.01) * np.exp(1j * turn)
    assert (landed.side, *landed.centre) == pytest.approx((side, centre.real, centre.imag, turn))
    assert landed.foot == pytest.approx((foot.real, foot.imag, side * 0.24))


def test_a_step_that_is_out_of_reach_is_cut_short_and_the_centre_with_it():
    stance = footstep_beside(Pose(), -1, gait := GaitSettings(foot_offset=0.04))
    long, crossing = (next_footstep(stance, Step(*step, 0, 0.2, 0.05), gait) for step in ((1, 0), (0, -0.1)))
    assert (*long.foot, *long.centre) == pytest.approx((reach := math.sqrt(0.19**2 - 0.08**2), 0.04, 0, reach, 0, 0))
    assert (crossing.foot.y, crossing.centre.y) == pytest.approx((0.04, -0.05))
    assert next_footstep(stance, Step(0, 0, 1.5, 0.2, 0.05), gait).foot.yaw == pytest.approx(MAX_TOE_OUT)


@pytest.mark.parametrize("step", [(0.03, 0, 0.3), (1, 0, 0.3), (0, -0.1, -0.2), (0, 0, 1.5)])
def test_a_footstep_does_not_depend_on_where_the_robot_stands(step):
    elsewhere = Pose(1, -2, 0.9)
    here, there = (
        next_footstep(footstep_beside(start, -1, GAIT), Step(*step, 0.2, 0.05), GAIT) for start in (Pose(), elsewhere)
    )
    assert elsewhere.relative(there.foot) == pytest.approx(here.foot, abs=1e-9)


@given(velocities)
def test_limits_slow_a_command_along_its_path(wanted):
    limited = within_limits(wanted, GAIT)
    assert -GAIT.max_backward - 1e-9 <= limited.forward <= GAIT.max_forward + 1e-9
    assert abs(limited.left) <= GAIT.max_sideways + 1e-9 and abs(limited.turn) <= GAIT.max_turn + 1e-9
    assert np.cross(limited, wanted) == pytest.approx((0, 0, 0), abs=1e-9)


def test_top_speed_takes_the_ramp_time():
    speeds = [Velocity()]
    while speeds[-1].forward < GAIT.max_forward - 1e-9:
        speeds.append(ramped(speeds[-1], Velocity(GAIT.max_forward), 0.1, GAIT))
    assert 0.1 * (len(speeds) - 1) == pytest.approx(GAIT.ramp_time)


def test_towards_turns_before_it_walks():
    assert towards((2, 0)) == Velocity(0.3, 0, 0)
    behind = towards((-1, -0.1))
    assert behind.forward == 0 and behind.turn < 0
