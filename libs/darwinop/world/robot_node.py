"""The robot as a world holds it: which PROTO, where it stands, and the sensors in its slots."""

import math
from typing import Any, Literal

import numpy as np

from darwinop.backends.webots.robot import DISPLAY, GPS, HEAD_CAMERA, HEAD_DEPTH, INERTIAL_UNIT
from darwinop.core.geometry import Pose, axis_angle, rotation_from_angles
from darwinop.model.darwin_op import CAMERA_IN_HEAD
from darwinop.model.imperfections import DrawnRobot
from darwinop.model.interface import CameraIntrinsics
from darwinop.world.parts import Head
from darwinop.world.robot_proto import CAMERA_VIEW, DRAWN_NAME, HEAD_SLOT, OWN, STOCK_TWIN, Y_UP, Build
from darwinop.world.vrml import Node

Model = Literal["own", "stock", "twin"]

ROBOT_PROTO = {
    "own": f"../protos/{OWN.name}.proto",
    "twin": f"../protos/{STOCK_TWIN.name}.proto",
    "stock": "https://raw.githubusercontent.com/cyberbotics/webots/R2025a"
    "/projects/robots/robotis/darwin-op/protos/RobotisOp2.proto",
}
ROBOT_MATERIAL = {"own": OWN.material, "twin": STOCK_TWIN.material, "stock": STOCK_TWIN.material}
LENSES = {
    "wide": CameraIntrinsics(720, 720, math.pi / 2),
    "real": CameraIntrinsics(320, 240, CAMERA_VIEW),
    "rgbd": CameraIntrinsics(640, 480, CAMERA_VIEW),
}
DEPTH_RANGE, DEPTH_NOISE = 5.0, 0.005  # metres
ENCODER_STEP = math.tau / 4096
DISPLAY_WIDTH = 320
SQUAT_HEIGHT, SQUAT_PITCH = 0.236, 0.09  # the stock squat's soles lie flat at this pose


def drawn_build(model: Model, robot: DrawnRobot) -> Build:
    """Our model or the twin as that drawn robot. The stock PROTO has no fields for it."""
    return (OWN if model == "own" else STOCK_TWIN).as_drawn(robot)


def robot_node(
    controller: str,
    start: Pose,
    head: Head,
    *,
    model: Model = "own",
    localised: bool = False,
    depth: bool = False,
    camera_noise: float = 0.0,
    drawn: DrawnRobot | None = None,
) -> Node:
    """Only fields that the stock PROTO has are set on it and on its twin."""
    lens = LENSES[head]
    optics = {"fieldOfView": lens.field_of_view, "width": lens.width, "height": lens.height}
    turned = Y_UP.T @ drawn_build(model, drawn).camera_rotation if drawn else Y_UP.T
    mount = {"translation": Y_UP.T @ np.subtract(CAMERA_IN_HEAD, HEAD_SLOT), "rotation": axis_angle(turned)}
    body_slot = [Node("Display", name=DISPLAY, width=DISPLAY_WIDTH, height=DISPLAY_WIDTH * lens.height // lens.width)]
    if localised:
        body_slot += [Node("GPS", name=GPS), Node("InertialUnit", name=INERTIAL_UNIT)]
    head_slot = []
    if depth or head == "rgbd":
        noise = DEPTH_NOISE / DEPTH_RANGE
        head_slot.append(Node("RangeFinder", **mount, name=HEAD_DEPTH, **optics, maxRange=DEPTH_RANGE, noise=noise))
    fields: dict[str, Any] = {"name": "darwin", "controller": controller}
    if model == "own":
        kind, height, pitch = OWN.name, OWN.height, 0.0
        fields |= {"cameraWidth": lens.width, "cameraHeight": lens.height, "cameraFieldOfView": lens.field_of_view}
        fields |= {"cameraNoise": camera_noise} if camera_noise else {}
        fields |= {"encoderResolution": ENCODER_STEP} if head == "rgbd" else {}
    else:
        kind, height, pitch = "RobotisOp2" if model == "stock" else STOCK_TWIN.name, SQUAT_HEIGHT, SQUAT_PITCH
        head_slot.append(Node("Camera", **mount, name=HEAD_CAMERA, **optics, noise=camera_noise))
    fields |= {"bodySlot": body_slot} | ({"headSlot": head_slot} if head_slot else {})
    rotation = axis_angle(rotation_from_angles(0, pitch, start.yaw))
    kind = DRAWN_NAME if drawn else kind
    return Node(kind, "ROBOT", translation=(start.x, start.y, height), rotation=rotation, **fields)
