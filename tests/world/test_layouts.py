import math
import shutil
from dataclasses import replace

import cv2
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from darwinop.core.errors import InputError
from darwinop.core.files.output import write_atomically
from darwinop.core.registry import builtin_tasks
from darwinop.tasks.marathon.evaluation.layout import Line, Patch
from darwinop.world import outlines
from darwinop.world.layout import default_layout, layout_text, read_layout
from darwinop.world.parts import Obstacle, Push
from darwinop.world.random_layouts import random_layout
from darwinop.world.robot_proto import STOCK_TWIN, robot_proto_text
from darwinop.world.shipped import CHECKOUT, shipped_texts
from darwinop.world.textures import PATTERNS, texture
from darwinop.world.writer import world_text
from wbtsim.checks.world import load_scene
from wbtsim.errors import Findings


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "scene.yaml").write_text(text, encoding="utf-8")
        return read_layout(tmp_path / "scene.yaml")

    return read


@pytest.mark.parametrize("task", builtin_tasks())
def test_the_task_alone_is_a_layout(read, task):
    layout = read(f"task: {task.upper()}")
    assert layout == default_layout(task)
    assert f'controller "{task}"' in world_text(layout)


def test_a_key_left_out_keeps_its_tasks_default(read):
    layout = read("task: navigation\nstart: {position: [1, 0]}\ngoals: [{from: 0}, {position: [1, 1], from: 9}]")
    assert layout.start_pose == (1, 0, math.pi / 2)
    assert [(goal.position, goal.from_) for goal in layout.goals] == [((0, 4), 0), ((1, 1), 9)]


def test_a_marathon_starts_on_its_line_and_the_floor_holds_it(read):
    layout = read("task: marathon\nline: {points: [[1, 1], [1, 1], [1, 21]]}")
    assert layout.start_pose == (1, 1, math.pi / 2)
    assert layout.floor_extent == ((1, 11), (5, 25))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("light: 1", ":1: the key 'task' is missing"),
        ("\ntsak: sprint", ":2: tsak: unknown key 'tsak'; did you mean 'task'"),
        ("task: maraton", "did you mean 'marathon'"),
        (
            "task: navigation\ngoal: [0, 4]",
            ":2: goal: belongs to the task penalty, not navigation; did you mean 'goals'",
        ),
        ("task: navigation\nfloor: {color: [1, 1, 1]}", "did you mean 'colour'"),
        ("task: navigation\nfloor: {colour: [256, 0, 0]}", "from 0 to 255"),
        ("task: navigation\ngoals: []", "at least one goal"),
        ("task: navigation\ngoals: [{}, {}]", "a later 'from'"),
        ("task: navigation\ngoals: [{from: 400}]", "but time_limit is 300"),
        ("task: navigation\n\ngoals: [{position: [9, 0]}]", ":3: goals: [9, 0] is outside the walls"),
        ("task: sway\nobstacles:\n- {shape: dome, radius: -1}", ":3: obstacles[1].radius: must be greater"),
        ("task: sway\nobstacles: [{shape: polygon, points: [[0,0],[1,1],[1,0],[0,1]]}]", "crosses or touches itself"),
        ("task: sway\nobstacles: [{shape: polygon, points: [[0,0],[1,0],[2,0]]}]", "crosses or touches itself"),
        ("task: marathon\nline:\n  points: [[0, 0]]", ":3: line.points: a line needs at least two different points"),
        ("task: marathon\nline: {points: []}", "at least two different points, found 0"),
        ("task: marathon\nline:\n  gaps: [[2, 4]]", ":3: line.gaps: [2, 4] lies outside the line, which is 3 m long"),
        ("task: marathon\nline: {gaps: [[2, 1]]}", "must end after it starts"),
        ("task: penalty\nball: {position: [0.5, 0]}", "must lie on the field"),
        ("task: penalty\nkeeper: {y: 2}", "outside the goal"),
    ],
)
def test_a_layout_that_cannot_be_meant_is_refused(read, text, message):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert message in str(refusal.value)


@pytest.mark.parametrize("task", ["navigation", "penalty", "marathon"])
def test_a_written_layout_reads_back(read, task):
    layout = random_layout(task, 3)
    assert read(layout_text(layout)) == layout


