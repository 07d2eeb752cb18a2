import math
from collections import deque

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from darwinop.perception.hsi import HsiBox, hue_decides, to_hsi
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
