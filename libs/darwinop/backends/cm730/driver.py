"""The CM-730 or CM-740 with its twenty MX-28s: switching on, the motor cycle, and letting go."""

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bulk_read import BulkReadSchedule, silence_message
from darwinop.backends.cm730.bus import Block, Bus, Reply
from darwinop.backends.cm730.joints import Joints
from darwinop.backends.cm730.lights import Lights
from darwinop.backends.cm730.rate_limiter import RateLimiter
from darwinop.backends.cm730.readings import BOARD_BLOCK, BoardReading, read_board
from darwinop.backends.cm730.relax import relax_servos, switch_torque
from darwinop.backends.cm730.safety import SafetyMonitor
from darwinop.backends.cm730.survey import Survey
from darwinop.core.errors import DeviceError
from darwinop.core.geometry import Array, Vector
from darwinop.model.darwin_op import PERIOD
from darwinop.model.hardware import HardwareSettings
from darwinop.model.interface import SensorReadings
from darwinop.model.servo import gains_or_usual

RAMP_SPEED = 100  # in reg.SPEED_UNIT: 1.2 rad/s
RELEASE_CYCLES = 25  # nobody confirms a sync write, so the speed limit is lifted this many times
GAIN_CYCLES = 4  # and new gains are sent this many times
ANSWER_PATIENCE = 0.9 * PERIOD  # s to wait for an answer within one cycle; the wire is free by then
FIRST_BYTE_TIMEOUT, NEXT_BYTE_TIMEOUT = 4 * PERIOD, PERIOD  # s after which an answer is given up
SLOWEST_RATE = 50.0  # Hz
STALE_CYCLES = 4  # without an answer of the board, after which its last rate would mislead
REST_SAMPLES = 100
REST_SPREAD = 0.16  # rad/s, about two of the gyro's steps; with a larger deviation the robot is not at rest


