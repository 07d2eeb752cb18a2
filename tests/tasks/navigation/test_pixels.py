"""The paper's method, against its plain version and on drawn rooms."""

import dataclasses
import math

import cv2
import numpy as np
import pytest

from benchmarks.navigation_plain import PlainObjective, plain_swarm
from darwinop.behaviour.settings import profile
from darwinop.core.geometry import Pose
from darwinop.model.interface import CameraIntrinsics
from darwinop.planning.pso import minimise
from darwinop.tasks.navigation.flow import floor_velocities
from darwinop.tasks.navigation.ground import GroundImage
from darwinop.tasks.navigation.image_space_planner import ImageSpacePlanner, starting_pixels
from darwinop.tasks.navigation.objective import Objective, PixelProblem
from darwinop.tasks.navigation.regions import find_regions
from darwinop.tasks.navigation.stages import stages
from tests.tasks.navigation.rooms import box, camera_at, ground_image, puck, sight_of

pytestmark = pytest.mark.onboard
SETTINGS = profile("paper").navigation
TURN = math.radians(14)


def problem_of(prisms, goal=(3.0, 0.0), **changes):
    return dataclasses.replace(
        PixelProblem(ground_image(camera_at(), prisms), camera_at(), goal, 0.15, 4 * TURN), **changes
    )


def random_problem(seed):
    random = np.random.default_rng(seed)
    places = random.uniform((0.6, -1.2), (3, 1.2), (5, 2))
    prisms = [box(*place, 0.2, 0.3) for place in places[:3]] + [puck(*place) for place in places[3:]]
    return problem_of(prisms, tuple(random.uniform((1, -2), (4, 2))), shun_left=seed % 4 == 1, shun_right=seed % 4 == 2)


def decide(prisms, goal=(3.0, 0.0), planner=None):
    sights = [sight_of(camera_at(), prisms, time) for time in (0, 0.2)]
    return (planner or ImageSpacePlanner(SETTINGS)).decide(*sights, Pose(), goal)


@pytest.mark.parametrize("seed", range(4))
def test_the_objective_equals_the_plain_one(seed):
    problem = random_problem(seed)
    particles = np.random.default_rng(seed).uniform(*problem.bounds(), (500, 2))
    expected = list(map(PlainObjective(problem), particles))
    assert 20 < np.isfinite(expected).sum() < 480
    np.testing.assert_allclose(Objective(problem)(particles), expected)


def test_the_swarm_equals_the_plain_one():
    problem, swarm = random_problem(0), dataclasses.replace(SETTINGS.swarm, epochs=8)
    start = np.random.default_rng(1).uniform(*problem.bounds(), (swarm.particles, 2))
    found = minimise(Objective(problem), start, problem.bounds(), swarm, np.random.default_rng(0))[0]
    np.testing.assert_allclose(found, plain_swarm(PlainObjective(problem), start, problem.bounds(), swarm))


@pytest.mark.parametrize("seed", range(4))
def test_the_swarm_finds_the_best_of_all_pixels(seed):
    problem, random = random_problem(seed), np.random.default_rng(0)
    objective, ((left, top), (right, bottom)) = Objective(problem), problem.bounds()
    best = objective(np.mgrid[left : right + 1, top : bottom + 1].reshape(2, -1).T).min()
    start = starting_pixels(problem, objective, SETTINGS.swarm.particles, random)
    assert minimise(objective, start, problem.bounds(), SETTINGS.swarm, random)[1] < best + 0.05


def test_a_mover_between_the_two_lines_forbids_the_pixel():
    beyond = camera_at().to_image([(2.0, 0.0)])
    assert Objective(problem_of([]))(beyond) == pytest.approx(1, abs=0.03)
    assert Objective(problem_of([puck(0.5, 0)]))(beyond) == math.inf


def test_a_step_aims_at_the_goal_within_the_safe_turn():
    assert decide([], (3, 0.3)).step == pytest.approx((0.04, 0, math.atan(0.1), 0.3, 0.35), abs=0.005)
    assert decide([], (1, -1)).step.turn == pytest.approx(-TURN)


def test_it_turns_on_the_spot_when_nothing_is_feasible():
    choice = decide([box(0.3, 0, 0.1, 3)])
    assert choice.pixel is None
    assert choice.step == pytest.approx((0, 0, TURN, 0.3, 0.35))


def test_a_side_is_shunned_for_four_steps_after_an_obstacle_leaves_the_picture():
    planner = ImageSpacePlanner(SETTINGS)
    choices = [decide(prisms, (1, 1), planner) for prisms in ([puck(0.12, 0.23)], [], [], [], [])]
    assert [choice.step.turn > 0.01 for choice in choices] == [False] * 4 + [True]


