"""The public finders, on the simulator's pictures of a scene whose measurements are known."""

import numpy as np
import pytest

from darwinop import Colours, InputError, RunRequest, find_blobs, run_scene

SCENE = """
task: penalty
keeper: null
ball: {position: [-0.5, 0.9]}
start: {position: [-1.6, 0.1], heading_deg: 0}
obstacles:
  - {shape: cylinder, position: [-0.8, -0.1], radius: 0.03, height: 0.15, colour: magenta}
  - {shape: cylinder, position: [-0.4, 0.2], radius: 0.02, height: 0.1, colour: magenta}
mats: [{position: [-1.4, 0.9], size: [1.0, 0.05], heading_deg: 90, height: 0, colour: red}]
"""
COLOURS = """
format: 1
samples:
  - {of: cone, shades: [[220, 20, 220]]}
  - {of: goal, shades: [[40, 60, 190]]}
  - {of: line, shades: [[220, 20, 20]]}
"""
LOOKER = """
from darwinop import find_blobs, find_floor, find_goal, find_line

def look(body):
    def view(pan, pitch):
        body.look(pan, pitch)
        body.wait(0.7)
        return body.view()

    ahead, left, sky = view(0, 0.2), view(1.3, 0.4), view(0, -0.15)
    goal, floor = find_goal(ahead, body.colours), find_floor(ahead, body.colours)
    spots = ahead.camera.to_image([(0.9, 0.1, 0), (0.8, -0.2, 0.1), (1.9, -0.1, 0.2), (9, 4, 0.5)]).round().astype(int)
    found = {
        "cones": [[*blob.on_floor, blob.bearing] for blob in find_blobs(ahead, body.colours, "Cone")],
        "goal": [*goal.left_post, *goal.right_post, goal.bearing],
        "floor": [bool(floor[y, x]) for x, y in spots],
        "line": find_line(left, body.colours).tolist(),
        "none": [find_line(sky, body.colours), find_goal(left, body.colours), *find_blobs(left, body.colours, "cone")],
    }
    body.journal.metrics.update(found)
"""


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finders")
    for name, text in (("scene.yaml", SCENE), ("colours.yaml", COLOURS), ("look.py", LOOKER)):
        (folder / name).write_text(text)
    files = {"colours": folder / "colours.yaml", "behaviour": folder / "look.py", "out": folder / "run"}
    return run_scene(RunRequest(folder / "scene.yaml", **files)).metrics


def test_blobs_stand_where_their_near_sides_are_and_the_largest_comes_first(found):
    assert np.array(found["cones"]) == pytest.approx(np.array([[0.77, -0.2, -0.25], [1.18, 0.1, 0.08]]), abs=0.05)


def test_the_goals_posts(found):
    assert found["goal"] == pytest.approx([1.58, 0.44, 1.58, -0.64, -0.06], abs=0.08)


def test_the_floor_is_neither_an_obstacle_nor_above_the_horizon(found):
    assert found["floor"] == [True, False, False, False]


def test_the_line_runs_away_from_the_robot(found):
    x, y = np.transpose(found["line"])
    assert abs(x - 0.2).max() < 0.04 and y[0] < 0.5 and y[-1] == pytest.approx(1.3, abs=0.12)


def test_what_is_out_of_view_is_not_found(found):
    assert found["none"] == [None, None]


def test_a_colour_that_was_never_calibrated_is_an_error_and_not_an_empty_list():
    with pytest.raises(InputError, match="no colour called 'post'.*--colours"):
        find_blobs(None, Colours(), "post")
