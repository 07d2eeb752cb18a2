"""Random homes, and the rules that `real` adds."""

import colorsys
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

from darwinop.tasks.navigation.evaluation.shortest_path import shortest_path
from darwinop.world.random_layouts import random_layout
from darwinop.world.referee.scene import Prop
from tests.tasks.samples import room


@pytest.fixture(scope="module")
def homes():
    return [random_layout("navigation", seed, conditions="real") for seed in range(5000, 5030)]


def test_a_home_keeps_its_guarantees(homes):
    for home in homes[:12]:
        half, ends = np.divide(home.floor.size, 2), np.array([home.start.position, home.goals[0].position])
        assert home.conditions == "real" and half.min() >= 1.5 and half.max() <= 4
        cells = 0.02 * np.moveaxis(np.indices(np.rint(half / 0.01).astype(int)), 0, -1) - half
        low = (part.distance_to(cells) for part in home.obstacles if part.elevation < 0.5)
        free = np.min([(half - np.abs(cells)).min(axis=-1), *low], axis=0)
        regions, at = ndimage.label(free >= 0.45 / 2 - 0.01)[0], tuple(np.rint((ends + half) / 0.02).astype(int).T)
        assert regions[at][0] == regions[at][1] != 0 and free[at].min() > 0.43
        assert all(mat.height <= 0.01 for mat in home.mats)
        for mover in home.movers:
            path = np.linspace(mover.position, mover.position + np.multiply(mover.velocity, mover.reverse_every), 200)
            assert math.hypot(*mover.velocity) <= 0.201
            assert np.linalg.norm(path[:, None] - ends, axis=-1).min() > 0.43 + mover.radius


def test_homes_avoid_nothing_that_is_hard(homes):
    def hue_gap(first, second):
        return abs((colorsys.rgb_to_hsv(*first)[0] - colorsys.rgb_to_hsv(*second)[0] + 0.5) % 1 - 0.5)

    coloured = [home for home in homes if colorsys.rgb_to_hsv(*home.floor.colour)[1] > 0.2]
    alike = [hue_gap(part.colour, home.floor.colour) < 0.02 for home in coloured for part in home.obstacles]
    assert np.mean(alike) > 0.28
    assert {"plain", "planks", "tiles", "carpet", "chequer"} <= {home.floor.pattern for home in homes}
    assert {sum(part.name == "inner wall" for part in home.obstacles) for home in homes} == {0, 1, 2}
    assert {int(part.elevation // 0.1) for home in homes for part in home.obstacles} >= {0, 1, 2, 3, 4, 6}
    assert np.ptp([home.start.heading_deg for home in homes]) > 300 and any(home.sunlight for home in homes)
    movers = [mover for home in homes for mover in home.movers]
    assert max(mover.radius for mover in movers) > 0.15 and max(math.hypot(*mover.velocity) for mover in movers) > 0.18


@pytest.mark.parametrize("underside, blocks", [(0.0, True), (0.44, True), (0.47, False)])
def test_the_shortest_path_goes_round_what_is_too_low(underside, blocks):
    scene = replace(room(), floor={"centre": [0, 0], "size": [5, 4]})
    scene.props = [Prop("obstacle", "pouffe", (0, 0), 0.365, underside=underside)]
    # Two tangents to a circle of 0.5 m, and the arc between them.
    around = 2 * math.sqrt(1.5**2 - 0.5**2) + 2 * 0.5 * math.asin(0.5 / 1.5)
    assert shortest_path(scene, (-1.5, 0), (1.5, 0)) == pytest.approx((around if blocks else 3) - 0.15, abs=0.07)
