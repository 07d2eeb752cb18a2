"""An emulated robot on a workbench: the driver's port is wired straight to it, and its joints just follow their goals.

The torso turns as the legs carry it, unless a test sets `acceleration`.
It needs no simulator and no real time, so it also runs on the robot's own Python.
"""

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Bus
from darwinop.backends.cm730.camera import CameraSource
from darwinop.backends.cm730.log import Log
from darwinop.backends.cm730.port import QUIET, Port, PortLost
from darwinop.backends.cm730.session import Session
from darwinop.backends.cm730.start import connect
from darwinop.behaviour.settings import resolve_settings
from darwinop.control.keyframes import play
from darwinop.control.library import load_motion
from darwinop.control.posture import standing_posture
from darwinop.core.geometry import rotation_from_angles
from darwinop.model.darwin_op import LEFT_LEG, PERIOD
from darwinop.model.interface import Frame, SensorReadings
from darwinop.runner.emulator import packets
from darwinop.runner.emulator.chain import DaisyChain
from darwinop.runner.emulator.faults import parse_fault

GAIT = resolve_settings("cautious").gait
STANDING = standing_posture(GAIT)
*_, SITTING = play(load_motion("sit"), STANDING, STANDING, GAIT.foot_offset)


class Workbench(Port):
    def __init__(self, *faults, lock_step=True, **hardware):
        super().__init__("the-workbench")
        # The learned gait needs the physics that this bench lacks.
        changes = {"hardware": {"ramp_time": 1.0, **hardware}, "gait": {"policy": "none"}}
        self.settings = resolve_settings("cautious", changes=changes)
        self.time, self.joints, self.acceleration = 0.0, SITTING.copy(), None
        self._torso, self.jammed = self._torso_rotation(), False
        self.chain = DaisyChain(lambda: self.now(), map(parse_fault, faults))
        self.chain.on_bulk_read = self.move
        self.bus = Bus(self, lock_step)
        self.sent, self.path, self.said = [], [], []
        self.while_reading = lambda: None
        self._coming, self._due, self.polled = bytearray(), 0.0, 0.0
        self.move()

    def move(self):
        targets, gains = self.chain.drive()
        if not np.isnan(targets).all() and not self.jammed:
            self.joints = self.joints + -np.expm1(-gains * 0.2 / 32) * np.nan_to_num(targets - self.joints)
            self.path.append(self.joints)
        before, self._torso = self._torso, self._torso_rotation()
        turn = before.T @ self._torso
        gyro = np.array([turn[2, 1], turn[0, 2], turn[1, 0]]) / PERIOD
        self.chain.sense(SensorReadings(0, self.joints, gyro, self.acceleration or 9.81 * self._torso[2]))

    def _torso_rotation(self):
        """As the left leg carries it on a level sole."""
        yaw, roll, hip, knee, ankle, foot = self.joints[LEFT_LEG].tolist()
        return (
            rotation_from_angles(0, 0, -yaw)
            @ rotation_from_angles(-roll, 0, 0)
            @ rotation_from_angles(foot, ankle - hip - knee, 0)
        ).T

    def now(self):
        return self.time

    def sleep(self, seconds):
        self.time += seconds

    def send(self, data):
        if self.chain.unplugged:
            raise PortLost("the port is lost")
        copy = bytearray(data)
        self.sent += iter(lambda: packets.take_instruction(copy), None)
        answer = self.chain.hear(data)
        if answer.awaited:
            self._coming = bytearray(answer.data or b"\0" * self.bus.lock_step)
            self._due = self.time + answer.duration

    def receive(self, count):
        """In pieces, as through USB."""
        self.while_reading()
        self.time = min(max(self.time, self._due), self.time + QUIET) if self._coming else self.time + QUIET
        piece = bytes(self._coming[: min(count, 62)]) if self.time >= self._due else b""
        del self._coming[: len(piece)]
        return piece

    def connect(self):
        return connect(self.bus, self.settings.hardware, self.said.append)

    def camera(self):
        return _Camera(self)

    def run(self, behaviour, out, pose=None):
        session = Session(self.connect(), self.camera(), self.settings, Log(out, self.settings, self.said.append))
        session.run(behaviour, None, pose)

    def writes(self):
        """Each (device, address, data) that was written."""
        for device, code, values in self.sent:
            if code == packets.WRITE:
                yield device, values[0], values[1:]
            elif code == packets.SYNC_WRITE:
                for start in range(2, len(values), values[1] + 1):
                    yield values[start], values[0], values[start + 1 : start + 1 + values[1]]

    def stiff_servos(self):
        return [number for number, servo in self.chain.servos.items() if servo.table[reg.TORQUE_ENABLE]]

    def far_from_sitting(self):
        """The legs' joints that are, by servo ID."""
        return [servo for servo in range(7, 19) if abs(self.joints[servo - 1] - SITTING[servo - 1]) > 0.02]


class _Camera(CameraSource):
    def __init__(self, bench):
        super().__init__("of the workbench", bench.settings.hardware.camera)
        self._bench, self.newest = bench, Frame(0.0, np.zeros((240, 320, 3), np.uint8))

    def poll(self, now):
        self._bench.polled = now
        if not self._bench.chain.frozen:
            self.newest = Frame(now - self.settings.latency, self.newest.image)
