"""What every planner is given: an occupancy grid and tracked movers, built from the camera's pictures."""

import cv2
import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.behaviour.view import View
from darwinop.core.geometry import Point
from darwinop.perception.colours import Colours
from darwinop.perception.floor.finder import FloorFinder
from darwinop.planning.grid import CELL
from darwinop.planning.occupancy_grid import OccupancyGrid
from darwinop.tasks.navigation.ground import GroundImage, above_floor
from darwinop.tasks.navigation.obstacle_tracker import ObstacleTracker
from darwinop.tasks.navigation.overhangs import OverhangView
from darwinop.tasks.navigation.range_scan import scan
from darwinop.tasks.navigation.self_mask import self_mask
from darwinop.tasks.navigation.settings import NavigationSettings

MOVER_BORDER = 3 * CELL  # points this near to a mover's outline are the mover's, m
WIDEST = 400  # pixels; a wider picture is halved
CERTAIN = 8.0  # log odds


class NavigationPerception:
    """Keeps `grid` and `tracker` up to date. `start` is the robot's position in the world, m."""

    def __init__(self, settings: Settings, colours: Colours, start: Point) -> None:
        self._settings: NavigationSettings = settings.navigation
        memory = self._settings.memory
        self.grid = OccupancyGrid(start, memory.side, memory.sight)
        self.tracker = ObstacleTracker(memory, with_flow=settings.vision.floor_finder.parallax)
        self._finder = FloorFinder(colours.floor, settings.vision)

    def update(self, view: View) -> GroundImage:
        """Adds one view, and gives its floor. Movers are kept out of the grid, where they would leave a trail."""
        image, memory = view.image, self._settings.memory
        while image.shape[1] > WIDEST:
            image = cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        size = image.shape[1], image.shape[0]
        camera = view.camera_in_world.resized(*size)
        surfaces = self._finder.find(image, camera, view.time)
        odds = cv2.resize(surfaces.floor, size)
        if self._settings.depth and view.depth is not None:
            odds[above_floor(view.depth, camera, self._settings.ground.step_height)] = -CERTAIN
        seen = GroundImage(view.time, image, camera, cv2.compare(odds, 0, cv2.CMP_GT))  # type: ignore[call-overload]

        overhangs = OverhangView(surfaces, camera, self._settings.headroom)
        found = scan(seen, memory.sight, memory.mover_width, surfaces.moving)
        self.tracker.update(seen, found.detections)
        kept = ~overhangs.hide(found.feet)
        for track in self.tracker.tracks:
            if track.travelled:
                kept &= np.linalg.norm(found.feet - track.at(seen.time), axis=1) > track.radius + MOVER_BORDER
                if track.seen == seen.time:
                    self.grid.clear(track.at(seen.time), track.radius + MOVER_BORDER)
            elif not track.still and track.seen == seen.time:
                self.grid.doubt(track.at(seen.time), track.radius + MOVER_BORDER)
        feet = found.feet[kept]
        hidden = self_mask(camera.position, view.state.position, view.state.angles, view.pose)
        self.grid.add(seen.time, camera, odds, feet, hidden, found.moving[kept])
        self.grid.add_overhangs(
            camera.position, overhangs.points(found.feet[kept & found.slender]), overhangs.shows_clear
        )
        return seen
