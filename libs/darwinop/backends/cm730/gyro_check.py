"""Compares the gyro with the legs while both feet are planted. At rest, a wrong axis does not show."""

from collections.abc import Sequence

import numpy as np

from darwinop.backends.cm730.check_result import CALIBRATE
from darwinop.backends.cm730.soles import torso_rotations
from darwinop.core.errors import DeviceError
from darwinop.core.geometry import Array
from darwinop.model.interface import SensorReadings

LEAST_RESPONSE = 0.25  # of a sensor's nominal one
LEAST_CYCLES, LEAST_SWING = 40, 0.004  # rad, as a standard deviation; with less of either the legs tell nothing
TURNS = ("rolls", "pitches", "twists")


def check_wiggle(readings: Sequence[SensorReadings]) -> None:
    """Raises DeviceError if the gyro did not follow the torso in those motor cycles, the last before the first step."""
    if len(readings) < LEAST_CYCLES:
        return
    times, joints, rates = (np.array([getattr(each, name) for each in readings]) for name in ("time", "joints", "gyro"))
    angles = turned_angles(joints)
    for axis, turn in enumerate(TURNS):
        response = gyro_response(times, angles[:, axis], rates)[axis]
        if angles[:, axis].std() > LEAST_SWING and response < LEAST_RESPONSE:
            how = "reads the opposite way" if response < -LEAST_RESPONSE else "does not follow"
            raise DeviceError(
                f"when the torso {turn}, the gyro {how}, so the robot would fall or veer. "
                f"Unless somebody held it fast, {CALIBRATE}"
            )


def turned_angles(joints: Array) -> Array:
    """How far the torso has turned about its own axes since the first of `joints`, (N, 20): (N, 3), rad."""
    rotations = torso_rotations(joints)
    turns = rotations[:-1].swapaxes(1, 2) @ rotations[1:]
    steps = (turns - turns.swapaxes(1, 2))[:, (2, 0, 1), (1, 2, 0)] / 2
    return np.vstack([np.zeros(3), steps.cumsum(axis=0)])


def gyro_response(times: Array, angle: Array, rates: Array) -> Array:
    """What each of the gyro's axes reads of a turn by `angle`, (N,), as a share of it: (3,).

    Angles are compared, not rates, so that the gyro's steps and the encoders' ticks average out.

    Args:
        times: (N,), s.
        angle: About one of the torso's axes, rad.
        rates: The gyro's, (N, 3), rad/s.
    """
    return slopes(np.cumsum(rates * np.diff(times, prepend=times[0])[:, None], axis=0), angle, times)


def slopes(measured: Array, cause: Array, times: Array) -> Array:
    """How much each column of `measured`, (N, 3), follows `cause`, (N,), beside an offset and a drift: (3,)."""
    return np.linalg.lstsq(np.column_stack([cause, times - times[0], np.ones_like(times)]), measured, rcond=None)[0][0]
