"""The floor finder's cues, against pictures that are cast from known planes."""

import sys

import cv2
import numpy as np
import pytest

from darwinop.core.errors import InputError
from darwinop.core.geometry import rotation_from_angles
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.floor import find_floor, from_the_feet, pretrained
from darwinop.perception.floor.appearance import FloorAppearance
from darwinop.perception.floor.cues import DIP, MOTION, PARALLAXES, ZERO, SmallPicture, floor_cues, values_at
from darwinop.perception.floor.finder import FloorFinder
from darwinop.perception.floor.network import Surfaces
from darwinop.perception.floor.unfamiliar import with_unfamiliar_doubted
from darwinop.perception.settings import FloorFinderSettings, VisionSettings

pytestmark = pytest.mark.onboard
LENS, WALL = CameraIntrinsics(320, 240, 1.0), 1.3  # the wall's x, m
GRAIN = cv2.GaussianBlur(np.random.default_rng(0).standard_normal((512, 512)), (0, 0), 2.5).astype(np.float32)


def camera_at(x, y=0.0):
    return Camera(LENS, np.array([x, y, 0.4]), rotation_from_angles(0, 0.35, 0))


def picture(camera, wall_tint=(1, 1, 1), light=1.0):
    """A floor and a wall of one and the same grain."""
    rays = camera.rays(np.indices((240, 320))[::-1].transpose(1, 2, 0))
    to_wall, to_floor = (WALL - camera.position[0]) / rays[..., 0], 0.4 / np.maximum(-rays[..., 2], 1e-6)
    x, y, z = np.moveaxis(camera.position + rays * np.minimum(to_wall, to_floor)[..., None], -1, 0)
    places = (150 * np.dstack([x + z, y + 1.5])).astype(np.float32)
    grey = 120 + 180 * cv2.remap(GRAIN, places, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_WRAP)
    tint = np.where((to_wall < to_floor)[..., None], wall_tint, 1)
    return (light * grey[..., None] * tint * (0.8, 0.9, 1)).clip(0, 255).astype(np.uint8)


def test_the_best_match_is_at_the_true_height_over_depth_whatever_the_exposure():
    earlier, later = camera_at(0.1, 0.12), camera_at(0.25)
    pictures = SmallPicture.of(picture(later), later), SmallPicture.of(picture(earlier, light=0.8), earlier)
    cues = floor_cues(*pictures, FloorAppearance())
    for point in [(1.0, 0, 0), *((WALL, 0, z) for z in (0.1, 0.18, 0.27))]:
        around = np.add(point, np.outer(np.linspace(-0.15, 0.15, 30), (0, 1, 0)))
        costs = [ZERO, *values_at(cues.coarse, later, around).mean(axis=0)[MOTION + 1 :]]
        parallax = point[2] / ((point - later.position) @ later.rotation[:, 0])
        assert np.argmin(costs) == np.abs(np.subtract((0, *PARALLAXES), parallax)).argmin()
    assert values_at(cues.coarse, later, np.array([(50, 0, 0.4)]))[0, DIP] == pytest.approx(ZERO, abs=2)


def test_parallax_tells_a_wall_from_a_floor_of_the_same_look():
    def wall_called_floor(parallax):
        finder = FloorFinder((), VisionSettings(floor_finder=FloorFinderSettings(parallax=parallax)))
        for step in range(4):
            camera = camera_at(0.2 + 0.1 * step, 0.03 * step)
            odds = cv2.resize(finder.find(picture(camera), camera, 0.2 * step).floor, (320, 240))
        foot = round(camera.to_image((WALL, 0))[1])
        assert (odds[foot + 12 :] > 0).mean() > 0.9 or not parallax
        return (odds[: foot - 12] > 0).mean()

    assert wall_called_floor(True) < min(0.05, wall_called_floor(False) + 0.001)


@pytest.mark.parametrize("known", [True, False])
def test_one_picture_is_enough_for_a_wall_of_another_colour(known):
    camera = camera_at(0.2)
    mask = find_floor(picture(camera, (1.5, 0.9, 0.5)), (), VisionSettings(), camera if known else None).mask
    foot = round(camera.to_image((WALL, 0))[1])
    assert mask.shape == (240, 320) and mask[foot + 8 :].mean() > 0.95 and mask[: foot - 8].mean() < 0.02


def test_floor_must_reach_up_from_the_feet():
    odds = np.full((20, 20), -1.0)
    odds[12:], odds[2:6, 5:9] = 2, 3
    assert np.array_equal(from_the_feet(odds) > 0, np.indices((20, 20))[0] >= 12)


