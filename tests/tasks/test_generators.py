import math
from dataclasses import replace

import cv2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage
from scipy.spatial import cKDTree

from darwinop.core.errors import InputError
from darwinop.core.geometry import Pose
from darwinop.tasks.marathon.evaluation.layout import Marker
from darwinop.world import outlines
from darwinop.world.layout import default_layout, read_layout
from darwinop.world.parts import Mat
from darwinop.world.random_layouts import random_layout
from darwinop.world.random_looks import distinguishable
from darwinop.world.shipped import CHECKOUT
from darwinop.world.stage import stage_of

SEEDS = st.integers(0, 10**6)


def cell(point):
    """In a picture of the room at 1 cm a pixel."""
    return np.rint((np.asarray(point) - (-2, -0.9)) * 100).astype(np.int32)


def clearance(room):
    """Metres to the nearest obstacle or wall, from a drawing rather than from the generator's own distances."""
    free = np.pad(np.ones((559, 399), np.uint8), 1)
    for part in room.obstacles:
        if part.shape in ("cylinder", "dome"):
            cv2.circle(free, cell(part.position), round(part.radius * 100), 0, -1)
        else:
            corners = outlines.rectangle(*part.size[:2]) if part.shape == "box" else part.points
            cv2.fillPoly(free, [cell(Pose(*part.position, math.radians(part.heading_deg)).to_parent(corners))], 0)
    return cv2.distanceTransform(free, cv2.DIST_L2, cv2.DIST_MASK_PRECISE).T / 100


@given(SEEDS)
@settings(max_examples=30)
def test_a_room_keeps_its_guarantees(seed):
    room = random_layout("navigation", seed)
    ends, free = np.array([room.start.position, room.goals[0].position]), clearance(room)
    assert 5 <= len(room.obstacles) <= 10
    assert 1 <= len(room.movers) <= 3
    assert {part.shape for part in room.obstacles} == {"box", "cylinder", "dome", "polygon"}
    assert all(distinguishable(part.colour, room.floor.colour) for part in (*room.obstacles, *room.movers, room.walls))
    regions = ndimage.label(free >= 0.45 / 2 - 0.01)[0]
    assert regions[tuple(cell(ends[0]))] == regions[tuple(cell(ends[1]))] != 0
    assert free[tuple(cell(np.linspace(*ends, 400)).T)].min() < 0.1
    for mover in room.movers:
        path = np.linspace(mover.position, mover.position + np.multiply(mover.velocity, mover.reverse_every), 200)
        assert free[tuple(cell(path).T)].min() > 0.037
        assert np.linalg.norm(path[:, None] - ends, axis=-1).min() > 0.45


def assert_within_the_rules(line):
    marks = np.arange(0, line.length, 0.04)
    close = cKDTree(outlines.points_at(line.path, marks)).query_pairs(0.995, output_type="ndarray")
    assert np.abs(marks[close[:, 0]] - marks[close[:, 1]]).max() < 1.7, "separate stretches keep 1 m apart"
    pieces = np.diff(line.path, axis=0) @ (1, 1j)
    turns, lengths = np.abs(np.angle(pieces[1:] / pieces[:-1])), np.abs(pieces)
    assert turns.max() < math.radians(90.1)
    in_curve = np.maximum(lengths[1:], lengths[:-1]) < 0.5
    assert ((lengths[1:] + lengths[:-1])[in_curve] / 2 >= 0.98 * turns[in_curve]).all(), "no radius under 1 m"
    along = outlines.stations(line.path)
    for start, end in line.gaps:
        assert end - start <= 1.001
        assert not ((along > start - 0.5) & (along < end + 0.5)).any(), "gaps lie in straights"


