"""Draws the pictures of the manual: python scripts/manual_pictures.py [FUNCTION...]"""

import itertools
import math
import re
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import get_args

import cv2
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle
from PIL import Image

from darwinop import Body, Pose, RunRequest, find_ball, find_blobs, find_floor, find_goal, run_scene
from darwinop.core.files.pictures import read_frames, read_picture, write_picture
from darwinop.perception.ball import find_balls
from darwinop.perception.learning import learn_object
from darwinop.perception.settings import VisionSettings
from darwinop.runner.tuning.floor.scenes import random_scene
from darwinop.runner.tuning.floor.studio import Studio
from darwinop.tasks.marathon.evaluation.course import Course
from darwinop.tasks.marathon.evaluation.layout import Line, Marker
from darwinop.tasks.penalty.states import MACHINES
from darwinop.world.layout import default_layout, read_layout
from darwinop.world.outlines import rectangle
from darwinop.world.parts import Pattern
from darwinop.world.report.run import Run
from darwinop.world.textures import texture

ROOT = Path(__file__).resolve().parents[1]
OUT = ROOT / "docs" / "pictures"
EXAMPLES = ROOT / "examples"
PITCH = """
task: penalty
start: {position: [-1.6, 0]}
ball: {position: [-0.8, -0.2]}
obstacles: [{shape: cylinder, position: [-0.85, 0.25], radius: 0.03, height: 0.12, colour: magenta}]
"""
PLATE = "{task: free, conditions: real, mats: [{position: [0.75, 0], size: [0.6, 1], height: 0.02, colour: teal}]}"
CONE = "{format: 1, samples: [{of: cone, shades: [[220, 20, 220]]}]}"
LAST_WAVE_S = 1.7  # before the end of the greeting
VIDEO_RATE = 25  # frames a second


def room(scratch: Path) -> None:
    """The navigation layout of docs/layouts.md from above, with the key that places each thing."""
    page = (ROOT / "docs" / "layouts.md").read_text(encoding="utf-8")
    (scratch / "room.yaml").write_text(re.findall(r"```yaml\n(task: navigation.*?)```", page, re.DOTALL)[0])
    layout = read_layout(scratch / "room.yaml")
    figure = Figure(figsize=(4.6, 5.6), layout="constrained")
    axes = figure.add_subplot(xlabel="x, m", ylabel="y, m", aspect="equal")

    def label(text: str, place: tuple[float, float], below: float = 0.15) -> None:
        axes.text(place[0], place[1] - below, text, ha="center", va="top", family="monospace", size=8)

    def arrow(place: tuple[float, float], way: np.ndarray) -> None:
        axes.annotate("", np.add(place, way), place, arrowprops={"arrowstyle": "->"})

    centre, size = layout.floor_extent
    axes.add_patch(Rectangle(np.subtract(centre, np.divide(size, 2)), *size, color="#f3ebe0", ec="#556", lw=3))
    axes.plot(*centre, "k+")
    label("floor.centre", centre, 0.08)
    for index, thing in enumerate(layout.obstacles, 1):
        outline = rectangle(*thing.size[:2]) if thing.shape == "box" else thing.points
        axes.add_patch(
            Polygon(Pose(*thing.position, math.radians(thing.heading_deg)).to_parent(outline), color=thing.colour)
        )
        label(f"obstacles[{index}]", thing.position, -0.42)
    for index, goal in enumerate(layout.goals, 1):
        axes.add_patch(Circle(goal.position, 0.15, fill=False, color="crimson"))
        label(f"goals[{index}]", goal.position, 0.2)
    for mover in layout.movers:
        axes.add_patch(Circle(mover.position, 0.04, color=mover.colour))
        arrow(mover.position, np.multiply(mover.velocity, mover.reverse_every))
        label("movers[1]", mover.position, 0.1)
    start = layout.start_pose
    axes.plot(start.x, start.y, "ko")
    arrow(start[:2], 0.5 * np.array([math.cos(start.yaw), math.sin(start.yaw)]))
    label(f"start, heading_deg: {layout.start.heading_deg:g}", start[:2])
    figure.savefig(OUT / "layout.png", dpi=100)


def greeting(scratch: Path) -> None:
    """A frame from the video of the tutorial's first run."""
    files = {"behaviour": EXAMPLES / "greet.py", "colours": EXAMPLES / "post_colours.yaml", "out": scratch / "greet"}
    result = run_scene(RunRequest(EXAMPLES / "green_post.yaml", video=True, **files))
    frames = read_frames(result.folder / "video.mp4")
    frame = next(itertools.islice(frames, round((result.time_s - LAST_WAVE_S) * VIDEO_RATE), None))
    write_picture(OUT / "greet.jpg", cv2.resize(frame, (640, 360), interpolation=cv2.INTER_AREA))


