"""A layout that was probably not meant is read all the same, with a warning. One that darwinop wrote gets none."""

import pytest

from darwinop.core.errors import InputError
from darwinop.core.registry import builtin_tasks
from darwinop.runner.shipped import ROOT
from darwinop.world.layout import default_layout, layout_text, read_layout
from darwinop.world.random_layouts import random_layout


@pytest.fixture
def warnings(tmp_path, capsys):
    def read(text):
        (tmp_path / "room.yaml").write_text(text)
        read_layout(tmp_path / "room.yaml")
        return capsys.readouterr().err.replace(f"WARNING: {tmp_path / 'room.yaml'}:", "").splitlines()

    return read


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (
            "free\nobstacles:\n- {shape: cylinder, size: [1, 1, 1]}",
            "3: obstacles[1].size: is ignored; a cylinder takes",
        ),
        ("free\nobstacles: [{shape: dome, height: 0.3}]", "height: is ignored; a dome takes radius"),
        ("free\nobstacles: [{radius: 0.1}]", "a box (the default shape) takes size"),
        (
            "navigation\nobstacles: [{position: [80, 120]}]",
            "has x from -2 to 2 and y from -0.9 to 4.7; units are metres",
        ),
        ("navigation\nmovers: [{position: [0, 5]}]", "movers[1].position: [0, 5] is off the floor"),
        ("sprint\nmats: [{position: [100, 0]}]", "mats[1].position: [100, 0] is off the floor"),
        ("penalty\nstart: {position: [-90, 0]}", "2: start.position: [-90, 0] is off the floor"),
        ("penalty\nstart.position: [-2, 0]\nfloor: {size: [1, 1], centre: [-2, 0]}", "[-0.75, 0] (the default) is off"),
        ("marathon\nfloor: {size: [2, 2]}\nstart.position: [1.5, 0]", "line.points: [0, 0] (the default) is off"),
        ("marathon\nline: {points: [[0, 0], [400, 0]]}", "are its points in metres?"),
        ("marathon\nline: {width: 5}", "for 5 cm write 0.05"),
        ("sprint\nobstacles: [{position: [3, 1], size: [0.2, 0.2, 25]}]", "for 25 cm write 0.25"),
        ("free\nobstacles: [{position: [1, 0], size: [3, 3, 1]}]", "the robot's start [0, 0] is inside this box"),
        ("navigation\nobstacles: [{shape: dome, position: [0.1, 4]}]", "'goals' at [0, 4] is inside this dome"),
        ("sprint\npushes: [{at: 2000}]", "2000 s is after the time limit"),
        ("marathon\npatches:\n- colour: #ff0000", "# starts a comment"),
    ],
)
def test_a_slip_gets_one_warning(warnings, text, warning):
    [said] = warnings(f"task: {text}")
    assert warning in said


def test_a_wall_on_the_floors_edge_is_no_slip(warnings):
    assert warnings("task: navigation\nobstacles: [{position: [2.1, 2], size: [0.4, 6, 1]}]") == []


def test_darwinops_own_layouts_get_no_warning(warnings):
    texts = [path.read_text() for folder in ("layouts", "examples") for path in (ROOT / folder).rglob("*.yaml")]
    for name, task in builtin_tasks().items():
        texts.append(layout_text(default_layout(name)))
        texts += [layout_text(random_layout(name, seed)) for seed in range(3 if task.generator else 0)]
    assert [said for text in texts if "task:" in text for said in warnings(text)] == []


def test_a_room_that_is_too_small_is_refused_with_its_walls_and_the_defaults(warnings):
    with pytest.raises(InputError) as refusal:
        warnings("task: navigation\nfloor: {size: [2, 2]}\nstart: {position: [0, 0.5]}")
    assert str(refusal.value).endswith(
        ":3: start: [0, 0.5] is outside the walls, as is the goal [0, 4] (the default). They enclose x from -1 to 1 "
        "and y from 0.9 to 2.9 metres, by floor.centre [0, 1.9] (the default) and floor.size [2, 2]"
    )