def test_the_appearance_learns_and_forgets():
    appearance, oak, rug = FloorAppearance(), np.uint8([[60, 110, 150]]), np.uint8([[150, 50, 40]])
    both = np.stack([oak, rug])
    appearance.learn(oak)
    assert appearance.likeness(both).ravel().tolist() == [255, 0]
    appearance.learn(rug)
    assert appearance.likeness(both).ravel().tolist() == [255, 255]
    for _ in range(40):
        appearance.learn(rug)
    assert appearance.likeness(both)[0, 0] < 20


def test_a_colour_that_the_robot_has_walked_over_becomes_floor(monkeypatch):
    """With a network that calls nothing floor, so that only the trail can teach it."""
    from darwinop.perception.floor import finder as module

    blank = module.Surfaces(np.full((128, 160), -5, np.float32), *np.zeros((4, 64, 80), np.float32))
    monkeypatch.setattr(module, "classify", lambda *_: blank)
    finder, rug = FloorFinder((), VisionSettings()), np.uint8([[[150, 50, 40]]])
    likeness = []
    for step in range(12):
        camera = camera_at(0.1 * step)
        on_rug = camera.to_floor(np.indices((240, 320))[::-1].transpose(1, 2, 0))[..., :1] > 0.7
        finder.find(np.where(on_rug, rug, np.uint8(120)), camera, 0.2 * step)
        likeness.append(finder.appearance.likeness(rug)[0, 0])
    assert (likeness[5], likeness[-1]) == (0, 255)


def test_the_pretrained_model_teaches_at_its_own_pace(monkeypatch):
    def describe(image, _):
        """Stands in for the model: patches are alike if their colours are."""
        patches = cv2.resize(image, pretrained.PATCHES).astype(float)
        patches = patches[..., [2, 0]] > patches[..., [0, 2]]
        return patches.astype(float)

    monkeypatch.setattr(pretrained, "load_model", lambda _: None)
    monkeypatch.setattr(pretrained, "describe", describe)
    teacher, image = pretrained.Teacher(FloorFinderSettings("learned")), picture(camera_at(0.2), (1.5, 0.9, 0.5))
    odds = np.where(np.indices((128, 160))[0] > 110, 4, 0).astype(np.float32)
    assert [teacher.lesson(time, image, odds) for time in (0, 0.5)] == [None, None]
    floor, other = teacher.lesson(1.0, image, odds)
    assert (floor[:, 2] > floor[:, 0]).mean() > 0.98 and (other[:, 2] < other[:, 0]).mean() > 0.95


def test_a_missing_extra_or_network_gets_one_message(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "torch", None)
    (tmp_path / "bad.onnx").write_text("no network")
    cases = {
        r"darwinop\[learned\]": FloorFinderSettings("learned", model="other"),
        "is no network": FloorFinderSettings(weights=str(tmp_path / "bad.onnx")),
        "No such file": FloorFinderSettings(weights=str(tmp_path / "none.onnx")),
    }
    for message, finder in cases.items():
        with pytest.raises(InputError, match=message):
            find_floor(picture(camera_at(0)), (), VisionSettings(floor_finder=finder))


@pytest.mark.parametrize(
    ("patch", "pitch", "least_odds", "odds"),
    [
        (np.s_[30:36, 40:47], 0.3, 2, -3),  # a toy
        (np.s_[30:36, 40:47], 0.3, 6, 6),  # a stain, about which the network has no doubt
        (np.s_[30:33, 20:60], 0.3, 2, 2),  # a streak of sun
        (np.s_[:30, :], 0.8, 6, 0.1),  # a rug or a wall
        (np.s_[:30, :], 0.3, 6, 6),  # with the horizon in view the network can tell
        (np.s_[:, :], 0.8, 6, 0.1),
    ],
)
def test_patches_of_an_unfamiliar_colour_are_doubted(patch, pitch, least_odds, odds):
    likeness, half = np.full((64, 80), 255, np.uint8), np.full((64, 80), 6, np.float32)
    likeness[patch], half[patch] = 0, least_odds
    surfaces = Surfaces(np.kron(half, np.ones((2, 2), np.float32)), *[-half] * 4)
    camera = Camera(LENS, np.array([0, 0, 0.4]), rotation_from_angles(0, pitch, 0))
    found = with_unfamiliar_doubted(surfaces, likeness, camera).floor[::2, ::2]
    assert found == pytest.approx(np.where(likeness, 6, odds))
