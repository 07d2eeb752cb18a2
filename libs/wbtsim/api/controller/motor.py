"""A hinge's motor and position sensor."""

from __future__ import annotations

import math

from .connection import c_double, c_int, report_misuse, simulator
from .device import Device
from .sensor import Sensor


class PositionSensor(Sensor):
    ROTATIONAL, LINEAR = 0, 1

    def getValue(self) -> float:
        return simulator.samples.get(self._tag, math.nan) if self._period else self._sample(math.nan)

    def getType(self) -> int:
        return self.ROTATIONAL

    def getMotor(self) -> Motor | None:
        motors = (device for device in simulator.devices if isinstance(device, Motor))
        return next((motor for motor in motors if motor._hinge == self._fields["hinge"]), None)


class Motor(Device):
    ROTATIONAL, LINEAR = 0, 1

    def __init__(self, name: str | int) -> None:
        super().__init__(name)
        fields = self._fields
        self._hinge, (self._low, self._high) = fields["hinge"], fields["range"]
        self._target, self._velocity, self._torque = fields["position"], fields["maxVelocity"], fields["maxTorque"]
        self._acceleration, self._feedback_period, self._torque_controlled = fields["acceleration"], 0, False

    def _set(self, column: str, value: float) -> None:
        simulator.motor_settings[column][self._hinge] = value

    def _accepts(self, function: str, value: float, least: float = -math.inf) -> bool:
        if not value >= least:
            report_misuse(f"motor_{function}", f"called with an invalid argument ({value})")
        return value >= least

    def _capped(self, what: str, value: float, limit: float) -> float:
        if abs(value) > limit:
            simulator.warn(f"RotationalMotor '{self.getName()}': The requested {what} {value:g} exceeds {limit:g}.")
        return max(-limit, min(value, limit))

    def setPosition(self, position: float) -> None:
        if type(position) is not float:
            position = c_double(position)
        if not self._low <= position <= self._high:
            if not self._accepts("set_position", position):
                return
            side = f"big requested position: {position:g} > {self._high:g}"
            if position < self._low:
                side = f"low requested position: {position:g} < {self._low:g}"
            simulator.warn(f"RotationalMotor '{self.getName()}': too {side}")
        if self._torque_controlled:
            self._torque_controlled = False
            self._set("torque", math.nan)
        if math.isinf(position):
            self._command("use_full_law")
        simulator.motor_settings["target"][self._hinge] = self._target = position

    def setVelocity(self, velocity: float) -> None:
        velocity = c_double(velocity)
        if self._accepts("set_velocity", velocity, -math.inf if math.isinf(self._target) else 0):
            self._velocity = self._capped("velocity", velocity, self.getMaxVelocity())
            self._set("velocity", self._velocity)

    def setAcceleration(self, acceleration: float) -> None:
        acceleration = c_double(acceleration)
        if acceleration == -1 or self._accepts("set_acceleration", acceleration, 0):
            self._acceleration = acceleration
            self._set("acceleration", acceleration)

    def setAvailableTorque(self, torque: float) -> None:
        torque = c_double(torque)
        if self._accepts("set_available_torque", torque, 0):
            self._torque = self._capped("available motor torque", torque, self.getMaxTorque())
            self._set("available_torque", self._torque)

    def setTorque(self, torque: float) -> None:
        # A servo model calls this for every motor at every step, so the usual case makes no further call.
        if type(torque) is not float or not -self._torque <= torque <= self._torque:
            torque = c_double(torque)
            if not self._accepts("set_torque", torque):
                return
            torque = self._capped("motor torque", torque, self._torque)
        if not self._torque_controlled:
            self._torque_controlled = True
            self._command("use_full_law")
        simulator.motor_settings["torque"][self._hinge] = torque

    def setControlPID(self, p: float, i: float, d: float) -> None:
        p, i, d = c_double(p), c_double(i), c_double(d)
        if self._accepts("set_control_pid", p, math.ulp(0)) and self._accepts("set_control_pid", i + d):
            if i or d:
                self._command("use_full_law")
            for column, value in (("p_gain", p), ("i_gain", i), ("d_gain", d), ("integral", 0.0)):
                self._set(column, value)

    def getTargetPosition(self) -> float:
        return self._target

    def getMinPosition(self) -> float:
        return self._low if math.isfinite(self._low) else 0.0

    def getMaxPosition(self) -> float:
        return self._high if math.isfinite(self._high) else 0.0

    def getVelocity(self) -> float:
        return self._velocity

    def getMaxVelocity(self) -> float:
        return self._fields["maxVelocity"]

    def getAcceleration(self) -> float:
        return self._acceleration

    def getAvailableTorque(self) -> float:
        return self._torque

    def getMaxTorque(self) -> float:
        return self._fields["maxTorque"]

    def getMultiplier(self) -> float:
        return self._fields["multiplier"]

    def getType(self) -> int:
        return self.ROTATIONAL

    def getPositionSensor(self) -> PositionSensor | None:
        sensors = (device for device in simulator.devices if isinstance(device, PositionSensor))
        return next((sensor for sensor in sensors if sensor._fields["hinge"] == self._hinge), None)

    def enableTorqueFeedback(self, sampling_period: int) -> None:
        if self._accepts("enable_torque_feedback", c_int(sampling_period), 0):
            self._feedback_period = int(sampling_period)
            simulator.commands.append(("enable", self._tag, self._feedback_period))

    def disableTorqueFeedback(self) -> None:
        self.enableTorqueFeedback(0)

    def getTorqueFeedbackSamplingPeriod(self) -> int:
        return self._feedback_period

    def getTorqueFeedback(self) -> float:
        if not self._feedback_period:
            report_misuse("motor_get_torque_feedback", f"called for the disabled device '{self.getName()}'")
        return simulator.samples.get(self._tag, math.nan)

    # Webots' C library has one function for a force and a torque.
    def setForce(self, force: float) -> None:
        self.setTorque(force)

    def setAvailableForce(self, force: float) -> None:
        self.setAvailableTorque(force)

    getAvailableForce, getMaxForce = getAvailableTorque, getMaxTorque
