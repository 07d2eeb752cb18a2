"""The simulated robot as the emulated devices see it: motors that can go limp, the IMU's signals, and the LEDs."""

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.webots.motors import LIMIT_MARGIN, TorqueControl
from darwinop.backends.webots.robot import WebotsRobot
from darwinop.behaviour.settings import profile
from darwinop.control.keyframes import play
from darwinop.control.library import load_motion
from darwinop.control.posture import standing_posture
from darwinop.core.geometry import Array, Vector, clamp
from darwinop.model.darwin_op import LOWER, PERIOD, UPPER
from darwinop.model.imperfections import drawn_robot_of
from darwinop.model.imu import gyro_in_torso
from darwinop.model.interface import Frame, SensorReadings
from darwinop.model.motors import MotorSettings
from darwinop.model.servo import MAX_GAIN
from darwinop.runner.emulator.devices import Board

GEAR_FRICTION = 0.25  # N·m to turn a limp servo; a guess
END_STOP = 0.005  # rad from a limit, where a limp joint comes to rest
SETTLE_TIME = 0.4  # s


class Plant(WebotsRobot):
    """Under `real` conditions its servos and sensors are the drawn robot's, and otherwise its motors are `mx28`.

    Attributes:
        drawn: The drawn robot, or None.
    """

    def __init__(self) -> None:
        super().__init__(MotorSettings("mx28"))
        self.drawn = drawn_robot_of(self.api.getModel())
        self._limp = np.zeros(len(LOWER), bool)
        self._readings = self.step(None)
        self._lights = b""

    def kneel(self) -> None:
        """A world's robot stands, and a real one is switched on kneeling."""
        gait, gains = profile("cautious").gait, np.full(len(LOWER), MAX_GAIN)
        for angles in play(load_motion("sit"), self._readings.joints, standing_posture(gait), gait.foot_offset):
            self.advance(angles, gains)
        for _ in range(round(SETTLE_TIME / PERIOD)):
            self.advance(np.full_like(LOWER, np.nan), gains)

    def advance(self, targets: Array, gains: Array) -> SensorReadings:
        """One period. The gyro's rates are those before the board's conversion.

        Args:
            targets: (20,), rad. A joint whose target is NaN is held only by its gears' friction and its end stops.
            gains: The servos' P registers, (20,).
        """
        if isinstance(self._control, TorqueControl):
            self._control.gains[:] = gains
        else:
            # These motors' speed is in proportion to the error, as a servo's is to its P.
            targets = self._angles + (targets - self._angles) * gains / reg.FACTORY_GAIN
        self._readings = self.step(targets)
        return self._readings

    def take_frame(self) -> Frame | None:
        """The picture as soon as it is exposed, because the stream adds the latency."""
        return self._cameras.take(np.inf)

    def light(self, board: Board) -> None:
        """Shows the board's LED registers on the robot."""
        if self._lights == (lights := bytes(board.table[reg.BACK_LEDS : reg.BUTTONS])):
            return
        self._lights = lights
        for name, bit in (("Red", reg.RED_LED), ("Green", reg.GREEN_LED), ("Blue", reg.BLUE_LED)):
            self._need(f"BackLed{name}").set(int(bool(board.table[reg.BACK_LEDS] & bit)))
        for name, address in (("HeadLed", reg.HEAD_LED), ("EyeLed", reg.EYE_LED)):
            red, green, blue = ((board.word(address) >> shift & 31) << 3 for shift in (0, 5, 10))
            self._need(name).set(red << 16 | green << 8 | blue)

    def _read_imu(self, gyro: list[float], accelerometer: list[float]) -> tuple[Vector, Vector]:
        rate, force = super()._read_imu(gyro, accelerometer)
        return gyro_in_torso(self._parts.gyro_signal(np.array(gyro)).tolist()) if self._parts else rate, force

    def _drive(self, targets: Array | None) -> None:
        if targets is None:
            super()._drive(None)
            return
        limp, angles = np.isnan(targets), self._angles
        # Webots warns of a torque above the available one, even if a position then takes its place.
        for index in np.flatnonzero(self._limp):
            self._motors[index].setAvailableTorque(self._motors[index].getMaxTorque())
        super()._drive(np.where(limp, self._readings.joints, targets))
        for index in np.flatnonzero(limp):
            motor = self._motors[index]
            motor.setPosition(clamp(angles[index], LOWER[index] + LIMIT_MARGIN, UPPER[index] - LIMIT_MARGIN))
            if LOWER[index] + END_STOP < angles[index] < UPPER[index] - END_STOP:
                motor.setAvailableTorque(GEAR_FRICTION)
        self._limp = limp
