"""The board's gyro and accelerometer report counts, each along its own axes."""

from collections.abc import Iterable

from darwinop.core.geometry import Vector

ZERO_COUNT = 512
GYRO_SCALE = 27.925 / ZERO_COUNT  # rad/s a count
ACCELEROMETER_SCALE = 39.24 / ZERO_COUNT  # m/s² a count


def rate_in_torso(counts: Iterable[float]) -> Vector:
    """The gyro's x points back and its y to the right."""
    x, y, z = counts
    return (ZERO_COUNT - x) * GYRO_SCALE, (ZERO_COUNT - y) * GYRO_SCALE, (z - ZERO_COUNT) * GYRO_SCALE


def acceleration_in_torso(counts: Iterable[float]) -> Vector:
    """The accelerometer's x points to the right and its y forward."""
    x, y, z = counts
    scale = ACCELEROMETER_SCALE
    return (y - ZERO_COUNT) * scale, (ZERO_COUNT - x) * scale, (z - ZERO_COUNT) * scale
