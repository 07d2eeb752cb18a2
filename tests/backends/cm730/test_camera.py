"""The camera against the emulator's stream, and against a stand-in for a device."""

import contextlib
import os
import queue
import threading
import time

import cv2
import numpy as np
import pytest

from darwinop.backends.cm730 import camera as camera_module
from darwinop.backends.cm730.camera import LiveCamera
from darwinop.backends.cm730.stepped_camera import SteppedCamera
from darwinop.core.errors import DeviceError, InputError
from darwinop.model.hardware import CameraSettings
from darwinop.runner.emulator.stream import Stream

pytestmark = pytest.mark.onboard


def picture(level, size=(240, 320)):
    """Red at the top left."""
    image = np.full((*size, 3), level, np.uint8)
    image[:40, :40] = 0, 0, 250
    return image


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


class Device:
    """As much of cv2.VideoCapture as the driver uses."""

    def __init__(self, first):
        self.pictures, self.controls = queue.Queue(), []
        self.pictures.put(first)

    def isOpened(self):
        return True

    def set(self, control, value):
        self.controls.append((control, value))
        return control != cv2.CAP_PROP_GAIN

    def read(self):
        with contextlib.suppress(queue.Empty):
            return True, self.pictures.get(timeout=0.01)
        return False, None

    def release(self):
        pass


def opened(monkeypatch, first, **settings):
    device, warnings = Device(first), []
    monkeypatch.setattr(camera_module.cv2, "VideoCapture", lambda *_: device)
    return device, LiveCamera("0", CameraSettings(**settings), warnings.append), warnings


def test_a_stream_is_upside_down_on_the_wire_and_upright_and_newest_in_the_driver():
    stream, level, done = Stream(), [50], threading.Event()
    assert stream.url.startswith("http://127.0.0.1:")

    def film():
        while not done.wait(0.02):
            stream.publish(picture(level[0]), 0.0)

    threading.Thread(target=film, daemon=True).start()
    camera = LiveCamera(stream.url.replace("//", "//me:secret@"), CameraSettings(), pytest.fail)
    level[0], changed = 150, time.perf_counter()
    wait_for(lambda: camera.newest.image[120, 160, 0] > 100)
    newest = camera.newest
    camera.close()
    done.set()
    assert changed - 0.09 < newest.time < time.perf_counter() - 0.06 and "secret" not in camera.name
    assert newest.image[-5, -5, 2] > 200 and camera.develop(newest.image)[5, 5, 2] > 200


def test_a_device_gets_fixed_controls_and_a_repeated_picture_is_not_new(monkeypatch):
    device, camera, warnings = opened(monkeypatch, picture(50, (360, 640)), exposure=300)
    with contextlib.closing(camera):
        first = camera.newest
        device.pictures.put(first.image.copy())
        device.pictures.put(first.image.copy())
        wait_for(device.pictures.empty)
        assert camera.newest is first
    wanted = [(cv2.CAP_PROP_AUTO_EXPOSURE, 1), (cv2.CAP_PROP_EXPOSURE, 300), (cv2.CAP_PROP_AUTO_WB, 0)]
    assert [control for control in device.controls if control in wanted] == wanted
    assert warnings == ["the camera 0 did not take its gain; colours may drift"]
    assert camera.lens[:2] == (320, 180) and camera.develop(first.image).shape == (180, 320, 3)


def test_distortion_is_taken_out(monkeypatch):
    focal, k1, ideal = 160 / np.tan(1.0123 / 2), -0.3, np.array([120.0, 80.0])
    seen = ideal * (1 + k1 * (ideal @ ideal) / focal**2) + (159.5, 119.5)
    image = cv2.circle(
        np.zeros((240, 320, 3), np.uint8), np.rint(seen * 16).astype(int).tolist(), 48, (255,) * 3, -1, 16, 4
    )
    _, camera, _ = opened(monkeypatch, image, upside_down=False, distortion=(k1, 0, 0, 0, 0))
    camera.close()
    spot = cv2.moments(camera.develop(image)[..., 0])
    assert (spot["m10"] / spot["m00"], spot["m01"] / spot["m00"]) == pytest.approx(ideal + (159.5, 119.5), abs=0.5)


def test_in_lock_step_a_picture_comes_after_its_true_latency_and_is_stamped_by_the_assumed_one():
    stream = Stream(latency=0.1)
    stream.publish(picture(50), 0.0)
    camera = SteppedCamera(stream.url, CameraSettings())
    camera.request(0.0)
    assert stream.asked
    stream.publish(picture(150), 0.0)
    for cycle in range(1, 15):
        assert camera.newest.time == 0
        camera.poll(cycle * 0.008)
    assert camera.newest.time == pytest.approx(0.008 + 0.01) and camera.newest.image[120, 160, 0] > 100


def test_what_is_no_camera_is_refused():
    missing = Stream().url.replace("camera.mjpg", "nothing")
    with pytest.raises(DeviceError, match="gives no picture"):
        LiveCamera(missing, CameraSettings(), print)
    for source in ("webcam", "-1", "http://[bad", "file:///tmp/film.mp4"):
        with pytest.raises(InputError, match="--camera"):
            LiveCamera(source, CameraSettings(), print)


def test_a_streams_options_do_not_stay_to_cost_a_video_file_its_frames(monkeypatch):
    name, used = camera_module.FFMPEG_OPTIONS, []
    monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(cv2, "VideoCapture", lambda *_: used.append(os.environ[name]) or Device(picture(50)))
    LiveCamera("http://127.0.0.1/camera.mjpg", CameraSettings(), pytest.fail).close()
    assert "nobuffer" in used[0] and name not in os.environ
