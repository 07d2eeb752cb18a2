"""The base class of devices, and what the devices of one simulation share."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wbtsim.scene.rays import RayCaster
from wbtsim.simulation import Simulation
from wbtsim.vrml.node import Node
from wbtsim.vrml.table import BASE_NODES

if TYPE_CHECKING:
    from wbtsim.drawing.renderer import Renderer

Samples = dict[int, Any]  # by device tag: what goes to a controller when it resumes


@dataclass
class DeviceContext:
    """What the devices of one simulation share.

    Attributes:
        folder: Holds the files behind shared memory.
        led_colours: Red, green and blue, from 0 to 1, of each LED that has been set.
    """

    simulation: Simulation
    folder: Path
    led_colours: dict[Node, tuple[float, ...]] = field(default_factory=dict)

    @cached_property
    def renderer(self) -> Renderer:
        """Made when the first picture is drawn."""
        from wbtsim.drawing.renderer import Renderer  # a run without pictures needs no OpenGL

        return Renderer(self.simulation.scene)

    @cached_property
    def bounding_objects(self) -> RayCaster:
        """For rays that meet what collides."""
        return RayCaster(self.simulation.scene.colliders, self.simulation.engine.pose)

    @cached_property
    def visible_shapes(self) -> RayCaster:
        """For rays that meet what is drawn."""
        return RayCaster(self.simulation.scene.shapes(), self.simulation.engine.pose)


class SimulatedDevice:
    """A device with no effect on the simulation; the others extend it. `tag` is its index in its robot."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        self.node, self.tag, self.context = node, tag, context

    def describe(self) -> dict[str, Any]:
        """What the `controller` module knows of it from the start: its node's type and plain fields."""
        plain = (name for name, declared in BASE_NODES[self.node.type].items() if not declared.type.endswith("Node"))
        return {"node": self.node.type, **{name: self.node[name] for name in plain}}

    def enable(self, period_ms: int) -> None:
        """Called when the sampling period is set; 0 means disabled."""

    def sample(self, samples: Samples) -> None:
        """Add a reading to `samples`. Called once in each sampling period."""

    @classmethod
    def sample_all(cls, devices: list[Any], samples: Samples) -> None:
        """Sample devices of this class that are due together. A class may do that faster than one by one."""
        for device in devices:
            device.sample(samples)
