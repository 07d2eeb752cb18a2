import math
from collections import deque

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from darwinop.perception.hsi import HsiBox, box_around, hue_decides, to_hsi
from darwinop.perception.seed_fill import NARROW, least_lambda, seed_fill
from darwinop.perception.settings import Tolerance
from darwinop.perception.tables import BitTables, classifier

LEVEL = st.integers(0, 255)


@given(LEVEL, LEVEL, LEVEL)
def test_hsi_agrees_with_the_arccos_form(red, green, blue):
    hue, saturation, intensity = map(int, to_hsi((blue, green, red)))
    mean = (red + green + blue) / 3
    assert intensity == pytest.approx(mean, abs=0.5)
    assert saturation == pytest.approx(255 * (1 - min(red, green, blue) / mean) if mean else 0, abs=0.51)
    if not red == green == blue:
        angle = math.acos((red - (green + blue) / 2) / math.sqrt((red - green) ** 2 + (red - blue) * (green - blue)))
        expected = 256 * (angle if blue <= green else -angle) / math.tau
        assert abs((hue - expected + 128) % 256 - 128) <= 0.501


def test_a_dark_colour_needs_more_saturation_for_its_hue_to_count():
    assert hue_decides(100, 120, Tolerance())
    assert not hue_decides(100, 15, Tolerance())
    assert not hue_decides(10, 250, Tolerance())


@pytest.mark.parametrize(("intensity", "threshold"), [(10, 205), (40, 55), (200, 30.6)])
def test_equation_2_sets_the_saturation_that_a_hue_needs(intensity, threshold):
    assert [hue_decides(threshold + step, intensity, Tolerance()) for step in (-0.1, 0.1)] == [False, True]


@pytest.mark.parametrize(
    ("bgr", "expected"),
    [
        # H, S, I = 0, 102, 100. Noise of 2 levels is 5.2 of saturation, and 2.1 of hue; 18° are 12.8.
        ((60, 60, 180), ((241, 15), (76, 133), (50, 150))),
        # 85, 204, 15. Here the noise is 39.2 of saturation and 7.8 of hue, and it sets the darkest shade.
        ((3, 39, 3), ((64, 106), (123, 255), (7, 23))),
        # A grey, 0, 0, 100: any hue, and 7.65 of saturation beside the noise.
        ((100, 100, 100), ((0, 255), (0, 13), (81, 122))),
        # A faint red, 0, 26, 200: 2.6 of saturation and 4.0 of hue are noise, and the hue's reach is doubled.
        ((180, 180, 240), ((222, 34), (15, 37), (164, 242))),
    ],
)
def test_a_shades_box_is_its_tolerance_and_the_noise(bgr, expected):
    tolerance = Tolerance(hue_deg=36, paler=0.4, purer=0.2, darker=4, brighter=2.25, grey_factor=1.44, noise=4)
    assert box_around(bgr, tolerance, 0.5) == expected


