"""The control tables of an MX-28 and of the CM-730, and what writing to them does."""

import math

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.core.geometry import clamp
from darwinop.model.darwin_op import JOINTS, PERIOD
from darwinop.model.firmware import gyro_counts
from darwinop.model.imu import ACCELEROMETER_SCALE, ZERO_COUNT
from darwinop.model.interface import SensorReadings

VOLTS, DEGREES, FIRMWARE = 11.8, 38, 36
SERVO_TABLE, BOARD_TABLE, BOARD_FIRMWARE = 74, 81, 19
GYRO_BIAS = 0.11, -0.21, 0.02  # rad/s along its own axes; no real gyro rests at zero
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
    """A control table, and the alarm bits that go with each status packet."""

    def __init__(self, number: int, model: int, firmware: int, size: int) -> None:
        self.table = table = bytearray(size)
        self.alarms = 0
        self.set_word(reg.MODEL, model)
        table[reg.FIRMWARE], table[reg.ID], table[reg.BAUD_DIVISOR] = firmware, number, 1
        table[reg.STATUS_LEVEL] = reg.ANSWERS_ALL

    def word(self, address: int) -> int:
        """The two-byte value at that address."""
        return reg.word(self.table, address)

    def set_word(self, address: int, value: int) -> None:
        """Changes a two-byte value from inside the device."""
        self.table[address : address + 2] = reg.word_bytes(value)

    def write(self, address: int, data: bytes) -> int:
        """Obeys a write from the bus, and gives the error bits."""
        if address + len(data) > len(self.table):
            return reg.RANGE_ERROR
        self.table[address : address + len(data)] = data
        return 0


class Servo(Device):
    """An MX-28. Its horn is turned by `zero`, rad: at the joint's true zero it reports that angle."""

    def __init__(self, number: int) -> None:
        super().__init__(number, reg.MX28_MODEL, FIRMWARE, SERVO_TABLE)
        self.set_limits(*ANGLE_LIMITS.get(JOINTS[number - 1].name, (-math.pi, math.pi)))
        self.set_word(reg.MAX_TORQUE, reg.FULL_TORQUE)
        self.table[reg.RETURN_DELAY], self.table[reg.TEMPERATURE_LIMIT] = 0, 80
        self.table[reg.VOLTAGE], self.table[reg.TEMPERATURE] = round(10 * VOLTS), DEGREES
        self.zero = self.angle = self._aim = 0.0
        self.power_up()

    @property
    def stiff(self) -> bool:
        """Whether it holds its goal."""
        return bool(self.table[reg.TORQUE_ENABLE] and self.word(reg.TORQUE_LIMIT))

    @property
    def gain(self) -> int:
        """The P gain, from where its firmware keeps it."""
        return self.table[self._gain_address]

    @property
    def _gain_address(self) -> int:
        return reg.GAINS + (0 if self.table[reg.FIRMWARE] < reg.D_FIRST_FIRMWARE else 2)

    def set_limits(self, low: float, high: float) -> None:
        """Sets the angle limits, rad."""
        self.set_word(reg.LOW_LIMIT, _ticks(low))
        self.set_word(reg.HIGH_LIMIT, _ticks(high))

    def power_up(self) -> None:
        """Resets its RAM, which leaves it limp."""
        self.table[reg.RAM : reg.POSITION] = bytes(reg.POSITION - reg.RAM)
        self.table[self._gain_address] = reg.FACTORY_GAIN
        self.set_word(reg.GOAL, self.word(reg.POSITION))
        self.set_word(reg.TORQUE_LIMIT, self.word(reg.MAX_TORQUE))

    def shut_down(self, alarm: int) -> None:
        """Raises that alarm bit and goes limp, as it does to protect itself."""
        self.alarms |= alarm
        self.set_word(reg.TORQUE_LIMIT, 0)

    def write(self, address: int, data: bytes) -> int:
        """A goal within the limits switches the torque on, and one beyond them is refused."""
        if address <= reg.GOAL <= address + len(data) - 2:
            if not self.word(reg.LOW_LIMIT) <= reg.word(data, reg.GOAL - address) <= self.word(reg.HIGH_LIMIT):
                return reg.ANGLE_ERROR
            self.table[reg.TORQUE_ENABLE] = 1
        return super().write(address, data)

    def sense(self, angle: float) -> None:
        """Takes the joint's true angle, rad."""
        self.angle = angle
        self.set_word(reg.POSITION, _ticks(angle + self.zero))

    def drive(self) -> float:
        """The joint's target for the next period, which nears the goal at the moving speed, rad; NaN when limp."""
        if not self.stiff:
            self._aim = self.angle
            return math.nan
        reach = (self.word(reg.MOVING_SPEED) or math.inf) * reg.SPEED_UNIT * PERIOD
        self._aim += clamp((self.word(reg.GOAL) - reg.CENTRE) * reg.TICK - self.zero - self._aim, -reach, reach)
        return self._aim


class Board(Device):
    """A CM-730.

    Attributes:
        volts: The battery's true voltage, which `measure_supply` puts into the table.
        gyro_factors: Multiply the rates about the gyro's own x, y and z.
        gyro_bias: Is then added to them, rad/s.
        accelerometer_order: Which of the accelerometer's axes the registers of x, y and z hold.
    """

    def __init__(self) -> None:
        super().__init__(reg.BOARD, reg.CM730_MODEL, BOARD_FIRMWARE, BOARD_TABLE)
        self.volts, self.gyro_factors, self.accelerometer_order = VOLTS, [1.0, 1.0, 1.0], [0, 1, 2]
        self.gyro_bias = GYRO_BIAS
        self.measure_supply()

    def measure_supply(self, volts: float | None = None) -> None:
        """Holds the battery's voltage, or that of a dip which it happens to catch, until the next measurement."""
        self.table[reg.SUPPLY] = round(10 * (self.volts if volts is None else volts))

    def sense(self, readings: SensorReadings) -> None:
        """Takes the torso's rates and acceleration."""
        (roll, pitch, yaw), (forward, left, up) = readings.gyro, readings.acceleration
        counts = gyro_counts(np.multiply((-roll, -pitch, yaw), self.gyro_factors) + self.gyro_bias).tolist()[::-1]
        counts += [ZERO_COUNT + (-left, forward, up)[axis] / ACCELEROMETER_SCALE for axis in self.accelerometer_order]
        words = (reg.word_bytes(round(clamp(count, 0, 2 * ZERO_COUNT - 1))) for count in counts)
        self.table[reg.GYRO : reg.SUPPLY] = b"".join(words)


def _ticks(angle: float) -> int:
    return round(clamp(reg.CENTRE + angle / reg.TICK, 0, reg.LAST_TICK))
