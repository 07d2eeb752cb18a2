"""Writes DarwinOp.proto from the figures in robot.model, and the twin that stands in for Webots' stock robot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from darwinop.core.geometry import Array, axis_angle, rotation_about, rotation_from_angles
from darwinop.model import darwin_op as model
from darwinop.model.darwin_op import JOINTS, LINKS, Box, Joint, Link
from darwinop.model.imperfections import MODEL_NAME, DrawnRobot
from darwinop.model.imu import ACCELEROMETER_SCALE, GYRO_SCALE, ZERO_COUNT
from darwinop.world.robot_shapes import back_leds, head_shapes, link_shapes
from darwinop.world.vrml import Is, Node, proto_text

# The stock model's slots have x left, y up and z forward; the columns are those axes.
Y_UP = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
HEAD_SLOT = (-0.012, 0.0, 0.022)  # from the head's axis, x along the line of sight
CAMERA_VIEW = 1.0123
DRAWN_NAME = "DrawnDarwinOp"
DRAWN_MAX_TORQUE = 4.5  # N·m; more than the servo law ever applies, so that the law alone limits the torque
INNER_LINKS = ("neck", "shoulder", "hip_yaw")  # nothing can touch them without touching a neighbour first


@dataclass(frozen=True)
class Build:
    """What may differ between two robots of this model."""

    name: str = "DarwinOp"
    links: Mapping[str, Link] = field(default_factory=lambda: LINKS)
    start: tuple[float, ...] = (0.0,) * len(JOINTS)
    height: float = model.STANDING_HEIGHT
    max_speed: float = model.MAX_SPEED
    acceleration: float = -1
    material: str = "darwin"
    imu_noise: float = 1 / ZERO_COUNT  # Webots' noise is relative to the reading, so this is one count at rest
    drawn: DrawnRobot | None = None

    def as_drawn(self, robot: DrawnRobot) -> "Build":
        """With that robot's masses, joints and camera mount. Its sensors are exact, for the adapter to spoil."""
        return replace(self, name=DRAWN_NAME, links=robot.links(self.links), imu_noise=0, drawn=robot)

    @property
    def camera_rotation(self) -> Array:
        """From where the camera should look to where it does."""
        return rotation_from_angles(self.drawn.camera_roll, self.drawn.camera_pitch, 0) if self.drawn else np.eye(3)


OWN = Build()
STOCK_TWIN = Build(
    "StockTwin", {**LINKS, "torso": model.STOCK_TORSO}, model.STOCK_START, 0.227, 12.26, 55, "default", 0
)


def robot_proto_text(build: Build = OWN) -> str:
    """The PROTO file of a robot of that build."""
    slots = [f"{place}Slot" for place in ("head", "leftFoot", "rightFoot", "leftHand", "rightHand")]
    fields: list[tuple[str, str, Any, str]] = [
        ("SFVec3f", "translation", (0, 0, build.height), "Of the point midway between the shoulders."),
        ("SFRotation", "rotation", (0, 0, 1, 0), "Unturned, the robot faces along x."),
        ("SFString", "name", "darwin", "Is `Solid.name`."),
        ("SFString", "controller", "<generic>", "Is `Robot.controller`."),
        ("MFString", "controllerArgs", [], "Is `Robot.controllerArgs`."),
        ("SFString", "customData", "", "Where the controller tells the referee that it has finished."),
        ("SFBool", "supervisor", False, "Is `Robot.supervisor`."),
        ("SFBool", "synchronization", True, "Is `Robot.synchronization`."),
        ("SFColor", "plasticColor", (0.3, 0.3, 0.33), "Of the covers."),
        ("SFInt32", "cameraWidth", 320, "Pixels."),
        ("SFInt32", "cameraHeight", 240, "Pixels."),
        ("SFFloat", "cameraFieldOfView", CAMERA_VIEW, "Horizontal; the real camera has 58 degrees."),
        ("SFFloat", "cameraNoise", 0, "Is `Camera.noise`."),
        ("SFFloat", "cameraExposure", 1, "Is `Camera.exposure`."),
        ("SFFloat", "encoderResolution", -1, "The real encoders' is 0.00153398 rad."),
        ("SFInt32", "channel", 0, "Of the emitter and the receiver."),
        ("MFNode", "bodySlot", [], "At the origin; x forward, y left, z up."),
        *(("MFNode", slot, [], "As on the stock robot: x left, y up, z forward.") for slot in slots),
    ]
    passed_on = ("translation", "rotation", "name", "controller", "controllerArgs", "customData", "supervisor")
    root = Node(
        "Robot",
        **{name: Is(name) for name in (*passed_on, "synchronization")},
        model=build.drawn.model_name if build.drawn else MODEL_NAME,
        **_link_fields(build, "torso", np.zeros(3)),
    )
    summary = (
        "The ROBOTIS DARwIn-OP from primitives, with the device names and joint conventions of Webots' RobotisOp2.\n"
        + (
            f"As `--conditions real` draws it from seed {build.drawn.seed}. The controller supplies the servo law."
            if build.drawn
            else "Written by `python -m darwinop.world.shipped`."
        )
    )
    return proto_text(build.name, summary, fields, root)


