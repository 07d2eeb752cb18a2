"""Writes docs/pipeline.jpg, the stages of one decision in navigation: python scripts/pipeline_picture.py"""

import shutil
import tempfile
from pathlib import Path

import cv2
import numpy as np

from darwinop import Body, NavigationState, RunRequest, run_scene
from darwinop.tasks.navigation.ground import GroundFinder, colour_before_feet
from darwinop.tasks.navigation.local_planner import LocalPlanner
from darwinop.tasks.navigation.overlay import camera_overlay, map_overlay
from darwinop.tasks.navigation.perception import NavigationPerception

SIDE = 300  # of each stage, pixels
CAPTIONS = "View.image", "GroundImage", "OccupancyGrid", "LocalPlan"


def stages(body: Body) -> None:
    """Stands, takes enough images to track the movers, and plans once."""
    settings = body.settings.navigation
    body.look(0, 0.6)
    body.wait(1)
    view = body.view()
    finder = GroundFinder([colour_before_feet(view.image, view.camera_in_world, view.pose)], settings.ground)
    perception = NavigationPerception(settings.memory, body.pose[:2])
    for _, view in zip(range(8), body.views(0.25), strict=False):
        seen = finder.segment(view.time, view.image, view.camera_in_world)
        perception.update(seen, [])
    goal = body.pose.to_parent((2.4, 0)).tolist()
    state = NavigationState(body.time, body.pose, body.velocity, goal, perception.grid, perception.tracker.tracks)
    plan = LocalPlanner(body.settings).plan(state)
    ground = cv2.cvtColor(seen.ground, cv2.COLOR_GRAY2BGR)
    pictures = view.image, ground, map_overlay(state, plan), camera_overlay(seen, state, plan)
    body.journal.picture("Stages", np.hstack(list(map(_tile, pictures, CAPTIONS))))


def _tile(picture: np.ndarray, caption: str) -> np.ndarray:
    scale = SIDE / len(picture)
    tile = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    tile = cv2.copyMakeBorder(tile, 4, 30, 4, 4, cv2.BORDER_CONSTANT, value=(255, 255, 255))
    return cv2.putText(tile, caption, (6, SIDE + 25), cv2.FONT_HERSHEY_SIMPLEX, 0.55, (40, 40, 40), 1, cv2.LINE_AA)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        run_scene(RunRequest("navigation", behaviour=f"{__file__}:stages", out=folder))
        shutil.copy(Path(folder, "journal", "00.jpg"), Path(__file__).resolve().parents[1] / "docs" / "pipeline.jpg")
