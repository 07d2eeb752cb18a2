"""ROBOTIS' own motion file, and owners' config.ini files. benchmarks.stock_pages has more robots, and ODE."""

import numpy as np
import pytest

from benchmarks.stock_pages import successes
from darwinop.backends.cm730.trims import read_offsets
from darwinop.control.keyframes import play
from darwinop.control.library import load_motion
from darwinop.control.robotis_pages import PageFile
from darwinop.model.darwin_op import PERIOD

ZERO = np.zeros(20)


@pytest.fixture(scope="module")
def stock(shared):
    return shared / "darwin-op" / "samples" / "motion_4096.bin"


@pytest.mark.parametrize(("page", "seconds"), [(15, 1.03), (10, 3.32), (11, 4.37), (12, 1.84)])
def test_a_page_takes_as_long_as_robotis_player_was_measured_to(stock, page, seconds):
    assert PERIOD * len(list(play(load_motion(f"{stock}:{page}"), ZERO, ZERO, 0))) == pytest.approx(seconds, abs=PERIOD)


def test_every_stock_page_can_be_played(stock):
    pages = PageFile(stock).names()
    assert len(pages) > 40
    for page in pages:
        assert np.isfinite(list(play(load_motion(f"{stock}:{page}"), ZERO, ZERO, 0))).all()


def test_the_pages_work_on_nine_of_ten_drawn_robots(stock):
    counts = successes(stock, "mujoco", range(10))
    assert counts.pop("get up from the back") >= 5
    assert min(counts.values()) >= 9, counts


def test_owners_config_files_are_read(shared):
    assert read_offsets(shared / "cases" / "robot" / "never_trimmed.ini") == {}
    trims = read_offsets(shared / "cases" / "robot" / "with_grippers.ini")
    assert {name: ticks for name, ticks in trims.items() if ticks} == {"AnkleR": 8, "AnkleL": -8}
