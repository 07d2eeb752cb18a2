"""What every planner is given: an occupancy grid and tracked movers, built from the camera's pictures."""

import cv2
import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.behaviour.view import View
from darwinop.core.geometry import Array, Point
from darwinop.perception.colours import Colours
from darwinop.perception.floor.finder import FloorFinder
from darwinop.perception.floor.network import Surfaces
from darwinop.planning.grid import CELL
from darwinop.planning.occupancy_grid import OccupancyGrid
from darwinop.tasks.navigation.ground import GroundImage, PosedImage, above_floor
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
        """Adds one view, and gives its floor."""
        image = view.image
        while image.shape[1] > WIDEST:
            image = cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        picture = PosedImage(view.time, image, view.camera_in_world.resized(image.shape[1], image.shape[0]))
        surfaces = self._finder.find(image, picture.camera, view.time)
        if self._settings.depth and view.depth is not None:
            raised = above_floor(view.depth, picture.camera, self._settings.ground.step_height)
            surfaces.floor[cv2.resize(raised.view(np.uint8), surfaces.floor.shape[::-1]) > 0] = -CERTAIN
        self.grid.clear(np.array(view.pose[:2]), self._settings.radius)
        hidden = self_mask(picture.camera.position, view.state.position, view.state.angles, view.pose)
        return self.add(picture, surfaces, hidden)

    def add(self, picture: PosedImage, surfaces: Surfaces, hidden: list[Array]) -> GroundImage:
        """Adds what the floor finder made of a picture. Movers are kept out of the grid, or they would leave trails.

        Args:
            hidden: The floor that the robot's body hides, as `self_mask` gives it.
        """
        time, camera, memory = picture.time, picture.camera, self._settings.memory
        odds = cv2.resize(surfaces.floor, picture.image.shape[1::-1])
        seen = GroundImage(time, picture.image, camera, 255 * (odds > 0).view(np.uint8))
        overhangs = OverhangView(surfaces, camera, self._settings.headroom)
        found = scan(seen, memory.sight, memory.mover_width, surfaces.moving)
        self.tracker.update(seen, found.detections)
        kept = ~overhangs.hide(found.feet)
        for track in self.tracker.tracks:
            centre, reach = track.at(time), track.radius + MOVER_BORDER
            if track.travelled:
                kept &= np.linalg.norm(found.feet - centre, axis=1) > reach
            if not track.still and track.seen == time:
                (self.grid.clear if track.travelled else self.grid.doubt)(centre, reach)
        self.grid.add(time, camera, odds, found.feet[kept], hidden, found.unsure[kept])
        legs = found.feet[kept & found.slender]
        self.grid.add_overhangs(camera.position, overhangs.points(legs), overhangs.shows_clear)
        return seen
