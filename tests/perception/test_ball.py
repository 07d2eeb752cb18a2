import math

import cv2
import numpy as np
import pytest

from darwinop.perception.ball import find_balls
from darwinop.perception.colours import Colour
from darwinop.perception.learning import learn_object
from darwinop.perception.light import balanced
from darwinop.perception.published_balls import difference_filter
from darwinop.perception.settings import BallSettings, VisionSettings
from tests.perception.painting import BLACK, BLUE, GREEN, GREY, ORANGE, RED, WHITE, WOOD, YELLOW, Canvas

pytestmark = pytest.mark.onboard

TUNED = VisionSettings()
LIGHTS = (0.25, 1.0, 1.6)


def field(floor=GREEN):
    return Canvas(floor, (160, 120))


def assert_found(canvas, x, y, radius, within, colours=(), settings=TUNED):
    for light in LIGHTS:
        ball = find_balls(canvas.picture(light), colours, settings)[0]
        assert math.hypot(ball.x - x, ball.y - y) < within, light
        assert ball.radius == pytest.approx(radius, abs=within), light
    return ball


@pytest.mark.parametrize("colour", [YELLOW, ORANGE])
@pytest.mark.parametrize("radius", [4, 7, 15, 45])
def test_a_ball_with_glare_is_measured_to_half_a_pixel_in_any_light(colour, radius):
    ball = assert_found(field().ball(80.3, 60.6, radius, colour, glare=radius > 4), 80.3, 60.6, radius, 0.5)
    assert not ball.cut


@pytest.mark.parametrize("radius", [6, 20])
@pytest.mark.parametrize("gap", [8, -1])
def test_a_box_of_its_own_colour_is_not_taken_for_it(radius, gap):
    canvas = field().box(60 + radius + gap, 20, 140, 90, YELLOW).ball(60, 60, radius)
    assert_found(canvas, 60, 60, radius, 0.7)
    assert len(find_balls(canvas.picture(), (), TUNED)) == 1


def test_its_upper_half_may_be_in_front_of_such_a_box():
    assert_found(field().box(30, 10, 140, 60, YELLOW).ball(60, 60, 14), 60, 60, 14, 0.7)


@pytest.mark.parametrize("x, y, radius", [(60, 119, 8), (60, 130, 30), (3, 116, 30), (150, 40, 20)])
def test_a_ball_cut_by_the_edge_keeps_its_true_centre(x, y, radius):
    assert assert_found(field().ball(x, y, radius), x, y, radius, 1.2).cut


def test_a_partly_hidden_ball_keeps_its_true_centre():
    assert_found(field().ball(60, 60, 18).box(66, 0, 99, 99, BLACK), 60, 60, 18, 0.6)


def test_an_orange_ball_stands_out_from_a_wooden_floor():
    assert_found(field(WOOD).ball(80, 60, 12, ORANGE), 80, 60, 12, 0.5)


@pytest.mark.parametrize(
    "box", [(50, 40, 60, 50), (50, 40, 100, 90), (50, 40, 70, 52), (70, 60, 84, 130), (150, 110, 180, 130)]
)
def test_a_box_alone_is_no_ball(box):
    canvas = field().box(*box, ORANGE)
    assert [find_balls(canvas.picture(light), (), TUNED) for light in LIGHTS] == [[], [], []]


def test_a_blurred_ball_is_found_where_mottled_light_hides_its_edges():
    smeared = cv2.GaussianBlur(field(GREY).ball(80, 60, 10, ORANGE).picture(noise=0), (0, 0), 3)
    for seed in range(4):
        light = cv2.GaussianBlur(np.random.default_rng(seed).normal(1, 0.85, smeared.shape[:2]), (0, 0), 1)
        (ball,) = find_balls(np.clip(smeared * light[..., None], 0, 255).astype(np.uint8), (), TUNED)
        assert (ball.x, ball.y) == pytest.approx((80, 60), abs=2)


def test_under_a_warm_light_a_clipped_grey_stays_grey_and_a_clipped_orange_orange():
    grey, orange = balanced(np.array([[(156, 208, 255), (118, 205, 255)]], np.uint8), np.array([144, 192, 230]))[0]
    assert np.ptp(grey) < 6
    assert orange[2] > 1.25 * orange[1]


def test_all_balls_are_listed():
    balls = find_balls(field().ball(30, 30, 5).ball(110, 70, 20, ORANGE).ball(50, 90, 12, BLUE).picture(), (), TUNED)
    assert [(round(ball.x), round(ball.y)) for ball in balls] == [(110, 70), (30, 30)]


@pytest.mark.parametrize("colour, floor", [(BLUE, GREY), (RED, GREEN), (WHITE, GREEN), (BLACK, GREY)])
def test_any_colour_can_be_learnt_from_a_loose_box(colour, floor):
    sample = learn_object(field(floor).ball(80, 60, 20, colour).picture(), (56, 36, 48, 48))
    best = find_balls(field(floor).ball(40, 80, 10, colour).ball(110, 40, 15, YELLOW).picture(0.8), [sample], TUNED)[0]
    assert (best.x, best.y) == pytest.approx((40, 80), abs=2)


@pytest.mark.parametrize("method", ["kubo", "seed_fill"])
def test_the_published_detectors_find_a_ball_beside_a_box(method):
    canvas = field().box(100, 20, 150, 100, YELLOW).ball(50, 60, 16, glare=True)
    assert_found(canvas, 50, 60, 16, 2, settings=VisionSettings(ball=BallSettings(method)))


def test_kubo_fills_glare_and_opens_a_thread_away():
    picture = field().tape([(50, 60), (150, 60)], 2, YELLOW).ball(50, 60, 16, glare=True).picture()
    assert not difference_filter(picture, [Colour((YELLOW,))], 0.22)[54, 46]
    (ball,) = find_balls(picture, (), VisionSettings(ball=BallSettings("kubo")))
    assert (ball.x, ball.y, ball.radius) == pytest.approx((50, 60, 16), abs=0.7)


def test_the_difference_filter_follows_dimming():
    pixels = np.array([[np.multiply(ORANGE[::-1], light) for light in (1, 0.3, 0.02)] + [GREEN, WHITE]], np.uint8)
    assert difference_filter(pixels, [Colour((ORANGE,))], 0.1).tolist() == [[True, True, False, False, False]]
