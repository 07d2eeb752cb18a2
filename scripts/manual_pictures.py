"""Draws the pictures of the tutorial, the interface and the layouts: python scripts/manual_pictures.py"""

import math
import re
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from darwinop import Pose
from darwinop.world.layout import read_layout
from darwinop.world.outlines import rectangle

ROOT = Path(__file__).resolve().parents[1]
OUT = ROOT / "docs" / "pictures"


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


if __name__ == "__main__":
    OUT.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        room(Path(folder))
