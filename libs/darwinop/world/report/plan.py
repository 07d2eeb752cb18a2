"""The scene from above, with the paths of all that moved."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Circle, Patch, Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from darwinop.core.geometry import Array, clamp
from darwinop.world.report.panel import BLUE, GREEN, GREY, ORANGE, PURPLE, new_plot
from darwinop.world.report.run import Run

_INK = "#2a3140"
_MARGIN = 0.35
_DART = Path([(1, 0), (-0.8, 0.7), (-0.4, 0), (-0.8, -0.7), (1, 0)], closed=True)
_OTHERS = {"ball": ORANGE, "keeper": PURPLE, "mover": GREY}


def plan(run: Run) -> tuple[Figure, Axes]:
    """In world coordinates, so a task's panel can draw more on the axes."""
    paths = {"": np.column_stack([run.trace["x"], run.trace["y"]])} | {
        name[:-2]: np.column_stack([column, run.trace[f"{name[:-2]}_y"]])
        for name, column in run.trace.items()
        if name.endswith("_x") and f"{name[:-2]}_y" in run.trace
    }
    shapes = run.scene.get("shapes", [])
    shown = np.vstack([*paths.values(), *map(_outline, shapes)])
    low, high = np.nanmin(shown, axis=0) - _MARGIN, np.nanmax(shown, axis=0) + _MARGIN
    width, height = high - low
    figure, axes = new_plot("x (m)", "y (m)", clamp(4.3 * height / width + 0.9, 2.4, 6.4))
    axes.set(aspect="equal", xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.grid(False)
    if floor := run.scene.get("floor"):
        corner = np.subtract(floor["centre"], np.divide(floor["size"], 2))
        # Paler than in the scene, so that paths stand out; not white, so that white lines do too.
        tint = 0.3 * np.array(floor["colour"]) + 0.7 * np.array(to_rgb("#eef0f3"))
        axes.add_patch(Rectangle(tuple(corner), *floor["size"], color=tuple(tint), zorder=0))
    points_per_metre = 72 * min(4.3 / width, 5.5 / height)
    for shape in shapes:
        _draw(axes, shape, points_per_metre)
    if goal := next((shape for shape in shapes if shape["kind"] == "goal" and "centre" in shape), None):
        axes.plot([], "o", color=tuple(goal.get("colour") or to_rgb(GREY)), label="goal")
    robot = paths.pop("")
    labelled = set()
    for name, path in paths.items():
        kind = name.rstrip("0123456789")
        colour, label = _OTHERS.get(kind, GREEN), None if kind in labelled else kind
        axes.plot(*path.T, "--", color=colour, linewidth=1.2, label=label, zorder=4)
        axes.plot(*path[-1], "o", color=colour, markersize=4, zorder=4)
        axes.annotate(name[len(kind) :], tuple(path[-1]), (3, 3), textcoords="offset points", color=colour, size=8)
        labelled.add(kind)
    axes.plot(*robot.T, color=BLUE, label="robot", zorder=5)
    facing = MarkerStyle(_DART, transform=Affine2D().rotate(run.trace["yaw"][0]))
    axes.plot(*robot[0], marker=facing, markersize=11, color=BLUE, markerfacecolor="white", label="start", zorder=6)
    axes.plot(*robot[-1], "o", color=BLUE, label="end", zorder=6)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, columnspacing=1, handlelength=1.3)
    return figure, axes


def _outline(shape: dict[str, Any]) -> Array:
    if "points" in shape:
        return np.reshape(shape["points"], (-1, 2))
    return np.add(shape["centre"], [[-shape["radius"]], [shape["radius"]]])


def _draw(axes: Axes, shape: dict[str, Any], points_per_metre: float) -> None:
    colour = tuple(shape.get("colour") or to_rgb(GREY))
    on_floor = shape["kind"] in ("line", "marking", "goal", "finish")
    layer = 1 if on_floor else 2
    if "points" in shape and (not shape.get("closed") or shape.get("width")):
        points = _outline(shape)
        points = np.vstack([points, points[:1]]) if shape.get("closed") else points
        width = max(2.5, shape.get("width", 0) * points_per_metre)
        axes.plot(*points.T, color=colour, linewidth=width, solid_capstyle="butt", zorder=layer)
        return
    patch: Patch = Polygon(shape["points"]) if "points" in shape else Circle(shape["centre"], shape["radius"])
    patch.set(facecolor=colour, edgecolor=colour if on_floor else _INK, linewidth=0.6, zorder=layer)
    axes.add_patch(patch)
