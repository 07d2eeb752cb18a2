"""Taking the gait's sway out of a position: by the paper's equation 2, or by the kinematic chain."""

import math

import numpy as np

from darwinop.behaviour.view import View
from darwinop.core.geometry import Array, Pose, clamp
from darwinop.model.darwin_op import INDEX, JOINTS
from darwinop.model.kinematics.links import camera_in_torso, link_poses
from darwinop.perception.camera import Camera
from darwinop.tasks.sway.settings import PolynomialSettings


def swaying_camera(view: View) -> Camera:
    """The camera in the robot's frame as it would be if the torso did not sway.

    Its rotation holds roll, pitch and the R(θ) of equation 2, so what it sees is free of the pan but not of the sway.
    """
    state = view.state
    at_rest = float(state.pose.to_local(state.position[:2])[0]) - state.sway[0], 0.0, state.position[2]
    still = state._replace(position=at_rest, angles=(*state.angles[:2], 0.0))
    return View(view.image, view.depth, view.lens, still).camera_in_world


def by_history(raw: Array, mass_y: float, polynomial: PolynomialSettings) -> Array:
    """Equation 2, P + [A, 1] CM_y with A = p1 x² + p2 x + p3. It adds where the print subtracts: y points left.

    Args:
        raw: P, the point (2,) as `swaying_camera` saw it, m.
        mass_y: CM_y, the gait's centre of mass to the left at that instant, m.
    """
    sagittal = np.polyval(polynomial.coefficients, clamp(raw[0], *polynomial.span))
    return raw + np.array([sagittal, 1.0]) * mass_y


def by_chain(raw: Array, camera: Camera, joints: Array) -> Array:
    """The point (2,) in a frame midway between the ankles and along the feet, wherever the torso has swung, m.

    Args:
        raw: The point (2,) in the frame that holds `camera`, m.
        joints: The angles (20,) at the instant of capture, rad.
    """
    eye, head = camera_in_torso(joints, camera.lens.pitch, camera.lens.roll)
    torso, links = camera.rotation @ head.T, link_poses(joints)
    ankles = [JOINTS[INDEX[name]] for name in ("FootL", "FootR")]
    middle = camera.position + torso @ (sum(links[ankle.child].apply(ankle.anchor) for ankle in ankles) / 2 - eye)
    ahead = torso @ sum(links[ankle.child].rotation[:, 0] for ankle in ankles)
    return Pose(middle[0], middle[1], math.atan2(ahead[1], ahead[0])).to_local(raw)
