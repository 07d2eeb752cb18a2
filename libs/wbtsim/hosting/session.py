"""The simulator's side of one controller's messages."""

import math
import socket
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from wbtsim.api.controller import wire
from wbtsim.console import print_line
from wbtsim.devices import imagers, joints, led, radio, sensors
from wbtsim.devices.base import DeviceContext, Samples, SimulatedDevice
from wbtsim.devices.built_in import BatteryDevice, KeyboardDevice
from wbtsim.devices.inertial import SENSOR_TYPES
from wbtsim.errors import Unsupported
from wbtsim.hosting.scene_tree import SceneTree
from wbtsim.hosting.state import FAST, PAUSE, Label, RunState
from wbtsim.vrml.node import Node

_DEVICES: dict[str, type[SimulatedDevice]] = {
    "RotationalMotor": joints.MotorDevice,
    "PositionSensor": joints.PositionSensorDevice,
    "LED": led.LedDevice,
    "Camera": imagers.CameraDevice,
    "RangeFinder": imagers.RangeFinderDevice,
    "Emitter": radio.EmitterDevice,
    "Receiver": radio.ReceiverDevice,
    "TouchSensor": sensors.TouchSensorDevice,
    "DistanceSensor": sensors.DistanceSensorDevice,
    **dict.fromkeys(SENSOR_TYPES, sensors.InertialDevice),
}


@dataclass
class _SamplingGroup:
    """Devices of one class that are sampled together. `period` and `due` are in basic steps."""

    devices: list[SimulatedDevice]
    period: int
    due: int


class ControllerSession:
    """One robot's devices and requests. The method `_on_NAME` serves the message NAME; `SceneTree` serves the rest.

    Attributes:
        resume_at: The basic step at which the controller's `step` ends; None while the controller is computing.
        process_id: Of the Python that connected, which may be a child of the one that was started.
    """

    def __init__(self, robot: Node, context: DeviceContext, state: RunState, scene_tree: SceneTree) -> None:
        self.robot, self._state, self._scene_tree = robot, state, scene_tree
        self._simulation = context.simulation
        nodes = self._simulation.scene.devices[robot]
        self.devices = [_DEVICES.get(node.type, SimulatedDevice)(node, tag, context) for tag, node in enumerate(nodes)]
        self._battery, self.keyboard = BatteryDevice(robot, context), KeyboardDevice(robot, context)
        self._by_tag = {device.tag: device for device in (*self.devices, self._battery, self.keyboard)}
        self._each_step = [found.after_step for found in self.devices if isinstance(found, sensors.TouchSensorDevice)]
        if robot["battery"]:
            self._each_step.append(self._battery.after_step)
        self.synchronous: bool = robot["synchronization"]
        self.resume_at: int | None = None
        self.process_id = 0
        self._step_ms: float = self._simulation.scene.info["basicTimeStep"]
        self._handlers: dict[str, Callable[..., Any]] = {
            name.removeprefix("_on_"): getattr(self, name) for name in dir(self) if name.startswith("_on_")
        }
        self._prefetched: list[tuple[Any, ...]] = []
        self._groups: list[_SamplingGroup] = []
        self._samples: Samples = {}
        self._custom_data_field = robot.base_field("customData")
        self._custom_data: str = robot["customData"]  # as the controller knows it
        self._new_custom_data: str | None = None

    def serve(self, connection: socket.socket) -> None:
        """Read one request, and answer it unless it is a step."""
        settings, commands, question = wire.receive(connection)
        for name, values in settings.items():
            column = getattr(self._simulation.motors, name)
            for hinge, value in values.items():
                column[hinge] = value
        try:
            for command in commands:
                self._do(*command)
            answer = self._do(*question)
        except Unsupported as refusal:
            wire.send(connection, (wire.REFUSAL, str(refusal)))
        else:
            if self.resume_at is None:
                wire.send(connection, (wire.ANSWER, answer))

    def _do(self, name: str, *arguments: Any) -> Any:
        if handler := self._handlers.get(name):
            return handler(*arguments)
        return getattr(self._scene_tree, name)(*arguments[1:])

    def resume(self, connection: socket.socket) -> None:
        """End the controller's step: with its samples, or with -1 if the simulation or its battery is at an end."""
        self.resume_at = None
        if self._state.status is not None or not self._battery.energy:
            wire.send(connection, (wire.QUIT, None))
            return
        if self._custom_data_field.value != self._custom_data:
            self._samples[wire.CUSTOM_DATA] = self._custom_data = self._custom_data_field.value
        answers = [getattr(self._scene_tree, query[0])(*query[2:]) for query in self._prefetched]
        samples, self._samples = self._samples, {}
        wire.send(connection, (wire.ANSWER, (self._simulation.time, samples, answers)))

    def before_step(self) -> None:
        """Apply `setCustomData` only now, so that what a Supervisor reads does not depend on who ran first."""
        if self._new_custom_data is not None:
            self._custom_data_field.value = self._custom_data = self._new_custom_data
            self._new_custom_data = None

    def after_step(self) -> None:
        """Sample the sensors that are due."""
        for update in self._each_step:
            update()
        now = self._simulation.steps
        for group in self._groups:
            if group.due <= now:
                group.due = now + group.period
                group.devices[0].sample_all(group.devices, self._samples)

    def _steps(self, duration_ms: int) -> int:
        return math.ceil(duration_ms / self._step_ms - 1e-9)

    def _on_hello(self, process_id: int = 0) -> dict[str, Any]:
        self.process_id = process_id
        scene = self._simulation.scene
        world = scene.root.place.file.absolute()
        return {
            **{name: self.robot[name] for name in ("name", "model", "supervisor", "synchronization", "customData")},
            "basicTimeStep": scene.info["basicTimeStep"],
            "world": str(world),
            "project": str(world.parent.parent),
            "devices": [device.describe() for device in self.devices],
        }

    def _on_step(self, duration_ms: int, prefetched: list[tuple[Any, ...]]) -> None:
        self.resume_at, self._prefetched = self._simulation.steps + self._steps(duration_ms), prefetched

    def _on_enable(self, tag: int, period_ms: int) -> None:
        device, period = self._by_tag[tag], self._steps(period_ms)
        device.enable(period_ms)
        for group in self._groups:
            if device in group.devices:
                group.devices.remove(device)
        self._groups = [group for group in self._groups if group.devices]
        if not period:
            return
        due = self._simulation.steps + period
        for group in self._groups:
            if (type(group.devices[0]), group.period, group.due) == (type(device), period, due):
                group.devices.append(device)
                return
        self._groups.append(_SamplingGroup([device], period, due))

    def _on_device(self, tag: int, action: str, *arguments: Any) -> Any:
        return getattr(self.devices[tag], action)(*arguments)

    def _on_warn(self, text: str) -> None:
        print_line(f"WARNING: Robot '{self.robot['name']}' > {text}")

    def _on_set_custom_data(self, data: str) -> None:
        self._new_custom_data = data

    def _on_get_self(self) -> Any:
        return self._scene_tree.describe(self.robot)

    def _on_set_label(self, number: int, text: str, x: float, y: float, size: float, colour: int) -> None:
        self._state.labels[number] = Label(text, x, y, size, colour)

    def _on_simulation_quit(self, status: int) -> None:
        self._state.status = status

    def _on_simulation_get_mode(self) -> int:
        return self._state.mode

    def _on_simulation_set_mode(self, mode: int) -> None:
        if not PAUSE <= mode <= FAST:
            raise Unsupported(f"{mode} is not a simulation mode")
        self._state.mode = mode
