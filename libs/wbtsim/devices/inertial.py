"""Gyro, Accelerometer, Compass, GPS and InertialUnit. On three numbers plain Python is faster than NumPy."""

import math

import numpy as np

from wbtsim.devices.response import ResponseCurve, gaussians
from wbtsim.scene.frames import matrix_of
from wbtsim.solid import Solid
from wbtsim.vrml.node import Node

SENSOR_TYPES = ("Gyro", "Accelerometer", "Compass", "GPS", "InertialUnit")


class InertialSensor:
    """One of SENSOR_TYPES. `velocity` is that of its origin at the last sample (m/s), for a GPS or an Accelerometer."""

    def __init__(self, node: Node, solid: Solid, info: Node) -> None:
        self._node, self._solid, self._response = node, solid, ResponseCurve(node)
        self._gravity, self._reference = info["gravity"], info["gpsReference"]
        self._measure = getattr(self, f"_{node.type.lower()}")
        self._off = [] if node.type == "GPS" else [index for index, axis in enumerate("xyz") if not node[f"{axis}Axis"]]

    def reset(self, random: np.random.Generator) -> None:
        """Start again at time 0, with noise from `random`."""
        self._gauss, self._time = gaussians(random), 0.0
        self.velocity: list[float] = self._solid.origin_velocity()
        self._acceleration = [0.0, 0.0, 0.0]

    def sample(self, time: float) -> list[float]:
        """Three values at the simulated `time` (s): SI units, unless the node has a lookup table."""
        values = self._response.read(self._measure(time), self._gauss)
        for axis in self._off:
            values[axis] = math.nan
        return values

    def _compass(self, _: float) -> list[float]:
        """North, which is the world's y, in the sensor's axes."""
        return self._solid.orientation()[1].tolist()

    def _gyro(self, _: float) -> list[float]:
        return self._solid.velocity()[3:].dot(self._solid.orientation()).tolist()

    def _accelerometer(self, time: float) -> list[float]:
        """The change of velocity since the last sample, over the time between, less gravity."""
        if time > self._time:
            (u0, v0, w0), elapsed = self.velocity, time - self._time
            u, v, w = self.velocity = self._solid.origin_velocity()
            self._acceleration = [(u - u0) / elapsed, (v - v0) / elapsed, (w - w0) / elapsed]
            self._time = time
        x, y, z = self._acceleration
        return np.dot((x, y, z + self._gravity), self._solid.orientation()).tolist()

    def _gps(self, _: float) -> list[float]:
        self.velocity, sigma = self._solid.origin_velocity(), self._node["accuracy"]
        parts = zip(self._solid.position().tolist(), self._reference, self._gauss, strict=False)
        return [position + reference + sigma * gauss for position, reference, gauss in parts]

    def _inertialunit(self, _: float) -> list[float]:
        """Roll, pitch and yaw of Rz Ry Rx."""
        rotation = self._solid.orientation()
        if sigma := self._node["noise"] * math.pi / 2:
            turn = [sigma * next(self._gauss) for _ in range(3)]
            rotation = rotation @ matrix_of((*turn, math.hypot(*turn)))
        (xx, _, _), (yx, _, _), (zx, zy, zz) = rotation.tolist()
        return [math.atan2(zy, zz), math.atan2(-zx, math.hypot(zy, zz)), math.atan2(yx, xx)]
