"""What every planner is given: an occupancy grid and tracked movers, built from ground images."""

import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.planning.grid import CELL
from darwinop.planning.occupancy_grid import OccupancyGrid
from darwinop.tasks.navigation.ground import GroundImage
from darwinop.tasks.navigation.obstacle_tracker import ObstacleTracker
from darwinop.tasks.navigation.range_scan import scan
from darwinop.tasks.navigation.settings import MemorySettings

MOVER_BORDER = 2 * CELL  # points this near to a mover's outline are the mover's, m


class NavigationPerception:
    """Keeps `grid` and `tracker` up to date. `start` is the robot's position in the world, m."""

    def __init__(self, settings: MemorySettings, start: Point) -> None:
        self.grid = OccupancyGrid(start, settings.side, settings.sight)
        self.tracker = ObstacleTracker(settings)
        self._settings = settings

    def update(self, seen: GroundImage, hidden: list[Array]) -> None:
        """Adds one image. Movers are kept out of the grid, where they would leave a trail.

        Args:
            hidden: The floor that the robot's body hides, as `self_mask` gives it.
        """
        found = scan(seen, self._settings.sight, self._settings.mover_width)
        self.tracker.update(seen, found.detections)
        feet = found.feet
        for track in self.tracker.tracks:
            if not track.still:
                feet = feet[np.linalg.norm(feet - track.at(seen.time), axis=1) > track.radius + MOVER_BORDER]
        self.grid.add(seen.time, seen.camera, seen.ground, feet, hidden)
