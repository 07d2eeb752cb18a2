"""The two sensors that every Robot has without a node of their own."""

import numpy as np

from wbtsim.api.controller import wire
from wbtsim.devices.base import DeviceContext, Samples, SimulatedDevice
from wbtsim.vrml.node import Node


class BatteryDevice(SimulatedDevice):
    """Robot.battery. It supplies `cpuConsumption`, and `consumptionFactor` watts for each N m of each motor's torque.

    Attributes:
        energy: What is left, J; -1 for a robot without a battery.
    """

    def __init__(self, robot: Node, context: DeviceContext) -> None:
        super().__init__(robot, wire.BATTERY, context)
        self.energy: float = robot["battery"][0] if robot["battery"] else -1.0
        motors = [hinge.motor if hinge.child.robot is robot else None for hinge in context.simulation.scene.hinges]
        self._own = np.array([motor is not None for motor in motors], dtype=bool)
        self._factors = np.array([motor["consumptionFactor"] if motor else 0.0 for motor in motors])

    def after_step(self) -> None:
        """Drain it by one basic step. When it is empty, the motors go limp."""
        simulation = self.context.simulation
        torques = np.where(np.isnan(simulation.motors.torque), simulation.engine.torques(), simulation.motors.torque)
        power = self.node["cpuConsumption"] + float(self._factors @ np.abs(torques))
        self.energy = max(self.energy - power * simulation.basic_time_step, 0.0)
        if not self.energy:
            simulation.motors.available_torque[self._own] = 0

    def sample(self, samples: Samples) -> None:
        samples[self.tag] = self.energy


class KeyboardDevice(SimulatedDevice):
    """Its sample is Webots' codes of the keys that are down in the window."""

    def __init__(self, robot: Node, context: DeviceContext) -> None:
        super().__init__(robot, wire.KEYBOARD, context)
        self.enabled = False
        self._released_at: dict[int, float] = {}

    def enable(self, period_ms: int) -> None:
        self.enabled = period_ms > 0

    def press(self, key: int, duration: float) -> None:
        """Hold a key down for that many seconds of simulated time."""
        self._released_at[key] = self.context.simulation.time + duration

    def sample(self, samples: Samples) -> None:
        samples[self.tag] = list(self._released_at)
        now = self.context.simulation.time
        self._released_at = {key: time for key, time in self._released_at.items() if time > now}