class Cm730:
    """The robot on its bus.

    Attributes:
        reading: The board's latest.
        armed: Whether the servos' torque may be on.
        asked: How many replies the motor cycle has asked for.
        missed: How many of those did not come.
    """

    def __init__(self, bus: Bus, survey: Survey, settings: HardwareSettings, trims: Array) -> None:
        """`survey` has found the board and every servo fit. `trims` are added to the goals, (20,), ticks."""
        self.bus, self._settings = bus, settings
        self.joints = Joints(trims, survey.angle_limits)
        self._firmware = {servo: survey.tables[servo].data[reg.FIRMWARE] for servo in reg.SERVOS}
        self._schedule = BulkReadSchedule(survey.return_delays)
        self.reading = self.read_board()
        self.safety = SafetyMonitor(settings, self.reading.volts)
        self.limiter = RateLimiter(bus.port, not bus.lock_step)
        self.armed = False
        self.asked = self.missed = 0
        self._blocks: list[Block] = []  # asked for, and not answered yet
        self._releases, self._unheard, self._waited = RELEASE_CYCLES, 0, 0
        self._gain_writes = 0
        self._gyro_zero: Vector = (0.0, 0.0, 0.0)

    def read_board(self) -> BoardReading:
        """Asks the board, outside the motor cycle. An emulator's time passes only with bulk reads, so it tries one."""
        reply = self.bus.bulk_read([BOARD_BLOCK]).replies.get(reg.BOARD)
        return read_board(reply.data if reply else self._need(*BOARD_BLOCK), self._settings)

    def read_positions(self) -> Array:
        """Asks every servo, outside the motor cycle: (20,), ticks."""
        return np.array([reg.word(self._need(servo, reg.POSITION, 2)) for servo in reg.SERVOS])

    def light(self, lights: Lights) -> None:
        """Sets the LEDs."""
        self.bus.write(reg.BOARD, reg.BACK_LEDS, bytes([lights.back]) + 2 * reg.word_bytes(lights.colour))

    def zero_gyro(self) -> bool:
        """Takes the gyro's mean over about a second for its zero. False if the robot did not keep still."""
        samples = []
        for _ in range(REST_SAMPLES):
            if reply := self.bus.bulk_read(self._schedule.next_blocks()).replies.get(reg.BOARD):
                self.reading = read_board(reply.data, self._settings)
                samples.append((self.reading.gyro, self.reading.acceleration))
            self.bus.port.sleep(0 if self.bus.lock_step else PERIOD / 2)
        if len(samples) < REST_SAMPLES / 2:
            raise DeviceError(silence_message(reg.BOARD))
        self._gyro_zero, gravity = map(tuple, np.mean(samples, axis=0).tolist())
        self.reading = self.reading._replace(acceleration=gravity)
        return bool(np.std(samples, axis=0)[0].max() < REST_SPREAD)

    def arm(self) -> None:
        """Stiffens each joint where it is, and limits its speed for the ramp."""
        self.joints.hold(self.read_positions())
        self.joints.gains[:] = self._settings.servo_gain
        # Confirmed one by one: a servo that missed its goal would leap to an old one when its torque comes on.
        for servo in reg.SERVOS:
            self._set(servo, reg.GAINS, reg.gain_bytes(self._settings.servo_gain, self._firmware[servo]))
            self._set(servo, reg.MOVING_SPEED, reg.word_bytes(RAMP_SPEED))
        self.armed = True
        try:
            for servo, goal in self.joints.goal_bytes().items():
                self._set(servo, reg.GOAL, goal)
            switch_torque(self.bus, on=True)
        finally:
            # Also for the way down after a failure: the wait for START is no stall, and no part of the ramp.
            self.limiter = RateLimiter(self.bus.port, not self.bus.lock_step)

    def set_gains(self, gains: Array | None) -> None:
        """Has the next cycles send these P gains, (20,). A gain of 0 is the settings' own, and None means all."""
        wanted = gains_or_usual(gains, self._settings.servo_gain)
        if (wanted != self.joints.gains).any():
            self.joints.gains, self._gain_writes = wanted, GAIN_CYCLES

    def cycle(self, targets: Array | None) -> SensorReadings:
        """Waits for the next period, sends the targets, (20,), rad, and reads the sensors. None keeps the last ones.

        A reason to stop is not raised, but left in `safety.trouble`.
        """
        if targets is not None:
            self.joints.aim(targets)
        angles = self.joints.angles(self._exchange() if self.limiter.wait() else {})
        x, y, z = self.reading.gyro if self._unheard < STALE_CYCLES else self._gyro_zero
        x0, y0, z0 = self._gyro_zero
        return SensorReadings(self.limiter.time, angles, (x - x0, y - y0, z - z0), self.reading.acceleration)

    def relax(self) -> list[int]:
        """Makes every servo limp, and gives the IDs of those that did not confirm it."""
        self.armed = False
        return relax_servos(self.bus, self.reading.powered)

    def _exchange(self) -> dict[int, Reply]:
        """Gives the servos' replies. A late answer delays no goal: it is awaited further in the next cycle."""
        goals = self.joints.goal_bytes()
        if self._releases and self.limiter.time >= self._settings.ramp_time:
            goals = {servo: goal + reg.word_bytes(0) for servo, goal in goals.items()}
            self._releases -= 1
        if self._gain_writes:
            self._gain_writes -= 1
            gains = zip(reg.SERVOS, self.joints.gains.tolist(), strict=True)
            self.bus.sync_write(reg.GAINS, {s: reg.gain_bytes(gain, self._firmware[s]) for s, gain in gains}, hold=True)
        self.bus.sync_write(reg.GOAL, goals, hold=not self._blocks)
        if not self._blocks:
            self._blocks, self._waited = self._schedule.next_blocks(), 0
            self.bus.ask(self._blocks, FIRST_BYTE_TIMEOUT, NEXT_BYTE_TIMEOUT)
        self._waited, self._unheard = self._waited + 1, self._unheard + 1
        if (answers := self.bus.hear(self._blocks, ANSWER_PATIENCE)) is None:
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

    def _need(self, device: int, address: int, length: int) -> bytes:
        if reply := self.bus.read(device, address, length):
            return reply.data
        raise DeviceError(silence_message(device))

    def _set(self, servo: int, address: int, data: bytes) -> None:
        if not self.bus.write(servo, address, data):
            raise DeviceError(silence_message(servo))
