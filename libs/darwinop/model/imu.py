"""The board's gyro and accelerometer report counts, each along its own axes."""

from collections.abc import Iterable

from darwinop.core.geometry import Vector

ZERO_COUNT = 512
GYRO_SCALE = 27.925 / ZERO_COUNT  # rad/s a count
ACCELEROMETER_SCALE = 39.24 / ZERO_COUNT  # m/s² a count


def gyro_in_torso(rates: Iterable[float]) -> Vector:
    """The gyro's x points back and its y to the right."""
    x, y, z = rates
    return -x, -y, z


def rate_in_torso(counts: Iterable[float]) -> Vector:
    """From the counts of Webots' gyro, which are in proportion to the rates, rad/s."""
    return gyro_in_torso([(count - ZERO_COUNT) * GYRO_SCALE for count in counts])


def acceleration_in_torso(counts: Iterable[float]) -> Vector:
    """The accelerometer's x points to the right and its y forward."""
    x, y, z = counts
    scale = ACCELEROMETER_SCALE
    return (y - ZERO_COUNT) * scale, (ZERO_COUNT - x) * scale, (z - ZERO_COUNT) * scale
