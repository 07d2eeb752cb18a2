"""RGB-D pictures of upright cylinders on a floor, by casting rays."""

import numpy as np

from darwinop.behaviour.view import View
from darwinop.control.motion_manager import RobotState
from darwinop.control.posture import place_leg, upper_body_at_rest
from darwinop.core.geometry import Pose, rotation_from_angles
from darwinop.model.darwin_op import PAN, TILT
from darwinop.model.interface import CameraIntrinsics
from darwinop.model.kinematics.legs import LEFT, RIGHT

LENS = CameraIntrinsics(320, 240, 1.0123)
RED, GREEN, GREY = (25, 25, 200), (40, 165, 25), (135, 140, 140)


def cast(camera, cylinders, floor=GREY, noise=0.005):
    """The picture and its depths. A cylinder is (x, y, radius, height, BGR)."""
    rays = camera.rays(np.moveaxis(np.indices((camera.lens.height, camera.lens.width))[::-1], 0, -1))
    (east, north, up), (ex, ey, ez) = np.moveaxis(rays, -1, 0), camera.position
    depth = np.where(up < -0.05, -ez / np.minimum(up, -0.05), np.inf)
    image = np.where(np.isfinite(depth)[..., None], floor, GREY).astype(np.uint8)
    for x, y, radius, height, colour in cylinders:
        a, b = east**2 + north**2, east * (x - ex) + north * (y - ey)
        with np.errstate(invalid="ignore", divide="ignore"):
            half = np.sqrt(b**2 - a * ((x - ex) ** 2 + (y - ey) ** 2 - radius**2))
            enter, leave, lid = (b - half) / a, (b + half) / a, (height - ez) / up
        hit = np.where(ez + enter * up <= height, enter, np.where((enter < lid) & (lid < leave), lid, np.inf))
        image[hit < depth] = colour
        depth = np.minimum(depth, hit)
    return image, (depth + np.random.default_rng(0).normal(0, noise, depth.shape)).astype(np.float32)


def view_of(cylinders, sway=0.0, pan=0.0, roll=0.0, twist=0.0, tilt_error=0.0, **looks):
    """The feet stand about the origin. The gait plans only `sway`; `roll` and `twist` are the torso's own."""
    torso, angles = np.array([0.01, sway, 0.31]), (roll, 0.12, twist)
    joints = upper_body_at_rest()
    joints[PAN], joints[TILT] = pan, 0.6
    for side in (LEFT, RIGHT):
        place_leg(joints, side, (0, side * 0.042, 0) - torso, np.eye(3), rotation_from_angles(*angles))
    state = RobotState(0.0, joints, tuple(torso), angles, Pose(), (0.0, sway))
    image, depth = cast(View(None, None, LENS, state).camera_in_world, cylinders, **looks)
    return View(image, depth, LENS, state._replace(angles=(roll + tilt_error, 0.12 - tilt_error, twist)))
