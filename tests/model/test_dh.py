import math

import numpy as np
import pytest
from numpy import cos, sin
from scipy.spatial.transform import Rotation

from darwinop.model.darwin_op import Joint
from darwinop.model.kinematics.dh import Chain, DhLink, chain_through
from darwinop.model.kinematics.kubo import KuboLengths, kubo_limbs, right_arm, right_leg

# All different, so that one taken for another shows.
LENGTHS = KuboLengths(shoulder=0.09, upper_arm=0.11, forearm=0.13, hip=0.05, thigh=0.15, shank=0.17, foot=0.03)
ANGLES = np.random.default_rng(0).uniform(-math.pi, math.pi, (50, 6))


def frame(rotation_vector=(0, 0, 0), shift=(0, 0, 0)):
    return np.block([[Rotation.from_rotvec(rotation_vector).as_matrix(), np.c_[list(shift)]], [np.eye(4)[3]]])


def test_a_link_is_two_turns_and_two_shifts():
    for theta, d, a, alpha, angle, _ in ANGLES:
        expected = frame((0, 0, theta + angle)) @ frame(shift=(0, 0, d)) @ frame(shift=(a, 0, 0)) @ frame((alpha, 0, 0))
        assert DhLink("", theta, d, a, alpha, 0, 0).transform(angle) == pytest.approx(expected, abs=1e-12)


def test_kubos_arm_equals_equations_8_and_9():
    a0, a2, a3 = LENGTHS.shoulder, LENGTHS.upper_arm, LENGTHS.forearm
    for angles, hand in zip(ANGLES[:, :3], right_arm(LENGTHS).frames(ANGLES[:, :3])[-1], strict=True):
        (c1, c2, c3), (s1, s2, s3) = cos(angles + (-math.pi / 2, 0, 0)), sin(angles + (-math.pi / 2, 0, 0))
        expected = [
            [-s2 * c3, s2 * s3, c2, a0 - a2 * s2 - a3 * s2 * c3],
            [c1 * c2 * c3 - s1 * s3, -c1 * c2 * s3 - s1 * c3, c1 * s2, a2 * c1 * c2 + a3 * (c1 * c2 * c3 - s1 * s3)],
            [s1 * c2 * c3 + c1 * s3, -s1 * c2 * s3 + c1 * c3, s1 * s2, a2 * s1 * c2 + a3 * (s1 * c2 * c3 + c1 * s3)],
            [0, 0, 0, 1],
        ]
        assert hand == pytest.approx(np.array(expected), abs=1e-12)


def test_kubos_leg_equals_equations_11_to_15():
    a0, a3, a4, a6 = LENGTHS.hip, LENGTHS.thigh, LENGTHS.shank, LENGTHS.foot
    base = np.array([[-1, 0, 0, a0], [0, 1, 0, 0], [0, 0, -1, 0], [0, 0, 0, 1]])
    for angles in ANGLES:
        whole = angles + (0, math.pi / 2, 0, 0, 0, 0)
        (c1, c2, c3, c4, _, c6), (s1, s2, s3, s4, _, s6) = cos(whole), sin(whole)
        c45, s45 = cos(whole[3] + whole[4]), sin(whole[3] + whole[4])
        upper = [
            [c1 * c2 * c3 - s1 * s3, -c1 * c2 * s3 - s1 * c3, -c1 * s2, a3 * (c1 * c2 * c3 - s1 * s3)],
            [s1 * c2 * c3 + c1 * s3, -s1 * c2 * s3 + c1 * c3, -s1 * s2, a3 * (s1 * c2 * c3 + c1 * s3)],
            [s2 * c3, -s2 * s3, c2, a3 * s2 * c3],
            [0, 0, 0, 1],
        ]
        lower = [
            [c45 * c6, -c45 * s6, s45, a4 * c4 + a6 * c45 * c6],
            [s45 * c6, -s45 * s6, -c45, a4 * s4 + a6 * s45 * c6],
            [s6, c6, 0, a6 * s6],
            [0, 0, 0, 1],
        ]
        frames = right_leg(LENGTHS).frames(angles)
        assert frames[3] == pytest.approx(base @ upper, abs=1e-12)
        assert frames[6] == pytest.approx(base @ upper @ lower, abs=1e-12)


