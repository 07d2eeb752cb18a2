"""The control tables of an MX-28 and of the CM-730, and what writing to them does."""

import math

from darwinop.backends.cm730 import registers as reg
from darwinop.core.geometry import clamp
from darwinop.model.darwin_op import JOINTS, PERIOD
from darwinop.model.imu import ACCELEROMETER_SCALE, GYRO_SCALE, ZERO_COUNT
from darwinop.model.interface import SensorReadings

VOLTS, DEGREES, USUAL_GAIN = 11.8, 38, 32
GYRO_OFFSETS = 3, -4, 2  # counts; no real gyro rests at its middle
# ROBOTIS' framework leaves these angle limits in the servos; they are tighter than the model's.
ANGLE_LIMITS = {
    "Neck": (-1.571, 1.571),
    "PelvYR": (-2.147, math.pi),
    "PelvYL": (-math.pi, 2.147),
    "PelvR": (-0.785, math.pi),
    "PelvL": (-math.pi, 0.785),
    "LegUpperR": (-1.745, math.pi),
}


class Device:
    def __init__(self, number: int, model: int, firmware: int, size: int) -> None:
        self.table = table = bytearray(size)
        self.alarms = 0
        self.set_word(reg.MODEL, model)
        table[reg.FIRMWARE], table[reg.ID], table[reg.BAUD_DIVISOR] = firmware, number, 1
        table[reg.STATUS_LEVEL] = reg.ANSWERS_ALL

    def word(self, address: int) -> int:
        return reg.word(self.table, address)

    def set_word(self, address: int, value: int) -> None:
        self.table[address : address + 2] = reg.word_bytes(value)

    def write(self, address: int, data: bytes) -> int:
        """Gives the error bits."""
        if address + len(data) > len(self.table):
            return reg.RANGE_ERROR
        self.table[address : address + len(data)] = data
        return 0


class Servo(Device):
    def __init__(self, number: int) -> None:
        super().__init__(number, reg.MX28_MODEL, 36, 74)
        low, high = ANGLE_LIMITS.get(JOINTS[number - 1].name, (-math.pi, math.pi))
        self.set_word(reg.LOW_LIMIT, _ticks(low))
        self.set_word(reg.HIGH_LIMIT, _ticks(high))
        self.set_word(reg.MAX_TORQUE, 1023)
        self.table[reg.RETURN_DELAY], self.table[reg.TEMPERATURE_LIMIT] = 0, 80
        self.table[reg.VOLTAGE], self.table[reg.TEMPERATURE] = round(10 * VOLTS), DEGREES
        self._angle = self._aim = 0.0
        self.power_up()

    @property
    def stiff(self) -> bool:
        return bool(self.table[reg.TORQUE_ENABLE] and self.word(reg.TORQUE_LIMIT))

    def power_up(self) -> None:
        self.table[reg.RAM : reg.POSITION] = bytes(reg.POSITION - reg.RAM)
        self.table[reg.P_GAIN] = USUAL_GAIN
        self.set_word(reg.GOAL, self.word(reg.POSITION))
        self.set_word(reg.TORQUE_LIMIT, self.word(reg.MAX_TORQUE))

    def shut_down(self, alarm: int) -> None:
        self.alarms |= alarm
        self.set_word(reg.TORQUE_LIMIT, 0)

    def write(self, address: int, data: bytes) -> int:
        """A goal switches the torque on."""
        if address <= reg.GOAL <= address + len(data) - 2:
            if not self.word(reg.LOW_LIMIT) <= reg.word(data, reg.GOAL - address) <= self.word(reg.HIGH_LIMIT):
                return reg.ANGLE_ERROR
            self.table[reg.TORQUE_ENABLE] = 1
        return super().write(address, data)

    def sense(self, angle: float) -> None:
        self._angle = angle
        self.set_word(reg.POSITION, _ticks(angle))

    def drive(self) -> float:
        """The next period's target for a motor of the usual gain; NaN when limp."""
        if not self.stiff:
            self._aim = self._angle
            return math.nan
        reach = (self.word(reg.MOVING_SPEED) or math.inf) * reg.SPEED_UNIT * PERIOD
        self._aim += clamp((self.word(reg.GOAL) - reg.CENTRE) * reg.TICK - self._aim, -reach, reach)
        return self._angle + (self._aim - self._angle) * self.table[reg.P_GAIN] / USUAL_GAIN


class Board(Device):
    def __init__(self) -> None:
        super().__init__(reg.BOARD, reg.CM730_MODEL, 19, 81)
        self.table[reg.SUPPLY] = round(10 * VOLTS)

    def sense(self, readings: SensorReadings) -> None:
        (roll, pitch, yaw), (forward, left, up) = readings.gyro, readings.acceleration
        counts = [rate / GYRO_SCALE + offset for rate, offset in zip((yaw, -pitch, -roll), GYRO_OFFSETS, strict=True)]
        counts += [force / ACCELEROMETER_SCALE for force in (-left, forward, up)]
        words = (reg.word_bytes(round(clamp(ZERO_COUNT + count, 0, 1023))) for count in counts)
        self.table[reg.GYRO : reg.SUPPLY] = b"".join(words)


def _ticks(angle: float) -> int:
    return round(clamp(reg.CENTRE + angle / reg.TICK, 0, reg.LAST_TICK))