def findings(scratch: Path) -> None:
    """The picture that `draw_findings` keeps."""
    (scratch / "pitch.yaml").write_text(PITCH)
    (scratch / "cone.yaml").write_text(CONE)
    files = {"behaviour": f"{__file__}:draw_findings", "colours": scratch / "cone.yaml", "out": scratch / "findings"}
    result = run_scene(RunRequest(scratch / "pitch.yaml", **files))
    (OUT / "finders.jpg").write_bytes((result.folder / "journal" / "00.jpg").read_bytes())


def journals(scratch: Path) -> None:
    """Pictures that the robot kept in a penalty and on a track, side by side."""
    course = Course(Pose(), ((0.0, 0.0),)).straight(1.5).marked_gap("left", 1.0, 1.5)
    parts = {"line": Line(course.points, gaps=course.gaps), "markers": (Marker((1.5, 0), 0, "left"),)}
    scenes = {"penalty": "penalty", "marathon": replace(default_layout("marathon"), sunlight=6, **parts)}
    for name, scene in scenes.items():
        result = run_scene(RunRequest(scene, seed=8, conditions="real", out=scratch / name))
        kept = [read_picture(path) for path in sorted((result.folder / "journal").glob("*.jpg"))]
        write_picture(OUT / f"{name}.jpg", np.hstack(kept[:3]))


