"""Powers the servos and reads every device's table. Nothing moves."""

from dataclasses import dataclass

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Bus, Reply
from darwinop.core.geometry import Array

POWER_TRIES = 5
BOOT_TIME = 0.3  # s from power until a servo listens


@dataclass(frozen=True)
class Survey:
    """The control tables of the board and the servos, by ID."""

    tables: dict[int, Reply]  # from address 0, of the devices that gave one
    garbled: set[int]  # those that answer a ping, but give no table

    @property
    def return_delays(self) -> dict[int, float]:
        """How long each device waits before it answers, s."""
        return {device: table.data[reg.RETURN_DELAY] * reg.RETURN_DELAY_UNIT for device, table in self.tables.items()}

    @property
    def angle_limits(self) -> Array:
        """The servos' lowest and highest goals, (2, 20), ticks."""
        return np.array([self._words(reg.LOW_LIMIT), self._words(reg.HIGH_LIMIT)])

    @property
    def positions(self) -> Array:
        """Where the servos were, (20,), ticks."""
        return np.array(self._words(reg.POSITION))

    def _words(self, address: int) -> list[int]:
        return [reg.word(self.tables[servo].data, address) for servo in reg.SERVOS]


def take_survey(bus: Bus) -> Survey:
    """Switches the servos' power on if it is off, and reads the table of each device that answers."""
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
        # The bus tries harder once it has met noise, which it may not have when the first servos were asked.
        for servo in reg.SERVOS:
            if servo not in survey.tables and len(survey.tables) > 1:
                _examine(bus, survey, servo, reg.TEMPERATURE)
    return survey


def _examine(bus: Bus, survey: Survey, device: int, last_address: int) -> None:
    if bus.ping(device):
        if table := bus.read(device, 0, last_address + 1):
            survey.tables[device] = table
            survey.garbled.discard(device)
        else:
            survey.garbled.add(device)