@pytest.mark.parametrize("velocity", [(0, 0), (0, 0.06), (-0.06, 0), (0.08, -0.08)])
def test_the_slowest_flow_is_the_obstacles_velocity_while_the_camera_moves(velocity):
    previous = sight_of(
        camera_at(-0.012, 0.02, 0.04), [box(*np.multiply(velocity, -0.2) + (0.5, 0.1), 0.08, 0.08, 0.05)]
    )
    regions = find_regions(previous, sight_of(camera_at(), [box(0.5, 0.1, 0.08, 0.08, 0.05)], 0.2), SETTINGS.pixels)
    assert [math.dist(obstacle.velocity, velocity) < 0.03 for obstacle in regions.obstacles] == [True]
    assert (regions.swept > 500) == any(velocity)


def test_a_still_things_upper_corners_seem_to_move_and_are_not_believed():
    """Seen from a moving camera, a corner above the floor has a flow of its own, which the paper's minimum removes."""
    things = [box(0.4, 0.3, 0.05, 0.05, 0.12)]
    regions = find_regions(sight_of(camera_at(0, -0.04), things), sight_of(camera_at(), things, 0.2), SETTINGS.pixels)
    assert np.linalg.norm(regions.flows, axis=1).max() > 0.06
    assert [math.hypot(*obstacle.velocity) < 0.02 for obstacle in regions.obstacles] == [True]


def test_there_are_eight_stages_even_of_an_empty_room():
    sight = sight_of(camera_at(), [])
    assert [caption[0] for caption in stages(sight, sight, decide([]))] == list("ABCDEFGH")


def test_the_robots_outline_in_the_picture_is_that_of_a_pinhole():
    """The camera is 0.38 m high and looks 30° down; its focal length is 360 pixels."""

    def depth(ahead):
        return ahead * math.cos(math.pi / 6) + 0.38 * math.sin(math.pi / 6)

    def row(ahead):
        return 359.5 + 360 * math.tan(math.atan2(0.38, ahead) - math.pi / 6)

    def ahead_of(pixel_row):
        return 0.38 / math.tan(math.pi / 6 + math.atan((pixel_row - 359.5) / 360))

    problem = problem_of([], radius=0.1)
    assert np.ravel(problem.bounds()).tolist() == [0, math.ceil(row(8)), 719, 719]
    half = 360 * 0.1 / depth(ahead_of(720))
    assert problem.nearest_pixels().tolist() == [[round(359.5 - half), 720], [round(359.5 + half), 720]]
    assert problem_of([], radius=1).nearest_pixels()[:, 0].tolist() == [0, 719]
    rows = np.arange(200, 720, 7)
    expected = [(36 / depth(x), row(x + 0.1), min(row(x - 0.1), 719)) for x in map(ahead_of, rows)]
    assert problem.rectangles(rows).tolist() == np.round(expected).tolist()


def floor_picture(camera, time, shift=(0.0, 0.0), seed=0):
    """A mottled sheet that lies on the floor, and has slid by `shift`, m."""
    sheet = cv2.GaussianBlur(np.random.default_rng(seed).uniform(-900, 1150, (600, 600)), (0, 0), 5).clip(0, 255)
    to_floor = np.array([[0.004, 0, shift[0] - 0.3], [0, 0.004, shift[1] - 1.2], [0, 0, 1]])
    grey = cv2.warpPerspective(sheet.astype(np.uint8), camera.floor_to_image() @ to_floor, camera.lens[:2])
    return GroundImage(time, cv2.merge([grey] * 3), camera, np.full_like(grey, 255))


def test_flow_gives_the_velocity_of_what_slides_on_the_floor_or_none():
    lens = CameraIntrinsics(640, 480, 1.2)
    before, camera = floor_picture(camera_at(-0.05, 0.02, 0.1, lens=lens), 5.0), camera_at(lens=lens)
    pixels = camera.to_image([(x, y) for x in (0.45, 0.55, 0.65) for y in (-0.1, 0, 0.1, 0.2)])
    found = floor_velocities(before, floor_picture(camera, 5.1, (0.006, -0.004)), pixels)
    assert np.median(found, axis=0) == pytest.approx((0.06, -0.04), abs=0.003)
    too_fast, other = floor_picture(camera, 5.015, (0.006, -0.004)), floor_picture(camera, 9, seed=1)
    for current in (too_fast, other, before):
        lost = floor_velocities(before, current, pixels)
        assert lost.shape == (12, 2) and np.isnan(lost).mean() > 0.5
