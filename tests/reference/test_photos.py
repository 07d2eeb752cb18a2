"""A share of the choices of calibration pictures; benchmarks.photos goes through them all."""

import pytest

from benchmarks.floor_photos import SETS, finder, floor_photos, floor_scores
from benchmarks.markers import photographs
from benchmarks.photos import (
    GAINS,
    SMALL,
    WHITE_SETS,
    ball_photos,
    ball_rates,
    line_photos,
    line_rates,
    white_ball_counts,
)
from darwinop.perception.goal import find_goal
from darwinop.perception.line import find_lines
from darwinop.perception.settings import VisionSettings


@pytest.fixture(scope="module")
def lines(shared):
    return line_photos(shared / "photos" / "line")


@pytest.mark.parametrize("name, every", [("ball_turf", 50), ("ball_omni", 2)])
def test_the_ball_is_found_in_any_light_and_not_on_tape(shared, lines, name, every):
    photos = ball_photos(shared / "photos" / name)
    for turn, condition in enumerate((*GAINS, SMALL)):
        hits, alarms = ball_rates(photos, [image for image, _ in lines[turn::5]], "outline", condition, every)
        assert hits >= 0.9, condition
        assert alarms == 0, condition


@pytest.mark.parametrize("condition", ["as taken", "cold"])
def test_the_tape_is_found_where_it_is_and_nowhere_else(lines, condition):
    share, _, alarms = line_rates(lines, "bands", condition, every=7)
    assert share >= 0.95
    assert alarms == 0


def test_the_tape_is_found_without_calibration(lines):
    for image, labels in lines:
        found = find_lines(image, (), VisionSettings())
        assert bool(found) == bool(labels)
        for row, column in labels.items():
            assert any(abs(x - column) + abs(y - row) < 14 for line in found for x, y in line.points)


def test_white_balls_are_found_after_one_sample_and_none_among_chairs(shared):
    counts = [white_ball_counts(shared / "photos" / "balls", name, every=9) for name in WHITE_SETS]
    balls, found, _, among_chairs = map(sum, list(zip(*counts, strict=True))[:4])
    assert (found >= 0.75 * balls, among_chairs) == (True, 0)


def test_there_is_no_goal_among_chairs(shared):
    photos = ball_photos(shared / "photos" / "balls" / "no_ball")
    assert [find_goal(photo.image, (), VisionSettings()) for photo in photos] == [None] * 6


def test_the_three_real_markers_are_read_and_no_other_picture_has_one(shared):
    assert all(pictures == right > 0 for _, pictures, right in photographs(shared / "photos"))


@pytest.mark.parametrize("name", SETS)
def test_the_floor_is_found_in_each_set(shared, name):
    overlap, obstacle_as_floor = floor_scores(floor_photos(shared / "photos" / "floors" / name), finder("network"))
    assert overlap >= 0.75 and obstacle_as_floor <= 0.12
