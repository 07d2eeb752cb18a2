"""Where the window and the video look from. Each camera looks along its x, with z up."""

import math

import numpy as np

from wbtsim.devices.base import DeviceContext
from wbtsim.scene.frames import Array, Frame, matrix_of
from wbtsim.scene.meshes import mesh_of
from wbtsim.simulation import Simulation
from wbtsim.vrml.node import Node

# The chase camera.
_AZIMUTH = math.radians(35)  # to the left of straight behind, so that the robot hides neither its feet nor its way
_ELEVATION = math.radians(22)
_FILL = 0.42  # the share of the picture's height that the robot's largest extent takes
_LEAD = 0.25  # how far ahead of the robot it aims, in that extent
_POSITION_LAG_S, _HEADING_LAG_S, _ZOOM_OUT_LAG_S = 0.4, 1.5, 1.0
_UPRIGHT = 0.7  # the cosine of the tilt beyond which a robot has no heading to follow


def followed_node(simulation: Simulation) -> Node | None:
    """The Solid that Viewpoint.follow names."""
    name = simulation.scene.first("Viewpoint")["follow"]
    return next((node for node in simulation.scene.mounts if node.is_a("Solid") and node["name"] == name), None)


class ViewpointCamera:
    """The world's Viewpoint, with its way of following a Solid."""

    def __init__(self, simulation: Simulation) -> None:
        self._simulation, self.node = simulation, simulation.scene.first("Viewpoint")
        followed = followed_node(simulation) if self.node["followType"] != "None" else None
        self._followed = simulation.solid_of(followed) if followed else None
        self._start = self._followed.frame() if self._followed else None
        self._shift, self._time = np.zeros(3), 0.0

    def pose(self) -> Frame:
        """Its present pose in the world."""
        eye = Frame(np.array(self.node["position"]), matrix_of(self.node["orientation"]))
        if self._followed is None or self._start is None:
            return eye
        if self.node["followType"] == "Mounted Shot":
            return self._followed.frame().then(self._start.inverse()).then(eye)
        elapsed, self._time = self._simulation.time - self._time, self._simulation.time
        moved = self._followed.position() - self._start.position
        self._shift += _lag(elapsed, self.node["followSmoothness"]) * (moved - self._shift)
        if self.node["followType"] == "Tracking Shot":
            return Frame(eye.position + self._shift, eye.rotation)
        return _looking_at(self._start.position + self._shift, eye.position)


class ChaseCamera:
    """Stays behind a robot and a little to its left, and comes closer while something solid is in between.

    Args:
        aspect: The picture's width over its height.
    """

    def __init__(self, context: DeviceContext, robot: Node, aspect: float) -> None:
        self._context, self._robot, self._solid = context, robot, context.simulation.solid_of(robot)
        self.node = Node("Viewpoint", robot.place)
        self.node.base_field("exposure").value = context.simulation.scene.first("Viewpoint")["exposure"]
        self.node.base_field("fieldOfView").value = 1.0
        self._size = _extent(context.simulation, robot)
        self._far = self._distance = self._size / _FILL * aspect / (2 * math.tan(self.node["fieldOfView"] / 2))
        self._centre, self._time = self._solid.centre_of_mass(), 0.0
        self._heading = math.atan2(*self._solid.orientation()[1::-1, 0])

    def pose(self) -> Frame:
        """Its present pose in the world. First-order lags hide the sway of a walk."""
        elapsed, self._time = self._context.simulation.time - self._time, self._context.simulation.time
        self._centre += _lag(elapsed, _POSITION_LAG_S) * (self._solid.centre_of_mass() - self._centre)
        rotation = self._solid.orientation()
        if rotation[2, 2] > _UPRIGHT:
            turn = math.remainder(math.atan2(rotation[1, 0], rotation[0, 0]) - self._heading, math.tau)
            self._heading += _lag(elapsed, _HEADING_LAG_S) * turn
        outward = _direction(self._heading + math.pi - _AZIMUTH, _ELEVATION)
        hit = self._context.visible_shapes.cast(self._centre, outward, self._far, self._robot)
        free = max(0.9 * hit.distance, self._size) if hit else self._far
        self._distance = min(free, self._distance + _lag(elapsed, _ZOOM_OUT_LAG_S) * (free - self._distance))
        lead = _LEAD * self._size * self._distance / self._far
        return _looking_at(self._centre + lead * _direction(self._heading, 0), self._centre + self._distance * outward)


def _lag(elapsed: float, time_constant: float) -> float:
    """The share of the way that a first-order lag covers. Both times are in s."""
    return 1 - math.exp(-elapsed / max(time_constant, 1e-6))


def _direction(azimuth: float, elevation: float) -> Array:
    level = math.cos(elevation)
    return np.array((level * math.cos(azimuth), level * math.sin(azimuth), math.sin(elevation)))


def _looking_at(target: Array, position: Array) -> Frame:
    x, y, z = target - position
    pitch = matrix_of((0, 1, 0, math.atan2(-z, math.hypot(x, y))))
    return Frame(position, matrix_of((0, 0, 1, math.atan2(y, x))) @ pitch)


def _extent(simulation: Simulation, robot: Node) -> float:
    """The longest side of the box around a robot's shapes as loaded, m."""
    corners = [
        mount.body.frame.then(mount.frame).apply(mesh_of(mount.node["geometry"])[..., :3].reshape(-1, 3))
        for mount in simulation.scene.shapes()
        if mount.body.robot is robot
    ]
    return max(float(np.ptp(np.concatenate(corners), axis=0).max()), 0.05) if any(map(len, corners)) else 0.5
