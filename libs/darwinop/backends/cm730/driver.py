"""The CM-730 or CM-740 with its twenty MX-28s: switching on, the motor cycle, and letting go."""

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bulk_read import BulkReadSchedule, unheard
from darwinop.backends.cm730.bus import TRIES, Block, Bus, Reply
from darwinop.backends.cm730.joints import Joints
from darwinop.backends.cm730.rate_limiter import RateLimiter
from darwinop.backends.cm730.readings import BOARD_BLOCK, BoardReading, read_board
from darwinop.backends.cm730.safety import SafetyMonitor
from darwinop.backends.cm730.survey import Survey
from darwinop.core.errors import DeviceError
from darwinop.core.geometry import Array, Vector
from darwinop.model.darwin_op import PERIOD
from darwinop.model.hardware import HardwareSettings
from darwinop.model.interface import SensorReadings

RAMP_SPEED = 100  # 1.2 rad/s
RELEASE_CYCLES = 25  # nobody confirms a sync write, so the speed limit is lifted this many times
PATIENCE = 0.9 * PERIOD  # for an answer within one cycle; the wire is free by then
FIRST_BYTE, NEXT_BYTE = 4 * PERIOD, PERIOD  # after which an answer is given up
SLOWEST_RATE = 50.0  # Hz
STALE = 4  # cycles without the board, after which its last rate would mislead
REST_SAMPLES, REST_SPREAD = 100, 3.0  # the spread is in the gyro's counts
# The back LEDs, and the head's and the eyes' colour in five bits each of red, green and blue.
LIGHTS = {
    "waiting": (reg.GREEN_LED, 31 << 5),
    "running": (reg.BLUE_LED, 31 << 10),
    "fault": (reg.RED_LED, 31),
    "off": (0, 0),
}


