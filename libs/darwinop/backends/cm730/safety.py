"""Decides from each cycle's readings whether the robot may go on."""

import statistics
from collections import Counter, deque
from collections.abc import Callable, Mapping

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bulk_read import HEALTH_LENGTH
from darwinop.backends.cm730.bus import Reply
from darwinop.backends.cm730.readings import BoardReading
from darwinop.core.errors import DarwinopError, DeviceError, TaskFailed
from darwinop.model.darwin_op import PERIOD
from darwinop.model.hardware import HardwareSettings

# The voltage dips at every step, and the board holds whichever value it caught. A mean would follow one such value, so
# the median of five of the board's measurements counts. Each is seen several times, as the two clocks are not in step.
BATTERY_MEASUREMENTS, LOOKS_PER_MEASUREMENT = 5, 5
BATTERY_LOOK = round(reg.SUPPLY_PERIOD / LOOKS_PER_MEASUREMENT / PERIOD)  # cycles
# One garbled packet in 256 passes the checksum, so a single reading stops nothing.
CONFIRMATIONS = 2
AFTER_SHUTDOWN = "Find the cause, let it cool, then switch the robot off and on"
POWER_CUT = "the servos' power was cut, as the RESET button does"
MODE_PRESSED = "stopped by the MODE button"


class SafetyMonitor:
    """Watches the battery, the buttons and the servos' health.

    Attributes:
        volts: The battery's voltage, without its dips.
        temperatures: The latest of each servo, by ID, °C.
        trouble: The first reason to stop, or None.
        warn: Is given each warning.
    """

    def __init__(self, settings: HardwareSettings, volts: float) -> None:
        self.volts = volts
        self.temperatures: dict[int, int] = {}
        self.trouble: DarwinopError | None = None
        self.warn: Callable[[str], None] = print
        self._settings = settings
        self._warned = volts < settings.battery_warning
        self._seen: Counter[tuple[str, int]] = Counter()
        looks = BATTERY_MEASUREMENTS * LOOKS_PER_MEASUREMENT
        self._voltages, self._cycles = deque([volts] * looks, maxlen=looks), 0

    def note_board(self, board: BoardReading) -> None:
        """Takes one cycle's reading of the board."""
        settings = self._settings
        self._cycles += 1
        if self._cycles % BATTERY_LOOK == 0:
            self._voltages.append(board.volts)
            self.volts = statistics.median(self._voltages)
        if self._confirmed("mode", reg.BOARD, bool(board.buttons & reg.MODE_BUTTON)):
            self.trouble = self.trouble or TaskFailed(MODE_PRESSED)
        if self._confirmed("power", reg.BOARD, not board.powered):
            self.fail(POWER_CUT)
        if self.volts < settings.battery_stop:
            self.fail(f"the battery is low, under {settings.battery_stop:g} V. Change it")
        elif self.volts < settings.battery_warning and not self._warned:
            self._warned = True
            self.warn(f"the battery is down to {self.volts:.1f} V; the robot sits down at {settings.battery_stop:g} V")

    def note_servos(self, replies: Mapping[int, Reply]) -> None:
        """Takes one cycle's replies of the servos, by ID."""
        for servo, (error, data) in replies.items():
            if (error or self._seen) and self._confirmed("alarm", servo, bool(reg.alarm_names(error))):
                self.fail(f"{reg.device_name(servo)} raised its {reg.alarm_names(error)} alarm. {AFTER_SHUTDOWN}")
            if len(data) == HEALTH_LENGTH:
                self.temperatures[servo] = degrees = data[-1]
                if self._confirmed("hot", servo, degrees >= self._settings.hottest):
                    self.fail(f"{reg.device_name(servo)} is overheating, at {degrees} °C. Let it cool")
                if self._confirmed("limp", servo, reg.word(data) == 0):
                    self.fail(f"{reg.device_name(servo)} has shut itself down. {AFTER_SHUTDOWN}")

    def fail(self, cause: str) -> None:
        """Asks for a stop, unless there is a reason already."""
        self.trouble = self.trouble or DeviceError(cause)

    def _confirmed(self, sign: str, device: int, present: bool) -> bool:
        if not present:
            self._seen.pop((sign, device), None)
            return False
        self._seen[sign, device] += 1
        return self._seen[sign, device] >= CONFIRMATIONS
