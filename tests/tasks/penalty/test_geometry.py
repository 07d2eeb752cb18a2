import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from darwinop.control.commands import Velocity
from darwinop.core.geometry import Pose, rotation_from_angles
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.sightings import BallInImage
from darwinop.tasks.penalty.aim import ShotGeometry, choose_aim
from darwinop.tasks.penalty.ball import BallTrack, ball_on_floor
from darwinop.tasks.penalty.goal import Goal, fit_goal, refine_goal
from darwinop.tasks.penalty.keeper import Keeper, Patrol, SegmentedView, find_keeper
from darwinop.tasks.penalty.kick import footprint
from darwinop.tasks.penalty.settings import PenaltySettings
from darwinop.tasks.penalty.steering import circling, clear_of_area, turn_behind

SETTINGS = PenaltySettings()
FIELD, RADIUS, FOOT_OFFSET = SETTINGS.field, 0.0335, 0.042
GOAL = Goal(Pose(), 0.5, 0.3)
PIXELS = np.stack(np.meshgrid(np.arange(320), np.arange(240)), axis=-1)


def camera_at(x, y, pitch, yaw=0.0):
    return Camera(
        CameraIntrinsics(320, 240, math.radians(58)), np.array([x, y, 0.38]), rotation_from_angles(0, pitch, yaw)
    )


@pytest.mark.parametrize(
    ("x", "y", "pitch", "radius"), [(0.3, 0, 0.8, 0.0335), (0.25, 0.12, 0.8, 0.05), (1.5, -0.6, 0.4, 0.0335)]
)
def test_a_ray_traced_sphere_is_put_back_where_it_lay(x, y, pitch, radius):
    camera = camera_at(0, 0, pitch)
    rays = camera.rays(PIXELS)
    off_ray = np.linalg.norm(np.cross(rays, (x, y, radius) - camera.position), axis=-1) / np.linalg.norm(rays, axis=-1)
    hits = PIXELS[off_ray < radius]
    ball = ball_on_floor(BallInImage(*hits.mean(axis=0), math.sqrt(len(hits) / math.pi)), camera)
    assert math.dist(ball.on_floor, (x, y)) < 0.01 * math.hypot(x, y)
    assert ball.radius == pytest.approx(radius, rel=0.03)


def test_nothing_above_the_horizon_lies_on_the_floor():
    assert ball_on_floor(BallInImage(160, 10, 8), camera_at(0, 0, 0.1)) is None


@given(st.floats(0.2, 2.5), st.floats(-3, 3))
def test_a_track_gives_speed_and_direction_and_refuses_a_jump(speed, direction):
    track, velocity = BallTrack(), speed * np.array([math.cos(direction), math.sin(direction)])
    for time in np.arange(10) / 10:
        track.add(time, velocity * time, RADIUS)
    assert (track.speed, track.direction) == pytest.approx((speed, direction), abs=1e-6)
    assert track.position(1.0) == pytest.approx(velocity, abs=1e-6)
    assert track.admits(1.0, velocity, 0.05)
    assert not track.admits(1.0, velocity + 1, 0.05)


def outline(goal, noise=0.004):
    """The feet of the posts' fronts, and of the sides and the back."""
    side, turns = goal.half_width + 0.025, np.linspace(2, 4.3, 8)
    points = [(0.025 * math.cos(turn), sign * side + 0.025 * math.sin(turn)) for turn in turns for sign in (1, -1)]
    if goal.depth:
        points += [(x, sign * side) for x in np.linspace(0.03, goal.depth, 20) for sign in (1, -1)]
        points += [(goal.depth, y) for y in np.linspace(-side, side, 80)]
    return goal.frame.to_parent(points + np.random.default_rng(0).normal(0, noise, (len(points), 2)))


def assert_same(found, goal, metres, radians):
    x, y, yaw = goal.frame.relative(found.frame)
    assert max(abs(x), abs(y), abs(found.half_width - goal.half_width)) < metres
    assert abs(yaw) < radians


@given(st.floats(-3.1, 3.1), st.floats(0.35, 1.0), st.sampled_from([0, 0.3]))
def test_a_filled_goal_or_a_bare_frame_is_fitted_in_any_pose(yaw, half_width, depth):
    goal = Goal(Pose(1, -2, yaw), half_width, depth)
    points = outline(goal)
    found = refine_goal(fit_goal(points, goal.frame.to_parent((-1.2, 0.3)), FIELD), points, FIELD)
    assert_same(found, goal, 0.02, 0.02)


def test_part_of_the_goal_corrects_a_drifted_memory_and_something_else_does_not():
    points, drifted = outline(GOAL), GOAL._replace(frame=Pose(0.06, -0.05, 0.06))
    assert_same(refine_goal(drifted, points[points[:, 1] > -0.1], FIELD), GOAL, 0.02, 0.02)
    assert refine_goal(GOAL, np.random.default_rng(0).uniform(-1, 1, (100, 2)), FIELD) is None


def test_a_box_is_no_goal():
    assert fit_goal(outline(Goal(Pose(), 0.1, 0.2)), (-1, 0), FIELD) is None


