"""The public kinematics, against the product of the joints' rotations and the legs' closed form."""

import numpy as np
import pytest

from darwinop import forward_kinematics, inverse_kinematics
from darwinop.model.darwin_op import FOREARM, INDEX, JOINTS, LEFT_LEG, LOWER, UPPER
from darwinop.model.kinematics.legs import LEFT, sole_in_torso
from darwinop.model.kinematics.links import camera_in_torso, link_poses

POSTURES = np.random.default_rng(0).uniform(LOWER, UPPER, (15, len(JOINTS)))


def hand(side, angles):
    elbow = JOINTS[INDEX[f"ArmLower{side[0].upper()}"]]
    return link_poses(angles)[elbow.child].apply(np.add(elbow.anchor, (FOREARM, 0, 0)))


def as_array(joints):
    angles = np.array([joints.get(name, 0.0) for name in INDEX])
    assert ((angles >= LOWER) & (angles <= UPPER)).all()
    return angles


def test_forward():
    for angles in POSTURES:
        joints = dict(zip(INDEX, angles, strict=True))
        assert forward_kinematics("right hand", joints) == pytest.approx(hand("right", angles), abs=1e-5)
        assert forward_kinematics("left sole", joints) == pytest.approx(sole_in_torso(LEFT, angles[LEFT_LEG]), abs=1e-5)
        assert forward_kinematics("camera", joints) == pytest.approx(camera_in_torso(angles)[0], abs=1e-5)


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_hand_reaches_every_point_that_some_posture_gives(side):
    for point in (hand(side, angles) for angles in POSTURES):
        assert hand(side, as_array(inverse_kinematics(f"{side} hand", point))) == pytest.approx(point, abs=1e-3)


def test_a_sole_is_placed_level():
    angles = as_array(inverse_kinematics("left sole", (0.03, 0.06, -0.3)))
    assert sole_in_torso(LEFT, angles[LEFT_LEG]) == pytest.approx((0.03, 0.06, -0.3))
    assert link_poses(angles)["foot_l"].rotation == pytest.approx(np.eye(3))


@pytest.mark.parametrize(("tip", "point"), [("left hand", (0.5, 0, 0)), ("right sole", (0, 0, -0.4))])
def test_out_of_reach_is_none(tip, point):
    assert inverse_kinematics(tip, point) is None


def test_a_wrong_name_or_point_is_explained():
    with pytest.raises(ValueError, match="choose from right hand"):
        forward_kinematics("hand", {})
    with pytest.raises(ValueError, match="x, y and z"):
        inverse_kinematics("left hand", (0.1, 0.1))