def _link_fields(build: Build, name: str, origin: Array) -> dict[str, Any]:
    """A link's frame lies on its joint, and is parallel to the torso's when all joints are at zero."""
    link = build.links[name]
    joints = [_joint(build, joint, origin) for joint in JOINTS if joint.parent == name]
    fields: dict[str, Any] = {"children": [*_fittings(build, name), *joints], "contactMaterial": build.material}
    if not name.startswith(INNER_LINKS):
        box = sole_box(name) if name.startswith("foot") else link.extent
        shape = [Node("Box", size=box.size)]
        fields["boundingObject"] = Node("Pose", translation=box.centre - origin, rotation=box.rotation, children=shape)
    inertia = [link.inertia[:3], link.inertia[3:]]
    centre = [link.centre_of_mass - origin]
    fields["physics"] = Node("Physics", density=-1, mass=link.mass, centerOfMass=centre, inertiaMatrix=inertia)
    return fields


def sole_box(name: str) -> Box:
    """What a foot collides with, in the torso's frame at the zero pose."""
    side = 1 if name.endswith("_l") else -1
    x, y = model.HIP[0] + model.SOLE_FROM_ANKLE[0], model.HIP[1] + model.SOLE_FROM_ANKLE[1]
    return Box((x, side * y, model.SOLE_SIZE[2] / 2 - model.STANDING_HEIGHT), model.SOLE_SIZE)


def _joint(build: Build, joint: Joint, parent_origin: Array) -> Node:
    index, servos = model.INDEX[joint.name], build.drawn.servos if build.drawn else None
    anchor, position = joint.anchor - parent_origin, build.start[index]
    motor = Node(
        "RotationalMotor",
        name=joint.name,
        acceleration=build.acceleration,
        maxVelocity=build.max_speed,
        minPosition=joint.lower,
        maxPosition=joint.upper,
        maxTorque=DRAWN_MAX_TORQUE if servos else model.MAX_TORQUE,
        sound="",
    )
    parameters = Node(
        "HingeJointParameters",
        position=position,
        axis=joint.axis,
        anchor=anchor,
        dampingConstant=servos.damping[index] if servos else model.JOINT_DAMPING,
        staticFriction=servos.dry_friction[index] if servos else model.JOINT_FRICTION,
    )
    fields = _link_fields(build, joint.child, np.array(joint.anchor))
    child = Node("Solid", joint.child.upper(), translation=anchor, rotation=(*joint.axis, position), name=joint.child)
    child.fields |= fields
    encoder = Node("PositionSensor", name=joint.name + "S", resolution=Is("encoderResolution"))
    return Node("HingeJoint", jointParameters=parameters, device=[motor, encoder], endPoint=child)


def _fittings(build: Build, name: str) -> list[Node]:
    """A link's shapes, devices and slot."""
    if name == "head":
        camera = Node("Camera", translation=model.CAMERA_IN_HEAD, name="Camera")
        camera.fields |= {"rotation": axis_angle(build.camera_rotation)} if build.drawn else {}
        options = ("width", "height", "fieldOfView", "noise", "exposure")
        camera.fields |= {option: Is(f"camera{option[0].upper()}{option[1:]}") for option in options}
        parts = [*head_shapes(), camera, _slot("headSlot", Y_UP, HEAD_SLOT)]
        return [Node("Pose", rotation=(0, 1, 0, model.HEAD_PITCH), children=parts)]
    parts = link_shapes(name)
    side, sign = ("left", 1) if name.endswith("_l") else ("right", -1)
    if name == "torso":
        parts += [
            _counting("Accelerometer", model.ACCELEROMETER, -math.pi / 2, ACCELEROMETER_SCALE, build),
            _counting("Gyro", model.GYRO, math.pi, GYRO_SCALE, build),
            Node("Receiver", name="receiver", channel=Is("channel")),
            Node("Emitter", name="emitter", channel=Is("channel")),
            Node("Speaker", name="Speaker"),
            *back_leds(),
            Node("Group", children=Is("bodySlot")),
        ]
    elif name.startswith("foot"):
        parts.append(_slot(f"{side}FootSlot", Y_UP))
    elif name.startswith("lower_arm"):
        arm_out = rotation_about((sign, 0, 0), math.pi / 4) @ rotation_about((0, -1, 0), math.pi / 2)
        parts.append(_slot(f"{side}HandSlot", arm_out @ Y_UP))
    return parts


def _slot(name: str, axes: Array, origin: tuple[float, ...] = (0, 0, 0)) -> Node:
    return Node("Pose", translation=origin, rotation=axis_angle(axes), children=Is(name))


def _counting(kind: str, position: tuple[float, ...], yaw: float, scale: float, build: Build) -> Node:
    """A gyro or an accelerometer that reports counts. A drawn robot's has a wider range, which its firmware limits."""
    reach, resolution = (2 * ZERO_COUNT, -1) if build.drawn else (ZERO_COUNT, 1)
    table = [(side * scale * reach, ZERO_COUNT + side * reach, build.imu_noise) for side in (-1, 1)]
    placing = {"translation": position, "rotation": (0, 0, 1, yaw)}
    return Node(kind, **placing, name=kind, lookupTable=table, resolution=resolution)