@pytest.mark.parametrize("legs", [None, (-0.3, -0.14), (0.05, 0.21)])
def test_the_keeper_is_what_hides_the_floor_and_the_goal(legs):
    camera = camera_at(-1.1, 0.05, 0.42)
    rays = camera.rays(PIXELS)
    x, y = np.moveaxis(camera.to_floor(PIXELS), -1, 0)
    _, at_line, height = np.moveaxis(camera.position + rays * 1.1 / rays[..., :1], -1, 0)
    hidden = (at_line > legs[0]) & (at_line < legs[1]) & (height > 0) if legs else np.zeros(x.shape, bool)
    floor = (x < 0) | (x < GOAL.depth) & (np.abs(y) < GOAL.half_width)
    keeper = find_keeper([SegmentedView(camera, ~floor & ~hidden, floor & ~hidden)], GOAL)
    assert keeper == (pytest.approx(legs, abs=0.025) if legs else None)


def watch(course, until):
    patrol = Patrol(0.38)
    for time in np.arange(0, until, 0.1):
        middle = round(course(time), 2)
        patrol.add(time, Keeper(middle - 0.1, middle + 0.1))
        yield patrol


def test_a_still_keeper_is_known_as_such_even_at_a_post():
    for place in (0.0, 0.37):
        assert [patrol.velocity for patrol in watch(lambda _, place=place: place, 2.5)][-1] == 0


@pytest.mark.parametrize("speed", [0.04, 0.063, 0.12])
def test_a_keeper_that_turns_back_is_never_taken_for_still_and_its_course_is_foreseen(speed):
    def course(time):
        return 0.38 - speed * abs(time - 4)

    forecasts = 0
    for step, patrol in enumerate(watch(course, 8)):
        assert patrol.velocity != 0
        if patrol.velocity:
            arrival, forecasts = step / 10 + 1.6, forecasts + 1
            assert patrol.sweep(arrival - 0.3, arrival + 0.3).middle == pytest.approx(course(arrival), abs=0.04)
    assert forecasts > 40


def scores(ball, heading, keeper):
    """By rolling the ball along, a millimetre at a time."""
    path = ball + np.arange(0, 3, 0.001)[:, None] * (math.cos(heading), math.sin(heading))
    things = [(0, -0.5), (0, 0.5), *((0, y) for y in np.linspace(keeper.right, keeper.left, 20))]
    return np.linalg.norm(path[:, None] - things, axis=-1).min() > RADIUS and abs(path[path[:, 0] < 0][-1, 1]) < 0.5


@given(st.floats(0, 1), st.floats(-1, 1), st.floats(-0.35, 0.35))
def test_from_anywhere_in_the_triangle_the_aim_scores_with_its_margin_from_outside_the_area(forward, side, middle):
    ball, keeper = np.array([-0.75 + 0.45 * forward, 0.6 * forward * side]), Keeper(middle - 0.1, middle + 0.1)
    aim = choose_aim(ShotGeometry(ball, RADIUS, GOAL, keeper), Pose(-1.2, 0, 0), SETTINGS, FOOT_OFFSET)
    assert aim.margin > 0.02
    assert all(scores(ball, aim.heading + share * aim.margin, keeper) for share in (-0.9, 0, 0.9))
    feet = Pose(*ball, aim.heading).to_parent(footprint(FOOT_OFFSET) - aim.spot)
    assert ((feet[:, 0] < -0.3) | (np.abs(feet[:, 1]) > 0.6)).all()


@pytest.mark.parametrize("side", [1, -1])
def test_it_aims_at_the_wider_gap(side):
    scene = ShotGeometry(np.array([-0.75, 0]), RADIUS, GOAL, Keeper(0.1 * side - 0.1, 0.1 * side + 0.1))
    aim = choose_aim(scene, Pose(-1.1, 0, 0), SETTINGS, FOOT_OFFSET)
    assert scene.crossing(aim.heading) == pytest.approx((0, -0.25 * side), abs=0.03)


def test_a_narrow_goal_keeps_the_whole_goal_area():
    assert Goal(Pose(), 0.3, 0.3).area_distance((-0.1, 0.55), FIELD) < 0


@pytest.mark.parametrize("start", [Pose(-0.42, 0.3, -2.0), Pose(-0.45, -0.3, 2.2), Pose(-0.9, 0.1, 0)])
def test_circling_ends_behind_the_ball_without_touching_it_or_the_area(start):
    robot, ball, spot, feet = start, (-0.6, 0.0), (0.23, 0.05), footprint(FOOT_OFFSET)
    for _ in range(300):
        velocity = circling(robot.to_local(ball), spot, turn_behind(robot.yaw, 0.3, GOAL), 1.0)
        robot = robot.compose(Pose(*np.multiply(clear_of_area(velocity, robot, feet, GOAL, 0.015, FIELD), 0.03)))
        assert math.dist(robot[:2], ball) > 0.15
        assert robot.to_parent(feet)[:, 0].max() < -0.3
    assert (*robot.to_local(ball), robot.yaw) == pytest.approx((*spot, 0.3), abs=0.005)


def test_walking_at_the_area_is_slowed_and_walking_away_is_not():
    arguments = Pose(-0.37, 0, 0), footprint(FOOT_OFFSET), GOAL, 0.015, FIELD
    assert clear_of_area(Velocity(0.3, 0.05, 0), *arguments) == pytest.approx((0, 0.05, 0), abs=0.01)
    assert clear_of_area(Velocity(-0.3, 0, 0), *arguments) == (-0.3, 0, 0)
