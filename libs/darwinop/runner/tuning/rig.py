"""A robot on an empty floor, simulated in this process: many times faster to start and to step than a whole run."""

import functools
import math
import random
import tempfile
from collections import deque
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Array, Point, Pose, axis_angle, rotation_from_angles
from darwinop.model.darwin_op import JOINTS, LINKS, PERIOD, STOCK_TORSO
from darwinop.model.drawn_parts import DrawnParts
from darwinop.model.imperfections import DrawnRobot
from darwinop.model.imu import acceleration_in_torso, rate_in_torso
from darwinop.model.interface import CameraIntrinsics, Frame, SensorReadings
from darwinop.model.motors import MOTOR_MODELS
from darwinop.model.servo import MAX_GAIN, gains_or_usual
from darwinop.world.robot_node import LENSES
from darwinop.world.robot_proto import DRAWN_MAX_TORQUE, OWN, Build, robot_proto_text
from darwinop.world.vrml import Node, world_text
from wbtsim.errors import WorldError
from wbtsim.simulation import Simulation


@dataclass(frozen=True)
class Variant:
    """One guess at what the robot and the floor are really like."""

    physics: str = "mujoco"
    torso: str = "own"  # or "stock"
    friction: float = 1.0
    motors: str = "ideal"
    mass_scale: float = 1.0
    mass_scatter: float = 0.0  # each link's mass is off by this share, up or down
    delay: float = 0.0  # between a target and the motor, s
    gyro_bias: float = 0.0  # on each axis, rad/s
    props: tuple[Node, ...] = ()  # more nodes for the world; a ContactProperties joins the WorldInfo
    drawn: DrawnRobot | None = None  # `real` conditions; `motors`, `delay` and `gyro_bias` then have no effect
    slope: Point = (0.0, 0.0)  # by how much the floor rises along x and y, rad


class Rig:
    """A Robot without a camera. `torso` and `simulation` are ground truth, for judging only."""

    lens: CameraIntrinsics = LENSES["real"]
    realtime = False

    def __init__(self, variant: Variant, seed: int = 0, servo_gain: float = MAX_GAIN) -> None:
        self.simulation = _simulation(variant)
        self.simulation.reset(seed)
        self.torso = self.simulation.solid("ROBOT")
        self._robot = robot = self.simulation.robot("darwin")
        self._order = np.array([robot.motor_names.index(joint.name) for joint in JOINTS])
        self._motors, self._bias = MOTOR_MODELS[variant.motors], variant.gyro_bias
        robot.p_gain[:], robot.velocity[:], robot.available_torque[:] = self._motors[:3]
        self._queue: deque[Array | None] = deque([None] * round(variant.delay / PERIOD))
        self._joints = robot.angles()[self._order]
        self._feeling = False
        self._parts = DrawnParts(variant.drawn) if variant.drawn else None
        self._usual_gain = servo_gain
        self.gains = np.full(len(JOINTS), float(servo_gain))  # the servos' P, on a drawn robot
        if self._parts:
            robot.available_torque[:] = DRAWN_MAX_TORQUE
            self.simulation.motors.use_full_law()

    def step(self, targets: Array | None) -> SensorReadings:
        """Sends the targets, rad, and reads the sensors one period later."""
        if self._parts:
            return self._step_servos(self._parts, targets)
        robot = self._robot
        self._queue.append(targets)
        if (due := self._queue.popleft()) is not None:
            robot.target[self._order] = due
        self.simulation.step()
        joints = robot.angles()[self._order]
        if self._motors.weakens:
            speeds, errors = (joints - self._joints) / PERIOD, robot.target[self._order] - joints
            robot.available_torque[self._order] = self._motors.available_torque(speeds, errors)
        self._joints = joints
        x, y, z = rate_in_torso(robot.read("Gyro").tolist())
        gyro, force = (
            (x + self._bias, y + self._bias, z + self._bias),
            acceleration_in_torso(robot.read("Accelerometer").tolist()),
        )
        return SensorReadings(
            self.simulation.time, joints, gyro, force, robot.torques()[self._order] if self._feeling else None
        )

    def true_pose(self) -> Pose:
        """The torso's position on the floor and its heading, in the world."""
        (x, y, _), rotation = self.torso.position(), self.torso.orientation()
        return Pose(x, y, math.atan2(rotation[1, 0], rotation[0, 0]))

    def _step_servos(self, parts: DrawnParts, targets: Array | None) -> SensorReadings:
        robot = self._robot
        self.simulation.motors.torque[self._order] = parts.torques(targets, self._joints, self.gains)
        self.simulation.step()
        self._joints = robot.angles()[self._order]
        rate, force = parts.imu_in_torso(robot.read("Gyro"), robot.read("Accelerometer"))
        torques = parts.output if self._feeling else None
        return SensorReadings(self.simulation.time, parts.encoder(self._joints), rate, force, torques)

    @property
    def true_angles(self) -> Array:
        """The joints' angles without their encoders' errors, rad."""
        return self._joints

    def set_gains(self, gains: Array | None) -> None:
        """Only a drawn robot has servos."""
        self.gains[:] = np.minimum(gains_or_usual(gains, self._usual_gain), MAX_GAIN)

    def request_frame(self) -> None:
        """Always refuses."""
        raise InputError("the rig has no camera")

    def take_frame(self) -> Frame | None:
        """There never is one."""
        return None

    def feel_torques(self) -> None:
        """Fills `SensorReadings.torques` from now on."""
        self._feeling = True

    def show(self, image: Array) -> None:
        """There is no screen."""


@functools.lru_cache(maxsize=32)
def _simulation(variant: Variant) -> Simulation:
    links = {**LINKS, "torso": STOCK_TORSO} if variant.torso == "stock" else dict(LINKS)
    scatter = random.Random(0)
    for name, link in links.items():
        scale = variant.mass_scale * (1 + scatter.choice((-1, 1)) * variant.mass_scatter)
        links[name] = link._replace(mass=link.mass * scale, inertia=tuple(value * scale for value in link.inertia))
    build = Build(links=links).as_drawn(variant.drawn) if variant.drawn else Build(links=links)
    friction = variant.friction * (variant.drawn.sole_friction if variant.drawn else 1)
    floor = rotation_from_angles(variant.slope[1], -variant.slope[0], 0)
    silent = {"bumpSound": "", "rollSound": "", "slideSound": ""}
    pair = {"material1": OWN.material, "material2": "floor"}
    contacts = [Node("ContactProperties", **pair, coulombFriction=[friction], bounce=0, **silent)]
    contacts += [node for node in variant.props if node.kind == "ContactProperties"]
    nodes = [
        Node("WorldInfo", basicTimeStep=round(PERIOD * 1000), physicsDisableTime=0, contactProperties=contacts),
        Node("Viewpoint"),
        Node("Solid", rotation=axis_angle(floor), name="floor", contactMaterial="floor", boundingObject=Node("Plane")),
        Node(
            build.name, "ROBOT", translation=floor[:, 2] * build.height, rotation=axis_angle(floor), controller="<none>"
        ),
        *(node for node in variant.props if node.kind != "ContactProperties"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        proto, world = Path(folder, f"{build.name}.proto"), Path(folder, "rig.wbt")
        proto.write_text(robot_proto_text(build), encoding="utf-8")
        world.write_text(world_text([proto.name], nodes), encoding="utf-8")
        try:
            return Simulation(world, physics=variant.physics)
        except WorldError as error:
            raise InputError(str(error)) from None
