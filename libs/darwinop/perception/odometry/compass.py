"""Holds the heading to the directions of level edges that were seen before, so that it does not drift."""

import math

import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.odometry.edges import level_edges
from darwinop.perception.odometry.state import DIRECTIONS, EARLIER, SIZE, YAW, Belief, PosedPicture

MOST_EDGES = 8  # of a picture
GATE, LEAST_GATE = 2.5, 0.025  # an edge has a known direction within so many standard deviations, or so many rad
WELL_KNOWN, WIDEST_GATES = 8, (0.03, 0.05)  # the gate is at most this, rad, with less support than that and with more
SURE_EDGE = 0.008  # rad; an edge with a smaller error adds a direction by itself, and others must agree with a second


class Compass:
    """Keeps the filter's DIRECTIONS.

    Attributes:
        support: How many edges have had each; 0 for one that is not in use.
        corrections: How many edges have corrected the heading.
    """

    def __init__(self) -> None:
        self.support, self.corrections = np.zeros(DIRECTIONS.stop - DIRECTIONS.start), 0

    def read(self, belief: Belief, picture: PosedPicture) -> Belief:
        """Corrects the belief by the edges in its earlier picture, or adds their directions to it."""
        camera_slopes, before = picture.slopes(EARLIER), belief.mean
        edges = level_edges(picture.grey, picture.corrected(camera_slopes, before))
        unknown: list[float] = []
        for direction, error, slopes in list(zip(*edges, strict=True))[:MOST_EDGES]:
            slopes = slopes @ camera_slopes[3:]
            direction += slopes @ (belief.mean - before) + belief.mean[YAW]
            slopes[YAW] = 1
            rows = np.eye(SIZE)[DIRECTIONS] - slopes
            misses = _modulo_right_angle(direction - belief.mean[DIRECTIONS])
            variances = np.einsum("ki,ij,kj->k", rows, belief.covariance, rows) + error**2
            widest = np.where(self.support < WELL_KNOWN, *WIDEST_GATES)
            fitting = (np.abs(misses) < np.clip(GATE * np.sqrt(variances), LEAST_GATE, widest)) * self.support
            if fitting.any():
                known = int(fitting.argmax())
                belief = _corrected(belief, rows[known], misses[known], variances[known])
                self.support[known] += 1
                self.corrections += 1
            elif error < SURE_EDGE or (np.abs(_modulo_right_angle(direction - np.array(unknown))) < GATE * error).any():
                belief = self._with_direction(belief, direction, error, slopes)
            else:
                unknown.append(direction)
        return belief

    def _with_direction(self, belief: Belief, direction: float, error: float, slopes: Array) -> Belief:
        """It takes the place of the one with the least support."""
        slot = int(self.support.argmin())
        matrix, new = np.eye(SIZE), np.arange(SIZE) == DIRECTIONS.start + slot
        matrix[new], self.support[slot] = slopes, 1
        return Belief(np.where(new, direction, belief.mean), belief.mapped(matrix, new * error**2).covariance)


def _corrected(belief: Belief, row: Array, miss: float, variance: float) -> Belief:
    """An edge that misses by more than is likely may have a direction of its own, and counts for less."""
    variance += miss**2 * max(miss**2 / variance - 1, 0)
    gain = belief.covariance @ row / variance
    return Belief(belief.mean + gain * miss, belief.covariance - np.outer(gain, gain) * variance)


def _modulo_right_angle(angles: Array) -> Array:
    return (angles + math.pi / 4) % (math.pi / 2) - math.pi / 4
