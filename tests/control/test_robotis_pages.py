"""The reader of ROBOTIS' motion_4096.bin."""

import math

import pytest

from darwinop.control.robotis_pages import PageFile
from darwinop.core.errors import InputError
from tests.control.pages import page, write_pages

STEP = ({}, 50, 0)


def test_a_page_gives_its_angles_times_and_gains(tmp_path):
    wave = page(({1: 3072, 20: 0x4200}, 62, 9), name="wave", repeats=3, speed=21, softness={1: 0x44, 3: 0x75})
    file = PageFile(write_pages(tmp_path / "my.bin", {7: wave}))
    found = file.page(7)
    assert (found.name, found.repeats, found.speed, found.ramp, found.by_time) == ("wave", 3, 21, 32, True)
    assert found.steps[0].angles == (math.pi / 2, *[0] * 18, None)
    assert (found.steps[0].time, found.steps[0].pause, found.gains[:4]) == (62, 9, (64, 32, 8, 32))
    assert file.names() == {7: "wave"}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (page(STEP, name="hi", damage=1), r"page 5 \(hi\) has a bad checksum"),
        (page(), "page 5 is blank"),
        (bytes(512), "page 5 is blank"),
        (page(STEP, repeats=0), "set to play 0 times"),
        (page(STEP, speed=0), "speed of 0"),
        (page(STEP, ({13: 0x2000}, 9, 0)), r"step 2: LegLowerR \(ID 13\) is limp"),
        (page(({2: 5000}, 9, 0)), r"ShoulderL \(ID 2\) has the goal 5000"),
        (page((dict.fromkeys(range(1, 21), 512), 9, 0)), "motion_1024.bin"),
        (page(STEP, then=6), "page 6 is blank: it has no steps. Page 5 leads to it"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_page_that_cannot_be_played_is_refused_by_name(tmp_path, data, words):
    with pytest.raises(InputError, match=f"my.bin: .*{words}"):
        PageFile(write_pages(tmp_path / "my.bin", {5: data})).chain(5)


def test_another_file_or_page_number_is_refused(tmp_path):
    with pytest.raises(InputError, match="no page 256"):
        PageFile(write_pages(tmp_path / "my.bin", {})).page(256)
    (tmp_path / "my.bin").write_bytes(bytes(1000))
    with pytest.raises(InputError, match="131072 bytes; this has 1000"):
        PageFile(tmp_path / "my.bin")


def test_a_chain_is_followed_and_a_loop_leaves_by_its_exit(tmp_path):
    pages = {1: page(STEP, then=2, exit=9), 2: page(STEP, then=3), 3: page(STEP, then=2, exit=4), 4: page(STEP, then=1)}
    assert [found.number for found in PageFile(write_pages(tmp_path / "my.bin", pages)).chain(1)] == [1, 2, 3, 4]
