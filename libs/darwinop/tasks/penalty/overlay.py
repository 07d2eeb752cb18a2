"""Draws what the robot has measured into a camera image."""

import itertools

import cv2
import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.tasks.penalty.goal import Goal
from darwinop.tasks.penalty.keeper import Keeper
from darwinop.tasks.penalty.settings import FieldSettings

CYAN, MAGENTA, YELLOW = (255, 255, 0), (255, 0, 255), (0, 255, 255)
DRAWN_HEIGHT = 0.13  # m
PIECES = 12  # of each line, so that the part behind the camera can be left out
FAR_OUTSIDE = 1e4  # pixels


def draw_goal(
    image: Array, camera: Camera, goal: Goal, keeper: Keeper | None, target: Array | None, field: FieldSettings
) -> None:
    """The mouth and the goal area in cyan, the keeper's legs in magenta, and the point aimed at in yellow."""
    camera, half, top = camera.seen_from(goal.frame), goal.half_width, DRAWN_HEIGHT
    front, side = -field.area_depth, goal.area_half_width(field)
    _path(image, camera, [(0, half, top), (0, half, 0), (0, -half, 0), (0, -half, top)], CYAN)
    _path(image, camera, [(0, side, 0), (front, side, 0), (front, -side, 0), (0, -side, 0)], CYAN)
    if keeper is not None:
        corners = [(0, keeper.left, 0), (0, keeper.left, top), (0, keeper.right, top), (0, keeper.right, 0)]
        _path(image, camera, [*corners, corners[0]], MAGENTA)
    if target is not None:
        y = goal.frame.to_local(target)[1]
        _path(image, camera, [(0, y + 0.03, 0.07), (0, y, 0), (0, y - 0.03, 0.07), (0, y + 0.03, 0.07)], YELLOW)


def _path(image: Array, camera: Camera, corners: ArrayLike, colour: tuple[int, int, int]) -> None:
    for start, end in itertools.pairwise(np.asarray(corners, float)):
        pixels = camera.to_image(np.linspace(start, end, PIECES))
        pixels = pixels[(np.abs(pixels) < FAR_OUTSIDE).all(axis=1)]
        cv2.polylines(image, [pixels.round().astype(np.int32)], False, colour, 1, cv2.LINE_AA)