@given(SEEDS)
@settings(max_examples=30)
def test_a_track_keeps_its_guarantees(seed):
    layout = random_layout("marathon", seed)
    line = layout.line
    assert_within_the_rules(line)
    assert 19 <= line.length <= 21.01
    assert 0.04 <= line.width <= 0.08
    assert distinguishable(line.colour, layout.floor.colour)
    dense = cKDTree(outlines.points_at(line.path, np.arange(0, line.length, 0.01)))
    assert all(dense.query(patch.position)[0] > math.hypot(*patch.size) / 2 + line.width for patch in layout.patches)


@pytest.mark.parametrize("name", ["marathon", "marathon_full"])
def test_the_shipped_tracks_are_within_the_rules(name):
    assert_within_the_rules(read_layout(CHECKOUT / "layouts" / f"{name}.yaml").line)


@given(SEEDS)
def test_a_penalty_keeps_its_guarantees(seed):
    still, patrolled = random_layout("penalty", seed), random_layout("penalty", seed, patrol=True)
    triangle = np.array([(-0.75, 0), (-0.3, -0.6), (-0.3, 0.6)], np.float32)
    assert cv2.pointPolygonTest(triangle, still.ball.position, True) > -0.002
    assert math.dist(still.start.position, still.ball.position) >= 0.2
    assert still.keeper.speed == 0 != patrolled.keeper.speed
    assert (patrolled.ball, patrolled.start) == (still.ball, still.start)
    assert 0.4 <= still.light <= 1.6


def test_seeds_repeat_and_cover_the_range():
    tracks = [random_layout("marathon", seed) for seed in range(1, 26)]
    assert tracks[6] == random_layout("marathon", 7)
    assert {track.floor.pattern for track in tracks} == {"plain", "planks", "tiles", "carpet"}
    assert any(min(track.line.colour) > 0.85 for track in tracks)
    assert any(max(track.line.colour) <= 0.1 for track in tracks)
    assert {bool(track.patches) for track in tracks} == {bool(track.line.gaps) for track in tracks} == {True, False}
    assert any(math.cos(random_layout("penalty", seed).start_pose.yaw) < -0.8 for seed in range(1, 101))


def test_options_replace_fields_and_a_wrong_one_is_named():
    assert random_layout("penalty", 1, light=0.25).light == 0.25
    with pytest.raises(InputError, match="did you mean 'patrol'"):
        random_layout("penalty", 1, patrols=True)
    with pytest.raises(InputError, match="no random layouts"):
        random_layout("sprint", 1)


@given(SEEDS)
@settings(max_examples=15)
def test_a_real_track_has_a_marker_that_points_across_each_gap(seed):
    layout = random_layout("marathon", seed, conditions="real")
    line = layout.line
    assert math.dist(layout.start.position, line.points[0]) <= 0.5
    assert all(mat.height <= 0.02 for mat in layout.mats)
    for (start, end), marker in zip(line.gaps, layout.markers, strict=True):
        before, resumes = outlines.points_at(line.path, np.array([start, end])) @ (1, 1j)
        place = complex(*marker.position)
        turn = {"left": 1j, "forward": 1, "right": -1j}[marker.direction]
        assert end - start <= 2.001
        assert np.angle((resumes - place) / (place - before) / turn) == pytest.approx(0, abs=0.05)


def test_the_outdoor_marathon_is_of_the_full_length_and_has_every_hardship():
    layout = read_layout(CHECKOUT / "layouts" / "marathon_outdoor.yaml")
    assert layout.line.length == pytest.approx(421.95, abs=0.005)
    assert max(end - start for start, end in layout.line.gaps) == pytest.approx(2, abs=0.002)
    assert len({(marker.kind, marker.direction) for marker in layout.markers}) == 6
    assert layout.sunlight and layout.mats and layout.patches and layout.obstacles


def test_a_marker_lies_on_a_bump_that_reaches_under_its_corner():
    layout = replace(
        default_layout("marathon"), markers=(Marker((1, 0)),), mats=(Mat((1.24, 0), (0.4, 1), height=0.02),)
    )
    assert 0.02 < stage_of(layout).nodes[-1].fields["translation"][2] < 0.025
