"""Inertial, touch and distance sensors, as controllers use them."""

import math

import numpy as np

from wbtsim.devices.base import DeviceContext, Samples, SimulatedDevice
from wbtsim.devices.response import ResponseCurve, gaussians
from wbtsim.scene.frames import Array
from wbtsim.scene.mass import mass_of
from wbtsim.scene.rays import Hit
from wbtsim.scene.textures import red_level
from wbtsim.vrml.node import Node

_SONAR_INCIDENCE = math.pi / 8  # rad; an echo from a surface that is slanted more than this is lost


class InertialDevice(SimulatedDevice):
    """An `InertialSensor`. Its sample is its three values, and its velocity for `GPS.getSpeed`."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self._sensor = context.simulation.sensors[node]

    def enable(self, period_ms: int) -> None:
        self._sensor.sample(self.context.simulation.time)  # an Accelerometer's interval starts now

    def sample(self, samples: Samples) -> None:
        samples[self.tag] = self._sensor.sample(self.context.simulation.time), self._sensor.velocity


class _TabulatedDevice(SimulatedDevice):
    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self._solid = context.simulation.solid_of(node)
        self._response, self._gauss = ResponseCurve(node), gaussians(context.simulation.random())


class TouchSensorDevice(_TabulatedDevice):
    """A bumper, or a gauge of the force that the sensor passes on to its parent. Its sample is a list of values."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self._simulation = simulation = context.simulation
        self._touched, self._velocity, self._acceleration = False, np.array(self._solid.origin_velocity()), np.zeros(3)
        self._mass = mass_of(node).mass if node["physics"] else 0.0
        self._colliders = [index for index, found in enumerate(simulation.scene.colliders) if found.solid is node]
        if node["type"] != "bumper":
            simulation.engine.contact_forces |= {index: np.zeros(3) for index in self._colliders}

    def enable(self, period_ms: int) -> None:
        self._touched = False

    def after_step(self) -> None:
        """Called after every basic step, since a touch between two samples counts."""
        if self.node["type"] == "bumper":
            self._touched = self._touched or bool(self._solid.touches(False))
        else:
            before, self._velocity = self._velocity, np.array(self._solid.origin_velocity())
            self._acceleration = (self._velocity - before) / self._simulation.basic_time_step

    def sample(self, samples: Samples) -> None:
        if self.node["type"] == "bumper":
            samples[self.tag], self._touched = [float(self._touched)], False
            return
        contact = sum((self._simulation.engine.contact_forces[index] for index in self._colliders), np.zeros(3))
        gravity = np.array((0, 0, -self._simulation.scene.info["gravity"]))
        force = ((contact + self._mass * (gravity - self._acceleration)) @ self._solid.orientation()).tolist()
        # A "force" sensor points its x at what presses on it, and ignores a pull.
        values = [max(-force[0], 0.0)] if self.node["type"] == "force" else force
        samples[self.tag] = self._response.read(values, self._gauss)


class DistanceSensorDevice(_TabulatedDevice):
    """Rays about the sensor's x. An infra-red one sees the visible shapes, the others the bounding objects."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self._kind, self._range = node["type"], node["lookupTable"][-1][0] if node["lookupTable"] else math.inf
        self._rays = _ray_cone(1 if self._kind == "laser" else node["numberOfRays"], node["aperture"])
        width = max(node["aperture"] * node["gaussianWidth"], 1e-9)
        spread = (np.arccos(self._rays[:, 0]) / width) ** 2
        self._weights = np.exp(spread.min() - spread)
        self._robot = context.simulation.scene.mounts[node].body.robot

    def sample(self, samples: Samples) -> None:
        origin, rotation = self._solid.frame()
        if self._kind == "infra-red":
            hits = [self.context.visible_shapes.cast(origin, rotation @ ray, self._range) for ray in self._rays]
        else:
            caster = self.context.bounding_objects
            hits = [caster.cast(origin, rotation @ ray, self._range, self._robot) for ray in self._rays]
        distances = list(map(self._apparent_distance, hits))
        nearest = self._kind in ("sonar", "laser")
        distance = min(distances) if nearest else float(np.average(distances, weights=self._weights))
        samples[self.tag] = self._response.read([distance], self._gauss)[0]

    def _apparent_distance(self, hit: Hit | None) -> float:
        """The input of the lookup table, m. To infra-red light a dark or rough surface seems further away."""
        if hit is None or (self._kind == "sonar" and hit.incidence > _SONAR_INCIDENCE):
            return self._range
        if self._kind != "infra-red" or not self.node["redColorSensitivity"]:
            return hit.distance
        appearance = hit.node["appearance"]
        roughness = appearance["roughness"] if appearance and appearance.type == "PBRAppearance" else 0
        reflection = 0.2 + 0.8 * red_level(appearance, hit.texture_point) * (1 - roughness / 2)
        return hit.distance * self.node["redColorSensitivity"] / reflection


def _ray_cone(count: int, aperture: float) -> Array:
    """Unit vectors, shaped (count, 3): a ring on a cone of that full angle about x, and from four rays one along x."""
    ring = count - (count == 1 or count > 3)
    around = np.arange(ring) * math.tau / max(ring, 1) + (math.pi / 2 if ring == 2 else 0)
    slant = np.full(ring, aperture / 2)
    rays = np.column_stack((np.cos(slant), np.sin(slant) * np.sin(around), np.sin(slant) * np.cos(around)))
    return np.vstack([rays] + [np.array([(1.0, 0.0, 0.0)])] * (count - ring))
