"""The simulated robot as the servos drive it: motors that can go limp, and the LEDs."""

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.webots.motors import LIMIT_MARGIN
from darwinop.backends.webots.robot import WebotsRobot
from darwinop.behaviour.settings import profile
from darwinop.control.keyframes import play
from darwinop.control.library import load_motion
from darwinop.control.walker import Walker
from darwinop.core.geometry import Array, clamp
from darwinop.model.darwin_op import LOWER, PERIOD, UPPER
from darwinop.model.interface import SensorReadings
from darwinop.model.motors import MotorSettings
from darwinop.runner.emulator.devices import Board

GEAR_FRICTION = 0.25  # N·m to turn a limp servo; a guess
END_STOP = 0.005  # rad from a limit, where a limp joint comes to rest
SETTLE_TIME = 0.4


class Plant(WebotsRobot):
    def __init__(self) -> None:
        super().__init__(MotorSettings("mx28"))
        self._limp = np.zeros(len(LOWER), bool)
        self._readings = super().step(None)
        self._lights = b""

    def kneel(self) -> None:
        """A world's robot stands, and a real one is switched on kneeling."""
        gait = profile("cautious").gait
        for angles in play(load_motion("sit"), self._readings.joints, Walker(gait).stand, gait.foot_offset):
            self.step(angles)
        for _ in range(round(SETTLE_TIME / PERIOD)):
            self.step(np.full_like(LOWER, np.nan))

    def step(self, targets: Array | None) -> SensorReadings:
        """A joint whose target is NaN is held only by its gears' friction, and by its end stops."""
        self._readings = super().step(targets)
        return self._readings

    def _drive(self, targets: Array | None) -> None:
        if targets is None:
            super()._drive(None)
            return
        limp, angles = np.isnan(targets), self._angles
        super()._drive(np.where(limp, self._readings.joints, targets))
        for index in np.flatnonzero(limp | self._limp):
            motor, between_stops = (
                self._motors[index],
                LOWER[index] + END_STOP < angles[index] < UPPER[index] - END_STOP,
            )
            if limp[index]:
                motor.setPosition(clamp(angles[index], LOWER[index] + LIMIT_MARGIN, UPPER[index] - LIMIT_MARGIN))
            motor.setAvailableTorque(GEAR_FRICTION if limp[index] and between_stops else motor.getMaxTorque())
        self._limp = limp

    def light(self, board: Board) -> None:
        if self._lights == (lights := bytes(board.table[reg.BACK_LEDS : reg.BUTTONS])):
            return
        self._lights = lights
        for name, bit in (("Red", reg.RED_LED), ("Green", reg.GREEN_LED), ("Blue", reg.BLUE_LED)):
            self._need(f"BackLed{name}").set(int(bool(board.table[reg.BACK_LEDS] & bit)))
        for name, address in (("HeadLed", reg.HEAD_LED), ("EyeLed", reg.EYE_LED)):
            red, green, blue = ((board.word(address) >> shift & 31) << 3 for shift in (0, 5, 10))
            self._need(name).set(red << 16 | green << 8 | blue)
