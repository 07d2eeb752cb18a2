import gc
import json
import math
import os
import signal
import tracemalloc

import cv2
import numpy as np
import pytest
from mcap.reader import make_reader
from mcap_protobuf.decoder import DecoderFactory
from scipy.spatial.transform import Rotation

from darwinop.behaviour import recorder
from darwinop.behaviour.journal import Journal
from darwinop.behaviour.recording import McapRecording
from darwinop.behaviour.view import View
from darwinop.core.errors import InputError
from darwinop.core.files.pictures import read_frames
from darwinop.world.report.run import Run
from tests.runner.conftest import desk  # noqa: F401
from tests.world.report.samples import LENS, ScriptedRobot

GREY = np.full((24, 32, 3), 100, np.uint8)


def recorded(folder):
    journal = Journal(folder / "journal", McapRecording(folder / "recording.mcap"))
    return journal, ScriptedRobot(journal)


def messages(path):
    """By topic, each with its schema's name and its time. They are decoded by the schemas in the file alone."""
    topics = {}
    with path.open("rb") as stream:
        reader = make_reader(stream, validate_crcs=True, decoder_factories=[DecoderFactory()])
        for schema, channel, message, decoded in reader.iter_decoded_messages():
            topics.setdefault(channel.topic, []).append((schema.name, message.log_time / 1e9, decoded))
    return topics


def test_a_recording_holds_foxgloves_schemas_and_its_camera_projects_as_ours(tmp_path):
    journal, robot = recorded(tmp_path)
    robot.move_to(2.0)
    robot.see(GREY)
    journal.event("searching")
    journal.route([(0, 0), (1, 2)])
    journal.recorder.overlay(2.0, GREY)
    journal.close()
    topics = {topic: found[0] for topic, found in messages(tmp_path / "recording.mcap").items()}
    assert len(topics) == 9 and all(name.startswith("foxglove.") and time == 2 for name, time, _ in topics.values())
    pose, command, joints, tf, lens = (
        topics[topic][2] for topic in ("/pose", "/command", "/joints", "/tf", "/camera/calibration")
    )
    assert (pose.pose.position.x, pose.pose.orientation.w, command.x, command.z) == (0.4, 1, 0.2, -0.5)
    assert (len(joints.joints), joints.joints[-1].name, topics["/events"][2].message) == (20, "Head", "searching")
    point, turn = np.array([0.8, 0.1, 0]), Rotation.from_quat([getattr(tf.rotation, part) for part in "xyzw"])
    seen = np.reshape(lens.K, (3, 3)) @ turn.inv().apply(point - [getattr(tf.translation, axis) for axis in "xyz"])
    assert seen[:2] / seen[2] == pytest.approx(View(GREY, None, LENS, robot.state).camera_in_world.to_image(point))
    with (tmp_path / "recording.mcap").open("rb") as stream:
        assert make_reader(stream).get_summary().statistics.message_count == 9


def test_a_recording_is_whole_at_every_moment_and_a_cut_one_is_read_as_far_as_it_goes(tmp_path, capsys):
    (journal, robot), path = recorded(tmp_path), tmp_path / "recording.mcap"
    with pytest.raises(InputError, match="holds no pictures"):
        list(read_frames(path))
    for step in range(1, 40):
        robot.move_to(step / 10)
        robot.see(GREY)
        assert max((time for _, time, _ in messages(path).get("/pose", [])), default=0) > robot.time - 1
    journal.close()
    assert len(list(read_frames(path))) == 39
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert 8 <= len(list(read_frames(path))) < 39 and "cut off" in capsys.readouterr().err
    path.write_text("not a recording")
    with pytest.raises(InputError, match="not an MCAP recording"):
        list(read_frames(path))


def test_a_killed_runs_recording_opens_up_to_its_last_second_and_detect_reads_it(desk):  # noqa: F811
    desk.write("look.py", "def look(body):\n    body.look(0, 0.6)\n    for view in body.views(0.5): pass\n")
    desk.write("ball.yaml", "task: penalty\nball: {position: [-0.7, 0]}\nstart: {position: [-1.1, 0]}\n")
    run = desk.start("run", "ball.yaml", "--behaviour", "look.py", "--record", "--out", "out")
    desk.wait_for(lambda: len(list(desk.folder.glob("out/journal/replay/*.jpg"))) > 5)
    for process in desk.processes():
        os.kill(process.pid, signal.SIGKILL)
    run.communicate()
    desk.wait_for(lambda: not desk.processes())
    last = messages(desk.folder / "out/recording.mcap")["/joints"][-1][1]
    assert 0 <= Run(desk.folder / "out").telemetry["t"][-1] - last + 1e-6 < 1
    found = [
        json.loads(line) for line in desk.darwinop("detect", "ball", "out/recording.mcap", "--json").stdout.splitlines()
    ]
    assert len(found) >= 4 and found[-1]["found"] and found[-1]["frame"] == len(found) - 1
    assert desk.darwinop("report", "out").returncode == 0


def test_memory_grows_only_by_the_recordings_index(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "MOST_PICTURES", 20)
    journal, robot = recorded(tmp_path)
    sizes = []
    tracemalloc.start()
    for step in range(1101):
        robot.move_to(step / 5)
        robot.see(GREY)
        if step in (100, 600, 1100):
            gc.collect()
            sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    journal.close()
    # A leak shows in both stretches. Python may rebuild its table of interned strings, of some MB, in either.
    assert np.diff(sizes).min() / 100 * 3600 < 6e6


def test_the_pictures_kept_fit_the_budget_and_are_densest_before_a_fall_and_the_end(tmp_path, monkeypatch):
    picture = np.random.default_rng(0).integers(0, 255, (24, 32, 3), np.uint8)
    monkeypatch.setattr(recorder, "PICTURE_BYTES", 150 * len(recorder.small_jpeg(picture)))
    journal = Journal(tmp_path / "journal")
    robot = ScriptedRobot(journal)
    for step in range(1501):
        robot.falls = step >= 500
        robot.move_to(step / 5)
        robot.see(picture)
    journal.close()
    times = np.array([time for time, _ in Run(tmp_path).frames])
    assert len(times) == 150 and times[[0, -1]].tolist() == [0, 300] and np.diff(times).max() < 7
    assert [np.count_nonzero((end - 3 < times) & (times <= end)) >= 4 for end in (100, 150, 300)] == [True, False, True]


def test_an_overlay_takes_its_pictures_place_and_the_last_picture_is_always_kept(tmp_path):
    journal = Journal(tmp_path / "journal")
    robot = ScriptedRobot(journal)
    for time in (1.0, 1.2, 1.4):
        robot.move_to(time)
        robot.see(GREY)
        if time == 1.0:
            journal.recorder.overlay(1.1, 2 * GREY)
            journal.recorder.overlay(1.1, "not a picture")
    journal.route([(0, 0), (math.nan, 1)])
    journal.close()
    run = Run(tmp_path)
    assert [(time, round(int(cv2.imread(str(path)).max()), -1)) for time, path in run.frames] == [
        (1.0, 200),
        (1.4, 100),
    ]
    assert run.notes[-1]["route"] == [[0, 0]]


def test_a_failing_disk_ends_the_record_and_not_the_run(tmp_path, capsys):
    journal = Journal(tmp_path)
    robot = ScriptedRobot(journal)
    (tmp_path / "replay/00001000.jpg").mkdir()
    for time in (1.0, 2.0):
        robot.move_to(time)
        robot.see(GREY)
    journal.close()
    assert capsys.readouterr().err.count("the record of this run stops here") == 1
