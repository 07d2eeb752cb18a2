"""From one RGB-D view to cylinders that hold still while the robot walks. No view is averaged with another."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.behaviour.view import View
from darwinop.control.motion_manager import RobotState
from darwinop.core.errors import InputError
from darwinop.core.geometry import Array
from darwinop.perception.depth import depth_to_points, is_floor
from darwinop.perception.floor_plane import levelled
from darwinop.tasks.sway.cancel import canceller, swaying_camera
from darwinop.tasks.sway.cylinders import find_cylinder
from darwinop.tasks.sway.segments import Segment, grow_segments
from darwinop.tasks.sway.settings import SwaySettings

_WHITE = (255, 255, 255)


@dataclass(frozen=True)
class Sighting:
    """A cylinder, with its centre (2,) in the robot's frame, m.

    `raw` has the head's pan removed but not the sway; `on_floor` has both removed.
    """

    segment: Segment
    raw: Array
    on_floor: Array
    radius: float


@dataclass(frozen=True)
class Located:
    """The cylinders in one view."""

    sightings: list[Sighting]
    floor: Array  # the pixels that were removed

    def draw(self, image: Array) -> Array:
        """A copy of the picture with the floor darkened, and each cylinder framed and labelled."""
        picture = np.where(self.floor[..., None], image // 3, image)
        for sighting in self.sightings:
            rows, columns = sighting.segment.rows, sighting.segment.columns
            left, bottom = int(columns.min()), int(rows.max())
            cv2.rectangle(picture, (left, int(rows.min())), (int(columns.max()), bottom), _WHITE, 2)
            for line, (axis, value) in enumerate(zip("xy", sighting.on_floor, strict=True), 1):
                place = left, min(bottom, len(image) - 50) + 22 * line
                cv2.putText(
                    picture, f"{axis} {value:.3f}", place, cv2.FONT_HERSHEY_SIMPLEX, 0.6, _WHITE, 1, cv2.LINE_AA
                )
        return picture


def locate_cylinders(view: View, settings: SwaySettings, stride: Sequence[RobotState] = ()) -> Located:
    """The cylinders in a view that has depth. The view carries the sway at its instant of capture.

    With `stride`, as `steady_frame` takes it, the feet's own surging and pivoting are cancelled too.
    """
    if view.depth is None:
        raise InputError('the robot has no depth camera: set "camera: rgbd" in the layout; see docs/sway.md')
    if view.depth.shape != view.image.shape[:2]:
        sizes = (f"{picture.shape[1]} x {picture.shape[0]}" for picture in (view.depth, view.image))
        raise InputError("the depth camera has {} pixels and the colour camera {}; they must match".format(*sizes))
    camera = swaying_camera(view)
    if settings.level_by_floor:
        camera = levelled(camera, view.depth, settings.distortion)
    points = depth_to_points(view.depth, camera, settings.distortion)
    floor = is_floor(points, settings.floor_clearance)
    steadied, sightings = canceller(view.state, camera, settings, stride), []
    for segment in grow_segments(view.image, view.depth, floor, settings.segments):
        if cylinder := find_cylinder(points[:, segment.rows, segment.columns].T, camera.position, settings.cylinders):
            sightings.append(Sighting(segment, cylinder.centre, steadied(cylinder.centre), cylinder.radius))
    return Located(sightings, floor)
