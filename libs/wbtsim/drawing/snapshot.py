"""Everything that a picture depends on, kept so that the picture can be drawn later or not at all."""

from typing import NamedTuple

from wbtsim.scene.frames import Frame
from wbtsim.simulation import Simulation
from wbtsim.vrml.node import Node


class Snapshot(NamedTuple):
    """The scene at one moment.

    Attributes:
        eye: The camera's pose in the world. It looks along its x, with z up.
        camera: The Camera, RangeFinder or Viewpoint that gives `fieldOfView` and `near`.
        size: Rows and columns.
        bodies: The pose of each of `Scene.bodies`.
        led_colours: As in `DeviceContext`.
    """

    eye: Frame
    camera: Node
    size: tuple[int, int]
    bodies: list[Frame]
    led_colours: dict[Node, tuple[float, ...]]


def take_snapshot(
    simulation: Simulation, eye: Frame, camera: Node, size: tuple[int, int], led_colours: dict[Node, tuple[float, ...]]
) -> Snapshot:
    """Copy the simulation's present poses."""
    poses = map(simulation.engine.pose, simulation.scene.bodies)
    bodies = [Frame(position.copy(), rotation.copy()) for position, rotation in poses]
    return Snapshot(eye, camera, size, bodies, dict(led_colours))
