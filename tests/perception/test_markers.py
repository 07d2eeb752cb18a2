import cv2
import numpy as np
import pytest

from benchmarks.markers import KINDS, picture, tally
from darwinop.perception.markers.finder import find_markers
from darwinop.perception.settings import MarkerSettings


@pytest.mark.parametrize("kind", KINDS)
def test_markers_are_read_through_blur_glare_and_perspective(kind):
    counts = tally(kind, (45, 80), range(15))
    assert (counts["read"] >= 14, counts["misread"]) == (True, 0)


@pytest.mark.parametrize("kind", ["tape alone", "letter", "another tag"])
def test_other_things_at_a_tapes_end_are_no_markers(kind):
    assert tally(kind, (30, 80), range(12))["misread"] == 0


def test_a_mirror_exchanges_left_and_right():
    image = picture(KINDS[0], "left", (70, 80), 1)
    readings = [find_markers(seen, MarkerSettings())[0].direction for seen in (image, cv2.flip(image, 1))]
    assert readings == ["left", "right"]


@pytest.mark.parametrize(("identity", "direction"), [(1, "forward"), (2, "right"), (3, "left")])
def test_the_tags_are_those_of_opencvs_36h11(identity, direction):
    tag = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_APRILTAG_36h11).generateImageMarker(identity, 64)
    image = cv2.cvtColor(np.pad(tag, 50, constant_values=255), cv2.COLOR_GRAY2BGR)
    assert [(found.kind, found.direction) for found in find_markers(image, MarkerSettings())] == [
        ("apriltag", direction)
    ]


@pytest.mark.parametrize("shape", [(1, 1, 3), (240, 320, 3)])
def test_a_blank_picture_has_none(shape):
    assert find_markers(np.zeros(shape, np.uint8), MarkerSettings()) == []
