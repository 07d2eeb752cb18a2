import cmath

import numpy as np
import pytest

from darwinop.behaviour.settings import profile
from darwinop.core.geometry import rotation_from_angles
from darwinop.perception.camera import Camera
from darwinop.tasks.marathon.floor_map import FloorMap
from darwinop.tasks.marathon.tracing import Turn, trace
from darwinop.world.robot_node import LENSES


def floor_with_tape(start, end, y):
    """As seen from straight above; the tape runs along x."""
    camera = Camera(LENSES["rgbd"], np.array([0.3, 0, 2.0]), rotation_from_angles(0, np.pi / 2, 0))
    places = camera.to_floor(np.indices((640, 480)).T)
    floor = FloorMap()
    floor.add((places[..., 0] > start) & (places[..., 0] < end) & (abs(places[..., 1] - y) < 0.025), camera)
    return floor


@pytest.mark.parametrize("side", [-1, 1])
def test_a_marker_that_a_fall_has_misplaced_does_not_send_the_robot_back_along_its_tape(side):
    trail = [complex(x, 0) for x in np.linspace(0, 0.5, 6)]
    turn = Turn(0.62 - 0.15j * side, cmath.rect(1, side * np.pi / 2))
    line = trace(floor_with_tape(0, 0.65, 0.065 * side), [*trail, turn.marker], profile().marathon.tracking, turn)
    assert line.onward == turn.onward
