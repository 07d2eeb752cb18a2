import math

import numpy as np
import pytest

from darwinop.model.drawn_parts import DrawnParts
from darwinop.model.firmware import gyro_counts, gyro_rates
from darwinop.model.imperfections import draw_robot, drawn_robot_of
from darwinop.model.interface import CameraIntrinsics
from darwinop.model.webcam import Webcam

DEGREE = math.radians(1)
RANGES = {
    "voltage": (10.8, 12.4),
    "resistance": (8.3, 11),
    "dry_friction": (0.04, 0.1),
    "load_friction": (0, 0.2),
    "backlash": (0.006, 0.015),
    "zero_error": (-DEGREE, DEGREE),
    "delay": (0.008, 0.016),
    "mass_scale": (0.9, 1.1),
    "torso_shift": (-0.005, 0.005),
    "sole_friction": (0.6, 1),
    "gyro_bias": (-2 * DEGREE, 2 * DEGREE),
    "gyro_scale": (0.98, 1.02),
    "accelerometer_offset": (-0.3924, 0.3924),
    "camera_roll": (-2 * DEGREE, 2 * DEGREE),
    "camera_pitch": (-2 * DEGREE, 2 * DEGREE),
    "camera_latency": (0.06, 0.12),
}
LENS = CameraIntrinsics(320, 240, 1.0123)


def test_drawn_robots_fill_the_documented_ranges():
    robots = [draw_robot(seed) for seed in range(300)]
    assert set(vars(robots[0])) == {"seed", *RANGES}
    for name, (low, high) in RANGES.items():
        values = np.array([getattr(robot, name) for robot in robots])
        assert (values.min(), values.max()) == pytest.approx((low, high), abs=0.02 * (high - low)), name


def test_a_robot_is_read_back_from_its_model_name():
    assert drawn_robot_of(draw_robot(7).model_name) == draw_robot(7) != draw_robot(8)
    assert drawn_robot_of("DARwIn-OP") is drawn_robot_of("ROBOTIS {OP2}") is None


def test_the_gyro_is_converted_as_by_the_firmwares_integer_arithmetic():
    raw = np.arange(-20_000, 20_000, 7)
    expected = [512 + int(int(value / 64) * 5 / 4) for value in raw.tolist()]
    rates = np.radians(0.07 * (raw + 0.5 * np.sign(raw)))
    assert gyro_counts(rates).tolist() == expected
    errors = np.degrees(gyro_rates(np.array(expected)) - rates)
    assert np.abs(errors[np.abs(raw) >= 64]).max() < 2.25 and abs(errors[raw > 0].mean()) < 0.05
    assert gyro_rates(gyro_counts(np.radians([-4.4, 4.4]))).tolist() == [0, 0]


@pytest.mark.parametrize("seed", range(4))
def test_a_target_reaches_the_servos_after_the_drawn_delay(seed):
    robot, still = draw_robot(seed), np.zeros(20)
    parts = DrawnParts(robot)
    moved = [parts.torques(still + 1, still, 32).min() > 1 for _ in range(4)]
    assert moved.index(True) == round(robot.delay / 0.008) > 0


def test_the_webcam_darkens_corners_adds_noise_and_follows_the_light():
    webcam, dim = Webcam(LENS, 0), np.full((240, 320, 3), (70, 80, 88), np.uint8)
    first = webcam.develop(dim, 0.0, np.zeros(3))
    middle = first[110:130, 150:170]
    assert first.mean(axis=(0, 1)) == pytest.approx([128] * 3, abs=1.5)
    assert first[:4, :4].mean() / middle.mean() == pytest.approx(0.8, abs=0.02)
    assert middle[..., 1].std() == pytest.approx(2.55, rel=0.15)
    dazzled, adapted = (webcam.develop(2 * dim, time, np.zeros(3)).mean() for time in (0.03, 3.0))
    assert dazzled > 220 and adapted == pytest.approx(128, abs=1.5)


def test_the_webcam_smears_an_edge_by_the_turn_during_its_exposure():
    image = np.full((240, 320, 3), 60, np.uint8)
    image[:, 160:] = 200

    def width(rate):
        row = Webcam(LENS, 0).develop(image, 0.0, np.array(rate))[100:140, 140:180].mean(axis=(0, 2))
        return (row[-1] - row[0]) / np.diff(row).max()

    assert width((0, 0, 3.0)) == pytest.approx(3.0 * 0.01 * 160 / math.tan(1.0123 / 2), rel=0.15)
    assert width((0, 3.0, 0)) == pytest.approx(1, abs=0.1)
