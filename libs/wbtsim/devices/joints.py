"""The motor and the position sensor of a hinge."""

from typing import Any

from wbtsim.devices.base import DeviceContext, Samples, SimulatedDevice
from wbtsim.devices.response import quantised
from wbtsim.vrml.node import Node


class _HingeDevice(SimulatedDevice):
    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        hinges = context.simulation.scene.hinges
        self._hinge = next(index for index, hinge in enumerate(hinges) if node in hinge.devices)
        self._start = hinges[self._hinge].start

    def describe(self) -> dict[str, Any]:
        motors = self.context.simulation.motors
        limits = float(motors.low[self._hinge]), float(motors.high[self._hinge])
        return {**super().describe(), "hinge": self._hinge, "position": self._start, "range": limits}


class MotorDevice(_HingeDevice):
    """Its settings go straight into `Motors`. Its sample is the torque feedback, N m."""

    def use_full_law(self) -> None:
        """See `Motors.use_full_law`."""
        self.context.simulation.motors.use_full_law()

    @classmethod
    def sample_all(cls, devices: list["MotorDevice"], samples: Samples) -> None:
        torques = devices[0].context.simulation.engine.torques().tolist()
        for motor in devices:
            samples[motor.tag] = torques[motor._hinge]


class PositionSensorDevice(_HingeDevice):
    """Its sample is the hinge's angle, rad."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self._noise, self._resolution, self._random = node["noise"], node["resolution"], context.simulation.random()

    @classmethod
    def sample_all(cls, devices: list["PositionSensorDevice"], samples: Samples) -> None:
        angles = devices[0].context.simulation.engine.angles().tolist()
        for sensor in devices:
            angle = angles[sensor._hinge] + sensor._start
            if sensor._noise:
                angle += sensor._noise * sensor._random.standard_normal()
            samples[sensor.tag] = quantised(angle, sensor._resolution)
