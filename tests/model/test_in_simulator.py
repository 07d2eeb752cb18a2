"""The model's kinematics against the simulator's, on a robot that has thrashed about and fallen over."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from darwinop.behaviour.view import View
from darwinop.core.geometry import Pose
from darwinop.model.darwin_op import INDEX, JOINTS, LOWER, UPPER
from darwinop.model.kinematics.limbs import darwin_limbs
from darwinop.model.kinematics.links import centre_of_mass, link_poses
from darwinop.runner.tuning.rig import Rig, Variant
from wbtsim.errors import SetupError


@pytest.fixture(scope="module", params=[(physics, seed) for physics in ("mujoco", "ode") for seed in range(3)], ids=str)
def posed(request):
    physics, seed = request.param
    try:
        rig = Rig(Variant(physics))
    except SetupError as error:
        if physics != "ode":
            raise
        pytest.skip(str(error))
    targets = np.random.default_rng(seed).uniform(LOWER, UPPER)
    for _ in range(200):
        angles = rig.step(targets).joints
    assert np.abs(angles - targets).max() < 0.3
    # ODE's joints are constraints, which give a little under load.
    within = {"mujoco": 2e-6, "ode": 1e-4}[physics]
    return SimpleNamespace(
        solid=rig.simulation.solid, lens=rig.lens, torso=rig.torso.frame(), angles=angles, within=within
    )


def test_every_link_is_where_the_simulator_has_it(posed):
    poses = link_poses(posed.angles)
    for joint in JOINTS:
        position, rotation = posed.torso.inverse().then(posed.solid(joint.child).frame())
        assert poses[joint.child].apply(joint.anchor) == pytest.approx(position, abs=posed.within), joint.child
        assert poses[joint.child].rotation == pytest.approx(rotation, abs=10 * posed.within), joint.child


def test_the_centre_of_mass_is_the_simulators(posed):
    expected = posed.solid("ROBOT").centre_of_mass()
    assert posed.torso.apply(centre_of_mass(posed.angles)) == pytest.approx(expected, abs=posed.within)


@pytest.mark.parametrize(
    "name, solid, tip",
    [
        ("right arm", "lower_arm_r", (0.129, 0, 0)),
        ("left arm", "lower_arm_l", (0.129, 0, 0)),
        ("right leg", "foot_r", (-0.001, -0.011, -0.0335)),
        ("left leg", "foot_l", (-0.001, 0.011, -0.0335)),
        ("head", "Camera", (0, 0, 0)),
    ],
)
def test_each_dh_chain_ends_where_the_simulators_limb_does(posed, name, solid, tip):
    (chain,) = (limb.chain for limb in darwin_limbs() if limb.name == name)
    end = chain.points([posed.angles[INDEX[link.joint]] for link in chain.links])[-1]
    assert posed.torso.apply(end) == pytest.approx(posed.solid(solid).frame().apply(tip), abs=posed.within)


def test_the_cameras_pose_follows_from_joint_angles_and_tilt(posed):
    angles = Rotation.from_matrix(posed.torso.rotation).as_euler("xyz")
    pose = Pose(*posed.torso.position[:2], angles[2])
    state = SimpleNamespace(joints=posed.angles, angles=angles, position=posed.torso.position, pose=pose)
    camera = View(np.zeros((1, 1, 3)), None, posed.lens, state).camera_in_world
    position, rotation = posed.solid("Camera").frame()
    assert camera.position == pytest.approx(position, abs=posed.within)
    assert camera.rotation == pytest.approx(rotation, abs=10 * posed.within)
