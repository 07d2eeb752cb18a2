import numpy as np
import pytest

from darwinop.perception.colours import THINGS, Colour
from darwinop.perception.floor import find_floor
from darwinop.perception.goal import find_goal
from darwinop.perception.learning import learn_colour, learn_object
from darwinop.perception.line import find_lines, guess_line_colour, joined_points
from darwinop.perception.masks import colour_mask
from darwinop.perception.settings import LineSettings, VisionSettings
from darwinop.perception.survey import survey
from tests.perception.painting import BLACK, BLUE, GREEN, GREY, ORANGE, RED, WHITE, WOOD, YELLOW, Canvas

pytestmark = pytest.mark.onboard

TUNED = VisionSettings()
SIZE = (200, 150)


@pytest.mark.parametrize("colour", [RED, BLUE])
@pytest.mark.parametrize("bare", [False, True])
@pytest.mark.parametrize("keeper", [(85, 50, 115, 110), (28, 70, 60, 110), (85, 10, 115, 110)])
def test_the_goal_is_measured_past_a_keeper(colour, bare, keeper):
    canvas = Canvas(size=SIZE).box(34.5, 24.5, 164.5, 99.5, colour)
    if bare:
        canvas.box(41.5, 31.5, 157.5, 100, GREY)
    canvas.box(*keeper, BLACK).ball(120, 125, 12, ORANGE)
    for light in (0.3, 1.6):
        assert find_goal(canvas.picture(light), (), TUNED).box == pytest.approx((35, 25, 130, 75), abs=1)


def test_a_foot_out_of_view_is_none():
    goal = find_goal(Canvas(size=SIZE).box(-5, 20, 90.5, 80.5, BLUE).picture(), (), TUNED)
    assert goal.left_foot is None
    assert goal.right_foot == pytest.approx((90.5, 80.5), abs=1)


def test_a_red_ball_and_red_tape_are_no_goal():
    assert find_goal(Canvas(size=SIZE).ball(90, 70, 25, RED).picture(), (), TUNED) is None
    assert find_goal(Canvas(GREY, SIZE).tape([(90, 160), (105, -9)], 12).picture(), (), TUNED) is None


def test_a_bare_goal_is_learnt_from_a_box_round_it():
    picture = Canvas(size=SIZE).box(34.5, 24.5, 164.5, 99.5, YELLOW).box(42.5, 32.5, 156.5, 100, GREEN).picture()
    goal = find_goal(picture, [learn_object(picture, (32, 22, 136, 80))], TUNED)
    assert goal.box == pytest.approx((35, 25, 130, 75), abs=1)


def distances(points, path):
    path = np.array(path, float)
    dense = np.concatenate([np.linspace(a, b, 400) for a, b in zip(path, path[1:], strict=False)])
    return np.linalg.norm(points[:, None] - dense, axis=2).min(axis=1)


@pytest.mark.parametrize("degrees", range(0, 180, 15))
def test_the_centre_is_found_whichever_way_the_tape_runs(degrees):
    way = 200 * np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    path = [(100, 75) - way, (100, 75) + way]
    (line,) = find_lines(Canvas(GREY, SIZE).tape(path, 12).picture(), [Colour((RED,), (GREY,))], TUNED)
    assert distances(line.points, path).max() < 1.5
    assert line.length > 140
    assert np.median(line.widths) == pytest.approx(12, abs=3)


@pytest.mark.parametrize("method", ["contrast", "seed_fill"])
def test_points_run_in_order_round_corners_from_the_near_end(method):
    path = [(90, 170), (90, 40), (160, 40), (160, 100)]
    settings = VisionSettings(line=LineSettings(method))
    (line,) = find_lines(Canvas(GREY, SIZE).tape(path, 10).picture(), [Colour((RED,), (GREY,))], settings)
    assert distances(line.points, path).max() < 5.5
    assert line.points[0] == pytest.approx((90, 149), abs=2)
    assert line.points[-1] == pytest.approx((160, 104), abs=3)
    assert line.length == pytest.approx(109 + 70 + 64, abs=15)


