"""The behaviour on awkward tracks, judged by the referee's rules, with a puppet in place of the physics."""

import math
from dataclasses import replace

import pytest

from darwinop.behaviour.settings import profile
from darwinop.core.geometry import Pose
from darwinop.perception.colours import Colour, Colours
from darwinop.tasks.marathon.evaluation.course import Course
from darwinop.tasks.marathon.evaluation.layout import Line, Patch
from darwinop.world.layout import default_layout
from darwinop.world.parts import Start
from tests.tasks.marathon.puppet import Puppet

START, SQUARE = Course(Pose(), ((0.0, 0.0),)), math.pi / 2
HAIRPIN = START.straight(1.2).corner(SQUARE).straight(1).corner(SQUARE).straight(1.2)


def layout(course, gaps=(), line=None, **changes):
    return replace(default_layout("marathon"), line=Line(course.points, gaps=gaps, **(line or {})), **changes)


def searches(puppet):
    return sum(text.startswith("search") for _, text in puppet.journal.events)


TRACKS = {
    "two square corners, and a neighbour 1 m away": layout(HAIRPIN),
    "a gap of 1 m beside a neighbour": layout(HAIRPIN.straight(1.5), [(2.9, 3.9)], {"width": 0.04}),
    "a gap that ends at a corner": layout(START.straight(1.6).corner(SQUARE).straight(1.4), [(1.0, 1.6)]),
    "the same with thin tape": layout(
        START.straight(1.76).corner(SQUARE).straight(1.4), [(1.3, 1.76)], {"width": 0.042}
    ),
    "a gap just before the finish": layout(START.straight(2), [(1.3, 1.9)]),
    "patches beside the line and in a gap": layout(
        START.straight(3),
        [(1.2, 2.0)],
        patches=(Patch((0.7, 0.2), (0.2, 0.12)), Patch((1.6, -0.12), (0.2, 0.06), -50), Patch((1.3, 0.25), (0.3, 0.3))),
    ),
    "white tape in a dim hall": layout(START.curve(1, 2), line={"colour": (1, 1, 1), "width": 0.08}, light=0.4),
    "black tape in a bright one": layout(START.curve(1, -2), line={"colour": (0.05, 0.05, 0.05)}, light=1.6),
}


@pytest.mark.parametrize("name", TRACKS)
def test_it_finishes_without_stopping(name):
    puppet = Puppet(TRACKS[name])
    race = puppet.race()
    assert (race.reason, race.stopped, searches(puppet)) == ("finished", True, 1)
    assert race.max_plain_deviation_m < 0.08
    assert 0.05 < race.overrun_m < 0.3


@pytest.mark.parametrize("sign", [-1, 1])
def test_poor_odometry_and_a_crooked_camera_do_no_harm(sign):
    race = Puppet(layout(HAIRPIN), slip=1 + 0.15 * sign, drift=0.01 * sign, squint=0.035 * sign).race()
    assert race.success
    assert race.max_deviation_m < 0.15


@pytest.mark.parametrize(
    "fall",
    [(2.0, -0.1, 0.1, 3.0), (2.0, 0.1, 0.35, 1.5), (3.3, 0.2, -0.25, -2.0), (9.0, 0.0, 0.15, 0.5)],
    ids=["facing back", "towards the neighbour", "at a corner", "before the finish"],
)
def test_after_a_fall_it_goes_on_the_right_way(fall):
    puppet = Puppet(layout(HAIRPIN), falls=[fall])
    assert (puppet.race().reason, puppet.falls, searches(puppet)) == ("finished", 1, 2)


def test_a_line_that_turns_in_a_gap_is_searched_for_and_found():
    puppet = Puppet(layout(START.straight(1.2).corner(SQUARE).straight(1.8), [(1.2, 1.7)]))
    assert (puppet.race().reason, searches(puppet)) == ("finished", 2)


def test_at_a_dead_end_it_stays_on_the_track_and_leaves_the_neighbour_alone():
    course = START.straight(2).corner(SQUARE).straight(1).corner(SQUARE).straight(5)
    race = Puppet(layout(course, [(3.8, 7.5)])).race()
    assert race.reason.startswith("lost the line after")
    assert race.distance_m == pytest.approx(4, abs=0.2)
    assert race.max_deviation_m < 0.15


def test_it_starts_from_beside_the_line():
    assert Puppet(layout(START.straight(1.6), start=Start((0, -0.3), -20))).race().success


def test_a_colour_file_is_obeyed():
    red, blue = (Colours(line=(Colour((shade,)),)) for shade in ((204, 26, 26), (26, 51, 204)))
    assert Puppet(layout(START.straight(1.2)), colours=red).race().success
    race = Puppet(layout(START.straight(1.2)), colours=blue).race()
    assert race.reason == "no line in sight of the colour in the colour file"
    assert race.distance_m < 0.01


def test_the_papers_planner_takes_corners():
    race = Puppet(layout(HAIRPIN), profile("paper")).race()
    assert (race.reason, race.stopped) == ("finished", True)
