"""A world's physics in this process, without drawing or controllers."""

import os
from pathlib import Path

import numpy as np

from wbtsim.checks.world import load_scene
from wbtsim.devices.inertial import SENSOR_TYPES, InertialSensor
from wbtsim.errors import Findings
from wbtsim.physics.engine import Engine
from wbtsim.physics.motors import Motors
from wbtsim.scene.frames import Array
from wbtsim.scene.model import Scene
from wbtsim.solid import Solid
from wbtsim.vrml.node import Node

PHYSICS = ("mujoco", "ode")


def _start_engine(physics: str, scene: Scene) -> Engine:
    # Imported on demand: MuJoCo takes a fifth of a second to load.
    if physics == "mujoco":
        from wbtsim.physics.mujoco_engine import MujocoEngine

        return MujocoEngine(scene)
    if physics == "ode":
        from wbtsim.physics.ode_engine import OdeEngine

        return OdeEngine(scene)
    raise ValueError(f"unknown physics {physics!r}; choose from {', '.join(PHYSICS)}")


class Simulation:
    """A loaded world.

    Args:
        world: A .wbt file.
        physics: One of `PHYSICS`.

    Attributes:
        basic_time_step: The length of one `step`, s.
        steps: How many have been taken.
        warnings: What `wbtsim check` would warn about.

    Raises:
        WorldError: The world cannot be loaded.
        SetupError: The engine is not installed.
    """

    def __init__(self, world: str | os.PathLike[str], physics: str = "mujoco") -> None:
        findings = Findings()
        self.scene = scene = load_scene(Path(world), findings)
        self.warnings = findings.all()
        self.engine = _start_engine(physics, scene)
        self.motors = Motors(scene.hinges, scene.step)
        self.basic_time_step = scene.step
        self._solids: dict[Node, Solid] = {}
        self.sensors = {
            node: InertialSensor(node, self.solid_of(node), scene.info)
            for devices in scene.devices.values()
            for node in devices
            if node.type in SENSOR_TYPES
        }
        self.steps = 0
        self.reset()

    @property
    def time(self) -> float:
        """Simulated time, s."""
        return self.steps * self.scene.info["basicTimeStep"] / 1000

    def step(self) -> None:
        """One basic step."""
        self.engine.step(*self.motors.drive(self.engine.angles()))
        self.steps += 1

    def reset(self, seed: int | None = None) -> None:
        """Back to the loaded state. `seed` replaces the world's randomSeed; a negative one differs on every run."""
        seed = self.scene.info["randomSeed"] if seed is None else seed
        self._seeds = np.random.SeedSequence(None if seed < 0 else seed)
        self.steps = 0
        self.engine.reset()
        self.motors.reset()
        for body in self.scene.bodies:
            if body.mass and body.hinge is None:
                velocity = np.array(body.node["linearVelocity"] + body.node["angularVelocity"])
                if velocity.any():
                    self.engine.set_velocity(body, velocity)
        for sensor in self.sensors.values():
            sensor.reset(self.random())

    def close(self) -> None:
        """Free the engine's memory."""
        self.engine.close()

    def random(self) -> np.random.Generator:
        """A further stream of the seed's random numbers, so that no device's noise depends on another's use."""
        return np.random.default_rng(self._seeds.spawn(1)[0])

    def robot(self, name: str) -> "Robot":
        """The Robot whose `name` field is `name`."""
        robots = {node["name"]: node for node in self.scene.devices}
        if name not in robots:
            raise KeyError(f"no Robot is called {name!r}; there are {sorted(robots)}")
        return Robot(self, robots[name])

    def solid(self, name: str) -> Solid:
        """The Solid with that DEF name or, failing that, the first with that `name` field."""
        named = (node for node in self.scene.mounts if node.is_a("Solid") and node["name"] == name)
        node = self.scene.root.inner_defs.get(name) or next(named, None)
        if node is None or node not in self.scene.mounts:
            raise KeyError(f"no Solid has the DEF or name {name!r}")
        return self.solid_of(node)

    def solid_of(self, node: Node) -> Solid:
        """The ground truth about a Solid or Pose of the scene."""
        if node not in self._solids:
            self._solids[node] = Solid(self.scene, self.engine, self.scene.mounts[node])
        return self._solids[node]


class Robot:
    """One robot's motors and sensors.

    `target`, `p_gain`, `velocity`, `acceleration` and `available_torque` are this robot's part of the arrays of
    `Motors`, in the order of `motor_names`. Write commands into them in place.
    """

    def __init__(self, simulation: Simulation, node: Node) -> None:
        self._simulation, motors = simulation, simulation.motors
        own = {
            index: motor["name"]
            for index, hinge in enumerate(simulation.scene.hinges)
            if hinge.child.robot is node and (motor := hinge.motor)
        }
        self.motor_names: list[str] = list(own.values())
        self._span = span = slice(min(own, default=0), max(own, default=-1) + 1)
        self.target, self.p_gain, self.velocity = motors.target[span], motors.p_gain[span], motors.velocity[span]
        self.acceleration, self.available_torque = motors.acceleration[span], motors.available_torque[span]
        self._start = motors.start[span]
        devices = simulation.scene.devices[node]
        self._sensors = {
            device["name"]: simulation.sensors[device] for device in devices if device.type in SENSOR_TYPES
        }

    def angles(self) -> Array:
        """The true joint angles, rad, shaped (motors,)."""
        return self._simulation.engine.angles()[self._span] + self._start

    def torques(self) -> Array:
        """Webots' torque feedback, N m, shaped (motors,)."""
        return self._simulation.engine.torques()[self._span].copy()

    def read(self, name: str) -> Array:
        """Sample a Gyro, Accelerometer, GPS or InertialUnit now, with its lookup table, noise and resolution."""
        if name not in self._sensors:
            raise KeyError(f"no inertial sensor or GPS is called {name!r}; there are {sorted(self._sensors)}")
        return np.array(self._sensors[name].sample(self._simulation.time))
