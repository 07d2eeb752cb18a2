"""The compass directions of the level edges in a picture: walls' feet, boards, tiles, tape and furniture.

A straight edge and the camera span a plane with normal n. If the edge is level, it runs along n × z, whatever its
height and distance. Rooms have few such directions (Coughlan and Yuille, 1999), so they serve as a compass.
"""

import functools
from typing import Any, NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera

SHORTEST = 50  # pixels
SCALE = 0.6  # of the picture that is searched
FAINTEST = 0.6  # the levels of noise in it, which a floor's joints hardly pass
END_ERROR, LEAST_ERROR = 0.7, 0.005  # of an edge's end, pixels; of any edge's direction, rad
LARGEST_ERROR = 0.015  # rad; a vaguer edge is left out
# The rise of n. Upright edges have none, and an edge near the horizon, where the rise is 1, turns with every tilt.
LEAST_RISE, MOST_RISE = 0.08, 0.975


class Edges(NamedTuple):
    """For n edges, the longest first.

    Attributes:
        directions: (n,), anticlockwise from the x of the camera's frame, rad.
        errors: (n,), their standard deviations, rad.
        slopes: (n, 3), how they change as the camera turns about the frame's axes.
    """

    directions: Array
    errors: Array
    slopes: Array


def level_edges(grey: Array, camera: Camera) -> Edges:
    """Of a `grey_picture`. Edges that slope give directions too, which then agree with no others."""
    found = _detector().detect(grey.astype(np.uint8))[0]
    ends = np.reshape([] if found is None else found, (-1, 2, 2))
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    ends = ends[np.argsort(-lengths)[: (lengths > SHORTEST).sum()]]
    across = (ends[:, 1] - ends[:, 0])[:, ::-1] * (1, -1)
    nudge = END_ERROR * across / np.linalg.norm(across, axis=1, keepdims=True)
    normals, nudged = (np.cross(camera.rays(ends[:, 0] - by), camera.rays(ends[:, 1] + by)) for by in (0, nudge / 2))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    flat = normals[:, :2] @ (1, 1j)
    errors = np.hypot(np.angle(nudged[:, :2] @ (1, 1j) * flat.conj()), LEAST_ERROR)
    kept = (np.abs(normals[:, 2]) > LEAST_RISE) & (np.abs(normals[:, 2]) < MOST_RISE) & (errors < LARGEST_ERROR)
    normals, flat = normals[kept], flat[kept]
    slopes = np.column_stack([-normals[:, :2] * (normals[:, 2] / np.abs(flat) ** 2)[:, None], np.ones(len(flat))])
    return Edges(np.angle(flat * 1j), errors[kept], slopes)


@functools.cache
def _detector() -> Any:
    """The line segment detector of Grompone von Gioi et al., 2010."""
    return cv2.createLineSegmentDetector(cv2.LSD_REFINE_STD, SCALE, 0.6, FAINTEST)
