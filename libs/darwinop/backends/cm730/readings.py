"""What the board's registers mean."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Block
from darwinop.core.geometry import Vector
from darwinop.model.firmware import gyro_rates
from darwinop.model.hardware import HardwareSettings
from darwinop.model.imu import ACCELEROMETER_SCALE, ZERO_COUNT

BOARD_BLOCK = Block(reg.BOARD, reg.POWER, reg.SUPPLY - reg.POWER + 1)


class BoardReading(NamedTuple):
    """One answer to BOARD_BLOCK. Vectors are in the torso's frame."""

    powered: bool  # the servos
    buttons: int  # reg.MODE_BUTTON and reg.START_BUTTON
    gyro: Vector  # rad/s
    acceleration: Vector  # m/s²
    volts: float

    @property
    def tilt(self) -> float:
        """From upright, if the robot is at rest, rad."""
        x, y, z = self.acceleration
        return math.atan2(math.hypot(x, y), z)


def read_board(data: bytes, settings: HardwareSettings) -> BoardReading:
    """Decodes an answer to BOARD_BLOCK, undoing the firmware's rounding of the gyro."""
    table = bytes(BOARD_BLOCK.address) + data
    counts = np.array([reg.word(table, reg.GYRO + offset) for offset in (4, 2, 0)])
    rates = (settings.gyro_correction * gyro_rates(counts)).tolist()
    forces = [(reg.word(table, reg.ACCELEROMETER + offset) - ZERO_COUNT) * ACCELEROMETER_SCALE for offset in (0, 2, 4)]
    (x, y, z), (x0, y0, z0) = _in_torso(forces, settings.accelerometer_axes), settings.accelerometer_offset
    return BoardReading(
        bool(table[reg.POWER]),
        table[reg.BUTTONS],
        _in_torso(rates, settings.gyro_axes),
        (x - x0, y - y0, z - z0),
        table[reg.SUPPLY] / 10,
    )


def _in_torso(values: Sequence[float], axes: Sequence[str]) -> Vector:
    x, y, z = (values["xyz".index(axis[-1])] * (-1 if axis[0] == "-" else 1) for axis in axes)
    return x, y, z
