"""The paper's image processing after the ground image (sections 3.2 to 3.5): where the robot may not go."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.tasks.navigation.flow import floor_velocities
from darwinop.tasks.navigation.ground import GroundImage, PosedImage
from darwinop.tasks.navigation.settings import PixelSettings

FLOW_RANGE = 2.0  # m; further away a pixel of flow is faster than any mover
STILL = 0.03  # m/s; a slower flow may be noise
MOST_CORNERS = 80
EDGE_BAND = 2  # corners count this near to an obstacle's edge, in half-size pixels
CORNER_QUALITY, CORNER_SPACING = 0.15, 4  # as a share of the best corner; half-size pixels


@dataclass(frozen=True)
class ObstacleRegion:
    """One obstacle in the image."""

    edge: Array  # the pixels (n, 2) where it meets the floor
    corner: Array  # the pixel with its slowest flow
    velocity: Array  # over the floor, m/s


@dataclass(frozen=True)
class Regions:
    """The results of the paper's stages, from the obstacle edges to the result image."""

    edges: Array  # the pixels (n, 2) of the obstacle edge image
    corners: Array  # the pixels (n, 2) whose flow was found
    flows: Array  # their velocities (n, 2)
    obstacles: list[ObstacleRegion]
    free: Array  # the resulting image: 255 where the robot may go
    swept: int  # how many pixels of floor the obstacles are expected to take


def find_regions(previous: PosedImage, current: GroundImage, paper: PixelSettings) -> Regions:
    """Takes from the ground what each obstacle will sweep in the next step or, if near, until the robot is past."""
    camera, ground = current.camera, current.ground
    edges = pixels_of(cv2.subtract(ground[1:], ground[:-1]))
    near = edges[np.linalg.norm(camera.to_floor(edges) - camera.position[:2], axis=1) < FLOW_RANGE]
    band: Array = np.zeros(current.texture.shape, np.uint8)
    cells = np.minimum(near // 2, np.array(band.shape[::-1]) - 1)
    band[cells[:, 1], cells[:, 0]] = 255
    band = cv2.dilate(band, np.ones((2 * EDGE_BAND + 1,) * 2, np.uint8))
    labels = cv2.connectedComponents(band, ltype=cv2.CV_16U)[1]

    found = _corners(current.texture, band)
    corners = 2 * found + 0.5
    flows = floor_velocities(previous, current, corners)
    speeds = np.linalg.norm(flows, axis=1)
    tracked = np.isfinite(speeds)
    corners, flows, speeds = corners[tracked], flows[tracked], speeds[tracked]
    owners, edge_owners = labels[found[tracked, 1], found[tracked, 0]], labels[cells[:, 1], cells[:, 0]]

    obstacles, free = [], ground.copy()
    for label in np.unique(owners):
        slowest = np.where(owners == label, speeds, np.inf).argmin()
        obstacle = ObstacleRegion(near[edge_owners == label], corners[slowest], flows[slowest])
        obstacles.append(obstacle)
        ahead = _predicted(obstacle, camera, paper)
        strokes = np.stack([obstacle.edge, ahead], axis=1)[np.abs(ahead - obstacle.edge).max(axis=1) >= 1]
        cv2.polylines(free, list(strokes.clip(-1e4, 1e4).round().astype(np.int32)), False, (0,), 2)
    return Regions(edges, corners, flows, obstacles, free, cv2.countNonZero(ground) - cv2.countNonZero(free))


def _predicted(obstacle: ObstacleRegion, camera: Camera, paper: PixelSettings) -> Array:
    """The pixels to which its edge will move."""
    distance = math.dist(camera.to_floor(obstacle.corner), camera.position[:2])
    near_mover = distance < paper.foresight and math.hypot(*obstacle.velocity) > STILL
    steps = distance / paper.stride + 2 * paper.blind_steps if near_mover else 1
    edge, step = camera.to_floor(obstacle.edge), obstacle.velocity * (paper.single_support + paper.double_support)
    ahead = camera.to_image(edge + steps * step)
    # What comes head-on would end behind the camera and leave no pixel free, so it gets the one step.
    return np.where(np.isnan(ahead), camera.to_image(edge + step), ahead)


def pixels_of(mask: Array) -> Array:
    """The (x, y) of a mask's set pixels, (n, 2)."""
    found: Array | None = cv2.findNonZero(mask)
    return np.empty((0, 2), np.int32) if found is None else found.reshape(-1, 2)


def _corners(texture: Array, band: Array) -> Array:
    """Shi-Tomasi corners in the band, sought only in the rectangle that holds it."""
    x, y, width, height = cv2.boundingRect(band)
    box = np.s_[y : y + height, x : x + width]
    found = (
        cv2.goodFeaturesToTrack(texture[box], MOST_CORNERS, CORNER_QUALITY, CORNER_SPACING, mask=band[box])
        if width
        else None
    )
    return np.empty((0, 2), int) if found is None else found.reshape(-1, 2).astype(int) + (x, y)
