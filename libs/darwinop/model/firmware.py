"""What the CM-730 and CM-740 make of their gyro and accelerometer, and how to undo it. Any shape of array will do.

The board divides the gyro chip's reading by 64 and multiplies by 5/4, both times rounding towards zero. So it reports
steps of 4.48 °/s, and nothing at all within ±4.48 °/s.
"""

import math

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.imu import ACCELEROMETER_SCALE, ZERO_COUNT

GYRO_STEP = math.radians(64 * 0.07)  # rad/s; the chip's unit is 0.07 °/s


def gyro_counts(rates: Array) -> Array:
    """The board's counts for rates in rad/s."""
    return _in_range(np.trunc(np.trunc(rates / GYRO_STEP) * 1.25))


def gyro_rates(counts: Array) -> Array:
    """The middle of the range of rates that give each count, rad/s."""
    offsets = counts - ZERO_COUNT
    return np.sign(offsets) * (np.ceil(np.abs(offsets) * 4 / 5) + 0.5) * GYRO_STEP


def accelerometer_counts(specific_forces: Array) -> Array:
    """The board's counts for specific forces in m/s²."""
    return _in_range(np.trunc(specific_forces / ACCELEROMETER_SCALE))


def _in_range(offsets: Array) -> Array:
    return np.minimum(np.maximum(offsets + ZERO_COUNT, 0), 2 * ZERO_COUNT - 1)