def plate(scratch: Path) -> None:
    """An animation of a walk over a plate."""
    (scratch / "plate.yaml").write_text(PLATE)
    result = run_scene(RunRequest(scratch / "plate.yaml", seed=1, video=True, out=scratch / "plate"))
    frames = itertools.islice(read_frames(result.folder / "video.mp4"), 3 * VIDEO_RATE, 8 * VIDEO_RATE, 2)
    small = (cv2.resize(frame, (480, 270), interpolation=cv2.INTER_AREA) for frame in frames)
    first, *rest = (Image.fromarray(cv2.cvtColor(frame, cv2.COLOR_BGR2RGB)) for frame in small)
    first.save(OUT / "plate.webp", save_all=True, append_images=rest, duration=2000 // VIDEO_RATE, loop=0, quality=50)


def patterns(_: Path) -> None:
    """A square metre of each, with its name."""
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    for axes, name in zip(figure.subplots(2, 5).flat, get_args(Pattern), strict=True):
        axes.imshow(texture(name), cmap="gray", vmin=60, vmax=255)
        axes.set(title=name, xticks=[], yticks=[])
    figure.savefig(OUT / "patterns.jpg", dpi=90)


def floor_training(_: Path) -> None:
    """Some of the training's scenes, over their labels: floor in green, overhangs in blue, movers in red."""
    chance, tiles = np.random.default_rng(5), []
    with Studio(chance) as studio:
        while len(tiles) < 5:
            shot = list(studio.shots(random_scene(chance)))[-1]
            if shot.floor.mean() > 0.35 and shot.hanging.mean() + shot.moving.mean() > 0.02:
                labels = 60 + 170 * np.dstack([shot.hanging, shot.floor, shot.moving]).astype(np.uint8)
                picture = cv2.convertScaleAbs(shot.image, alpha=120 / shot.image.mean())
                tiles.append(np.vstack([cv2.resize(each, (176, 132)) for each in (picture, labels)]))
    write_picture(OUT / "floor-training.jpg", np.hstack(tiles))


def sway(scratch: Path) -> None:
    """Twelve seconds of the sway experiment on a drawn robot."""
    changes = {"sway": {"experiment": {"frames": 60, "loop": 0.2, "delay": (0, 0.1), "pan_deg": 0}}}
    table = Run(run_scene(RunRequest("sway", conditions="real", changes=changes, out=scratch / "sway")).folder).table(
        "sightings"
    )
    figure, red = Figure(figsize=(7, 2.4), layout="constrained"), np.asarray(table["obstacle"]) == "red"
    axes = figure.add_subplot(xlabel="Time, s", ylabel="To the left, m")
    for column, label in (("raw_y", "as seen"), ("y", "cancelled")):
        axes.plot(table["t"][red], table[column][red], ".-", label=label)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    figure.savefig(OUT / "sway.png", dpi=90)


def machine(_: Path) -> None:
    """The penalty's state machine. What `tuned` adds to the paper's is dashed."""
    table, published = MACHINES["recovering"].table, MACHINES["paper"].table
    place = {state: 2.0 * index for index, state in enumerate(table)}
    figure = Figure(figsize=(8, 3.4), layout="constrained")
    axes = figure.add_subplot(xlim=(-0.8, 10.8), ylim=(-2.7, 1.8), aspect="equal")
    axes.axis("off")
    box = {"boxstyle": "round", "fc": "#dde8f5"}
    boxes = {
        state: axes.text(x, 0, state.name.lower(), ha="center", va="center", bbox=box) for state, x in place.items()
    }
    for state, exits in table.items():
        for target in set(exits.values()):
            events = [event for event, each in exits.items() if each is target]
            start, end = place[state], place[target]
            style, bend = "-" if events[0] in published[state] else "--", 0.0 if end - start == 2 else 0.5
            line = {"arrowstyle": "->", "connectionstyle": f"arc3,rad={-bend}", "ls": style, "shrinkA": 0, "shrinkB": 0}
            line |= {"patchA": boxes[state].get_bbox_patch(), "patchB": boxes[target].get_bbox_patch()}
            axes.annotate("", (end, 0), (start, 0), arrowprops=line)
            label = ",\n".join(event.name.lower() for event in events)
            axes.text((start + end) / 2, bend * (end - start) / 2 + 0.08, label, ha="center", size=8)
    figure.savefig(OUT / "machine.png", dpi=90)


def calibration(scratch: Path) -> None:
    """A picture of the robot's own with a box as `darwinop calibrate` wants it, beside what `detect` then finds."""
    (scratch / "pitch.yaml").write_text(PITCH)
    result = run_scene(RunRequest(scratch / "pitch.yaml", behaviour=f"{__file__}:look_down", out=scratch / "look"))
    image = read_picture(result.folder / "journal" / "00.jpg")
    ball = find_balls(image, [], VisionSettings())[0]
    side = round(2.3 * ball.radius)
    x, y = round(ball.x - side / 2), round(ball.y - side / 2)
    found = image.copy()
    find_balls(image, [learn_object(image, (x, y, side, side))], VisionSettings())[0].draw(found)
    figure = Figure(figsize=(8, 3.3), layout="constrained")
    left, right = figure.subplots(1, 2)
    for axes, shown, title in (
        (left, image, f"calibrate ball --box {x},{y},{side},{side}"),
        (right, found, "detect ball"),
    ):
        axes.imshow(shown[..., ::-1])
        axes.set_title(title, family="monospace", size=10)
    left.add_patch(Rectangle((x, y), side, side, fill=False, color="white", lw=1.5))
    left.plot([0, x, x], [y, y, 0], ":", color="white")
    for text, place in (("X", (x / 2, y - 4)), ("Y", (x - 12, y / 2)), ("W", (x + side / 2 - 4, y + side + 13))):
        left.text(*place, text, color="white")
    left.text(x + side + 4, y + side / 2 + 4, "H", color="white")
    right.axis("off")
    figure.savefig(OUT / "calibration.jpg", dpi=90)


def look_down(body: Body) -> None:
    """A behaviour that keeps one picture of the floor ahead."""
    body.look(-0.1, 0.35)
    body.wait(1)
    body.journal.picture("Ahead", body.view().image)


def draw_findings(body: Body) -> None:
    """A behaviour that marks each place on the floor that the finders give, beside the floor's mask."""
    body.look(0, 0.3)
    body.wait(1)
    view = body.view()
    goal, ball = find_goal(view, body.colours), find_ball(view, body.colours)
    [cone] = find_blobs(view, body.colours, "cone")
    picture = cv2.resize(view.image, None, fx=1.5, fy=1.5, interpolation=cv2.INTER_CUBIC)
    places = {"left_post": goal.left_post, "right_post": goal.right_post, "ball": ball.on_floor, "blob": cone.on_floor}
    for name, place in places.items():
        x, y = (1.5 * view.camera.to_image(place)).round().astype(int).tolist()
        cv2.drawMarker(picture, (x, y), (255, 255, 255), markerSize=12, thickness=2)
        picture[y + 10 : y + 46, x - 50 : x + 54] //= 4
        for row, text in enumerate((name, "[{:.2f}, {:.2f}]".format(*place)), 1):
            corner = x - 46, y + 8 + 16 * row
            cv2.putText(picture, text, corner, cv2.FONT_HERSHEY_SIMPLEX, 0.45, (255, 255, 255), 1, cv2.LINE_AA)
    floor = cv2.resize(255 * find_floor(view, body.colours).astype(np.uint8), picture.shape[1::-1])
    body.journal.picture("Findings", np.hstack([picture, cv2.cvtColor(floor, cv2.COLOR_GRAY2BGR)]))


if __name__ == "__main__":
    OUT.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for draw in (room, greeting, findings, journals, plate, patterns, floor_training, sway, machine, calibration):
            if draw.__name__ in sys.argv or len(sys.argv) == 1:
                draw(Path(folder))
