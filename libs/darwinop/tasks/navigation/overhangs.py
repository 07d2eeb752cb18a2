"""What hangs too low to walk under. It has no foot, so it is placed by the floor finder's estimate, and by its legs."""

import math
from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.perception.floor.cues import cell_rays, values_at
from darwinop.perception.floor.network import Surfaces
from darwinop.tasks.navigation.self_mask import hidden_cells

SURE = 1.4  # the log odds from which a pixel is an overhang
LARGEST_ERROR = 0.25  # of its distance, as a share; a vaguer overhang is left until it is nearer
SKY_ERROR = 0.35  # the same share, from which one that reaches the picture's top is not believed even when near
LOWEST = 0.05  # m; anything lower stands on the floor
LEG_TOLERANCE = 0.3  # a thing that rises to an overhang is its leg if their distances agree within this share
LONGEST_SPAN = 1.6  # between two legs, m
_STEP = 0.02  # between points, m
BEHIND, FAR_BEHIND = 1.3, 2.5  # a thing so many times as far as another is not the same; the second for two overhangs
UNCONFIRMED = 0.3  # the share of a miss for a place that is in view, with some overhang in line with it
NEAR, LEVEL = 0.6, 0.2  # an overhang within so many metres, and radians of the horizon, counts however vague it is


class OverhangView:
    """One picture's overhangs. `camera` is in the world; `headroom` is the height that the robot needs, m."""

    def __init__(self, surfaces: Surfaces, camera: Camera, headroom: float) -> None:
        self._surfaces, self._camera, self._headroom = surfaces, camera, headroom
        self._depths = camera.position[2] * np.exp(-surfaces.nearness)

    def points(self, feet: Array, hidden: Sequence[Array] = ()) -> Array:
        """Points (n, 3) in the world, m.

        Args:
            feet: (n, 2), where thin things stand, which may be its legs, m.
            hidden: The floor that the robot's body hides, as `self_mask` gives it. A shoulder hangs in the air too.
        """
        hanging = (self._surfaces.hanging > SURE) & (self._surfaces.floor[::2, ::2] < -2 * SURE)
        if not hanging.any():
            return np.empty((0, 3))
        rays, depths = cell_rays(self._camera)[hanging], self._depths[hanging]
        eye, errors = self._camera.position, np.exp(self._surfaces.spread[hanging])
        # What is seen over a low wall looks like the underside of a table, at no distance in particular.
        beyond = np.logical_and.accumulate(self._surfaces.hanging > 0)[hanging] & (errors > SKY_ERROR)
        sure = (errors < LARGEST_ERROR) | ((depths < NEAR) & (rays[:, 2] > -LEVEL) & ~beyond)
        on_floor = eye[:2] + rays[:, :2] * eye[2] / np.maximum(-rays[:, 2:], 1e-3)
        sure &= hidden_cells(hidden, eye[:2]).at(on_floor) == 0
        points = eye + rays[sure] * depths[sure, None]
        return np.vstack([points[(points[:, 2] > LOWEST) & (points[:, 2] < self._headroom)], *self._spans(feet)])

    def _spans(self, feet: Array) -> Iterator[Array]:
        """For each overhang, points (n, 3) on the outline round its legs, whose places are known far better."""
        labels = cv2.connectedComponents((self._surfaces.hanging > 0).view(np.uint8))[1]
        heights = np.arange(2 * LOWEST, self._headroom, _STEP)
        above = np.dstack([np.repeat(feet[:, None], len(heights), axis=1), np.tile(heights, (len(feet), 1))])
        layers = np.dstack([labels, self._depths, cv2.erode(self._surfaces.floor, np.ones((1, 5), np.uint8))[::2, ::2]])
        label, depth, floor = np.moveaxis(values_at(layers, self._camera, above), -1, 0)
        first = np.arange(len(feet)), (label > 0).argmax(axis=1)
        tops = above[first]
        ratio = depth[first] / ((tops - self._camera.position) @ self._camera.rotation[:, 0])
        unbroken = np.cumsum(floor > 0, axis=1)[first] < 2
        legs = (label[first] > 0) & unbroken & (np.abs(np.log(ratio)) < LEG_TOLERANCE)
        for each in set(label[first][legs].tolist()):
            own = tops[legs & (label[first] == each)]
            hull = own[cv2.convexHull(own[:, :2].astype(np.float32), returnPoints=False)[:, 0]]
            for start, end in zip(hull, np.roll(hull, 1, axis=0), strict=True):
                if (length := math.dist(start, end)) < LONGEST_SPAN:
                    yield np.linspace(start, end, math.ceil(length / _STEP) + 1)

    def hide(self, feet: Array) -> Array:
        """Which of the points (n, 2) on the floor lie behind an overhang's edge, and so only seem to be feet."""
        return values_at(cv2.dilate(self._surfaces.hanging, None), self._camera, feet) > SURE  # type: ignore[call-overload]

    def shows_clear(self, points: Array) -> Array:
        """For points (n, 3) in the world, from 0 to 1, how surely the picture shows that nothing is there."""
        hanging = cv2.dilate(self._surfaces.hanging, np.ones((5, 3), np.uint8))
        odds, seen = values_at(np.dstack([hanging, self._depths]), self._camera, points).T
        depths = (points - self._camera.position) @ self._camera.rotation[:, 0]
        in_view = seen > depths / BEHIND
        return np.where(in_view & ((odds <= -SURE) | (seen > FAR_BEHIND * depths)), 1, UNCONFIRMED * in_view)
