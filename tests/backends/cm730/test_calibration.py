"""`robot calibrate` on the workbench, and its mathematics."""

import math

import cv2
import numpy as np
import pytest

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.calibration import fits
from darwinop.backends.cm730.calibration.guide import Calibration
from darwinop.backends.cm730.calibration.poses import crouch, sway
from darwinop.backends.cm730.check import check_robot
from darwinop.backends.cm730.trims import joint_trims
from darwinop.core.errors import DeviceError, TaskFailed
from darwinop.model.darwin_op import CAMERA_IN_HEAD, INDEX
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.colours import Colours
from darwinop.perception.sightings import BallInImage
from darwinop.runner.emulator.faults import Fault
from tests.backends.cm730.workbench import STANDING, Workbench

pytestmark = pytest.mark.onboard


def calibrate(bench, camera=None):
    return Calibration(bench.bus, bench.settings, bench.said.append).run(camera, 0.3, Colours())


def test_it_finds_the_zeros_the_axes_and_the_scale_and_the_check_then_passes():
    bench = Workbench("zero:3", "gyro-scale:1.15", "gyro-inverted:z", "accelerometer-swapped:xz", trims={"Head": 7})
    assert check_robot(bench.bus, bench.settings.hardware)[1] is None
    found = calibrate(bench, bench.camera())
    assert (found.gyro_axes, found.accelerometer_axes) == (("-x", "-y", "-z"), ("y", "-z", "x"))
    assert found.gyro_correction == pytest.approx(1 / 1.15, rel=0.01)
    errors = joint_trims(found) * reg.TICK - [servo.zero for servo in bench.chain.servos.values()]
    assert np.degrees(np.abs(errors[:18]).max()) < 1.2
    # The workbench's pictures are black.
    assert (found.trims["Head"], found.camera.pitch) == (7, 0) and "no ball was seen" in bench.said[-1]
    assert not bench.stiff_servos() and "sat down and is limp" in bench.said[-2]
    assert all(result.state == "ok" for result in check_robot(bench.bus, found)[0])


def test_a_horn_that_is_a_notch_off_is_named_before_anything_stiffens():
    bench = Workbench("zero:AnkleR=45")
    with pytest.raises(DeviceError, match=r"AnkleR \(ID 15\) is \+4[456]° from that pose.*horn"):
        calibrate(bench)
    assert "press START again" in bench.said[-1] and not bench.chain.armed_for


def test_a_dead_gyro_axis_is_named():
    bench = Workbench()
    bench.chain.board.gyro_factors[0] = 0
    with pytest.raises(DeviceError, match=r"no axis of the gyro follows the torso's x \(forward\)"):
        calibrate(bench)


@pytest.mark.parametrize(("fault", "kind"), [(Fault("mode"), TaskFailed), (Fault("hot", 13), DeviceError)])
def test_a_stop_while_it_sways_ends_seated_and_limp(fault, kind):
    bench = Workbench()
    bench.while_reading = lambda: bench.chain.armed_for > 2.5 and bench.chain.inject(fault)
    with pytest.raises(kind):
        calibrate(bench)
    assert not bench.stiff_servos() and not bench.far_from_sitting()


def test_the_floor_shows_what_the_legs_do_not_have_in_common():
    postures = np.array([crouch(STANDING, 0.042, turn) for axis in range(3) for turn in list(sway(axis))[::20]])
    assert fits.leg_zero_errors(postures) == pytest.approx(0, abs=1e-9)
    error = np.zeros(20)
    error[INDEX["AnkleR"]] = 0.02
    left = error - fits.leg_zero_errors(postures + error)
    # The right sole's pitch is hip + knee - ankle, and the left one's the negative of that.
    pitches = left[10:12] + left[12:14] - left[14:16]
    assert abs(pitches.sum()) < 0.002


def test_the_cameras_fit_undoes_opencvs_projection():
    pitch, neck_error, tilt, radius = 0.09, 0.04, 0.1, 0.03
    joints = np.zeros(20)
    joints[18:] = neck_error, tilt
    down = math.pi / 4 + pitch - tilt
    ahead, up = np.array([math.cos(down), 0, -math.sin(down)]), np.array([math.sin(down), 0, math.cos(down)])
    eye = (0.005, 0, 0.3417 + 0.051) + CAMERA_IN_HEAD[0] * ahead + CAMERA_IN_HEAD[2] * up
    ball = np.array([(0, -1, 0), -up, ahead]) @ ((0.0515 + 0.4, 0, radius) - eye)
    focal = 160 / math.tan(0.5)
    matrix = np.array([[focal, 0, 159.5], [0, focal, 119.5], [0, 0, 1]])
    x, y = cv2.projectPoints(ball[None], np.zeros(3), np.zeros(3), matrix, None)[0].ravel()
    seen = BallInImage(x, y, focal * radius / ball[2])
    fit = fits.fit_camera(joints, CameraIntrinsics(320, 240, 1.0), seen, 0.4)
    assert fit == pytest.approx((pitch, neck_error, 2 * radius), abs=0.001)
