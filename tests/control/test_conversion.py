"""ROBOTIS' pages and Webots' motions: played, converted and refused."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

from darwinop.cli.main import build_app
from darwinop.control.keyframes import Keyframe, Motion, play, play_with_gains
from darwinop.control.library import load_motion
from darwinop.core.errors import InputError
from darwinop.model.darwin_op import INDEX, PERIOD
from tests.control.pages import page, write_pages
from tests.control.test_keyframes import STAND, played

ZERO, TICK = np.zeros(20), math.tau / 4096
HEADER = "#WEBOTS_MOTION,V1.0,ShoulderR,Neck\n"


def from_zero(source):
    load_motion.cache_clear()
    return np.array(list(play(load_motion(source), ZERO, ZERO, 0.04)))


def from_pages(tmp_path, pages, number=1):
    return from_zero(f"{write_pages(tmp_path / 'my.bin', pages)}:{number}")


def from_text(tmp_path, text):
    (tmp_path / "my.motion").write_bytes(text if isinstance(text, bytes) else text.encode())
    return from_zero(tmp_path / "my.motion")


def convert(*words):
    result = CliRunner().invoke(build_app(), ["convert", *map(str, words)], catch_exceptions=False)
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize(
    ("step", "header", "periods"),
    [
        ((125, 0), {}, 125 + 3),
        ((100, 20), {"speed": 16}, 50 + 3 + 40 + 1),  # a smaller speed is a quicker move and a longer pause
        ((2, 0), {}, 3),  # too short for a ramp
        ((10, 0), {"repeats": 3}, 3 * 13),
        ((20, 0), {"schedule": 0}, 300 * 40 // (3 * 20)),
    ],
)
def test_a_page_takes_as_long_as_in_robotis_player(tmp_path, step, header, periods):
    angles = from_pages(tmp_path, {1: page(({1: 2348}, *step), **header)})
    assert len(angles) == periods and angles[-1, 0] == pytest.approx(300 * TICK, abs=1e-4)


def test_a_joint_slows_only_where_it_turns_or_ends_even_from_page_to_page(tmp_path):
    pages = {1: page(({1: 2348, 2: 2348}, 97, 0), ramp=19, then=2), 2: page(({1: 2648, 2: 2048}, 97, 0), ramp=19)}
    speeds = np.diff(from_pages(tmp_path, pages), axis=0, prepend=0) / TICK
    time = np.arange(200) + 0.5
    # Trapezoids of 100 periods with ramps of 20, each of which covers 300 ticks.
    first, second = 300 / 90, (300 - 10 * 300 / 90) / 80
    onwards = np.interp(time, (0, 20, 100, 120, 180, 200), (0, first, first, second, second, 0))
    back = np.interp(time, (0, 20, 80, 120, 180, 200), np.array((0, 1, 1, -1, -1, 0)) * 300 / 80)
    assert speeds[:, 0] == pytest.approx(onwards, abs=0.01) and speeds[:, 1] == pytest.approx(back, abs=0.01)


def test_each_page_of_a_chain_has_its_gains_and_an_unused_goal_keeps_the_joint(tmp_path):
    pages = {
        1: page(({19: 0x4000}, 7, 0), then=2, softness={15: 0x44}),
        2: page(({19: 0x4000}, 7, 3), softness={3: 0x77}),
    }
    start = np.full(20, 0.01)
    cycles = list(play_with_gains(load_motion(f"{write_pages(tmp_path / 'g.bin', pages)}:1"), start, ZERO, 0.04))
    assert [tuple(gains[[2, 14]]) for _, gains in cycles] == [(32, 64)] * 10 + [(8, 32)] * 14
    assert cycles[-1][0][18] == pytest.approx(0.01)


def test_gains_are_mirrored_with_their_motion():
    motion = Motion(keyframes=(Keyframe(PERIOD, gains={"AnkleR": 16, "Shoulder": 8, "Neck": 4}),), mirror=True)
    ((_, gains),) = play_with_gains(motion, ZERO, ZERO, 0.04)
    told = {name: gains[index] for name, index in INDEX.items() if gains[index]}
    assert told == {"ShoulderR": 8, "ShoulderL": 8, "AnkleL": 16, "Neck": 4}


def test_a_page_is_found_by_its_name_and_the_pages_are_listed(tmp_path):
    step = ({}, 7, 0)
    pages = {3: page(step, name="Wave"), 5: page(step, name="d2"), 6: page(step, name="d2")}
    assert len(from_pages(tmp_path, pages, "wave")) == 10
    for wanted, listed in ((":d2", r"from 5 \(d2\), 6 \(d2\)$"), ("", r"from 3 \(Wave\), 5"), (":bow", r"from 3 ")):
        with pytest.raises(InputError, match=listed):
            load_motion(f"{tmp_path}/my.bin{wanted}")


def test_a_loop_and_a_goal_beyond_a_joints_range_are_warned_of(tmp_path, capsys):
    angles = from_pages(tmp_path, {1: page(({20: 3000}, 7, 0), then=1)})
    said = capsys.readouterr().err
    assert angles[-1, 19] == pytest.approx(0.94) and "endless loop" in said and "Head stops at the end" in said


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 30), *[st.none() | st.floats(-1, 1)] * 2), min_size=1, max_size=6))
def test_a_webots_motion_gives_the_targets_that_webots_would(tmp_path_factory, rows):
    times, poses = np.cumsum([0, *(8 * row[0] for row in rows)]), [(0.0, 0.0), *(row[1:] for row in rows)]
    cells = [",".join("*" if angle is None else f"{angle:.4f}" for angle in pose) for pose in poses]
    text = HEADER + "".join(f"{time // 1000}:{time % 1000},p,{row}\n" for time, row in zip(times, cells, strict=True))
    angles, expected = from_text(tmp_path_factory.mktemp("motion"), text), [0.0, 0.0]
    assert len(angles) == times[-1] // 8 + 1
    for cycle, targets in enumerate(angles):
        for column in range(2):
            for k in range(len(rows)):
                ends = poses[k][column], poses[k + 1][column]
                if None not in ends and times[k] <= 8 * cycle <= times[k + 1]:
                    expected[column] = np.interp(8 * cycle, times[k : k + 2], ends)
            if cycle == len(angles) - 1 and poses[-1][column] is not None:
                expected[column] = poses[-1][column]
        assert targets[[0, 18]] == pytest.approx(expected, abs=1e-4)


def test_times_between_cycles_do_not_add_up_and_the_first_pose_is_not_leapt_to(tmp_path):
    angles = from_text(tmp_path, HEADER + "".join(f"{20 * k},p,0.8,{k % 2 / 100}\n" for k in range(101)))
    assert len(angles) == 100 + 250 and np.diff(angles[:, 0]).max() / PERIOD < 1.6


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff#WEBOTS_MOTION, V1.0, shoulderr, Neck,\r\n00:00:000, a, 0, 0,\r\n00:00:080, b, 0.5, -0.25,\r\n\r\n",
        '"#WEBOTS_MOTION";"V1.0";"ShoulderR";"Neck"\n0;a;0;0\n80;b;0,5;-0,25\n;;;\n',
        "#WEBOTS_MOTION,V1.0,ShoulderR,Gripper,Neck\n0,a,0,1,0\n80,b,0.5,2,-0.25",
    ],
)
def test_a_motion_as_editors_save_it_reads_the_same(tmp_path, text):
    assert from_text(tmp_path, text) == pytest.approx(from_text(tmp_path, HEADER + "0,a,0,0\n80,b,0.5,-0.25\n"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", ":1: not a Webots motion"),
        ("#WEBOTS_MOTION,V1.0,LHipYawPitch\n0,a,0\n", "another robot, with the motors LHipYawPitch"),
        ("#WEBOTS_MOTION,V1.0,Neck,Neck\n0,a,0,0\n", "Neck has two columns"),
        (HEADER, "holds no pose"),
        (HEADER + "0,a,0\n", ":2: expected a time, a label and 2 angles"),
        (HEADER + "0.5,a,0,0\n", ":2: the time is '0.5'"),
        (HEADER + "8,a,0,0\n8,b,0,0\n", ":3: the time 8 must be later"),
        (HEADER + "0,a,0,45\n", ":2: Neck is '45'; write an angle in radians"),
        (HEADER + "0,a,nan,0\n", ":2: ShoulderR is 'nan'"),
    ],
)
def test_a_bad_webots_motion_is_refused_with_its_line(tmp_path, text, words):
    with pytest.raises(InputError, match=f"my.motion.*{words}"):
        from_text(tmp_path, text)


def test_a_page_converts_to_keyframes_without_loss_and_to_a_webots_motion_without_its_gains(tmp_path):
    pages = {1: page(({1: 2348}, 20, 5), ({1: 2400, 13: 2500}, 30, 0), softness={1: 0x66})}
    source = f"{write_pages(tmp_path / 'my.bin', pages)}:1"
    convert(source, tmp_path / "page.yaml")
    assert load_motion(tmp_path / "page.yaml") == load_motion(source)
    convert(tmp_path / "page.yaml", tmp_path / "page.motion")
    assert played(load_motion(tmp_path / "page.motion"))[1:] == pytest.approx(played(load_motion(source)), abs=1e-4)
    with pytest.raises(InputError, match="page.yaml exists"):
        convert("sit", tmp_path / "page.yaml")
    with pytest.raises(InputError, match="end in .yaml or .motion"):
        convert("sit", tmp_path / "page.bin")


def test_a_webots_motion_comes_back_as_it_was(tmp_path):
    text = HEADER + "00:00:000,Pose1,1,0\n00:00:400,Pose2,0.5,-0.25\n01:10:000,Pose3,0.5,1\n"
    (tmp_path / "a.motion").write_text(text)
    convert(tmp_path / "a.motion", tmp_path / "b.yaml")
    convert(tmp_path / "b.yaml", tmp_path / "c.motion")
    assert (tmp_path / "c.motion").read_text() == text


def test_a_shipped_motion_converts_from_the_posture_that_is_asked_for(tmp_path):
    convert("stand", tmp_path / "rise.motion", "--start", "sit")
    names, first, *_, last = (line.split(",") for line in (tmp_path / "rise.motion").read_text().splitlines())
    knee = names.index("LegLowerR")
    assert (float(first[knee]), float(last[knee])) == pytest.approx(
        (played(load_motion("sit"))[-1, 12], STAND[12]), abs=1e-4
    )
