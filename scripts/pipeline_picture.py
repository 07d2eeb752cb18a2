"""Writes docs/pipeline.jpg, the stages of one decision in navigation: python scripts/pipeline_picture.py"""

import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from darwinop import Body, NavigationState, RunRequest, Velocity, run_scene
from darwinop.runner.shipped import ROOT
from darwinop.tasks.navigation.local_planner import LocalPlanner
from darwinop.tasks.navigation.overlay import camera_overlay, map_overlay
from darwinop.tasks.navigation.perception import NavigationPerception
from darwinop.world.layout import read_layout
from darwinop.world.parts import Start

SIDE = 240  # of each stage, pixels
CAPTIONS = "Camera", "Floor", "Map", "Plan"


def stages(body: Body) -> None:
    """Walks a little and looks round, and then plans once."""
    body.look(0, 0.3)
    body.walk(Velocity(0.15))
    body.wait(1)
    perception = NavigationPerception(body.settings, body.colours, body.pose[:2])
    for pan, view in zip((0.4, 0.4, 0.4, -0.4, -0.4, -0.4, 0, 0, 0, 0), body.views(0.4), strict=False):
        seen = perception.update(view)
        body.look(pan, 0.3)
    goal = 0.3, 0.2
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
        home = replace(read_layout(ROOT / "layouts" / "home.yaml"), start=Start((-2.9, -0.9), 25))
        run_scene(RunRequest(home, behaviour=f"{__file__}:stages", out=folder))
        shutil.copy(Path(folder, "journal", "00.jpg"), Path(__file__).resolve().parents[1] / "docs" / "pipeline.jpg")
