"""Our worlds with Webots' own objects dropped in, and with the PROTO names of release 0.1."""

import pytest

from darwinop import RunRequest, run_scene
from darwinop.runner.shipped import ROOT
from darwinop.world.layout import default_layout
from darwinop.world.writer import world_text
from wbtsim.stock.catalogue import STAND_INS

STOCK = "https://raw.githubusercontent.com/cyberbotics/webots/R2025a/projects/objects/things/protos"
STROLL = "from darwinop import Velocity\n\ndef stroll(body):\n    body.walk(Velocity(0.15))\n    body.wait(3)\n"


def run_with(folder, text, nodes=""):
    externs = "".join(f'EXTERNPROTO "{STOCK}/{name}.proto"\n' for name in STAND_INS if f" {name} {{" in f" {nodes}")
    (folder / "mine.wbt").write_text(text.replace("EXTERNPROTO", externs + "EXTERNPROTO", 1) + nodes)
    (folder / "stroll.py").write_text(STROLL)
    return run_scene(RunRequest(folder / "mine.wbt", behaviour=folder / "stroll.py", out=folder / "run"))


def test_no_proto_that_our_worlds_use_has_a_stock_name():
    used = "".join(world.read_text() for world in ROOT.glob("worlds/*.wbt"))
    assert "/TaskFloor.proto" in used and not [name for name in STAND_INS if f"/{name}.proto" in used]


@pytest.mark.parametrize(
    ("nodes", "ours", "touches"),
    [
        ('Floor { name "theirs" } Ball { translation 2 2 0.1 } RobotisOp2 { translation 3 0 0.24 }', True, False),
        ("RectangleArena { floorSize 0.5 2 }", False, True),
    ],
)
def test_a_stock_ground_is_floor_and_its_walls_are_obstacles(tmp_path, nodes, ours, touches):
    text = world_text(default_layout("free"))
    if not ours:
        text = text[: text.index("\nTaskFloor {")] + text[text.index("\nReferee {") :]
    result = run_with(tmp_path, text, nodes)
    assert result.success and (result.contacts > 0) == touches


def test_a_world_with_the_former_names_is_judged(tmp_path):
    text = (ROOT / "worlds/penalty.wbt").read_text().replace("TaskFloor", "Floor").replace("TaskBall", "Ball")
    assert run_with(tmp_path, text).time_s > 3


def test_the_referee_can_be_made_extern():
    assert "controller IS controller" in (ROOT / "protos/Referee.proto").read_text()