@pytest.mark.parametrize("floor", [GREY, WOOD, GREEN])
@pytest.mark.parametrize("tape", [WHITE, BLACK, RED, YELLOW, BLUE])
def test_any_tape_is_learnt_unaided_on_tiles_and_found_in_other_light(tape, floor):
    bare = Canvas(floor, SIZE, tiles=0.08)
    empty = bare.picture()
    path = [(110, 170), (95, 70), (50, -20)]
    canvas = bare.tape(path, 14, tape)
    colour = guess_line_colour(canvas.picture(), TUNED)
    (line,) = find_lines(canvas.picture(0.4), [colour], TUNED)
    assert distances(line.points, path).max() < 2.5
    assert line.length > 140
    assert find_lines(empty, [colour], TUNED) == find_lines(empty, (), TUNED) == []


def test_pieces_are_joined_across_a_gap_but_not_to_a_neighbour():
    canvas = Canvas(GREY, SIZE).tape([(60, 170), (60, 80)], 8).tape([(60, 40), (60, -9)], 8)
    picture = canvas.tape([(150, 60), (150, -9)], 8).box(110, 100, 125, 115, RED).picture()
    lines = find_lines(picture, [Colour((RED,), (GREY,))], TUNED)
    points = joined_points(lines)
    assert len(lines) == 3
    assert points[:, 0] == pytest.approx(60, abs=1.5)
    assert (points[0, 1], points[-1, 1]) == pytest.approx((149, 0), abs=2)


@pytest.mark.parametrize("floor, other", [(WOOD, GREY), (GREEN, BLUE), (GREY, WHITE), (WHITE, GREY), (BLACK, GREY)])
def test_a_patterned_floor_is_told_from_what_stands_on_it(floor, other):
    canvas = Canvas(floor, SIZE, tiles=0.15).box(20, 10, 60, 50, other).box(120, 10, 160, 50, ORANGE)
    for light in (0.4, 1.0):
        picture = canvas.picture(light)
        mask = colour_mask(picture, [learn_colour(picture[90:])], TUNED.floor)
        assert mask[55:90].mean() > 0.97
        assert mask[12:48, 22:58].mean() < 0.03
        assert mask[12:48, 122:158].mean() < 0.03
        assert find_floor(picture, [learn_colour(picture[90:])], TUNED).share == pytest.approx(
            1 - 3200 / 30000, abs=0.02
        )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("thing", THINGS)
@pytest.mark.parametrize("shape", [(1, 1), (1, 40), (40, 2), (48, 64)])
def test_odd_pictures_are_searched_and_drawn_on_without_a_fault(thing, shape):
    noise = np.random.default_rng(0).integers(256, size=(*shape, 3), dtype=np.uint8)
    for picture in (noise, noise * 0, noise | 255, noise * 0 + np.array(ORANGE[::-1], np.uint8)):
        for colours in ((), [learn_object(picture, (0, 0, *shape[::-1]))]):
            assert survey(thing, picture, colours, TUNED).overlay().shape == picture.shape


@pytest.mark.parametrize("bgr", [(50, 52, 135), (75, 68, 185), (175, 100, 62), (120, 78, 44)])
def test_a_dull_red_or_blue_goal_needs_no_calibration(bgr):
    picture = Canvas(size=SIZE).picture()
    picture[25:100, 35:165] = bgr
    assert find_goal(picture, (), TUNED).box == pytest.approx((35, 25, 130, 75), abs=1)


def test_lines_before_the_posts_do_not_unseat_the_goal():
    canvas = Canvas(GREEN, SIZE).box(34.5, 24.5, 164.5, 84.5, BLUE).box(0, 84.5, 200, 87.5, WHITE)
    assert find_goal(canvas.box(0, 93.5, 200, 95.5, WHITE).picture(), (), TUNED).box == pytest.approx(
        (35, 25, 130, 60), abs=1
    )
