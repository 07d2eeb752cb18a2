"""Runs the project's `MotionManager` under a user's script, for as long as one of the two managers wants it."""

import functools
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from darwinop.backends.webots.motors import LIMIT_MARGIN, PositionControl
from darwinop.backends.webots.robot import STEP_MS
from darwinop.backends.webots.script_robot import script_robot
from darwinop.backends.webots.stored_settings import stored_settings
from darwinop.behaviour.settings import profile
from darwinop.control.commands import Velocity
from darwinop.control.motion_manager import MotionManager
from darwinop.core.errors import TaskFailed, warn
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import LEGS, PAN
from darwinop.model.firmware import gyro_rates
from darwinop.model.imu import acceleration_in_torso, gyro_in_torso, rate_in_torso
from darwinop.model.interface import SensorReadings
from darwinop.model.motors import MOTOR_MODELS

_ORDER_GRACE_MS = 200  # a walk ends if the script's next call of the gait's `step` is this late
_MOVED = 1e-4  # rad; a motor whose target is further from ours has been set by the script
_STEADY_MS = 600  # how long a robot must seem upright before it may walk, since a falling one seems so too
_LONGEST_STEP_MS = 16  # of the physics, for the gait to keep its balance
_LYING = math.radians(60)  # the accelerometer's tilt beyond which the gait is not started


class Driver:
    """What the gait and the motion manager of one robot share.

    Unlike a behaviour's robot, this one stays down after a fall until the script plays a page to get up.

    Attributes:
        robot: The script's robot.
        layer: The control layer; None until it is first needed, after a fall, and after the script has moved the legs.
        program: A page that is playing. It is advanced once a motor cycle, and gives the targets for all joints, or
            None to leave them to `layer`.
    """

    def __init__(self, api: Any) -> None:
        project = Path(api.getProjectPath())
        # Another project's settings.yaml is none of ours.
        self._settings = stored_settings(project) if (project / "controllers" / "bootstrap.py").exists() else profile()
        self.robot = robot = script_robot(api, self._settings.motors.servo_gain)
        self.layer: MotionManager | None = None
        self.program: Iterator[Array | None] | None = None
        self._lower = np.array([motor.getMinPosition() for motor in robot.motors]) + LIMIT_MARGIN
        self._upper = np.array([motor.getMaxPosition() for motor in robot.motors]) - LIMIT_MARGIN
        self._sent = np.full(len(robot.motors), math.nan)
        self._command: Velocity | None = None
        self._ordered_ms = self._unspent_ms = self._unsteady_ms = 0
        self._motors_set_up = False
        robot.after_cycle.append(self._after_cycle)

    def walk(self, command: Velocity | None, duration_ms: int) -> None:
        """Walks at that velocity, or with None stands. A target that the script sets after this call holds."""
        self._command, self._ordered_ms = command, duration_ms + _ORDER_GRACE_MS
        if self.layer and not self.program:
            self._send(self.layer.targets[:PAN])

    def stop(self) -> None:
        """Comes to rest in the script's next steps."""
        self._command = None

    def step(self) -> None:
        """One cycle of the robot. As Webots' managers do, it ends the process when the simulation is over."""
        if self.robot.step(self.robot.cycle_ms) == -1:
            sys.exit(0)

    def engage(self) -> MotionManager:
        """The control layer. A new one first rises from where the robot is, or gets it up."""
        if self.layer is None:
            self._set_up_motors()
            self.layer = MotionManager(self.readings(), self._settings.gait, self._settings.body)
            self._sent[:] = math.nan
        return self.layer

    def readings(self, age_ms: int = 0) -> SensorReadings:
        """The latest sensor values, stamped that much before the present."""
        robot, counts = self.robot, self.robot.gyro.getValues()
        rate = gyro_in_torso(gyro_rates(np.array(counts)).tolist()) if robot.drawn else rate_in_torso(counts)
        angles = np.array([encoder.getValue() for encoder in robot.encoders])
        force = acceleration_in_torso(robot.accelerometer.getValues())
        return SensorReadings(robot.api.getTime() - age_ms / 1000, angles, rate, force)

    def _set_up_motors(self) -> None:
        """The stock motors' gain and acceleration are too low for this gait. The head is left as it is."""
        if not (self._motors_set_up or self.robot.drawn):
            model, basic_ms = MOTOR_MODELS["ideal"], self.robot.api.getBasicTimeStep()
            if basic_ms > _LONGEST_STEP_MS:
                warn(f"WorldInfo.basicTimeStep is {basic_ms:g}, and the robot may fall; set it to 8 or 16")
            # A gain above one over the step would overshoot in every step.
            gain = min(model.gain, 1000 / basic_ms)
            PositionControl(self.robot.motors[:PAN], model._replace(gain=gain))
        self._motors_set_up = True

    def _after_cycle(self, elapsed_ms: int) -> None:
        """Runs the motor cycles that fit into the time that has passed, and sets the targets for the next step."""
        ordered, self._ordered_ms = self._ordered_ms > 0, self._ordered_ms - elapsed_ms
        targets_now = np.array([motor.getTargetPosition() for motor in self.robot.motors])
        scripted = abs(targets_now - self._sent) > _MOVED
        if self.layer and not (ordered or self.program) and scripted[LEGS].any():
            self.layer = None
        self._unsteady_ms = self._unsteady_ms - elapsed_ms if self._upright() else _STEADY_MS
        if self.layer is None and ordered and not self.program and self._unsteady_ms <= 0:
            self.engage()
        self._unspent_ms += elapsed_ms
        while self._unspent_ms >= STEP_MS:
            self._unspent_ms -= STEP_MS
            self._tick(self._command if ordered else None, scripted)

    def _tick(self, command: Velocity | None, scripted: Array) -> None:
        try:
            if self.program and (targets := next(self.program)) is not None:
                self.layer = None
                self._send(targets)
        except StopIteration:
            self.program = None
        if (layer := self.layer) is None:
            return
        layer.command = None if self.program else command
        try:
            targets = layer.tick(self.readings(self._unspent_ms))
        except TaskFailed as failure:
            print(f"managers: {failure}", file=sys.stderr)
            self.layer = self.program = None
            return
        if layer.falls:
            self.layer, self.program, self._unsteady_ms = None, None, _STEADY_MS
        else:
            self._send(targets[:PAN], None if self.program else scripted)

    def _send(self, targets: Array, spared: Array | None = None) -> None:
        """Sets the first motors' targets, but for those that are `spared`."""
        count = len(targets)
        for index, target in enumerate(targets.clip(self._lower[:count], self._upper[:count]).tolist()):
            if spared is None or not spared[index]:
                self.robot.motors[index].setPosition(target)
                self._sent[index] = target

    def _upright(self) -> bool:
        x, y, z = acceleration_in_torso(self.robot.accelerometer.getValues())
        return math.atan2(math.hypot(x, y), z) < _LYING


@functools.cache
def driver_of(api: Any) -> Driver:
    """The one `Driver` of a `controller.Robot`."""
    return Driver(api)
