from dataclasses import replace

import numpy as np
import pytest

from darwinop.behaviour.settings import profile
from darwinop.core.errors import InputError
from darwinop.core.geometry import Pose
from darwinop.core.records import overlay
from darwinop.tasks.sway.cylinders import find_cylinder
from darwinop.tasks.sway.locate import locate_cylinders
from darwinop.tasks.sway.settings import CylinderSettings
from tests.tasks.sway.casting import GREEN, RED, view_of

pytestmark = pytest.mark.filterwarnings("error")
TUNED, PAPER = profile("tuned").sway, profile("paper").sway
PAIR = [(0.95, 0.12, 0.05, 0.3, RED), (1.1, -0.15, 0.05, 0.3, GREEN)]
both = pytest.mark.parametrize(("settings", "reach"), [(TUNED, 0.003), (PAPER, 0.015)], ids=["tuned", "paper"])


def found(view, settings=TUNED):
    return sorted(locate_cylinders(view, settings).sightings, key=lambda sighting: sighting.on_floor[0])


def places(view, settings=TUNED):
    return np.array([sighting.on_floor for sighting in found(view, settings)])


@both
def test_feet_that_pivot_to_and_fro_are_cancelled_but_a_steady_walk_and_turn_are_not(settings, reach):
    view, pivot = view_of(PAIR), 0.04

    def moved(share):
        """That share of a stride before the picture. The feet turn about the point between them."""
        feet = Pose(-0.03 * share, 0, -0.05 * share + pivot * (np.cos(2 * np.pi * share) - 1))
        x, y = feet.to_parent(np.array(view.state.position[:2]))
        return view.state._replace(position=(x, y, view.state.position[2]), angles=(0, 0.12, feet.yaw))

    sightings = locate_cylinders(view, settings, [moved(share) for share in np.linspace(1, 0, 25)]).sightings
    centres = sorted(sighting.on_floor.tolist() for sighting in sightings)
    turned = places(view, settings) @ [[np.cos(pivot), np.sin(pivot)], [-np.sin(pivot), np.cos(pivot)]]
    assert np.abs(centres - turned).max() < reach


@both
@pytest.mark.parametrize(("sway", "pan"), [(0.03, 0.2), (-0.03, -0.2)])
def test_raw_is_free_of_the_pan_and_the_result_of_the_sway_too(settings, reach, sway, pan):
    red, green = found(view_of(PAIR, sway, pan), settings)
    assert (red.segment.colour, green.segment.colour) == ("red", "green")
    for sighting, (x, y, *_) in zip((red, green), PAIR, strict=True):
        assert sighting.raw == pytest.approx((x, y - sway), abs=reach)
        assert sighting.on_floor == pytest.approx((x, y), abs=reach)


def test_the_chain_also_cancels_what_the_gait_did_not_plan():
    view, truth = view_of(PAIR, 0.02, 0.1, roll=0.04, twist=0.05, tilt_error=0.02), np.array([c[:2] for c in PAIR])
    assert places(view) == pytest.approx(truth, abs=0.002)
    by_plan = np.abs(places(view, replace(PAPER, source="plan")) - truth).max()
    assert by_plan > 0.04 and np.abs(places(view, PAPER) - truth)[:, 1].max() < by_plan / 2


@pytest.mark.parametrize("name, level", [("white", 235), ("grey", 138), ("black", 12)])
def test_depth_finds_a_cylinder_of_no_colour_even_the_floors_own(name, level):
    view = view_of([(1, 0.1, 0.05, 0.3, (level,) * 3), (1.2, -0.2, 0.05, 0.3, RED)])
    assert [each.segment.colour for each in found(view)] == [name, "red"]
    assert places(view)[0] == pytest.approx((1, 0.1), abs=0.003) and len(found(view, PAPER)) == 1