def test_the_tables_equal_interval_tests_on_every_colour():
    random = np.random.default_rng(0)
    boxes = [
        HsiBox(tuple(random.integers(256, size=2)), *(tuple(sorted(random.integers(256, size=2))) for _ in range(2)))
        for _ in range(30)
    ] + [HsiBox(hue=(255, 0)), HsiBox()]
    assert sum(box.hue[0] > box.hue[1] for box in boxes) > 5
    classify = classifier(boxes)
    for first in range(0, 1 << 24, 1 << 17):
        image = np.arange(first, first + (1 << 17), dtype="<u4").view(np.uint8).reshape(256, 512, 4)[..., :3].copy()
        hue, saturation, intensity = to_hsi(image)
        expected = np.zeros((4, *hue.shape), np.uint8)
        for bit, box in enumerate(boxes):
            (h0, h1), (s0, s1), (i0, i1) = (map(int, interval) for interval in box)
            inside = (hue >= h0) & (hue <= h1) if h0 <= h1 else (hue >= h0) | (hue <= h1)
            inside &= (saturation >= s0) & (saturation <= s1) & (intensity >= i0) & (intensity <= i1)
            expected[bit // 8] |= inside.view(np.uint8) * np.uint8(1 << bit % 8)
        assert np.array_equal(classify(image), np.dstack(expected).view("<u4")[..., 0])


def test_a_cropped_view_is_classified_alike_before_and_after_baking():
    image = np.random.default_rng(0).integers(256, size=(60, 80, 3), dtype=np.uint8)[5:50:2, 70:3:-1]
    for boxes in ([HsiBox((240, 30))], [HsiBox()] * 32):
        classify = classifier(boxes)
        for _ in range(2):
            assert np.array_equal(classify(image), BitTables(boxes)(image))


def test_a_thirty_third_colour_is_refused():
    with pytest.raises(ValueError, match="at most 32"):
        BitTables([HsiBox()] * 33)


def test_lambda_is_linear_between_rows_and_flat_beyond():
    assert least_lambda([5, 30, 80, 480, 7680, 99999]) == pytest.approx([0.15, 0.2, 0.45, 0.475, 0.325, 0.3])
    rows = [0.15, 0.25, 0.45, 0.5, 0.5, 0.45, 0.4, 0.4, 0.35, 0.3]
    assert least_lambda(20 * 2 ** np.arange(10)) == pytest.approx(rows)
    assert least_lambda(30 * 2 ** np.arange(9)) == pytest.approx(np.convolve(rows, (0.5, 0.5), "valid"))


def test_regions_come_largest_first_with_their_middles_and_shapes():
    levels, mask = np.zeros((2, 60, 90), np.uint8)
    levels[5:7, 10:30] = NARROW
    cv2.circle(levels, (60, 30), 12, NARROW, cv2.FILLED)
    disc, bar = seed_fill(levels)
    assert (disc.centre, bar.centre, bar.area) == ((60, 30), (19.5, 5.5), 40)
    assert (disc.roundness, bar.roundness) == pytest.approx((1, 0.4), abs=0.03)
    assert [len(seed_fill(levels, least)) for least in (40, 41)] == [2, 1]
    disc.paint(mask)
    bar.paint(mask)
    assert np.array_equal(NARROW * mask, levels)


def flood_fill(levels):
    seen, regions = set(), set()
    for seed in map(tuple, np.argwhere(levels == NARROW).tolist()):
        if seed in seen:
            continue
        region, queue = {seed}, deque([seed])
        while queue:
            y, x = queue.popleft()
            for near in ((y - 1, x), (y + 1, x), (y, x - 1), (y, x + 1)):
                if 0 <= near[0] < len(levels) and 0 <= near[1] < len(levels[0]) and levels[near] and near not in region:
                    region.add(near)
                    queue.append(near)
        seen |= region
        if sum(levels[pixel] == NARROW for pixel in region) / len(region) >= least_lambda(len(region)):
            regions.add(frozenset(region))
    return regions


def filled(levels):
    return {
        frozenset(map(tuple, (np.argwhere(region.inside) + region.box[1::-1]).tolist())) for region in seed_fill(levels)
    }


@given(arrays(np.uint8, st.tuples(st.integers(1, 12), st.integers(1, 12)), elements=st.integers(0, 2)))
def test_the_seed_fill_equals_a_flood_fill(levels):
    assert filled(levels) == flood_fill(levels)


@pytest.mark.parametrize("narrow", [0.15, 0.27, 0.4])
def test_the_seed_fill_equals_a_flood_fill_on_regions_of_all_sizes(narrow):
    levels = np.random.default_rng(1).choice(3, (90, 120), p=[0.43, 0.57 - narrow, narrow]).astype(np.uint8)
    assert filled(levels) == flood_fill(levels) != set()


def test_roundness_is_the_share_within_the_disc_of_the_same_area():
    levels = np.zeros((120, 120), np.uint8)
    levels[10:110, 10:110] = 2
    # A disc of the square's area leaves out four segments, each of the angle 2 acos(√π / 2).
    angle = 2 * np.arccos(np.sqrt(np.pi) / 2)
    assert seed_fill(levels)[0].roundness == pytest.approx(1 - 2 * (angle - np.sin(angle)) / np.pi, abs=0.005)
