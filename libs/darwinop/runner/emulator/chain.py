"""The board and twenty servos on one wire, with an operator at the buttons. It has no I/O and keeps no time itself."""

import math
import random
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.lights import Lights
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import PERIOD, TILT
from darwinop.model.interface import SensorReadings
from darwinop.runner.emulator import packets
from darwinop.runner.emulator.devices import Board, Device, Servo
from darwinop.runner.emulator.faults import SERVO_FAULTS, Fault
from darwinop.runner.emulator.operator import HAND_GAIN, Operator

BOOT_TIME = 0.2  # s from power until a servo listens
RESTART_TIME = 1.0  # s that the board is silent after RESET
HOT = 75  # °C
USB_LATENCY = 0.001  # s


class Answer(NamedTuple):
    """What the devices send back."""

    data: bytes
    duration: float  # until its last byte reaches the computer, s
    awaited: bool  # whether the instructions asked for one


class DaisyChain:
    """The devices, and the faults that befall them. `clock` gives seconds, and times only the servos' booting."""

    def __init__(self, clock: Callable[[], float], faults: Iterable[Fault] = ()) -> None:
        self.board, self.servos = Board(), {number: Servo(number) for number in reg.SERVOS}
        self.operator = Operator()
        self.zero_errors = np.zeros(len(reg.SERVOS))  # that the readings given to `sense` have already, rad
        self.on_bulk_read: Callable[[], object] = lambda: None  # just before the devices answer one
        self.armed_for = 0.0  # simulated time since the torque first came on
        self.unplugged = self.frozen = False
        self._clock, self._faults, self._random = clock, list(faults), random.Random(0)
        self._received, self._powered_at, self._restarted_at = bytearray(), 0.0, 0.0
        self._silent: set[int] = set()
        self._short: set[int] = set()
        self._corruption, self._usb_latency = 0.0, USB_LATENCY
        self._next_measurement = reg.SUPPLY_PERIOD
        self._inject_due()

    @property
    def stiff(self) -> int:
        """How many servos hold their goals."""
        return sum(servo.stiff for servo in self.servos.values())

    def hear(self, data: bytes) -> Answer:
        """Obeys each instruction that those bytes complete."""
        self._received += data
        reply, duration, awaited = b"", len(data) * reg.BYTE_TIME + self._usb_latency, False
        while instruction := packets.take_instruction(self._received):
            awaited |= instruction.device != reg.BROADCAST or instruction.code == packets.BULK_READ
            if instruction.code == packets.BULK_READ:
                self.on_bulk_read()
            garbled = self._random.random() < self._corruption
            for device, error, values in self._refuse(instruction) if garbled else self._obey(instruction):
                reply += self._status(device, error, values)
                duration += device.table[reg.RETURN_DELAY] * reg.RETURN_DELAY_UNIT
        return Answer(reply, duration + len(reply) * reg.BYTE_TIME, awaited)

    def drive(self) -> tuple[Array, Array]:
        """Moves on by one period, and gives the joints' targets, (20,), rad, and P gains. A limp joint's is NaN."""
        if self.armed_for or self.stiff:
            self.armed_for += PERIOD
            if self.armed_for >= self._next_measurement:
                self._next_measurement += reg.SUPPLY_PERIOD
                self.board.measure_supply()
            self._inject_due()
        self.operator.tick()
        self._press_start()
        targets = np.array([servo.drive() for servo in self.servos.values()])
        gains, limp = np.array([servo.gain for servo in self.servos.values()]), np.isnan(targets)
        return np.where(limp, self.operator.hands + self.zero_errors, targets), np.where(limp, HAND_GAIN, gains)

    def sense(self, readings: SensorReadings) -> None:
        """Puts the simulated robot's readings into the devices' tables."""
        self.board.sense(readings)
        for servo, angle in zip(self.servos.values(), readings.joints.tolist(), strict=True):
            servo.sense(angle)

    def inject(self, fault: Fault) -> None:
        """Makes it happen now, whatever its time."""
        kind, value, number = fault.kind, fault.value, round(fault.value)
        if kind in SERVO_FAULTS:
            for servo in [fault.servo] if fault.servo else reg.SERVOS:
                self._spoil(self.servos[servo], fault)
        elif kind in ("silent", "short"):
            (self._silent if kind == "silent" else self._short).add(number)
        elif kind == "overload":
            self.servos[number].shut_down(reg.OVERLOAD_ERROR)
        elif kind == "hot":
            self.servos[number].table[reg.TEMPERATURE] = HOT
        elif kind == "corrupt":
            self._corruption = value
        elif kind == "voltage":
            self.board.volts = value
            self.board.measure_supply()
        elif kind == "dip":
            self.board.measure_supply(value)
            self._next_measurement = self.armed_for + reg.SUPPLY_PERIOD
        elif kind == "gyro-scale":
            self.board.gyro_factors = [factor * value for factor in self.board.gyro_factors]
        elif kind == "gyro-inverted":
            self.board.gyro_factors[number] *= -1
        elif kind == "accelerometer-swapped":
            order, first, second = self.board.accelerometer_order, (number + 1) % 3, (number + 2) % 3
            order[first], order[second] = order[second], order[first]
        elif kind == "camera-pitch":
            # A head that hangs lower than its servo says carries the camera with it.
            self.servos[reg.SERVOS[TILT]].zero += math.radians(value)
        elif kind == "usb-latency":
            self._usb_latency = value / 1000
        elif kind == "mode":
            self.board.table[reg.BUTTONS] |= reg.MODE_BUTTON
        elif kind == "reset":
            self._write(self.board, reg.POWER, b"\x00")
            self._restarted_at = self.armed_for + RESTART_TIME if self.armed_for else 0.0
        self.unplugged |= kind == "unplug"
        self.frozen |= kind == "freeze"

    def _spoil(self, servo: Servo, fault: Fault) -> None:
        if fault.kind == "return-delay":
            servo.table[reg.RETURN_DELAY] = round(fault.value * 1e-6 / reg.RETURN_DELAY_UNIT)
        elif fault.kind == "firmware":
            servo.table[reg.FIRMWARE] = round(fault.value)
        elif fault.kind == "limit":
            servo.set_limits(-math.radians(fault.value), math.radians(fault.value))
        elif fault.kind == "zero":
            servo.zero += math.radians(fault.value) * (1 if fault.servo else self._random.choice((-1, 1)))

    def _inject_due(self) -> None:
        for fault in [fault for fault in self._faults if fault.at <= self.armed_for]:
            self._faults.remove(fault)
            self.inject(fault)

    def _listening(self, number: int) -> Device | None:
        if number in self._silent or self.armed_for < self._restarted_at:
            return None
        if number == reg.BOARD:
            return self.board
        awake = self.board.table[reg.POWER] and self._clock() >= self._powered_at + BOOT_TIME
        return self.servos.get(number) if awake else None

    def _refuse(self, instruction: packets.Instruction) -> list[tuple[Device, int, bytes]]:
        """A garbled instruction is not obeyed, but one for a single device is still answered."""
        device = self._listening(instruction.device)
        return [(device, reg.CHECKSUM_ERROR, b"")] if device and instruction.code != packets.PING else []

    def _obey(self, instruction: packets.Instruction) -> list[tuple[Device, int, bytes]]:
        """Each device that answers, with its error bits and its data."""
        number, code, values = instruction
        answers = []
        if number != reg.BROADCAST:
            if device := self._listening(number):
                answers.append(self._obey_alone(device, code, values))
        elif code == packets.BULK_READ:
            for length, number, address in zip(values[1::3], values[2::3], values[3::3], strict=False):
                if not (device := self._listening(number)):
                    break  # the next would wait for this one
                answers.append(self._obey_alone(device, packets.READ, bytes([address, length])))
        elif code == packets.SYNC_WRITE and len(values) > 2:
            for start in range(2, len(values) - values[1], values[1] + 1):
                if device := self._listening(values[start]):
                    self._write(device, values[0], values[start + 1 : start + 1 + values[1]])
        elif code == packets.WRITE:
            for device in filter(None, map(self._listening, (reg.BOARD, *reg.SERVOS))):
                self._obey_alone(device, code, values)
        return answers

    def _obey_alone(self, device: Device, code: int, values: bytes) -> tuple[Device, int, bytes]:
        if code == packets.READ and len(values) == 2:
            inside = sum(values) <= len(device.table)
            return device, 0 if inside else reg.RANGE_ERROR, bytes(device.table[values[0] : sum(values)]) * inside
        if code == packets.WRITE and len(values) > 1:
            return device, self._write(device, values[0], values[1:]), b""
        return device, 0 if code == packets.PING else reg.INSTRUCTION_ERROR, b""

    def _write(self, device: Device, address: int, data: bytes) -> int:
        table, powered = self.board.table, self.board.table[reg.POWER]
        error = device.write(address, data)
        if device is self.board:
            if address <= reg.BACK_LEDS < address + len(data):
                angles = np.array([servo.angle for servo in self.servos.values()]) - self.zero_errors
                self.operator.see(Lights(table[reg.BACK_LEDS], self.board.word(reg.EYE_LED)), angles)
                self._press_start()
            if table[reg.POWER] != powered:
                self._powered_at = self._clock()
                for servo in self.servos.values():
                    servo.power_up()
        return error

    def _press_start(self) -> None:
        table = self.board.table
        table[reg.BUTTONS] = table[reg.BUTTONS] & ~reg.START_BUTTON | reg.START_BUTTON * self.operator.presses_start

    def _status(self, device: Device, error: int, data: bytes) -> bytes:
        number = device.table[reg.ID]
        packet = packets.status_packet(number, error | device.alarms, data[:-1] if number in self._short else data)
        if self._corruption and self._random.random() < self._corruption:
            garbled = bytearray(packet)
            garbled[self._random.randrange(len(packet))] ^= self._random.randrange(1, 256)
            return bytes(garbled)
        return packet
