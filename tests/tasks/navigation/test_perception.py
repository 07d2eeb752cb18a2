"""The ground image, the scan, the memory and the tracks."""

import math
from dataclasses import replace

import cv2
import numpy as np
import pytest

from darwinop.core.geometry import Pose, rotation_from_angles
from darwinop.planning.occupancy_grid import BLOCKED, DOUBTFUL, FREE, UNKNOWN, OccupancyGrid
from darwinop.tasks.navigation.ground import GroundFinder, colour_before_feet
from darwinop.tasks.navigation.obstacle_tracker import ObstacleTracker
from darwinop.tasks.navigation.overhangs import OverhangView
from darwinop.tasks.navigation.range_scan import scan
from darwinop.tasks.navigation.settings import GroundSettings, MemorySettings
from tests.tasks.navigation.rooms import FLOOR, box, camera_at, odds_of, puck, sight_of, surfaces_of

pytestmark = pytest.mark.onboard
MEMORY = MemorySettings()


def ground_of(image, depth=None):
    finder = GroundFinder([colour_before_feet(image, camera_at(), Pose())], GroundSettings())
    return finder.segment(0, image, camera_at(), depth).ground


def scanned(sight):
    return scan(sight, MEMORY.sight, MEMORY.mover_width)


def test_shadows_joints_and_noise_are_floor_and_a_thing_before_the_feet_is_not():
    sight = sight_of(camera_at(), [puck(0.35, 0.05), box(1.5, -0.5, 0.3, 0.3)])
    image = sight.image.astype(float)
    image[450:, :200] *= 0.68
    image[400:, 500:504] *= 0.3
    image += np.random.default_rng(0).normal(0, 5, image.shape)
    wrong = cv2.absdiff(ground_of(image.clip(0, 255).astype(np.uint8)), sight.ground)
    assert not cv2.erode(wrong, np.ones((4, 4), np.uint8)).any()


def test_joints_that_cross_in_a_shadow_are_floor_and_a_post_as_thin_is_not():
    sight = sight_of(camera_at(), [puck(0.7, -0.3, 0.012, 0.2)])
    shade = np.ones((720, 720))
    for x in (50, 250):
        cv2.line(shade, (x, 500), (300 - x, 700), (0.7,), 6)
    shade[480:, :300] *= 0.7
    image = (sight.image * shade[..., None]).astype(np.uint8)
    (detection,) = scanned(replace(sight, ground=ground_of(image))).detections
    assert detection.centre == pytest.approx((0.7, -0.3), abs=0.03)


@pytest.mark.parametrize("wall", [(158, 149, 141), (130, 130, 130), (185, 185, 185)])
def test_a_wall_that_could_be_floor_in_another_light_is_told_by_its_height(wall):
    truth = sight_of(camera_at(), [box(1.1, 0.3, 0.1, 1.5, 0.6)]).ground
    image = np.where(truth[..., None], 168, wall).astype(np.uint8)
    image[600:, :200] = wall  # a shadow
    wrong = cv2.absdiff(ground_of(image), truth)
    assert not cv2.erode(wrong, np.ones((5, 5), np.uint8)).any()


def test_a_box_that_covers_most_of_the_patch_is_not_learnt_as_floor():
    sight = sight_of(camera_at(), [box(0.35, 0, 0.2, 0.7)])
    assert not cv2.erode(cv2.absdiff(ground_of(sight.image), sight.ground), np.ones((4, 4), np.uint8)).any()


def test_depth_finds_a_wall_of_the_floors_colour_and_missing_depths_do_no_harm():
    camera = camera_at()
    rays = camera.rays(np.indices((720, 720))[::-1].transpose(1, 2, 0))
    depth = np.minimum(camera.position[2] / np.maximum(-rays[..., 2], 1e-9), 1.0 / rays[..., 0]).astype(np.float32)
    depth[600:620], depth[620:640], depth[640:660] = np.nan, np.inf, 0
    ground = ground_of(np.full((720, 720, 3), FLOOR, np.uint8), depth)
    foot = round(camera.to_image((1.0, 0))[1])
    assert ground[foot:].all()
    assert not ground[: foot - 12].any()


@pytest.mark.parametrize("yaw", [0, 2.0, -2.8])
def test_the_scan_finds_only_the_foot_of_a_tall_thing(yaw):
    centre = Pose(1, 2, yaw).to_parent((0.9, 0.5))
    found = scanned(sight_of(camera_at(1, 2, yaw), [puck(*centre, 0.2, 0.6)]))
    assert len(found.feet) > 30
    assert np.abs(np.linalg.norm(found.feet - centre, axis=1) - 0.2).max() < 0.025
    assert [detection.radius for detection in found.detections] == pytest.approx([0.2], abs=0.02)


def test_a_ray_that_grazes_an_upright_edge_puts_no_foot_in_the_door_behind_it():
    for end in np.linspace(0.1, 0.13, 16):
        sight = sight_of(camera_at(), [box(1.2, end - 0.5, 0.04, 1)])
        leaning = replace(sight.camera, rotation=rotation_from_angles(0.01, math.pi / 6, 0))
        assert scanned(replace(sight, camera=leaning)).feet[:, 0].max() < 1.32


