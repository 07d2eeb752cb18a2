"""What every planner is given: an occupancy grid and tracked movers, built from the camera's pictures."""

import math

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
AT_THE_FEET = 0.6  # a nearer mover is seldom seen whole, m
SHADOW_REACH = 0.12  # beyond its outline and above the floor, m
WIDEST = 400  # pixels; a wider picture is halved
STEEP_DIP, STEEP_TRUST = 0.17, 0.5  # a picture whose top slopes down by more has its hits count for this share
# Until the robot has walked so far, m, there is no parallax to tell a rug from a box, and hits count for this share.
FIRST_STEP, STANDING_TRUST = 0.06, 0.25
CERTAIN = 8.0  # log odds
_CIRCLE = np.exp(1j * np.linspace(0, math.tau, 12, endpoint=False))[:, None].view(float)


class NavigationPerception:
    """Keeps `grid` and `tracker` up to date. `start` is the robot's position in the world, m."""

    def __init__(self, settings: Settings, colours: Colours, start: Point) -> None:
        self._settings: NavigationSettings = settings.navigation
        memory = self._settings.memory
        self.grid = OccupancyGrid(start, memory.side, memory.sight)
        self.tracker = ObstacleTracker(memory, with_flow=settings.vision.floor_finder.parallax)
        self._finder = FloorFinder(colours.floor, settings.vision)
        self._start, self._stepped = start, False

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
        self._stepped |= math.dist(view.pose[:2], self._start) > FIRST_STEP
        self.grid.clear(np.array(view.pose[:2]), self._settings.radius)
        hidden = self_mask(picture.camera.position, view.state.position, view.state.angles, view.pose)
        return self.add(picture, surfaces, hidden)

    def mover_mask(self, seen: GroundImage) -> Array:
        """Bytes of the picture's size, which are not 0 on the tracked movers and where their shadows may fall."""
        mask = np.zeros_like(seen.ground)
        for track in self.tracker.tracks:
            if not track.still:
                rim = track.at(seen.time) + (track.radius + SHADOW_REACH) * _CIRCLE
                points = np.vstack([np.insert(rim, 2, height, axis=1) for height in (0, SHADOW_REACH)])
                pixels = seen.camera.to_image(points)
                if len(pixels := pixels[(np.abs(pixels) < 10 * WIDEST).all(axis=1)]):
                    cv2.fillConvexPoly(mask, cv2.convexHull(pixels.astype(np.int32)), (255,))
        return mask

    def add(self, picture: PosedImage, surfaces: Surfaces, hidden: list[Array]) -> GroundImage:
        """Adds what the floor finder made of a picture. Movers are kept out of the grid, or they would leave trails.

        Args:
            hidden: The floor that the robot's body hides, as `self_mask` gives it.
        """
        time, camera, memory = picture.time, picture.camera, self._settings.memory
        odds = cv2.resize(surfaces.floor, picture.image.shape[1::-1])
        seen = GroundImage(time, picture.image, camera, 255 * (odds > 0).view(np.uint8))
        overhangs = OverhangView(surfaces, camera, self._settings.headroom)
        movers = ((track.at(time), track.radius) for track in self.tracker.tracks if track.travelled)
        expected = [(place, radius) for place, radius in movers if math.dist(place, camera.position[:2]) < AT_THE_FEET]
        found = scan(seen, memory.sight, memory.mover_width, surfaces.moving, hidden, expected)
        self.tracker.update(seen, found.detections)
        kept = ~overhangs.hide(found.feet)
        for track in self.tracker.tracks:
            centre, reach = track.at(time), track.radius + MOVER_BORDER
            if track.travelled:
                kept &= np.linalg.norm(found.feet - centre, axis=1) > reach
            if not track.still and track.seen == time:
                (self.grid.clear if track.travelled else self.grid.doubt)(centre, reach)
        # A picture of little but the floor at the feet gives the floor finder least to go by, and it errs most there.
        steep = camera.top_rise < -STEEP_DIP
        trust = min(STEEP_TRUST if steep else 1.0, 1.0 if self._stepped else STANDING_TRUST)
        self.grid.forget_before(camera.position[:2], found.feet[kept & found.cut_off])
        self.grid.add(time, camera, odds, found.feet[kept], hidden, found.unsure[kept], trust)
        hanging = np.empty((0, 3)) if steep else overhangs.points(found.feet[kept & found.slender], hidden)
        self.grid.add_overhangs(camera.position, hanging, overhangs.shows_clear)
        return seen
