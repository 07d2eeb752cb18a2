"""The paper's planner and race logic, and the command that measures their motions."""

import cmath
import math
from dataclasses import replace
from itertools import islice, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from darwinop.behaviour.settings import profile, resolve_settings
from darwinop.cli.main import build_app
from darwinop.core.errors import InputError
from darwinop.core.geometry import Pose
from darwinop.tasks.marathon.line import LineOnFloor
from darwinop.tasks.marathon.planner import Planner
from darwinop.tasks.marathon.race import race, zone

PAPER = profile("paper")
RULES = PAPER.marathon.planner
EXACT = Planner(RULES)
GOALS = st.builds(Pose, st.floats(-0.2, 0.35), st.floats(-0.12, 0.12), st.floats(-0.9, 0.9))


def walked(sequence):
    """Where it ends and what it costs, without the planner's own arithmetic."""
    place, yaw, joules = 0j, 0.0, 0.0
    for motion in sequence:
        place += complex(*motion.moved) * cmath.rect(1, yaw)
        yaw += motion.angle
        joules += motion.time * (motion.mean_power + motion.power_deviation + 2.7 * motion.torque_loss)
    return place, yaw, joules


EVERY = [walked(sequence) for length in (1, 2, 3) for sequence in product(RULES.motions, repeat=length)]


def miss(end, goal):
    distance, angle = abs(end[0] - complex(goal.x, goal.y)), end[1] - goal.yaw
    return math.hypot(distance / RULES.distance_tolerance, angle / RULES.angle_tolerance)


@given(GOALS)
def test_the_plan_is_the_cheapest_of_all_that_arrive_or_else_the_nearest(goal):
    end = walked(EXACT.plan(goal).motions)
    if costs := [other[2] for other in EVERY if miss(other, goal) <= 1]:
        assert miss(end, goal) <= 1
        assert end[2] == pytest.approx(min(costs))
    else:
        assert miss(end, goal) == pytest.approx(min(miss(other, goal) for other in EVERY))


@given(GOALS)
def test_the_random_search_only_ever_comes_nearer_and_never_beats_the_exact_one(goal):
    sequence = Planner(replace(RULES, search="random")).plan(goal).motions
    misses = [miss(walked(sequence[:length]), goal) for length in range(len(sequence) + 1)]
    assert misses == sorted(misses, reverse=True)
    if sequence and misses[-1] <= 1:
        assert walked(sequence)[2] >= EXACT.plan(goal).energy - 1e-6


def test_the_three_zones():
    assert [zone(offset, RULES) for offset in (0.05, -0.3, 0.6)] == ["fine", "warning", "out"]


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([-1, 2, 3], "forward"),
        ((np.exp(1j * np.arange(-0.5, 2, 0.05)) - 1) / 1j, "curve"),
        ([-1 + 0.2j, 2 + 0.2j, 3 + 0.2j], "warning: turn_left"),
        ([-1 - 0.6j, 2 - 0.6j, 3 - 0.6j], "out: turn_right"),
    ],
)
def test_after_the_planned_motions_the_race_logic_answers_the_line(points, expected):
    strides = islice(race(lambda: LineOnFloor(np.array(points, complex)), RULES, PAPER.gait), RULES.depth + 1)
    reasons = [stride.reason for stride in strides]
    assert reasons[0].startswith("plan: ")
    assert next(reason for reason in reasons if not reason.startswith("plan: ")) == expected


def motions(out):
    build_app()(["motions", "--out", str(out)], standalone_mode=False)


def test_the_shipped_library_is_what_the_command_measures(tmp_path):
    motions(tmp_path / "motions.yaml")
    measured = resolve_settings("paper", tmp_path / "motions.yaml").marathon.planner.motions
    for new, shipped in zip(measured, RULES.motions, strict=True):
        assert new.step == shipped.step
        assert (*new.moved, new.angle, new.time) == pytest.approx(
            (*shipped.moved, shipped.angle, shipped.time), abs=0.01
        )
        assert walked([new])[2] == pytest.approx(walked([shipped])[2], rel=0.15)


def test_the_command_overwrites_no_other_file(tmp_path):
    (mine := tmp_path / "mine.yaml").write_text("gait: {}")
    with pytest.raises(InputError, match="was not written by this command"):
        motions(mine)
    assert mine.read_text() == "gait: {}"


@pytest.mark.parametrize(
    ("marathon", "cause"),
    [("{steering: planner}", "needs motions"), ("{planner: {motions: [{name: forward}]}}", "needs each of")],
)
def test_a_planner_without_its_six_motions_is_refused(tmp_path, marathon, cause):
    (config := tmp_path / "config.yaml").write_text(f"marathon: {marathon}")
    with pytest.raises(InputError, match=cause):
        resolve_settings("tuned", config)
