"""Pictures on floors, mats, walls and obstacles; movers of any size."""

import cv2
import numpy as np
import pytest

from darwinop.core.errors import InputError
from darwinop.runner.project import build_project
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.world.layout import read_layout
from darwinop.world.report.run import Run

ROOM = """
task: navigation
camera: real
start: {position: [0, 0], heading_deg: 90}
floor: {texture: 'my pictures\\oak "1".jpg', texture_size: 0.5}
walls: {texture: 'my pictures/oak "1".jpg', colour: [0, 0, 1]}
mats: [{position: [1.2, 3], pattern: stripes}]
obstacles:
  - {position: [-1.2, 3], texture: 'my pictures/oak "1".jpg', elevation: 0.3}
  - {shape: polygon, position: [-1.2, 4], pattern: wood}
  - {shape: dome, position: [1.2, 4], pattern: stone}
movers: [{position: [0, 4.4], radius: 0.17, height: 0.09}]
"""
LOOK = """
import numpy as np

def look(body):
    body.look(0, 0.6)
    body.wait(0.5)
    view = body.view()
    places = view.pose.to_local([(x, y) for x in (-0.12, 0.12) for y in np.arange(0.4, 1.2, 0.005)])
    x, y = view.camera.to_image(places).round().astype(int).T
    np.save(body.journal.folder / "seen.npy", view.image[y, x].reshape(2, -1, 3))
"""


@pytest.fixture
def room(tmp_path):
    """The picture is 300 by 150 pixels: red above and green below."""
    picture = np.zeros((150, 300, 3), np.uint8)
    picture[:75, :, 2] = picture[75:, :, 1] = 220
    (tmp_path / "my pictures").mkdir()
    (tmp_path / "my pictures" / 'oak "1".jpg').write_bytes(cv2.imencode(".jpg", picture)[1])
    (tmp_path / "room.yaml").write_text(ROOM)
    return tmp_path / "room.yaml"


def test_a_picture_is_shown_as_it_is_unless_a_colour_tints_it(room):
    layout = read_layout(room)
    assert (layout.floor.colour, layout.obstacles[0].colour, layout.walls.colour) == ((1, 1, 1), (1, 1, 1), (0, 0, 1))


def test_the_camera_sees_the_picture_at_its_scale_and_the_run_folder_is_whole(room, tmp_path):
    (tmp_path / "look.py").write_text(LOOK)
    result = run_scene(RunRequest(room, behaviour=tmp_path / "look.py", out=tmp_path / "run"))
    seen = np.load(result.folder / "journal" / "seen.npy").astype(int)
    for line in seen[..., 2] > seen[..., 1]:
        assert np.diff(np.flatnonzero(np.diff(line))) * 0.005 == pytest.approx(0.125, abs=0.016)
    assert "WARNING" not in "".join(path.read_text() for path in result.folder.glob("*.log"))
    scene = Run(result.folder).scene
    assert scene["floor"]["colour"] == pytest.approx((0.43, 0.43, 0), abs=0.02)
    assert [shape["radius"] for shape in scene["shapes"] if shape["kind"] == "mover"] == [0.17]

    (tmp_path / "my pictures" / 'oak "1".jpg').unlink()
    world = (result.folder / "worlds" / "room.wbt").read_bytes()
    again = build_project(RunRequest(result.folder / "layout.yaml", behaviour=tmp_path / "look.py"))
    assert again.files[again.world] == world and b"oak" not in world
    assert again.files.keys() - {again.world} <= build_project(RunRequest(result.folder)).files.keys()


@pytest.mark.parametrize("content, cause", [(None, "no such file"), (b"not a picture", "oak")])
def test_a_missing_or_damaged_picture_is_named_with_its_line(room, content, cause):
    picture = room.parent / "my pictures" / 'oak "1".jpg'
    picture.unlink() if content is None else picture.write_bytes(content)
    with pytest.raises(InputError, match=f"(?i)room.yaml:5: floor.texture: .*{cause}"):
        read_layout(room)