def test_a_mover_is_a_speck_even_in_front_of_a_wall():
    (detection,) = scanned(sight_of(camera_at(), [puck(1.0, 0.2), box(1.18, 0, 0.1, 3)])).detections
    assert (*detection.centre, detection.radius) == pytest.approx((1.0, 0.2, 0.037), abs=0.015)


def test_the_memory_keeps_what_is_out_of_view_and_drops_what_has_gone():
    memory = OccupancyGrid((0, 0), MEMORY.side, MEMORY.sight)

    def look(camera, prisms):
        sight = sight_of(camera, prisms)
        for _ in range(10):  # a blocked cell gives way slowly
            memory.add(sight.time, sight.camera, odds_of(sight), scanned(sight).feet, [])
        return [memory.states.at(np.array([(x + dx, 0) for dx in (-0.02, 0, 0.02)])).max() for x in (0.6, 1.0, 1.5)]

    assert look(camera_at(), [box(1.1, 0, 0.2, 0.5)]) == [FREE, BLOCKED, UNKNOWN]
    assert look(camera_at(-2, 1.5, math.pi), []) == [FREE, BLOCKED, UNKNOWN]
    assert look(camera_at(), []) == [FREE, FREE, FREE]
    look(camera_at(500, 0), [])
    assert memory.states.values.shape == (700, 700)
    assert memory.states.at((501, 0)) == FREE


def test_a_wall_is_remembered_from_the_other_end_of_a_room_of_ten_metres():
    memory = OccupancyGrid((0, 0), MEMORY.side, MEMORY.sight)
    for x, yaw in [(0, math.pi), *((x, 0) for x in range(9)), (8.7, 0)]:
        sight = sight_of(camera_at(x, 0, yaw), [box(-1.1, 0, 0.2, 3), box(9.1, 0, 0.2, 3)])
        memory.add(sight.time, sight.camera, odds_of(sight), scanned(sight).feet, [])
    assert memory.states.part(np.array([-1.05, 0]), np.array([-0.95, 0])).values.max() == BLOCKED


def test_the_robots_own_arm_is_no_obstacle():
    memory, sight = OccupancyGrid((0, 0), MEMORY.side, MEMORY.sight), sight_of(camera_at(), [box(0.5, 0, 0.1, 0.1)])
    memory.add(sight.time, sight.camera, odds_of(sight), scanned(sight).feet, [box(0.5, 0, 0.2, 0.2)[:4, :2]])
    assert not (memory.states.values > FREE).any()


def follow(places, moving=False):
    movers = ObstacleTracker(MEMORY)
    for number, place in enumerate(places):
        sight = sight_of(camera_at(0.01 * number), [puck(*place)] if place else [], 0.25 * number)
        hint = surfaces_of(sight, [puck(*place)] if moving else []).moving
        movers.update(sight, scan(sight, MEMORY.sight, MEMORY.mover_width, hint).detections)
        yield movers.tracks


def test_a_mover_is_followed_through_a_turn_and_never_taken_for_furniture():
    ys = [0.02 * step for step in (*range(8), 7, 7, 7, *range(6, 0, -1))]
    velocities = []
    for (track,) in follow([(0.9, y) for y in ys], moving=True):
        velocities.append(track.velocity.copy())
        assert not track.still
    np.testing.assert_allclose([velocities[7], velocities[-1]], [(0, 0.08), (0, -0.08)], atol=0.02)


def test_optical_flow_gives_a_movers_velocity_at_first_sight():
    """The first detection is withheld, so that no difference of positions can tell the velocity."""
    movers = ObstacleTracker(MEMORY)
    movers.update(sight_of(camera_at(), [puck(0.6, 0)]), [])
    sight = sight_of(camera_at(), [puck(0.62, 0)], 0.25)
    movers.update(sight, scanned(sight).detections)
    assert movers.tracks[0].velocity == pytest.approx((0.08, 0), abs=0.025)


def test_a_thin_post_is_furniture_and_its_track_ends_when_it_is_taken_away():
    states = [[track.still for track in tracks] for tracks in follow([(0.9, 0.2)] * 7 + [None])]
    assert [states[0], *states[-2:]] == [[True], [True], []]


def test_a_mover_is_told_by_its_track_alone_if_the_floor_finder_is_in_two_minds():
    movers = ObstacleTracker(MEMORY)
    for number in range(5):
        sight = sight_of(camera_at(), [puck(0.9, 0.04 * number, 0.17, 0.09)], 0.25 * number)
        movers.update(sight, [replace(each, odds=-1.0) for each in scanned(sight).detections])
    (track,) = movers.tracks
    assert track.travelled and (*track.velocity, track.radius) == pytest.approx((0, 0.16, 0.17), abs=0.03)