class Cm730:
    def __init__(self, bus: Bus, survey: Survey, settings: HardwareSettings, trims: Array) -> None:
        """`survey` has found the board and every servo fit."""
        self.bus, self._settings = bus, settings
        self.joints = Joints(trims, survey.angle_limits)
        self._schedule = BulkReadSchedule(survey.return_delays)
        self.reading = self.read_board()
        self.safety = SafetyMonitor(settings, self.reading.volts)
        self.limiter = RateLimiter(bus.port, not bus.lock_step)
        self.armed = False
        self.asked = self.missed = 0  # replies
        self._blocks: list[Block] = []  # asked for, and not answered yet
        self._releases, self._unheard, self._waited = RELEASE_CYCLES, 0, 0
        self._gyro_zero: Vector = (0.0, 0.0, 0.0)

    def read_board(self) -> BoardReading:
        return read_board(self._need(*BOARD_BLOCK), self._settings)

    def light(self, state: str) -> None:
        back, colour = LIGHTS[state]
        self.bus.write(reg.BOARD, reg.BACK_LEDS, bytes([back]) + 2 * reg.word_bytes(colour))

    def zero_gyro(self) -> bool:
        """Takes the gyro's mean over about a second for its zero. False if the robot did not keep still."""
        samples = []
        for _ in range(REST_SAMPLES):
            if reply := self.bus.bulk_read(self._schedule.next_blocks()).replies.get(reg.BOARD):
                self.reading = read_board(reply.data, self._settings)
                samples.append((self.reading.gyro, self.reading.acceleration))
            self.bus.port.sleep(0 if self.bus.lock_step else PERIOD / 2)
        if len(samples) < REST_SAMPLES / 2:
            raise DeviceError(unheard(reg.BOARD))
        self._gyro_zero, gravity = map(tuple, np.mean(samples, axis=0).tolist())
        self.reading = self.reading._replace(acceleration=gravity)
        return bool(np.std(samples, axis=0)[0].max() < REST_SPREAD * self._settings.gyro_scale)

    def arm(self) -> None:
        """Stiffens each joint where it is, and limits its speed for the ramp."""
        self.joints.hold(np.array([reg.word(self._need(servo, reg.POSITION, 2)) for servo in reg.SERVOS]))
        # Confirmed one by one: a servo that missed its goal would leap to an old one when its torque comes on.
        for servo in reg.SERVOS:
            self._set(servo, reg.D_GAIN, bytes([0, 0, self._settings.servo_gain]))
            self._set(servo, reg.MOVING_SPEED, reg.word_bytes(RAMP_SPEED))
        self.armed = True
        try:
            for servo, goal in self.joints.goal_bytes().items():
                self._set(servo, reg.GOAL, goal)
            self._switch_torque(b"\x01")
        finally:
            # Also for the way down after a failure: the wait for START is no stall, and no part of the ramp.
            self.limiter = RateLimiter(self.bus.port, not self.bus.lock_step)

    def cycle(self, targets: Array | None) -> SensorReadings:
        """One sync write and one bulk read, at the next period. What is amiss goes to `safety.trouble`."""
        if targets is not None:
            self.joints.aim(targets)
        angles = self.joints.angles(self._exchange() if self.limiter.wait() else {})
        (x, y, z), (x0, y0, z0) = self.reading.gyro if self._unheard < STALE else self._gyro_zero, self._gyro_zero
        return SensorReadings(self.limiter.time, angles, (x - x0, y - y0, z - z0), self.reading.acceleration)

    def relax(self) -> list[int]:
        """Switches every servo's torque off, and gives those that did not confirm it.

        The board's power stays on: cutting it would re-arm a servo that has shut itself down.
        """
        self._switch_torque(b"\x00")
        self.armed = False
        if not self.reading.powered:
            return []
        return [servo for servo in reg.SERVOS if not self.bus.write(servo, reg.TORQUE_ENABLE, b"\x00")]

    def _exchange(self) -> dict[int, Reply]:
        """Gives the servos' replies. A late answer delays no goal: it is awaited further in the next cycle."""
        goals = self.joints.goal_bytes()
        if self._releases and self.limiter.time >= self._settings.ramp_time:
            goals = {servo: goal + reg.word_bytes(0) for servo, goal in goals.items()}
            self._releases -= 1
        self.bus.sync_write(reg.GOAL, goals, hold=not self._blocks)
        if not self._blocks:
            self._blocks, self._waited = self._schedule.next_blocks(), 0
            self.bus.ask(self._blocks, FIRST_BYTE, NEXT_BYTE)
        self._waited, self._unheard = self._waited + 1, self._unheard + 1
        if (answers := self.bus.hear(self._blocks, PATIENCE)) is None:
            return {}
        blocks, self._blocks = self._blocks, []
        self._schedule.note(blocks, answers, self._waited)
        self.asked, self.missed = self.asked + len(blocks), self.missed + len(blocks) - len(answers.replies)
        if reply := answers.replies.pop(reg.BOARD, None):
            self.reading, self._unheard = read_board(reply.data, self._settings), 0
            self.safety.note_board(self.reading)
        self.safety.note_servos(answers.replies)
        if lost := self._schedule.lost(self._settings.silence):
            self.safety.fail(lost)
        if self.limiter.rate < SLOWEST_RATE:
            self.safety.fail(
                f"the motor cycle has slowed to under {SLOWEST_RATE:.0f} Hz of {1 / PERIOD:.0f}. "
                "Stop other programs on this computer, and run `darwinop robot check`"
            )
        return answers.replies

    def _switch_torque(self, state: bytes) -> None:
        for _ in range(TRIES):
            self.bus.sync_write(reg.TORQUE_ENABLE, dict.fromkeys(reg.SERVOS, state))

    def _need(self, device: int, address: int, length: int) -> bytes:
        if reply := self.bus.read(device, address, length):
            return reply.data
        raise DeviceError(unheard(device))

    def _set(self, servo: int, address: int, data: bytes) -> None:
        if not self.bus.write(servo, address, data):
            raise DeviceError(unheard(servo))
