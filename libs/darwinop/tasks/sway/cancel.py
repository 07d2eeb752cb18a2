"""Taking the gait's sway out of a position: by the paper's equation 2, or by the kinematic chain."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from darwinop.behaviour.view import View
from darwinop.control.motion_manager import RobotState
from darwinop.core.geometry import Array, Pose, clamp, rotation_from_angles
from darwinop.model.darwin_op import INDEX, JOINTS
from darwinop.model.kinematics.links import camera_in_torso, centre_of_mass, link_poses
from darwinop.perception.camera import Camera
from darwinop.tasks.sway.settings import PolynomialSettings, SwaySettings


def swaying_camera(view: View) -> Camera:
    """The camera in the robot's frame as it would be if the torso did not sway.

    Its rotation holds roll, pitch and the R(θ) of equation 2, so what it sees is free of the pan but not of the sway.
    """
    state = view.state
    at_rest = float(state.pose.to_local(state.position[:2])[0]) - state.sway[0], 0.0, state.position[2]
    still = state._replace(position=at_rest, angles=(*state.angles[:2], 0.0))
    return View(view.image, view.depth, view.lens, still).camera_in_world


def canceller(
    state: RobotState, camera: Camera, settings: SwaySettings, stride: Sequence[RobotState]
) -> Callable[[Array], Array]:
    """The function that takes one picture's sway out of a point (2,) that `camera` saw, by `settings.method`."""
    frame = steady_frame(stride)
    if settings.method == "chain":
        return lambda raw: frame.to_local(by_chain(raw, camera, state.joints))
    mass_x, mass_y = surge(stride, settings, frame), lateral_mass(state, settings)
    twisted = twist(state, settings, frame)
    return lambda raw: by_history(raw, mass_y, settings.polynomial, twisted) + (mass_x, 0.0)


def lateral_mass(state: RobotState, settings: SwaySettings) -> float:
    """CM_y: how far the centre of mass is to the left in the robot's frame, m.

    The paper takes the gait's plan. Servos that yield follow that a tenth of a second late, and swing wider.
    """
    return state.sway[1] if settings.source == "plan" else float(_mass_over_feet(state)[1])


def surge(stride: Sequence[RobotState], settings: SwaySettings, steady: Pose) -> float:
    """CM_x: how far the centre of mass is ahead of its mean place in the `steady_frame` of that stride, m.

    The paper has no such term. This robot surges once a step, and CM_y repeats once in two, so no A can stand for it.
    """
    if settings.source == "plan" or len(stride) < 2:
        return 0.0
    ahead = [_mass_over_feet(state)[0] for state in stride[1:]]
    return float(ahead[-1] - np.mean(ahead)) - steady.x


def twist(state: RobotState, settings: SwaySettings, steady: Pose) -> float:
    """How far the torso is turned to the left in the `steady_frame`, rad. Servos and soles that yield allow it."""
    if settings.source == "plan":
        return 0.0
    x, y, _ = rotation_from_angles(*state.angles[:2], 0) @ _between_the_feet(state.joints)[1]
    return -math.atan2(y, x) - steady.yaw


def by_history(raw: Array, mass_y: float, polynomial: PolynomialSettings, twisted: float = 0.0) -> Array:
    """Equation 2, P + [A, 1] CM_y with A = p1 x² + p2 x + p3. It adds where the print subtracts: y points left.

    Args:
        raw: P, the point (2,) as `swaying_camera` saw it, m.
        mass_y: CM_y, the centre of mass to the left at that instant, m.
        twisted: The torso's `twist`, which turns a point as a pan does, rad.
    """
    sagittal = np.polyval(polynomial.coefficients, clamp(raw[0], *polynomial.span))
    return raw + np.array([sagittal, 1.0]) * mass_y + twisted * np.array([-raw[1], raw[0]])


def by_chain(raw: Array, camera: Camera, joints: Array) -> Array:
    """The point (2,) in a frame midway between the ankles and along the feet, wherever the torso has swung, m.

    Args:
        raw: The point (2,) in the frame that holds `camera`, m.
        joints: The angles (20,) at the instant of capture, rad.
    """
    eye, head = camera_in_torso(joints, camera.lens.pitch, camera.lens.roll)
    torso, (middle, ahead) = camera.rotation @ head.T, _between_the_feet(joints)
    middle, ahead = camera.position + torso @ (middle - eye), torso @ ahead
    return Pose(middle[0], middle[1], math.atan2(ahead[1], ahead[0])).to_local(raw)


def steady_frame(stride: Sequence[RobotState]) -> Pose:
    """Where the frame between the feet would be if it moved evenly, given in that frame as it is.

    It surges with each swinging foot, and on slippery soles it pivots to and fro, which only the gyro can tell.

    Args:
        stride: States at equal intervals over two steps, the last at the instant of capture. It may be empty.
    """
    if len(stride) < 2:
        return Pose()
    frames = [_feet_in_world(state) for state in stride]
    past = np.array([frames[-1].relative(frame) for frame in frames])
    # What repeats cancels in the mean over a stride. That mean is half a stride old, and past[0] is a whole one.
    return Pose(*((past[1:] + past[:-1]).mean(axis=0) / 2 - past[0] / 2).tolist())


def _mass_over_feet(state: RobotState) -> Array:
    """The centre of mass (3,) from the point between the ankles, by the encoders, in level axes, m."""
    upright = rotation_from_angles(*state.angles[:2], 0)
    return np.asarray(upright @ (centre_of_mass(state.joints) - _between_the_feet(state.joints)[0]))


def _feet_in_world(state: RobotState) -> Pose:
    middle, ahead = np.array(_between_the_feet(state.joints)) @ rotation_from_angles(*state.angles).T
    return Pose(state.position[0] + middle[0], state.position[1] + middle[1], math.atan2(ahead[1], ahead[0]))


def _between_the_feet(joints: Array) -> tuple[Array, Array]:
    """The point midway between the ankles, m, and the feet's mean direction, both (3,) in the torso's frame."""
    links, ankles = link_poses(joints), [JOINTS[INDEX[name]] for name in ("FootL", "FootR")]
    middle = np.mean([links[ankle.child].apply(ankle.anchor) for ankle in ankles], axis=0)
    return middle, np.mean([links[ankle.child].rotation[:, 0] for ankle in ankles], axis=0)
