"""What both `managers` and `--controller` need of the `controller.Robot` that a user's script has made.

Such a script steps the robot itself, at a period of its own, while the gait and the servo model must run in every
motor cycle. So `Robot.step` is replaced by a function that takes the same time in short steps.
"""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from darwinop.backends.webots.motors import TorqueControl
from darwinop.backends.webots.robot import STEP_MS
from darwinop.core.errors import InputError
from darwinop.model.darwin_op import JOINTS, LOWER, PERIOD, UPPER
from darwinop.model.drawn_parts import DrawnParts
from darwinop.model.imperfections import drawn_robot_of


class ScriptRobot:
    """A script's robot, its DARwIn-OP devices, and what runs in each of its cycles. Get it with `script_robot`.

    Attributes:
        cycle_ms: A motor cycle, or one basic step of a world whose steps are longer.
        motors, encoders: Webots' devices, in the order of JOINTS.
        before_cycle: Called before each cycle.
        after_cycle: Called in order after each cycle, with its length in ms.
        drawn: Whether it is a robot that `real` conditions drew.
    """

    def __init__(self, api: Any) -> None:
        from controller import Robot

        self.api, basic_ms = api, api.getBasicTimeStep()
        self.cycle_ms = math.ceil(basic_ms * math.ceil(STEP_MS / basic_ms))
        self.motors = [self._device(joint.name) for joint in JOINTS]
        self.encoders = [self._device(joint.name + "S") for joint in JOINTS]
        self.gyro, self.accelerometer = self._device("Gyro"), self._device("Accelerometer")
        self.before_cycle: list[Callable[[], None]] = []
        self.after_cycle: list[Callable[[int], None]] = []
        self.drawn = drawn_robot_of(api.getModel()) is not None
        self._webots_step = Robot.step
        # On the class, since a script's own subclass may call `super().step`.
        Robot.step = lambda _, time_step=None: self.step(int(basic_ms) if time_step is None else time_step)

    def step(self, duration_ms: int) -> int:
        """Takes the place of `Robot.step`."""
        if not (isinstance(duration_ms, int) and duration_ms > 0):
            return self._webots_step(self.api, duration_ms)  # which refuses it, or lets no time pass
        self._enable_sensors()
        for done_ms in range(0, duration_ms, self.cycle_ms):
            cycle_ms = min(self.cycle_ms, duration_ms - done_ms)
            for prepare in self.before_cycle:
                prepare()
            if self._webots_step(self.api, cycle_ms) == -1:
                return -1
            for finish in self.after_cycle:
                finish(cycle_ms)
        return 0

    def _enable_sensors(self) -> None:
        """The script may have slowed them or switched them off since the last step."""
        for sensor in (*self.encoders, self.gyro, self.accelerometer):
            if not 0 < sensor.getSamplingPeriod() <= self.cycle_ms:
                sensor.enable(self.cycle_ms)

    def _device(self, name: str) -> Any:
        if name not in self.api.devices:
            raise InputError(f"the robot has no device named {name!r}; this controller needs a DARwIn-OP")
        return self.api.devices[name]


@functools.cache
def script_robot(api: Any, servo_gain: int) -> ScriptRobot:
    """The one `ScriptRobot` of a `controller.Robot`. A drawn robot gets its servos, with that P, and its sensors."""
    robot = ScriptRobot(api)
    if drawn := drawn_robot_of(api.getModel()):
        _DrawnDevices(robot, DrawnParts(drawn), servo_gain)
    return robot


class _DrawnDevices:
    """Replaces the devices' methods, so that a script's targets go through the servo model, and its readings too."""

    def __init__(self, robot: ScriptRobot, parts: DrawnParts, gain: int) -> None:
        self._parts, self._control = parts, TorqueControl(robot.motors, parts, gain)
        self._true_angles = [encoder.getValue for encoder in robot.encoders]
        self._true_gyro, self._true_accelerometer = robot.gyro.getValues, robot.accelerometer.getValues
        self._motors = robot.motors
        self._goals = np.array([motor.getTargetPosition() for motor in robot.motors])
        self._ramped = self._goals.clip(LOWER, UPPER)
        self._angles, self._rates, self._forces = [math.nan] * len(JOINTS), [math.nan] * 3, [math.nan] * 3
        for index, (motor, encoder) in enumerate(zip(robot.motors, robot.encoders, strict=True)):
            motor.setPosition = functools.partial(self._set_goal, index)
            motor.getTargetPosition = lambda index=index: float(self._goals[index])
            encoder.getValue = lambda index=index: self._angles[index]
        robot.gyro.getValues, robot.accelerometer.getValues = lambda: self._rates[:], lambda: self._forces[:]
        robot.before_cycle.append(self._drive)
        robot.after_cycle.append(self._sense)

    def _set_goal(self, index: int, position: float) -> None:
        if not math.isnan(position):
            self._goals[index] = position

    def _drive(self) -> None:
        """`setVelocity` acts as the servo's moving speed does: it limits how fast the goal moves."""
        speeds = [(motor.getVelocity(), motor.getMaxVelocity()) for motor in self._motors]
        reach = np.array([abs(speed) * PERIOD if speed < most else math.inf for speed, most in speeds])
        self._ramped = self._goals.clip(LOWER, UPPER).clip(self._ramped - reach, self._ramped + reach)
        self._control.drive(self._ramped)

    def _sense(self, _: int) -> None:
        self._angles = self._control.sense(np.array([read() for read in self._true_angles])).tolist()
        counts = self._parts.imu_counts(np.array(self._true_gyro()), np.array(self._true_accelerometer()))
        self._rates, self._forces = (values.astype(float).tolist() for values in counts)
