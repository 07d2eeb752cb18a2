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
from darwinop.tasks.penalty.goal import Goal
from darwinop.tasks.penalty.goal_finder import LIKELY, goal_by_posts, moved_to_post
from darwinop.tasks.penalty.keeper import Keeper, KeeperMotion, find_keeper
from darwinop.tasks.penalty.kick import footprint
from darwinop.tasks.penalty.pursuit import SPARE_TIME, meeting_place
from darwinop.tasks.penalty.settings import PenaltySettings
from darwinop.tasks.penalty.skyline import FloorView, skyline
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


WHITE, BLUE, GREY, TURF = (235, 235, 235), (200, 60, 30), (70, 60, 70), (50, 130, 60)


def goal_parts(half_width, depth, colour):
    """Upright boxes, as x from, x to, y from, y to, and colour."""
    outer = half_width + 0.05
    parts = [(-0.025, max(depth, 0.025), *ends, colour) for ends in ((-outer, -half_width), (half_width, outer))]
    return parts + [(depth, depth + 0.02, -outer, outer, colour)] * bool(depth)


def sweep(x, y, yaw, boxes, painted=True):
    """Five ray-traced views of the boxes, on a floor with a goal line."""
    views = []
    for pan in np.linspace(1.66, -1.66, 5):
        camera = camera_at(x, y, 0.42, yaw + pan)
        rays = camera.rays(PIXELS) + 1e-9
        nearest = np.where(rays[..., 2] < 0, -0.38 / rays[..., 2], np.inf)
        line = painted & (np.abs(x + nearest * rays[..., 0] + 0.025) < 0.025)
        floor = np.isfinite(nearest) & ~line
        image = np.where(line[..., None], WHITE, np.where(floor[..., None], TURF, GREY)).astype(np.uint8)
        for *bounds, colour in boxes:
            ends = (np.reshape(bounds, (2, 2)) - [[x], [y]]) / rays[..., :2, None]
            enters, leaves = ends.min(axis=-1).max(axis=-1), ends.max(axis=-1).min(axis=-1)
            hit = (enters > 0) & (enters < leaves) & (enters < nearest)
            image[hit], floor[hit], nearest[hit] = colour, False, enters[hit]
        views.append(FloorView(camera, image, floor))
    return views


@pytest.mark.parametrize("colour", [WHITE, BLUE])
@pytest.mark.parametrize("depth", [0, 0.3])
@pytest.mark.parametrize(("x", "y", "yaw", "half_width"), [(-1.3, 0.3, -0.5, 0.5), (-0.6, -0.4, 0.3, 0.95)])
def test_the_goal_and_its_keeper_are_measured_among_clutter_of_its_colour(colour, depth, x, y, yaw, half_width):
    clutter = [(-0.9, -0.7, 1.5, 1.8, colour), (-0.4, -0.34, -1.66, -1.6, colour)]
    views = sweep(x, y, yaw, [*goal_parts(half_width, depth, colour), (-0.05, 0.05, -0.1, 0.12, GREY), *clutter])
    goal, evidence = goal_by_posts(skyline(views), np.array([-0.45, 0]), (), FIELD)
    assert evidence > LIKELY
    assert np.abs(goal.posts - [(0, -half_width), (0, half_width)]).max() < 0.13
    assert goal.depth == pytest.approx(depth, abs=0.1)
    assert find_keeper(views, goal).middle == pytest.approx(0.01, abs=0.05)


def test_a_sweep_of_more_than_half_a_turn_keeps_its_bearings_in_order():
    bearings = skyline(sweep(-1, 0, 3.0, [])).bearings
    assert np.ptp(bearings) == pytest.approx(2 * 1.66 + math.radians(58), abs=0.02)


def test_two_boxes_are_no_goal_and_an_empty_goal_has_no_keeper():
    boxes = [(0, 0.3, -0.8, -0.5, BLUE), (0, 0.3, 0.5, 0.8, BLUE)]
    assert goal_by_posts(skyline(sweep(-1.2, 0, 0, boxes, painted=False)), None, (), FIELD) is None
    assert find_keeper(sweep(-1.1, 0.05, 0, goal_parts(0.5, 0.3, BLUE)), GOAL) is None


def test_one_post_corrects_a_drifted_memory():
    outline = skyline(sweep(-0.6, 0.3, 0, goal_parts(0.5, 0, BLUE)[1:]))
    corrected = moved_to_post(GOAL._replace(frame=Pose(0.07, -0.06)), outline, FIELD)
    assert math.hypot(*corrected.frame[:2]) < 0.03
    assert moved_to_post(GOAL._replace(frame=Pose(0.5, 0)), outline, FIELD) is None


def watch(course, until):
    motion = KeeperMotion()
    for time in np.arange(0, until, 0.1):
        middle = round(course(time), 2)
        motion.add(time, Keeper(middle - 0.1, middle + 0.1))
    return motion


def test_a_still_keeper_reaches_no_further_than_it_stands():
    motion = watch(lambda _: 0.37, 2.5)
    assert (motion.velocity, motion.reach(Keeper(0.27, 0.47), 2)) == (0, (0.27, 0.47))


@pytest.mark.parametrize("speed", [0.04, 0.063, 0.12])
def test_a_keeper_that_has_paused_may_set_off_either_way_at_the_speed_that_it_had(speed):
    motion = watch(lambda time: speed * min(time, 3), 5)
    assert motion.velocity == 0
    assert motion.reach(Keeper(0, 0.2), 2) == pytest.approx((-2 * speed, 0.2 + 2 * speed), abs=0.025)


@given(st.floats(0.6, 1.5), st.floats(-1, 1), st.floats(0.05, 0.2))
def test_the_meeting_place_is_on_the_balls_course_and_is_reached_before_it(x, y, speed):
    place = meeting_place(complex(x, y), -1j * speed, 0j, 0.4)
    assert place.real == pytest.approx(x)
    assert (y - place.imag) / speed >= min(abs(place) / 0.4 + SPARE_TIME, 7.9) - 1e-6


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
    assert scene.crossing(aim.heading) == pytest.approx((0, -0.25 * side), abs=0.05)


def test_a_heavy_ball_takes_the_nearer_gap_though_the_other_is_wider():
    scene = ShotGeometry(np.array([-0.45, -0.35]), 0.07, Goal(Pose(), 0.97, 0), Keeper(-0.38, -0.2))
    assert scene.crossing(choose_aim(scene, Pose(-1.1, 0, 0), SETTINGS, FOOT_OFFSET).heading)[1] < -0.38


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


def test_a_sighting_of_something_else_gives_the_keeper_no_speed():
    assert watch(lambda time: 0.6 * (1 < time < 1.5), 3).top_speed == 0
