"""The line's geometry and the steering law, against shapes whose answers are known."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from darwinop.behaviour.settings import profile
from darwinop.control.commands import Velocity
from darwinop.core.geometry import Pose
from darwinop.perception.line import guess_line_colour, line_mask
from darwinop.planning.pure_pursuit import pursuit_curvature
from darwinop.tasks.marathon.evaluation.course import Course
from darwinop.tasks.marathon.evaluation.layout import Line
from darwinop.tasks.marathon.line import LineOnFloor
from darwinop.tasks.marathon.steering import gaze, pursue
from darwinop.tasks.marathon.tracker import LineTracker
from darwinop.world.layout import default_layout
from tests.tasks.marathon.puppet import Painter, camera_at

SETTINGS, ORIGIN = profile(), Pose()
ALONG = np.arange(-0.6, 2, 0.02)


def arc(curvature):
    return LineOnFloor((np.exp(1j * curvature * ALONG) - 1) / (1j * curvature))


@given(st.floats(-0.4, 0.4), st.floats(-3, 3))
def test_a_straight_line_has_its_offset_and_heading(offset, heading):
    line = LineOnFloor((ALONG + 1j * offset) * cmath.rect(1, heading))
    assert (line.offset, line.heading(), line.curvature()) == pytest.approx((offset, heading, 0), abs=1e-6)
    assert line.situation == "straight"


@given(st.floats(0.6, 1.8), st.sampled_from([-1, 1]))
def test_pursuit_walks_a_circle_with_the_circles_curvature(size, side):
    line = arc(side * size)
    velocity = pursue(line, Velocity(0.3, 0, 0.3 * side * size), SETTINGS.marathon.pursuit, SETTINGS.gait)
    assert (line.curvature(), velocity.turn / velocity.forward) == pytest.approx([side * size] * 2, rel=0.01)
    assert velocity.forward**2 * size <= SETTINGS.marathon.pursuit.cornering * 1.01
    assert gaze(line, SETTINGS.marathon.tracking)[0] * side > 0.15
    assert line.situation == "curve"


@given(st.floats(0.1, 1), st.floats(0.01, 1))
def test_the_pursuit_arc_passes_through_its_target(x, y):
    radius = 1 / pursuit_curvature(complex(x, y))
    assert math.dist((x, y), (0, radius)) == pytest.approx(radius)


def test_it_slows_for_a_corner_and_turns_on_the_spot_to_a_line_behind():
    def velocity(*points):
        return pursue(LineOnFloor(np.array(points, complex)), Velocity(), SETTINGS.marathon.pursuit, SETTINGS.gait)

    assert velocity(-1, 2, 3).forward == SETTINGS.gait.max_forward
    assert velocity(-1, 0.25, 0.25 + 2j, 0.25 + 3j).forward < 0.6 * SETTINGS.gait.max_forward
    assert velocity(1 + 0.1j, -2 + 0.1j, -3 + 0.1j)[:2] == (0, 0)


def seen(course, robot=ORIGIN, **line):
    layout = replace(default_layout("marathon"), line=Line(course.points, gaps=course.gaps, **line))
    tracker, painter = LineTracker(robot, SETTINGS.marathon.tracking), Painter(layout)
    colours = [guess_line_colour(painter.picture(camera_at(robot, pitch=0.95)), SETTINGS.vision)]
    for camera in camera_at(robot, pitch=0.95), camera_at(robot):
        tracker.see(line_mask(painter.picture(camera), colours, SETTINGS.vision), camera)
    assert tracker.find(robot)
    return tracker.line(robot)


START = Course(Pose(), ((0.0, 0.0),))


@pytest.mark.parametrize("width", [0.04, 0.08])
def test_pictures_give_the_offset_the_heading_and_the_curvature(width):
    line = seen(START.straight(3), Pose(0.5, -0.06, 0.15), width=width)
    assert line.at(0.5).imag == pytest.approx(0.06 * math.cos(0.15) - 0.5 * math.sin(0.15), abs=0.01)
    assert line.heading(0.5) == pytest.approx(-0.15, abs=0.04)
    assert seen(START.curve(1.5, -2), width=width).curvature(0.45) == pytest.approx(-1 / 1.5, abs=0.2)


def test_the_finish_is_seen_where_it_is_and_a_corner_or_a_gap_is_none():
    line = seen(START.straight(1.1))
    assert line.finishes
    assert line.known == pytest.approx(1.1, abs=0.03)
    assert not seen(START.straight(0.8).corner(math.pi / 2).straight(2)).finishes
    assert not seen(START.straight(2.6, gap=1).straight(1)).finishes
