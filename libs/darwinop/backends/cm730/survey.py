"""Powers the servos and reads every device's table. Nothing moves."""

from dataclasses import dataclass

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Bus, Reply
from darwinop.core.geometry import Array

POWER_TRIES, BOOT_TIME = 5, 0.3


@dataclass(frozen=True)
class Survey:
    tables: dict[int, Reply]  # from address 0, of the devices that gave one
    garbled: set[int]  # those that answer a ping, but give no table

    @property
    def return_delays(self) -> dict[int, float]:
        return {device: table.data[reg.RETURN_DELAY] * reg.RETURN_DELAY_UNIT for device, table in self.tables.items()}

    @property
    def angle_limits(self) -> Array:
        """Each servo's lowest goal and each one's highest, in ticks."""
        ends = (reg.LOW_LIMIT, reg.HIGH_LIMIT)
        return np.array([[reg.word(self.tables[servo].data, end) for servo in reg.SERVOS] for end in ends])


def take_survey(bus: Bus) -> Survey:
    survey = Survey({}, set())
    _examine(bus, survey, reg.BOARD, reg.SUPPLY)
    board = survey.tables.get(reg.BOARD)
    # With another table, the power's address may mean anything.
    if board and reg.word(board.data, reg.MODEL) != reg.NIMBRO_MODEL:
        if not board.data[reg.POWER]:
            any(bus.write(reg.BOARD, reg.POWER, b"\x01") for _ in range(POWER_TRIES))
            bus.port.sleep(BOOT_TIME)
        for servo in reg.SERVOS:
            _examine(bus, survey, servo, reg.TEMPERATURE)
    return survey


def _examine(bus: Bus, survey: Survey, device: int, last_address: int) -> None:
    if bus.ping(device):
        if table := bus.read(device, 0, last_address + 1):
            survey.tables[device] = table
        else:
            survey.garbled.add(device)
