import math

import numpy as np
import pytest

from darwinop.model.darwin_op import JOINTS, LEFT_LEG, LOWER, RIGHT_LEG, UPPER, mirrored
from darwinop.model.kinematics.legs import LEFT, RIGHT, leg_angles, sole_in_torso
from darwinop.model.kinematics.links import link_poses

pytestmark = pytest.mark.onboard

POSTURES = np.random.default_rng(0).uniform(LOWER, UPPER, (500, len(JOINTS)))
SIDES = pytest.mark.parametrize("side, leg, foot", [(LEFT, LEFT_LEG, "foot_l"), (RIGHT, RIGHT_LEG, "foot_r")])


@SIDES
def test_inverse_kinematics_round_trips_over_the_whole_range(side, leg, foot):
    postures = np.vstack([POSTURES, np.zeros(len(JOINTS))])
    ankle, asked = JOINTS[leg][-1].anchor, link_poses(postures)[foot]
    solved = postures.copy()
    solved[:, leg] = [leg_angles(side, *pose) for pose in zip(asked.apply(ankle), asked.rotation, strict=True)]
    reached = link_poses(solved)[foot]
    assert np.abs(reached.apply(ankle) - asked.apply(ankle)).max() < 1e-9
    assert np.abs(reached.rotation - asked.rotation).max() < 1e-7


@SIDES
def test_inverse_kinematics_bends_the_knee_forwards(side, leg, foot):
    crouch = side * np.array([0.1, 0.1, 0.6, -1.1, -0.5, 0.1])
    posture = np.zeros(len(JOINTS))
    posture[leg] = crouch
    pose = link_poses(posture)[foot]
    assert leg_angles(side, pose.apply(JOINTS[leg][-1].anchor), pose.rotation) == pytest.approx(crouch)


@SIDES
def test_out_of_reach_the_straight_leg_points_at_the_target(side, leg, foot):
    hip, way = np.array(JOINTS[leg][0].anchor), np.array([0.2, 0.1, -0.4])
    posture = np.zeros(len(JOINTS))
    posture[leg] = leg_angles(side, hip + way, np.eye(3))
    ankle = link_poses(posture)[foot].apply(JOINTS[leg][-1].anchor)
    assert ankle == pytest.approx(hip + 0.186 * way / math.hypot(*way))


@SIDES
def test_the_closed_form_of_the_sole_equals_the_link_poses(side, leg, foot):
    expected = link_poses(POSTURES)[foot].apply((-0.006, side * 0.048, -0.3417))
    assert np.array([sole_in_torso(side, posture[leg]) for posture in POSTURES]) == pytest.approx(expected)


def test_a_mirrored_posture_is_the_mirror_image():
    poses, images = link_poses(POSTURES[0]), link_poses(mirrored(POSTURES[0]))
    for name, image in [("foot_l", "foot_r"), ("lower_arm_r", "lower_arm_l"), ("head", "head")]:
        assert images[image].apply((1, -2, 3)) == pytest.approx(poses[name].apply((1, 2, 3)) * (1, -1, 1))
