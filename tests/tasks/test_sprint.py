from dataclasses import replace

import numpy as np
import pytest

from darwinop.core.geometry import Pose
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.tasks.sprint.lane import Lane
from darwinop.world.layout import default_layout
from darwinop.world.parts import Start
from tests.tasks.marathon.puppet import camera_at

PIXELS = np.stack(np.meshgrid(np.arange(320), np.arange(240)), axis=-1)


def picture(robot, width):
    lines = np.abs(np.abs(camera_at(robot, pitch=0.4).to_floor(PIXELS)[..., 1]) - width / 2) < 0.025
    return np.where(lines[..., None], (240, 240, 240), (50, 130, 60)).astype(np.uint8)


@pytest.mark.parametrize(("robot", "width"), [(Pose(0, 0.1, 0.12), 1.1), (Pose(0, -0.08, -0.15), 0.8)])
def test_one_picture_gives_the_offset_the_heading_and_the_width(robot, width):
    lane = Lane(Pose(), 3, 0.95)
    lane.see(picture(robot, width), camera_at(Pose(), pitch=0.4))
    assert (*lane.frame.relative(Pose())[1:], 2 * lane.half_width) == pytest.approx((*robot[1:], width), abs=0.03)


def test_a_floor_without_a_lane_changes_nothing():
    lane = Lane(Pose(), 3, 0.95)
    lane.see(picture(Pose(), 99), camera_at(Pose(), pitch=0.4))
    assert (lane.frame, lane.sightings) == (Pose(), 0)


@pytest.mark.parametrize("by_sight", [True, False])
def test_a_robot_that_is_put_down_askew_keeps_its_lane_only_by_sight(tmp_path, by_sight):
    layout = replace(default_layout("sprint"), conditions="real", start=Start((-0.08, 0.1), 12))
    result = run_scene(RunRequest(layout, seed=3, changes={"sprint": {"by_sight": by_sight}}, out=tmp_path))
    assert result.reason.startswith("finished" if by_sight else "left the lane")
