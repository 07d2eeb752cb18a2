"""Pictures of what a NavigationPlanner is given, and of what it intends."""

from collections.abc import Callable

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.planning.grid import CELL
from darwinop.tasks.navigation.ground import GroundImage
from darwinop.tasks.navigation.planner import LocalPlan, NavigationState
from darwinop.tasks.navigation.stages import ARROW_TIME, BLUE, GREEN, RED, YELLOW

WIDTH = 360  # of the pictures, pixels
_STATE_COLOURS = np.array([(150, 150, 150), (250, 250, 250), (40, 160, 240), (30, 30, 30)], np.uint8)


def camera_overlay(seen: GroundImage, state: NavigationState, plan: LocalPlan) -> Array:
    """The picture with all but the floor dimmed, the route in blue, the manoeuvre in green, and the movers."""
    size = WIDTH, WIDTH * seen.camera.lens.height // seen.camera.lens.width
    picture, ground = (cv2.resize(image, size, interpolation=cv2.INTER_NEAREST) for image in (seen.image, seen.ground))
    picture = cv2.copyTo(picture, ground, picture // 2)
    _draw_plan(picture, state, plan, seen.camera.resized(*size).to_image)
    return picture


def map_overlay(state: NavigationState, plan: LocalPlan) -> Array:
    """From above: seen floor in white, doubts in orange, obstacles in black, the robot and its goal as rings."""
    zoom = 2
    known_area = state.grid.known_area(state.goal, 1)
    picture = cv2.resize(
        _STATE_COLOURS[known_area.values[::-1]], None, fx=zoom, fy=zoom, interpolation=cv2.INTER_NEAREST
    )

    def to_picture(points: Array) -> Array:
        return np.asarray((points - known_area.origin) * (zoom / CELL, -zoom / CELL) + (0, len(picture) - 1))

    _draw_plan(picture, state, plan, to_picture)
    for place, colour in ((state.pose[:2], GREEN), (state.goal, BLUE)):
        cv2.circle(picture, to_picture(np.array(place)).astype(int).tolist(), 12, colour, 2, cv2.LINE_AA)
    return picture


def _draw_plan(picture: Array, state: NavigationState, plan: LocalPlan, project: Callable[[Array], Array]) -> None:
    def pixels(points: Array) -> Array:
        projected = project(points)
        return projected[(np.abs(projected) < 1e4).all(axis=1)].round().astype(np.int32)

    for points, colour in ((plan.path, BLUE), (plan.trajectory, GREEN)):
        if points is not None:
            cv2.polylines(picture, [pixels(points)], False, colour, 2, cv2.LINE_AA)
    for track in state.movers:
        ends = pixels(np.array([track.at(state.time + ahead) for ahead in (0, ARROW_TIME)])).tolist()
        if len(ends) == 2:
            cv2.circle(picture, ends[0], 4, YELLOW, cv2.FILLED, cv2.LINE_AA)
            cv2.arrowedLine(picture, ends[0], ends[1], RED, 2, cv2.LINE_AA, tipLength=0.25)
