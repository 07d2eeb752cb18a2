"""Fits the sagittal term of equation 2: how far a cylinder seems to move in x as the centre of mass moves in y."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Array
from darwinop.tasks.sway.settings import PolynomialSettings

_LEAST_SIGHTINGS, _LEAST_SWAY = 8, 0.002  # m, the standard deviation of the centre of mass
_LEAST_GAP = 0.1  # m between two distances that count as different


class Slope(NamedTuple):
    """The A that holds one cylinder's x stillest, with its standard error."""

    distance: float
    value: float
    error: float


def fit_slope(raw_x: Array, mass_y: Array) -> Slope | None:
    """The slope of one cylinder; None without enough sightings or sway.

    Differences between images are used, so a slow drift does not count.

    Args:
        raw_x: Its distance ahead in each image, (n,), m.
        mass_y: The centre of mass to the left at those instants, (n,), m.
    """
    if len(raw_x) < _LEAST_SIGHTINGS or mass_y.std() < _LEAST_SWAY:
        return None
    moved, swayed = np.diff(raw_x), np.diff(mass_y)
    value = -(moved @ swayed) / (swayed @ swayed)
    error = (moved + value * swayed).std() / np.linalg.norm(mass_y - mass_y.mean()) / np.sqrt(2)
    return Slope(float(raw_x.mean()), float(value), float(error))


def fit_polynomial(slopes: Iterable[Slope]) -> PolynomialSettings:
    """The quadratic through the slopes over distance. Raises InputError for fewer than three distances."""
    distances, values, _ = np.array(sorted(slopes)).reshape(-1, 3).T
    if (different := int((np.diff(distances, prepend=-np.inf) > _LEAST_GAP).sum())) < 3:
        raise InputError(
            f"the fit needs cylinders at 3 or more distances, {_LEAST_GAP} m apart, that the robot sees as it sways; "
            f"this scene gave {different}"
        )
    p1, p2, p3 = np.polyfit(distances, values, 2).round(5).tolist()
    return PolynomialSettings((p1, p2, p3), (round(float(distances[0]), 2), round(float(distances[-1]), 2)))
