"""The robot that this process controls."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable

from . import wire
from .camera import Camera, RangeFinder
from .connection import c_int, report_misuse, simulator
from .device import Device
from .keyboard import Keyboard
from .motor import Motor, PositionSensor
from .outputs import LED, Display, Speaker
from .radio import Emitter, Receiver
from .sensor import GPS, Accelerometer, Compass, DistanceSensor, Gyro, InertialUnit, TouchSensor

_SENSORS = (Accelerometer, Camera, Compass, DistanceSensor, GPS, Gyro, InertialUnit, PositionSensor, RangeFinder)
_OTHERS = (Display, Emitter, LED, Receiver, Speaker, TouchSensor)
_CLASSES: dict[str, type[Device]] = {kind.__name__: kind for kind in (*_SENSORS, *_OTHERS)}
_CLASSES["RotationalMotor"] = Motor


class Robot:
    MODE_SIMULATION, MODE_CROSS_COMPILATION, MODE_REMOTE_CONTROL = range(3)
    created: Robot | None = None

    def __init__(self) -> None:
        if Robot.created:
            print("Error: only one Robot instance can be created per controller process.", file=sys.stderr)
            return
        Robot.created = self
        simulator.open()
        simulator.devices = [_CLASSES[device["node"]](tag) for tag, device in enumerate(simulator.robot["devices"])]
        self.devices: dict[str, Device] = {device.getName(): device for device in reversed(simulator.devices)}
        self.keyboard, self._battery_period = Keyboard(0), 0

    def step(self, time_step: int | None = None) -> int:
        duration = int(self.getBasicTimeStep()) if time_step is None else c_int(time_step)
        if duration < 0:
            report_misuse("robot_step", "called with a negative duration")
        return simulator.step(max(duration, 0))

    def getDevice(self, name: str) -> Device | None:
        if name not in self.devices:
            print(f'Device "{name}" was not found on robot "{self.getName()}"', file=sys.stderr)
        return self.devices.get(name)

    def getKeyboard(self) -> Keyboard:
        return self.keyboard

    def batterySensorEnable(self, sampling_period: int) -> None:
        if c_int(sampling_period) < 0:
            report_misuse("robot_battery_sensor_enable", "called with a negative sampling period")
            return
        self._battery_period = int(sampling_period)
        simulator.commands.append(("enable", wire.BATTERY, self._battery_period))

    def batterySensorDisable(self) -> None:
        self.batterySensorEnable(0)

    def batterySensorGetSamplingPeriod(self) -> int:
        return self._battery_period

    def batterySensorGetValue(self) -> float:
        if not self._battery_period:
            report_misuse("robot_battery_sensor_get_value", "called for a disabled device")
        return simulator.samples.get(wire.BATTERY, math.nan)

    def getMode(self) -> int:
        return self.MODE_SIMULATION

    def wwiSendText(self, text: str) -> None:
        """There is no robot window to hear it."""

    def wwiReceiveText(self) -> None:
        """There is no robot window to send any."""

    def getNumberOfDevices(self) -> int:
        return len(simulator.devices)

    def getDeviceByIndex(self, index: int) -> Device | None:
        return simulator.devices[index] if 0 <= c_int(index) < len(simulator.devices) else None

    def getTime(self) -> float:
        return simulator.time

    def getBasicTimeStep(self) -> float:
        return simulator.robot["basicTimeStep"]

    def getName(self) -> str:
        return simulator.robot["name"]

    def getModel(self) -> str:
        return simulator.robot["model"]

    def getSupervisor(self) -> bool:
        return simulator.robot["supervisor"]

    def getSynchronization(self) -> bool:
        return simulator.robot["synchronization"]

    def getProjectPath(self) -> str:
        return simulator.robot["project"]

    def getWorldPath(self) -> str:
        return simulator.robot["world"]

    def getCustomData(self) -> str:
        return simulator.samples.get(wire.CUSTOM_DATA, simulator.robot["customData"])

    def setCustomData(self, data: str) -> None:
        simulator.samples[wire.CUSTOM_DATA] = str.encode(data).decode()
        simulator.commands.append(("set_custom_data", simulator.samples[wire.CUSTOM_DATA]))


def _deprecated_getter(method: str) -> Callable[[Robot, str], Device | None]:
    def get(self: Robot, name: str) -> Device | None:
        print(f"DEPRECATION: Robot.{method} is deprecated; use Robot.getDevice.", file=sys.stderr)
        return self.getDevice(name)

    return get


# getMotor, getCamera and so on, which older controllers use.
for _kind in _CLASSES.values():
    setattr(Robot, f"get{_kind.__name__}", _deprecated_getter(f"get{_kind.__name__}"))
