import json
import struct
import sys

import cv2
import numpy as np
import pytest

from darwinop.cli.main import main
from darwinop.core.errors import InputError
from darwinop.core.files import pictures
from darwinop.core.files.pictures import read_picture, write_picture
from darwinop.perception.colours import Colour, Colours, add_sample, load_colours
from tests.perception.painting import BLUE, GREY, RED, Canvas

SCENE = Canvas(size=(160, 120)).box(59.5, 9.5, 139.5, 49.5, BLUE).ball(40, 80, 14).picture()
SAMPLE = Colour(((1, 2, 3), (4, 5, 6)), ((7, 8, 9),), (200, 210, 220), 'é "#: [x].png')


@pytest.fixture
def darwinop(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    write_picture(tmp_path / "scene.png", SCENE)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["darwinop", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return stop.value.code, [json.loads(line) for line in out.splitlines()] if "--json" in arguments else out, err

    return run


def test_calibrating_and_detecting_each_thing(darwinop, tmp_path):
    write_picture(tmp_path / "tape.png", Canvas(GREY, (160, 120)).tape([(70, 130), (70, -9)], 10, RED).picture())
    facts = {}
    for thing, name, box in [
        ("ball", "scene.png", "24,64,33,33"),
        ("goal", "scene.png", "57,7,86,46"),
        ("floor", "scene.png", "80,70,90,40"),
        ("line", "tape.png", "62,40,17,40"),
    ]:
        assert darwinop("calibrate", thing, name, "--box", box, "--colours", "c.yaml")[::2] == (0, "")
        status, (facts[thing],), _ = darwinop("detect", thing, name, "--colours", "c.yaml", "--json", "--out", "seen")
        assert (status, facts[thing]["image"], facts[thing]["found"]) == (0, name, True)
        assert (read_picture(tmp_path / "seen" / f"{name[:-4]}.{thing}.png") != read_picture(tmp_path / name)).any()
    assert [facts["ball"][key] for key in ("x", "y", "radius")] == pytest.approx([40, 80, 14], abs=0.4)
    assert facts["goal"]["box"] == pytest.approx([60, 10, 80, 40], abs=0.5)
    assert facts["floor"]["share"] == pytest.approx(0.8, abs=0.02)
    assert np.array(facts["line"]["points"])[:, 0] == pytest.approx(70, abs=1)
    assert darwinop("detect", "ball", "tape.png", "--json")[:2] == (0, [{"image": "tape.png", "found": False}])


@pytest.mark.parametrize("thing", ["ball", "line"])
def test_a_box_that_misses_the_thing_gets_a_warning(darwinop, thing):
    status, _, err = darwinop("calibrate", thing, "scene.png", "--box", "100,70,30,30", "--colours", "c.yaml")
    assert (status, f"no {thing} is found in its own box" in err) == (0, True)


@pytest.mark.parametrize("name", ["Blue Box", "no", "poteau_e\u0301"])
def test_a_colour_takes_a_name_of_the_users_own(darwinop, tmp_path, name):
    assert darwinop("calibrate", name, "scene.png", "--box", "57,7,86,46", "--colours", "c.yaml")[::2] == (0, "")
    status, [found], _ = darwinop("detect", name, "scene.png", "--colours", "c.yaml", "--json", "--out", "seen")
    assert status == 0 and found["box"] == pytest.approx([60, 10, 80, 40], abs=1) and found["others"] == []
    assert load_colours(tmp_path / "c.yaml").goal == ()
    status, _, said = darwinop("detect", "door", "scene.png", "--colours", "c.yaml")
    assert status == 2 and f"no colour called 'door' (there are: {name.lower()[:7]}" in said


@pytest.mark.parametrize(
    ("sample", "warning"),
    [
        ("{of: ball, shades: [[0, 1, 1]]}", "colour files count to 255, so you may mean [0, 255, 255]"),
        ("{of: gaol, shades: [[9, 9, 9]]}", "did you mean 'goal'"),
        ("{of: bal, shades: [[9, 9, 9]]}", "did you mean 'ball'"),
        ("{of: wall, shades: [[0, 0, 0]]}", ""),
    ],
)
def test_a_doubtful_sample_is_taken_with_a_warning(tmp_path, capsys, sample, warning):
    (tmp_path / "colours.yaml").write_text(f"format: 1\nsamples: [{sample}]")
    assert load_colours(tmp_path / "colours.yaml") != Colours()
    said = capsys.readouterr().err
    assert warning in said and bool(said) == bool(warning)


def test_a_settings_file_reaches_the_detector(darwinop, tmp_path):
    (tmp_path / "large.yaml").write_text("vision: {ball: {least_radius: 20}}")
    assert darwinop("detect", "ball", "scene.png", "--config", "large.yaml")[:2] == (0, "scene.png: no ball\n")


def test_a_file_that_is_no_picture_is_named_and_the_others_are_processed(darwinop, tmp_path):
    (tmp_path / "notes.jpg").write_text("not a picture")
    (tmp_path / "cut.png").write_bytes((tmp_path / "scene.png").read_bytes()[:900])
    (tmp_path / "clip.mp4").write_text("not a video")
    write_picture(tmp_path / "球 é.png", SCENE)
    status, found, err = darwinop("detect", "ball", "notes.jpg", "cut.png", "clip.mp4", "no.png", "球 é.png", "--json")
    assert status == 2
    assert [(line["image"], line["found"]) for line in found] == [("球 é.png", True)]
    for message in ("notes.jpg: not a picture", "cut.png: the picture is damaged", "clip.mp4: not a video", "no such"):
        assert message in err


def test_folders_and_videos(darwinop, tmp_path):
    for name in ("f10.png", "f2.png", "scene.png"):
        write_picture(tmp_path / "frames" / name, SCENE)
    (tmp_path / "frames" / "labels.txt").write_text("")
    video = cv2.VideoWriter(str(tmp_path / "clip.avi"), cv2.VideoWriter_fourcc(*"MJPG"), 10, (160, 120))
    for shift in range(3):
        video.write(np.roll(SCENE, 5 * shift, axis=1))
    video.release()
    status, found, _ = darwinop("detect", "ball", "frames", "clip.avi", "scene.png", "--json", "--out", "seen")
    assert status == 0
    assert [line["image"] for line in found[:2]] == ["frames/f2.png", "frames/f10.png"]
    assert [(line["frame"], round(line["x"])) for line in found[3:6]] == [(0, 40), (1, 45), (2, 50)]
    assert len(list((tmp_path / "seen").glob("*.ball.*"))) == 7
    calibrate = "calibrate", "ball", "clip.avi", "--box", "34,64,33,33", "--colours", "c.yaml", "--frame"
    assert darwinop(*calibrate, "2")[0] == 0
    assert "has no frame 3" in darwinop(*calibrate, "3")[2]


def test_a_phones_heic_is_named_with_the_way_to_convert_it(darwinop, tmp_path):
    for name in ("IMG_1.HEIC", "renamed.jpg", "raw.dng"):
        (tmp_path / name).write_bytes(b"\0\0\0\x18ftypheic" + bytes(40))
    status, _, said = darwinop("detect", "ball", "renamed.jpg")
    assert status == 2 and "renamed.jpg: HEIC pictures cannot be read" in said
    (tmp_path / "renamed.jpg").unlink()
    status, found, said = darwinop("detect", "ball", str(tmp_path), "--json")
    assert status == 0 and len(found) == 1
    assert "skipped IMG_1.HEIC" in said and "heif-convert" in said and "skipped raw.dng" in said


def test_a_robots_log_stands_for_its_frames(darwinop, tmp_path):
    write_picture(tmp_path / "log" / "frames" / "0000500.jpg", SCENE)
    (tmp_path / "log" / "senses.csv").write_text("t\n")
    assert [line["image"] for line in darwinop("detect", "ball", "log", "--json")[1]] == ["log/frames/0000500.jpg"]


def test_a_strangers_folder_and_file_are_left_alone(darwinop, tmp_path):
    (tmp_path / "layout.yaml").write_text("task: penalty\n")
    assert darwinop("detect", "ball", "scene.png", "--out", ".")[0] == 2
    status, _, err = darwinop("calibrate", "ball", "scene.png", "--box", "24,64,33,33", "--colours", "layout.yaml")
    assert (status, "not a colour file" in err) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["layout.yaml", "scene.png"]
    assert (tmp_path / "layout.yaml").read_text() == "task: penalty\n"


@pytest.mark.parametrize(
    "box, cause",
    [("1,2,3", "four numbers"), ("1,2,nan,4", "four"), ("5,5,0,9", "at least"), ("150,5,40,9", "160 x 120")],
)
def test_a_bad_box_is_refused(darwinop, tmp_path, box, cause):
    status, _, err = darwinop("calibrate", "ball", "scene.png", "--box", box, "--colours", "c.yaml")
    assert (status, cause in err, (tmp_path / "c.yaml").exists()) == (2, True, False)


def test_a_large_picture_is_reported_in_its_own_pixels(darwinop, tmp_path):
    write_picture(tmp_path / "large.bmp", cv2.resize(SCENE[60:100], None, fx=15, fy=15))
    (ball,) = darwinop("detect", "ball", "large.bmp", "--json")[1]
    assert (ball["x"], ball["y"], ball["radius"]) == pytest.approx((607, 307, 210), abs=5)


def test_grey_deep_and_alpha_pictures_read_as_plain_ones(tmp_path):
    grey = SCENE[..., 1]
    for name, stored, expected in [
        ("grey.png", grey, np.dstack([grey] * 3)),
        ("grey16.png", grey.astype(np.uint16) * 257, np.dstack([grey] * 3)),
        ("deep.png", SCENE.astype(np.uint16) * 257, SCENE),
        ("twelve.tif", SCENE.astype(np.uint16) * 16, SCENE),
        ("alpha.png", cv2.cvtColor(SCENE, cv2.COLOR_BGR2BGRA), SCENE),
    ]:
        write_picture(tmp_path / name, stored)
        picture = read_picture(tmp_path / name)
        assert picture.dtype == np.uint8
        assert cv2.absdiff(picture, expected).max() <= 1, name


def test_exif_rotation_is_applied(tmp_path):
    jpeg = cv2.imencode(".jpg", np.ascontiguousarray(np.rot90(SCENE)))[1].tobytes()
    exif = b"Exif\0\0MM\0*" + struct.pack(">IHHHIHHI", 8, 1, 0x112, 3, 1, 6, 0, 0)
    (tmp_path / "phone.jpg").write_bytes(jpeg[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 2) + exif + jpeg[2:])
    assert cv2.absdiff(read_picture(tmp_path / "phone.jpg"), SCENE).mean() < 4


@pytest.mark.parametrize("suffix", [".jpg", ".png", ".bmp", ".tif", ".webp", ".ppm"])
def test_the_size_limit_is_checked_before_decoding(tmp_path, monkeypatch, suffix):
    path = tmp_path / f"picture{suffix}"
    write_picture(path, SCENE)
    assert read_picture(path).shape == SCENE.shape
    monkeypatch.setattr(pictures, "MAX_PIXELS", 160 * 120 - 1)
    monkeypatch.delattr(cv2, "imdecode")
    with pytest.raises(InputError, match="160 x 120 is over the limit"):
        read_picture(path)


@pytest.mark.parametrize(
    "text",
    [
        "# the hall\nformat: 1\nsamples:\n    - {of: goal, shades: [[9, 9, 9]]}",
        "\ufeffformat: 1\r\nsamples:\r\n- of: goal  # the hall\r\n  shades: [[9, 9, 9]]\r\n",
        "samples: [{of: Goal, shades: [[9, 9, 9]]}]  # the hall\nformat: '1'\n",
    ],
)
def test_a_sample_is_added_without_losing_what_the_file_held(tmp_path, text):
    path = tmp_path / "colours.yaml"
    path.write_bytes(text.encode())
    for _ in range(2):
        add_sample(path, "ball", SAMPLE)
    assert load_colours(path) == Colours(ball=(SAMPLE, SAMPLE), goal=(Colour(((9, 9, 9),)),))
    assert path.read_text(encoding="utf-8").count("# the hall") == 1


@pytest.mark.parametrize(
    "text, message",
    [
        ("format: 2\n", ":1: format: this version reads format 1"),
        ("format: 1\nball: []\n", ":2: ball: unknown key"),
        ("format: 1\nsamples:\n  - shades: [[9, 9, 9]]\n", ":3: .*one of ball, goal, line, floor, or a name"),
        ("format: 1\nsamples:\n  - of: ../post\n", ":3: .*cannot name a colour"),
        ("Format: 1\nSamples: []\n", ":1: Format: .*letter case matters, so write 'format'"),
        ("format: 1\nsamples:\n  - OF: ball\n", ":3: .*letter case"),
        ("format:1\n", ":1: a space must follow the colon"),
        ("task: sprint\n", ":1: not a colour file"),
        ("format: 1\nsamples:\n  - of: ball\n", ":3: .*at least one shade"),
        ("format: 1\nsamples:\n  - of: ball\n    shades: [[0.9, 0.5, 0]]\n", ":4: .*from 0 to 255"),
    ],
)
def test_a_bad_colour_file_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "colours.yaml").write_text(text)
    with pytest.raises(InputError, match="colours.yaml" + message):
        load_colours(tmp_path / "colours.yaml")


def test_the_floors_masks_have_the_pictures_names_and_sizes(darwinop, tmp_path):
    name = "hall.2024." + "x" * 60
    picture = np.kron(Canvas(GREY).box(-1, -1, 320, 100, RED).picture(), np.ones((7, 7, 1), np.uint8))
    write_picture(tmp_path / f"{name}.jpg", picture)
    status, _, err = darwinop("detect", "floor", f"{name}.jpg", "--method", "Network", "--masks", "masks")
    mask = read_picture(tmp_path / "masks" / f"{name}.png")[..., 0]
    assert (status, err, mask.shape, set(mask.ravel().tolist())) == (0, "", (1680, 2240), {0, 255})
    assert mask[:680].mean() < 5 and mask[1000:].mean() > 200
    for words in (("ball", "--masks", "m"), ("floor", "--method", "dino")):
        status, _, err = darwinop("detect", words[0], "scene.png", *words[1:])
        assert status == 2 and words[1] in err