def test_the_shipped_worlds_protos_and_textures_are_what_the_code_writes():
    texts = shipped_texts(CHECKOUT)
    found = [*CHECKOUT.glob("worlds/*.wbt"), *CHECKOUT.glob("protos/*.proto")]
    found += [CHECKOUT / f"controllers/{task}/{task}.py" for task in builtin_tasks()]
    assert {path.relative_to(CHECKOUT).as_posix() for path in found} == set(texts)
    stale = [name for name, text in texts.items() if (CHECKOUT / name).read_text(encoding="utf-8") != text]
    assert not stale, "run: python -m darwinop.world.shipped"
    for pattern in PATTERNS:
        picture = cv2.imread(str(CHECKOUT / "protos" / "textures" / f"{pattern}.png"), cv2.IMREAD_UNCHANGED)
        assert np.abs(picture.astype(int) - texture(pattern)).mean() < 0.01


@pytest.mark.parametrize(
    ("name", "length"), [("marathon_circle", 6.2), ("marathon", 42.195), ("marathon_full", 421.95)]
)
def test_the_shipped_tracks_have_their_lengths(name, length):
    assert read_layout(CHECKOUT / "layouts" / f"{name}.yaml").line.length == pytest.approx(length, abs=0.001)


@pytest.mark.parametrize("name", ["navigation", "navigation_goals", "navigation_narrow"])
def test_in_the_shipped_rooms_the_straight_way_is_blocked_and_movers_pass_through_nothing(name):
    room = read_layout(CHECKOUT / "layouts" / f"{name}.yaml")
    straight = np.linspace(room.start.position, room.goals[0].position, 200)
    assert min(obstacle.distance_to(straight).min() for obstacle in room.obstacles) < 0.1
    for mover in room.movers:
        path = np.linspace(mover.position, mover.position + np.multiply(mover.velocity, mover.reverse_every), 100)
        assert min(obstacle.distance_to(path).min() for obstacle in room.obstacles) > 0.037


@pytest.mark.parametrize("model", ["own", "twin"])
def test_a_world_with_every_kind_of_part_and_awkward_names_draws_no_warning(tmp_path, model):
    names = ["floor", "darwin", "", "", 'caf\u00e9" } Robot { \\', "a\nb"]
    obstacles = tuple(Obstacle(shape, name=name) for shape in ("box", "cylinder", "dome", "polygon") for name in names)
    line = Line(((0, 0), (1, 0), (1, 1), (1, 0.2)), gaps=((0.2, 0.6), (0.5, 1.0)))
    layout = replace(default_layout("marathon"), line=line, obstacles=obstacles, patches=(Patch(),), pushes=(Push(),))
    shutil.copytree(CHECKOUT / "protos", tmp_path / "protos")
    write_atomically(tmp_path / "protos" / "StockTwin.proto", robot_proto_text(STOCK_TWIN))
    write_atomically(tmp_path / "worlds" / "w.wbt", world_text(replace(layout, light=3), model=model))
    findings = Findings()
    load_scene(tmp_path / "worlds" / "w.wbt", findings)
    assert not findings.all()


CORNERS = st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3)), min_size=3, max_size=9, unique=True)


@given(CORNERS.map(lambda corners: sorted(corners, key=lambda corner: math.atan2(corner[1] - 0.1, corner[0] - 0.2))))
def test_polygons_agree_with_opencv(corners):
    polygon = outlines.anticlockwise(np.array(corners, float))
    assume(outlines.is_simple(polygon))
    contour = polygon.astype(np.float32)
    areas = [cv2.contourArea(contour[list(ear)], oriented=True) for ear in outlines.triangles(polygon)]
    assert min(areas) > 0
    assert sum(areas) == pytest.approx(cv2.contourArea(contour))
    points = np.random.default_rng(0).uniform(-4, 4, (20, 2))
    expected = [max(-cv2.pointPolygonTest(contour, tuple(point), True), 0) for point in points]
    assert outlines.distance_to_polygon(points, polygon) == pytest.approx(expected, abs=1e-5)
