"""Sampled devices: inertial sensors, the GPS, and touch and distance sensors."""

from __future__ import annotations

import ctypes
import math
from typing import Any

from .connection import c_int, report_misuse, simulator
from .device import Device

_UNSAMPLED = [math.nan] * 3


class Sensor(Device):
    def __init__(self, name: str | int, sampling_period: int | None = None) -> None:
        super().__init__(name)
        self._period = 0
        if sampling_period:
            self.enable(sampling_period)

    def enable(self, p: int) -> None:
        if not 0 <= c_int(p) <= 32767:
            report_misuse(f"{self._fields['node'].lower()}_enable", "called with a sampling period outside 0 to 32767")
            return
        self._period = int(p)
        simulator.commands.append(("enable", self._tag, self._period))

    def disable(self) -> None:
        self.enable(0)

    def getSamplingPeriod(self) -> int:
        return self._period

    def _sample(self, unsampled: Any) -> Any:
        if not self._period:
            report_misuse(f"{self._fields['node'].lower()}_get", f"called for the disabled device '{self.getName()}'")
        return simulator.samples.get(self._tag, unsampled)

    def _vector(self, part: int = 0) -> list[float]:
        return self._sample((_UNSAMPLED, _UNSAMPLED))[part][:]


class _Tabulated(Sensor):
    def getLookupTable(self) -> list[float]:
        return [number for row in self._fields["lookupTable"] for number in row]


class _ThreeAxes(_Tabulated):
    def getValues(self) -> list[float]:
        return self._vector()


class Accelerometer(_ThreeAxes):
    pass


class Compass(_ThreeAxes):
    pass


class Gyro(_ThreeAxes):
    pass


class TouchSensor(_Tabulated):
    BUMPER, FORCE, FORCE3D = range(3)

    def getValue(self) -> float:
        if self.getType() == self.FORCE3D:
            report_misuse("touch_sensor_get_value", 'must be used with a TouchSensor of type "bumper" or "force"')
            return math.nan
        return self._sample(_UNSAMPLED)[0]

    def getValues(self) -> Any:
        """As in Webots, a bare pointer: take `[:3]`."""
        if self.getType() != self.FORCE3D:
            report_misuse("touch_sensor_get_values", 'must be used with a TouchSensor of type "force-3d"')
            return ctypes.POINTER(ctypes.c_double)()
        return ctypes.cast((ctypes.c_double * 3)(*self._sample(_UNSAMPLED)), ctypes.POINTER(ctypes.c_double))

    def getType(self) -> int:
        return ("bumper", "force", "force-3d").index(self._fields["type"])


class DistanceSensor(_Tabulated):
    GENERIC, INFRA_RED, SONAR, LASER = range(4)

    def getValue(self) -> float:
        return self._sample(math.nan)

    def getMinValue(self) -> float:
        return min((row[1] for row in self._fields["lookupTable"]), default=0.0)

    def getMaxValue(self) -> float:
        return max((row[1] for row in self._fields["lookupTable"]), default=math.inf)

    def getAperture(self) -> float:
        return self._fields["aperture"]

    def getType(self) -> int:
        return ("generic", "infra-red", "sonar", "laser").index(self._fields["type"])


class GPS(Sensor):
    LOCAL, WGS84 = 0, 1

    def getValues(self) -> list[float]:
        return self._vector()

    def getSpeedVector(self) -> list[float]:
        return self._vector(1)

    def getSpeed(self) -> float:
        return math.hypot(*self._vector(1))

    def getCoordinateSystem(self) -> int:
        return self.LOCAL


class InertialUnit(Sensor):
    def getRollPitchYaw(self) -> list[float]:
        return self._vector()

    def getQuaternion(self) -> list[float]:
        (cr, sr), (cp, sp), (cy, sy) = ((math.cos(angle / 2), math.sin(angle / 2)) for angle in self._vector())
        x, y = sr * cp * cy - cr * sp * sy, cr * sp * cy + sr * cp * sy
        return [x, y, cr * cp * sy - sr * sp * cy, cr * cp * cy + sr * sp * sy]

    def getNoise(self) -> float:
        return self._fields["noise"]
