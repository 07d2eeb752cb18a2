"""What the board's registers mean."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Block
from darwinop.core.geometry import Vector
from darwinop.model.hardware import HardwareSettings
from darwinop.model.imu import ACCELEROMETER_SCALE, ZERO_COUNT

BOARD_BLOCK = Block(reg.BOARD, reg.POWER, reg.SUPPLY - reg.POWER + 1)


class BoardReading(NamedTuple):
    powered: bool  # the servos
    buttons: int
    gyro: Vector  # in the torso's frame, as in SensorReadings
    acceleration: Vector
    volts: float

    @property
    def tilt(self) -> float:
        """From upright, if the robot is at rest."""
        x, y, z = self.acceleration
        return math.atan2(math.hypot(x, y), z)


def read_board(data: bytes, settings: HardwareSettings) -> BoardReading:
    """`data` answers BOARD_BLOCK."""
    table = bytes(BOARD_BLOCK.address) + data
    gyro = [reg.word(table, reg.GYRO + offset) for offset in (4, 2, 0)]
    acceleration = [reg.word(table, reg.ACCELEROMETER + offset) for offset in (0, 2, 4)]
    return BoardReading(
        bool(table[reg.POWER]),
        table[reg.BUTTONS],
        _in_torso(gyro, settings.gyro_axes, settings.gyro_scale),
        _in_torso(acceleration, settings.accelerometer_axes, ACCELEROMETER_SCALE),
        table[reg.SUPPLY] / 10,
    )


def _in_torso(counts: Sequence[int], axes: Sequence[str], scale: float) -> Vector:
    x, y, z = ((counts["xyz".index(axis[-1])] - ZERO_COUNT) * (-scale if axis[0] == "-" else scale) for axis in axes)
    return x, y, z
