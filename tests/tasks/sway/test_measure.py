import numpy as np
import pytest

from darwinop.core.errors import InputError
from darwinop.tasks.sway.cancel import by_history
from darwinop.tasks.sway.measure import CylinderSample, variations
from darwinop.tasks.sway.polynomial import Slope, fit_polynomial, fit_slope
from darwinop.tasks.sway.settings import PolynomialSettings

MASS_Y = 0.03 * np.sin(np.arange(68) * 2.7)


def test_the_measure_is_the_mean_range_of_whole_periods():
    raw = [0, 4, 1, 2, 5, 5, 7, 6, 90, None, 0, 0, 70]
    times = 3.512 + np.round(np.arange(13) * 0.5 / 0.008) * 0.008
    samples = [CylinderSample(t, "red", 1, y, 1, y / 4) for t, y in zip(times, raw, strict=True) if y is not None]
    x, y = variations([*samples, CylinderSample(4, "glimpsed", 0, 0, 0, 0)], 0.5)
    assert (*y, y.left) == ("red", "y", 3, 0.75, 0.25)
    assert x.original == 0
    assert np.isnan(x.left)


def test_the_fit_finds_a_known_polynomial_under_noise_and_drift_and_equation_2_cancels_it():
    true, chance = (0.1, -0.05, 0.2), np.random.default_rng(0)
    swaying = {x: x - np.polyval(true, x) * MASS_Y for x in (0.6, 1.0, 1.4, 1.8)}
    slopes = [
        fit_slope(raw + chance.normal(0, 3e-4, 68) + np.linspace(0, 0.02, 68), MASS_Y) for raw in swaying.values()
    ]
    assert [slope.error for slope in slopes] == pytest.approx([3e-4 / np.linalg.norm(MASS_Y)] * 4, rel=0.3)
    polynomial = fit_polynomial(slopes)
    assert polynomial.coefficients == pytest.approx(true, abs=0.02)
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
