"""The control tables of the CM-730 or CM-740 board and of the MX-28, Protocol 1.0 firmware. Words are little-endian."""

import math
from collections.abc import Sequence

from darwinop.model.darwin_op import JOINTS

BAUD = 1_000_000
BYTE_TIME = 10 / BAUD
LOCK_STEP = "lock-step:"  # before the name of an emulator's port whose time passes only with each bulk read
BOARD, BROADCAST = 200, 254
SERVOS = range(1, len(JOINTS) + 1)

# Every device. What lies before RAM is EEPROM.
MODEL, FIRMWARE, ID, BAUD_DIVISOR, RETURN_DELAY, STATUS_LEVEL, RAM = 0, 2, 3, 4, 5, 16, 24
RETURN_DELAY_UNIT = 2e-6
ANSWERS_ALL = 2  # the status level at which writes are confirmed too

# The board. The gyro's words are Z, Y, X, and the accelerometer's X, Y, Z.
POWER, BACK_LEDS, HEAD_LED, EYE_LED, BUTTONS, GYRO, ACCELEROMETER, SUPPLY = 24, 25, 26, 28, 30, 38, 44, 50
CM730_MODEL, CM740_MODEL, NIMBRO_MODEL = 0x7300, 0x7400, 0x7301
BOARD_MODELS = {CM730_MODEL: "CM-730", CM740_MODEL: "CM-740"}
SUPPLY_PERIOD = 1.0  # s; the board measures its supply so often, and holds the value in between
MODE_BUTTON, START_BUTTON = 1, 2
RED_LED, BLUE_LED, GREEN_LED = 1, 2, 4

# A servo.
LOW_LIMIT, HIGH_LIMIT, TEMPERATURE_LIMIT, MAX_TORQUE = 6, 8, 11, 14
TORQUE_ENABLE, GAINS, GOAL, MOVING_SPEED, TORQUE_LIMIT = 24, 26, 30, 32, 34
POSITION, VOLTAGE, TEMPERATURE = 36, 42, 43
MX28_MODEL, FULL_TORQUE, FACTORY_GAIN = 29, 1023, 32
OLDEST_FIRMWARE = 27  # older ones count 1024 ticks
D_FIRST_FIRMWARE = 30  # from this one on the three GAINS are D, I, P; before it they are P, I, D
CENTRE, LAST_TICK, TICK = 2048, 4095, math.tau / 4096
SPEED_UNIT = 0.114 * math.tau / 60  # rad/s

# A status packet's error bits.
VOLTAGE_ERROR, ANGLE_ERROR, OVERHEAT_ERROR, RANGE_ERROR = 1, 2, 4, 8
CHECKSUM_ERROR, OVERLOAD_ERROR, INSTRUCTION_ERROR = 16, 32, 64
NOT_OBEYED = RANGE_ERROR | CHECKSUM_ERROR | INSTRUCTION_ERROR
ALARMS = {OVERLOAD_ERROR: "overload", OVERHEAT_ERROR: "overheating", VOLTAGE_ERROR: "input voltage"}


def device_name(device: int) -> str:
    """The board or a servo, as messages call it."""
    return f"the board (ID {BOARD})" if device == BOARD else f"servo {JOINTS[device - 1].name} (ID {device})"


def gain_bytes(p_gain: int, firmware: int) -> bytes:
    """The three GAINS of a servo with that firmware, with I and D at 0."""
    return bytes([0, 0, p_gain] if firmware >= D_FIRST_FIRMWARE else [p_gain, 0, 0])


def word(data: Sequence[int], address: int = 0) -> int:
    """The two-byte value at that address."""
    return data[address] | data[address + 1] << 8


def word_bytes(value: int) -> bytes:
    """A two-byte value as it is sent."""
    return value.to_bytes(2, "little")


def alarm_names(error: int) -> str:
    """The alarms among a status packet's error bits, in words; empty if there is none."""
    return " and ".join(name for bit, name in ALARMS.items() if error & bit)