def test_kubos_ranges_are_those_of_tables_2_and_3():
    arm, leg = (
        np.degrees([(link.lower, link.upper) for link in chain.links]).round(9).tolist()
        for chain in (right_arm(LENGTHS), right_leg(LENGTHS))
    )
    assert arm == [[-90, 180], [-180, 0], [0, 95]]
    assert leg == [[-37, 143], [-37, 90], [-52, 118], [-140, 0], [-45, 90], [-22, 22]]


@pytest.mark.parametrize(
    "name, degrees, tip",
    [
        ("right arm", (0, 0, 90), (0.13, -0.09, -0.11)),
        ("left arm", (0, -90, 0), (0, 0.33, 0)),
        ("right leg", (0, 0, 90, -90, 0, 0), (0.15, -0.05, -0.4)),
        ("left leg", (90, 0, 90, 0, 0, 0), (0, 0.4, -0.2)),
    ],
)
def test_kubo_faces_along_the_torsos_x(name, degrees, tip):
    (limb,) = (limb for limb in kubo_limbs(LENGTHS) if limb.name == name)
    assert limb.chain.points(np.radians(degrees))[-1] == pytest.approx(tip, abs=1e-12)


def test_a_mirrored_chain_is_the_mirror_image_with_right_handed_frames():
    chain = Chain(frame(ANGLES[0, :3], ANGLES[0, 3:]), tuple(DhLink("", *row) for row in ANGLES[1:7]))
    assert chain.mirrored().points(ANGLES) == pytest.approx(chain.points(ANGLES) * (1, -1, 1))
    assert np.linalg.det(chain.mirrored().frames(ANGLES)) == pytest.approx(1)


@pytest.mark.parametrize("seed", range(30))
def test_a_derived_table_moves_as_its_hinges_do(seed):
    # Small whole numbers often give axes that are parallel, opposed, crossing or the same.
    random = np.random.default_rng(seed)
    anchors, axes = random.integers(-1, 2, (7, 3)), random.choice([(0, 0, 1), (0, 0, -1), (1, 0, 0), (1, 2, -2)], 6)
    joints = [Joint("", "", "", anchor, axis, 0, 0) for anchor, axis in zip(anchors, axes, strict=False)]
    tip = anchors[6]
    for joint, angle in reversed(list(zip(joints, ANGLES[seed], strict=True))):
        tip = joint.anchor + Rotation.from_rotvec(angle * joint.axis / math.hypot(*joint.axis)).apply(
            tip - joint.anchor
        )
    assert chain_through(joints, anchors[6]).points(ANGLES[seed])[-1] == pytest.approx(tip, abs=1e-9)


def test_a_derived_table_has_rigid_frames_and_no_negative_length():
    anchors, axes = [(0, 0, 0), (1, 0, 0), (0, 0, 0), (0, 0, 1)], [(0, 0, 1), (0, 1, 0), (0, 0, 1), (0, 0, 1)]
    joints = [Joint("", "", "", anchor, axis, 0, 0) for anchor, axis in zip(anchors, axes, strict=True)]
    chain = chain_through(joints, (0, 1, 1))
    assert chain.base[3].tolist() == [0, 0, 0, 1] and [link.a for link in chain.links] == pytest.approx([1, 1, 0, 1])
    assert chain.links[2].theta == 0


def test_kubos_yaw_sweeps_start_with_the_limb_level():
    for limb in kubo_limbs(LENGTHS):
        root, *_, tip = limb.chain.points(np.array([angle or 0 for angle in limb.sweeps["yaw"]]))
        assert tip[2] == pytest.approx(root[2], abs=1e-9) and limb.chain.base[3].tolist() == [0, 0, 0, 1]


def test_a_wrong_number_of_angles_names_the_joints():
    with pytest.raises(ValueError, match="shoulder pitch, shoulder roll, elbow"):
        right_arm(LENGTHS).points(ANGLES)


def test_kubos_legs_are_tubes_that_near_each_other_as_the_hip_rolls():
    limbs = kubo_limbs(KuboLengths())
    postures = np.zeros((3, 6))
    postures[:, [link.joint for link in limbs[2].chain.links].index("hip roll")] = 0, 0.1, -0.1
    apart = 2 * 0.045 - 0.06
    for leg in limbs[2:]:
        assert sorted(leg.clearance(postures)) == pytest.approx([apart - 0.28 * np.sin(0.1), apart, apart])
    assert [limb.rest for limb in limbs] == [(0,) * 3] * 2 + [(0,) * 6] * 2
