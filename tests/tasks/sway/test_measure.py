import numpy as np
import pytest

from darwinop.core.errors import InputError
from darwinop.core.geometry import Pose
from darwinop.tasks.sway.cancel import by_history
from darwinop.tasks.sway.evaluation.rules import SwayRules
from darwinop.tasks.sway.evaluation.variation import judged_variations
from darwinop.tasks.sway.measure import CylinderSample, whole_periods
from darwinop.tasks.sway.polynomial import Slope, fit_polynomial, fit_slope
from darwinop.tasks.sway.settings import PolynomialSettings
from darwinop.world.referee.rules import GroundTruth
from darwinop.world.referee.scene import Prop, Scene

MASS_Y = 0.03 * np.sin(np.arange(68) * 2.7)


def test_the_measure_is_the_mean_range_of_whole_periods():
    raw = [0, 4, 1, 2, 5, 5, 7, 6, 90, None, 0, 0, 70]
    times = 3.512 + np.round(np.arange(13) * 0.5 / 0.008) * 0.008
    samples = [CylinderSample(t, "red", 1, y, 1, y / 4) for t, y in zip(times, raw, strict=True) if y is not None]
    standing = [(t, 0, 0, 0) for t in np.arange(0, 12, 0.1)]
    x, y = judged_variations([*samples, CylinderSample(4, "glimpsed", 0, 0, 0, 0)], standing, [(1, 0)])
    assert y[:2] == ("red", "y") and (*y[2:], y.left) == pytest.approx((3, 0.75, 0.25))
    assert x.original == pytest.approx(0, abs=1e-9)


def test_a_period_needs_two_pictures():
    assert [period.tolist() for period in whole_periods(np.array([0, 1.0]))] == [[0, 1]]
    assert whole_periods(np.array([0, 1.1, 2.2])) == []


def verdict(left, amplitude=0.03, rows=None):
    """The robot walks at a cylinder and sways; its sightings keep that share of the sway."""
    rules = SwayRules(Scene("sway", 60, props=[Prop("obstacle", "post", (1.5, 0.1), 0.05)]))
    times = np.arange(2, 10, 0.5)
    seen = zip(times, 1.5 - 0.05 * times, amplitude * np.sin(5.4 * times), strict=True)
    table = [{"t": t, "obstacle": "red", "raw_x": x, "raw_y": 0.1 - y, "x": x, "y": 0.1 - left * y} for t, x, y in seen]
    rules.robots_table = lambda name: [{key: str(value) for key, value in row.items()} for row in rows or table]
    for t in np.arange(0, 11, 0.032):
        assert rules.judge(GroundTruth(t, Pose(0.05 * t, amplitude * np.sin(5.4 * t)))) is None
    return rules.judge(GroundTruth(11, Pose(0.55), says="done")), rules.metrics()


@pytest.mark.parametrize("left, success", [(0.0, True), (0.53, True), (0.55, False), (1.0, False)])
def test_the_referee_allows_54_per_cent_of_the_sway_and_does_not_take_walking_for_sway(left, success):
    found, metrics = verdict(left)
    assert found.success == success and f"left {100 * left:.0f} %" in found.reason
    assert found.reason.endswith("of red; 54 % may remain") != success
    assert metrics["red_y_left"] == pytest.approx(left, abs=0.005) and metrics["red_x_original_m"] < 1e-4


@pytest.mark.parametrize("changes", [{"amplitude": 0.004}, {"rows": [{"t": 1, "x": ""}]}])
def test_the_referee_says_when_it_has_measured_nothing(changes):
    found, _ = verdict(1.0, **changes)
    assert found.success and "nothing was measured" in found.reason


def test_the_fit_finds_a_known_polynomial_under_noise_and_drift_and_equation_2_cancels_it():
    true, chance = (0.1, -0.05, 0.2), np.random.default_rng(0)
    swaying = {x: x - np.polyval(true, x) * MASS_Y for x in (0.6, 1.0, 1.4, 1.8)}
    slopes = [
        fit_slope(raw + chance.normal(0, 3e-4, 68) + np.linspace(0, 0.02, 68), MASS_Y) for raw in swaying.values()
    ]
    assert [slope.error for slope in slopes] == pytest.approx([3e-4 / np.linalg.norm(MASS_Y)] * 4, rel=0.3)
    polynomial = fit_polynomial(slopes)
    assert polynomial.coefficients == pytest.approx(true, abs=0.02) and polynomial.span == (0.61, 1.81)
    assert fit_polynomial(slopes[:3]).coefficients == pytest.approx(true, abs=0.03)
    assert fit_slope(swaying[1.0] + 0.01 * np.cos(range(68)), MASS_Y + 0.1).error == pytest.approx(
        fit_slope(swaying[1.0] + 0.01 * np.cos(range(68)), MASS_Y).error
    )
    steady = [by_history(np.array([x, 0.1 - y]), y, polynomial) for x, y in zip(swaying[1.4], MASS_Y, strict=True)]
    assert np.abs(np.subtract(steady, (1.4, 0.1))).max() < 3e-4


def test_the_polynomial_is_not_carried_beyond_its_span():
    assert by_history(np.array([5.0, 0]), 0.01, PolynomialSettings((1, 0, 0), (1, 2))) == pytest.approx((5.04, 0.01))


def test_too_little_to_fit_is_refused():
    assert fit_slope(np.ones(68), np.zeros(68)) is None
    assert fit_slope(np.ones(3), MASS_Y[:3]) is None
    with pytest.raises(InputError, match="this scene gave 2"):
        fit_polynomial([Slope(distance, 0, 0) for distance in (1, 1.02, 1.5)])
    with pytest.raises(InputError, match="this scene gave 0"):
        fit_polynomial([])