@both
@pytest.mark.parametrize("seed", range(6))
def test_any_size_and_colour_on_a_coloured_floor(settings, reach, seed):
    chance = np.random.default_rng(seed)
    x, y, radius, height = chance.uniform((0.7, -0.15, 0.03, 0.12), (1.2, 0.15, 0.12, 0.6))
    colour = [(200, 60, 20), (20, 120, 240), (10, 10, 60), (30, 220, 230), (160, 20, 150), (40, 0, 220)][seed]
    (sighting,) = found(view_of([(x, y, radius, height, colour)], floor=(50, 120, 200)), settings)
    assert sighting.on_floor == pytest.approx((x, y), abs=reach)
    assert sighting.radius == pytest.approx(radius, abs=0.003)


@both
@pytest.mark.parametrize("missing", [np.inf, np.nan, 0.0])
def test_missing_depths_do_no_harm(settings, reach, missing):
    view = view_of(PAIR, 0.02)
    view.depth[np.random.default_rng(1).random(view.depth.shape) < 0.5] = missing
    view.depth[95:105] = missing
    assert places(view, settings) == pytest.approx(np.array([c[:2] for c in PAIR]), abs=reach)
    view.depth[:] = missing
    assert found(view, settings) == []


@pytest.mark.parametrize("colour", [RED, (40, 62, 40)], ids=["hue about zero", "dim and pale"])
def test_camera_noise_does_not_split_a_segment(colour):
    view = view_of([(1, 0, 0.05, 0.3, colour)])
    pixels = (view.image == colour).all(axis=2).sum()
    view.image[:] = np.random.default_rng(0).normal(view.image, 5)
    assert len(found(view)[0].segment.rows) > 0.8 * pixels


@both
def test_a_cylinder_is_told_from_one_of_its_colour_behind_it(settings, reach):
    view = view_of([(0.8, 0, 0.05, 0.3, RED), (1.4, 0.12, 0.1, 0.3, RED)])
    assert places(view, settings)[0] == pytest.approx((0.8, 0), abs=reach)


@both
def test_a_cylinder_at_the_edge_is_placed_well_or_not_at_all(settings, reach):
    seen = [places(view_of([(1, 0, 0.05, 0.3, RED)], pan=pan), settings) for pan in np.arange(0.42, 0.57, 0.02)]
    assert (len(seen[0]), len(seen[-1])) == (1, 0)
    assert np.abs(np.vstack([place for place in seen if len(place)]) - (1, 0)).max() < reach


def test_only_the_listed_colours_count():
    (sighting,) = found(view_of(PAIR), overlay(TUNED, {"segments": {"colours": ["green"]}}))
    assert sighting.segment.colour == "green"


@pytest.mark.parametrize("shape", [np.zeros_like, np.abs, lambda y: np.sqrt(0.05**2 - y**2)])
def test_a_wall_a_corner_and_a_hollow_are_no_cylinders(shape):
    y, z = (grid.ravel() for grid in np.meshgrid(np.linspace(-0.049, 0.049, 60), np.linspace(0.04, 0.3, 100)))
    assert find_cylinder(np.c_[1 + shape(y), y, z], np.array([0, 0, 0.39]), CylinderSettings()) is None


def test_equation_1_is_the_mean_about_the_nearest_point_plus_the_radius():
    turn, z = (grid.ravel() for grid in np.meshgrid(np.linspace(-1.5, 1.5, 61), np.linspace(-0.15, 0.15, 61)))
    points = np.c_[1 - 0.05 * np.cos(turn), 0.05 * np.sin(turn), z]
    near = [x for x, y, z in points if (x - 0.95) ** 2 + y**2 + z**2 < 0.03**2]
    cylinder = find_cylinder(points, np.zeros(3), CylinderSettings("nearest", near=0.03))
    assert cylinder.centre == pytest.approx((np.mean(near) + 0.05, 0), abs=2e-4)


@pytest.mark.parametrize(("depth", "words"), [(None, "no depth camera"), (np.ones((48, 64)), "64 x 48 .* 320 x 240")])
def test_an_unfit_head_is_named(depth, words):
    with pytest.raises(InputError, match=words):
        locate_cylinders(replace(view_of([]), depth=depth), TUNED)
