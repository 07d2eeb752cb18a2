import itertools

import numpy as np
import pytest
from scipy.optimize import lsq_linear

from darwinop.model.darwin_op import INDEX, JOINTS, LINKS, LOWER, UPPER
from darwinop.model.kinematics.clearance import LEG_LINKS, leg_clearance
from darwinop.model.kinematics.kubo import KuboLengths, kubo_limbs
from darwinop.model.kinematics.links import link_poses


def true_gap(angles):
    """The least distance between a point of a left box and a point of a right box, as bounded least squares."""
    poses, gaps = link_poses(angles), []
    for left, right in itertools.product(LEG_LINKS, repeat=2):
        (a, one), (b, other) = ((poses[name], LINKS[name].extent) for name in (f"{left}_l", f"{right}_r"))
        half = np.concatenate([one.size, other.size]) / 2
        between = b.apply(other.centre) - a.apply(one.centre)
        fit = lsq_linear(np.hstack([a.rotation, -b.rotation]), between, (-half, half), method="bvls")
        gaps.append(np.linalg.norm(fit.fun))
    return min(gaps)


def test_clearance_never_exceeds_the_true_gap_and_is_close_to_it():
    postures = 0.25 * np.random.default_rng(0).uniform(LOWER, UPPER, (50, len(JOINTS)))
    bound, truth = np.maximum(leg_clearance(postures), 0), np.array([true_gap(posture) for posture in postures])
    assert 10 < (truth > 1e-6).sum() < 40
    assert (bound <= truth + 1e-9).all()
    assert (truth - bound).max() < 0.006  # where two edges pass each other


def test_standing_the_shanks_are_a_centimetre_apart_and_crossed_they_overlap():
    postures = np.zeros((2, len(JOINTS)))
    postures[1, INDEX["PelvL"]] = 0.2
    standing, crossed = leg_clearance(postures)
    assert standing == pytest.approx(0.074 - 0.064)
    assert crossed < -0.02


def test_kubos_clearance_is_the_distance_between_its_links_less_a_legs_width():
    _, _, right, left = kubo_limbs(KuboLengths())
    postures = np.random.default_rng(0).uniform(*np.array([link[-2:] for link in right.chain.links]).T, (30, 6))
    gaps = []
    for leg, other_hip in ((right, (0, 0.045, -0.2)), (left, (0, -0.045, -0.2))):
        for posture, gap in zip(postures, leg.clearance(postures), strict=True):
            fits = (
                lsq_linear(np.column_stack([end - start, (0, 0, 0.28)]), other_hip - start, (0, 1), method="bvls")
                for start, end in itertools.pairwise(leg.chain.points(posture))
            )
            gaps.append(min(np.linalg.norm(fit.fun) for fit in fits) - 0.06)
            assert gap == pytest.approx(gaps[-1], abs=0.0005 if gap > -0.02 else 0.006)
    assert min(gaps) < 0 < max(gaps)
