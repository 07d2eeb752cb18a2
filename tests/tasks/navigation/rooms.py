"""Flat-coloured pictures of upright prisms on a floor, drawn without a simulator."""

import math

import cv2
import numpy as np

from darwinop.core.geometry import rotation_from_angles
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.floor.cues import HALF, SIZE
from darwinop.perception.floor.network import Surfaces
from darwinop.tasks.navigation.ground import GroundImage

WIDE = CameraIntrinsics(720, 720, math.pi / 2)
FLOOR, THING = (90, 120, 160), (170, 60, 40)


def camera_at(x=0.0, y=0.0, yaw=0.0, pitch=math.pi / 6, lens=WIDE):
    return Camera(lens, np.array([x, y, 0.38]), rotation_from_angles(0, pitch, yaw))


def prism(outline, height):
    return np.array([(x, y, z) for z in (0, height) for x, y in outline], float)


def box(x, y, length, width, height=0.3):
    return prism([(x + a * length / 2, y + b * width / 2) for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1))], height)


def puck(x, y, radius=0.037, height=0.05):
    angles = np.linspace(0, math.tau, 16, endpoint=False)
    return prism(np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)]), height)


def ground_image(camera, prisms):
    ground = np.full((camera.lens.height, camera.lens.width), 255, np.uint8)
    for corners in prisms:
        depths = (corners - camera.position) @ camera.rotation[:, 0] - 0.02
        front, back = corners[depths > 0], corners[depths <= 0]
        if len(front):
            share = depths[depths > 0, None] / (depths[depths > 0, None] - depths[depths <= 0])
            cut = front[:, None] + share[..., None] * (back - front[:, None])
            pixels = camera.to_image(np.vstack([front, cut.reshape(-1, 3)]))
            cv2.fillConvexPoly(ground, cv2.convexHull(np.rint(16 * pixels).astype(np.int32)), 0, shift=4)
    return ground


def sight_of(camera, prisms, time=0.0):
    ground = ground_image(camera, prisms)
    image = cv2.merge(
        [cv2.LUT(ground, np.linspace(*ends, 256).astype(np.uint8)) for ends in zip(THING, FLOOR, strict=True)]
    )
    return GroundImage(time, image, camera, ground)


def odds_of(sight):
    return np.where(sight.ground > 0, 6, -6).astype(np.float32)


def surfaces_of(sight, moving=(), hanging=(), depth=1.0):
    """What a perfect floor finder would make of it. The `hanging` prisms are said to be at that depth."""

    def odds(prisms):
        return cv2.resize(np.where(ground_image(sight.camera, prisms) > 0, -6, 6).astype(np.float32), HALF)

    nearness, spread = (np.full(HALF[::-1], math.log(value), np.float32) for value in (0.38 / depth, 0.1))
    floor = cv2.resize(odds_of(sight), SIZE, interpolation=cv2.INTER_AREA)
    return Surfaces(floor, odds(hanging), odds(moving), nearness, spread)