def test_a_mover_that_the_picture_cuts_off_is_still_placed():
    cleaner = [puck(0.7, 0.62, 0.17, 0.09)]
    sight = sight_of(camera_at(), cleaner)
    (found,) = scan(sight, MEMORY.sight, MEMORY.mover_width, surfaces_of(sight, cleaner).moving).detections
    assert not found.whole and (*found.centre, found.radius) == pytest.approx((0.7, 0.62, 0.17), abs=0.05)
    assert not scanned(sight).detections


def test_a_rugs_edge_is_too_low_to_be_an_obstacle():
    assert not len(scanned(sight_of(camera_at(), [box(1, 0, 0.005, 1, 0.012)])).feet)
    assert len(scanned(sight_of(camera_at(), [box(1, 0, 0.005, 1, 0.05)])).feet) > 50


def test_one_wrong_view_does_not_outweigh_many_and_a_far_one_leaves_a_doubt():
    def states(memory, prisms, views, x):
        sight = sight_of(camera_at(), prisms)
        for _ in range(views):
            memory.add(sight.time, sight.camera, odds_of(sight), scanned(sight).feet, [])
        return memory.states.part(np.array([x - 0.08, 0]), np.array([x + 0.08, 0])).values.max()

    memory, wall = OccupancyGrid((0, 0), MEMORY.side, MEMORY.sight), [box(0.9, 0, 0.2, 1)]
    assert [states(memory, *case, 0.8) for case in (([], 6), (wall, 1), (wall, 1))] == [FREE, FREE, BLOCKED]
    memory.doubt((0.8, 0), 0.2)
    assert [states(memory, [], views, 0.8) for views in (0, 1)] == [DOUBTFUL, FREE]
    assert states(memory, [box(2.5, 0, 0.2, 1)], 30, 2.4) == DOUBTFUL


def test_the_robots_own_shoulder_is_no_mover():
    shoulder = [box(0.3, 0.1, 0.1, 0.1, 0.02)]
    sight = sight_of(camera_at(), shoulder)
    moving = surfaces_of(sight, shoulder).moving
    found = [scan(sight, 2, 0.5, moving, hidden).detections for hidden in ([], [box(0.1, 0.1, 0.7, 0.2)[:4, :2]])]
    assert list(map(len, found)) == [1, 0]


def test_the_floor_behind_a_wall_stays_unknown_however_long_the_robot_looks():
    memory, sight = OccupancyGrid((0, 0), MEMORY.side, MEMORY.sight), sight_of(camera_at(), [box(0.6, 0, 0.1, 3)])
    for _ in range(60):
        memory.add(sight.time, sight.camera, odds_of(sight), scanned(sight).feet, [])
    assert memory.states.at((0.8, 0)) == UNKNOWN


def test_a_quick_mover_that_turns_back_is_not_taken_to_stand():
    ys = [0.045 * step - 0.2 for step in (*range(8), 6, 5, 4)]
    *_, (track,) = follow([(0.9, y) for y in ys], moving=True)
    assert track.velocity == pytest.approx((0, -0.18), abs=0.04)
    *_, (track,) = follow([(0.9, y) for y in ys[:8] + ys[7:8] * 4], moving=True)
    assert math.hypot(*track.velocity) < 0.04 and track.spread > 0.11


def test_a_known_mover_at_the_feet_is_found_though_it_shows_no_motion():
    sight = sight_of(camera_at(pitch=0.3), [puck(0.32, 0, 0.17, 0.09)])
    arguments = sight, MEMORY.sight, MEMORY.mover_width, surfaces_of(sight).moving, []
    (found,) = scan(*arguments, [(np.array([0.35, 0]), 0.17)]).detections
    assert found.cut_off and found.centre - (found.radius, 0) == pytest.approx((0.15, 0), abs=0.04)
    assert not scan(*arguments).detections


def test_floor_is_forgotten_before_a_thing_that_fills_the_bottom_of_the_picture():
    memory, near = OccupancyGrid((0, 0), MEMORY.side, MEMORY.sight), (0.24, 0)
    for pitch, prisms in ((0.9, []), (0.1, [box(0.4, 0, 0.2, 1)])):
        sight = sight_of(camera_at(pitch=pitch), prisms)
        found = scanned(sight)
        memory.forget_before(np.zeros(2), found.feet[found.cut_off])
        memory.add(0, sight.camera, odds_of(sight), found.feet, [])
        assert memory.states.at(near) == (UNKNOWN if prisms else FREE)


@pytest.mark.parametrize(
    ("rows", "error", "found"), [(np.s_[:9], 0.6, False), (np.s_[3:9], 0.6, True), (np.s_[:9], 0.2, True)]
)
def test_what_is_seen_over_a_low_wall_is_no_overhang(rows, error, found):
    surfaces = surfaces_of(sight_of(camera_at(), [box(2, 0, 0.1, 9, 2)]), depth=0.4)
    surfaces.hanging[rows], surfaces.spread[:] = 6, math.log(error)
    assert bool(len(OverhangView(surfaces, camera_at(), 0.5).points(np.empty((0, 2))))) == found
