"""Plots of the roll, pitch and yaw workspaces of each limb and of the whole robot, and a page that holds them."""

import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from darwinop.core.files.output import write_atomically
from darwinop.core.geometry import Array
from darwinop.model.kinematics.workspace import Limb, Sweep, Workspace, workspace
from darwinop.world.report.page import page
from darwinop.world.report.panel import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, Panel, Picture, Table

# Where each sweep is seen from, and the torso's axes that then run to the right and upwards.
_VIEWS: dict[Sweep, tuple[str, list[int]]] = {
    "roll": ("the front", [1, 2]),
    "pitch": ("its right", [0, 2]),
    "yaw": ("above", [0, 1]),
}
_AXES = ("x, forward (mm)", "y, to its left (mm)", "z, up (mm)")
_COLOURS = (BLUE, "#0e9aa7", GREEN, PURPLE, ORANGE)
_EDGE = 0.25  # low enough to keep a region that is only a curve
_CELLS = 200  # across the longer side of a region
_STYLE: Any = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#c5cad3",
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "grid.color": "#e9ebef",
    "hatch.color": "#7a1414",
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "text.parse_math": False,
    "xtick.color": GREY,
    "ytick.color": GREY,
}


def write_workspaces(folder: Path, robot: str, note: str, limbs: Sequence[Limb]) -> Path:
    """Writes LIMB_SWEEP.png for each limb and for `whole_robot`, and returns the page."""
    spaces = {workspace(limb): colour for limb, colour in zip(limbs, _COLOURS, strict=False)}
    groups = {"whole robot": spaces} | {space.limb.name: {space: colour} for space, colour in spaces.items()}
    panels = []
    with rc_context(_STYLE):
        for name, group in groups.items():
            pictures = []
            for sweep in _VIEWS:
                png = _plot(f"{robot}, {name}: {sweep}", sweep, group, limbs)
                write_atomically(folder / f"{name.replace(' ', '_')}_{sweep}.png", png)
                pictures.append(Picture(png, _caption(sweep, list(group))))
            panels.append(Panel(name.capitalize(), pictures, wide=True))
    panels.insert(1, Panel("Sampled reach, in mm from midway between the shoulders", _reaches(list(spaces)), wide=True))
    panels += [Panel(f"{limb.name.capitalize()}: Denavit-Hartenberg table", _dh_table(limb)) for limb in limbs]
    summary = (
        "Red marks where a sole can be while its leg touches the other leg, which stands straight. Where it is "
        f"hatched both soles can go, so the legs can meet there too. {note}"
    )
    facts = {"Limbs": len(limbs), "Joints": sum(len(limb.chain.links) for limb in limbs)}
    write_atomically(folder / "report.html", page(robot, True, "workspaces", summary, facts, panels))
    return folder / "report.html"


def _plot(title: str, sweep: Sweep, spaces: dict[Workspace, str], limbs: Sequence[Limb]) -> bytes:
    plane = _VIEWS[sweep][1]
    figure = Figure(figsize=(4, 4.8))
    axes = figure.add_axes((0.19, 0.27, 0.78, 0.66), xlabel=_AXES[plane[0]], ylabel=_AXES[plane[1]])
    axes.set_title(title, fontsize=10)
    legend = []
    for space, colour in spaces.items():
        tips, collides = space.swept[sweep]
        _fill(axes, tips[:, plane], colour, 0.35)
        legend.append(Patch(color=colour, alpha=0.5, label=space.limb.tip))
        if len(spaces) == 1:
            _fill(axes, space.reach[:, plane], GREY, 0.1, layer=0.9)
            legend.append(Patch(color=GREY, alpha=0.2, label="all joints free"))
        if collides.any():
            _fill(axes, tips[collides][:, plane], RED, 0.6, layer=1.9)
    if any(space.swept[sweep].collides.any() for space in spaces):
        legend.append(Patch(color=RED, alpha=0.7, label="legs collide"))
    soles = [space.swept[sweep].tips[:, plane] for space in spaces if space.limb.clearance]
    if len(soles) > 1 and sweep != "pitch":  # seen from the side, the legs only pass behind each other
        axes.contourf(*_region(*soles), [_EDGE, 2], colors="none", hatches=["////"], zorder=2)
        legend.append(Patch(fill=False, hatch="////", linewidth=0, label="both soles"))
    _draw_robot(axes, limbs, plane)
    axes.use_sticky_edges = False
    axes.set_aspect("equal", "datalim")
    figure.legend(handles=legend, loc="lower center", ncols=3, fontsize=9, columnspacing=1, handlelength=1)
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=150)
    return png.getvalue()


def _fill(axes: Axes, points: Array, colour: str, alpha: float, layer: float = 1) -> None:
    region = _region(points)
    axes.contourf(*region, [_EDGE, 2], colors=[colour], alpha=alpha, zorder=layer)
    axes.contour(*region, [_EDGE], colors=[colour], alpha=min(3 * alpha, 1), linewidths=0.8, zorder=layer)


def _region(*samples: Array) -> tuple[Array, Array, Array]:
    """A grid's x and y in mm, and how far each cell is covered by every set of points (N, 2), its gaps closed."""
    every = np.vstack(samples)
    cell = max(float(np.ptp(every, axis=0).max()) / _CELLS, 1e-4)
    disk = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (13, 13))
    low, high = every.min(axis=0) - len(disk) * cell, every.max(axis=0) + len(disk) * cell
    xs, ys = (np.arange(start, stop, cell) for start, stop in zip(low, high, strict=True))
    covered = np.zeros((len(samples), len(ys), len(xs)), np.float32)
    for grid, points in zip(covered, samples, strict=True):
        columns, rows = np.rint((points - low) / cell).astype(int).T
        grid[rows, columns] = 1
        grid[:] = cv2.morphologyEx(grid, cv2.MORPH_CLOSE, disk)
    return 1000 * xs, 1000 * ys, cv2.GaussianBlur(covered.min(axis=0), (0, 0), 1)


def _draw_robot(axes: Axes, limbs: Sequence[Limb], plane: list[int]) -> None:
    """A stick figure at rest: each limb hangs from the spine."""
    for limb in limbs:
        points = limb.chain.points(limb.rest)
        stick = 1000 * np.vstack([np.zeros(3), points[0] * (1, 0, 1), points])[:, plane]
        axes.plot(*stick.T, "o-", color="#1d2433", markersize=3, markevery=slice(2, None), zorder=3)


def _caption(sweep: Sweep, spaces: Sequence[Workspace]) -> str:
    view = f"{sweep.capitalize()}, seen from {_VIEWS[sweep][0]}"
    if len(spaces) > 1:
        return view
    limb = spaces[0].limb
    moving = (link.joint for link, held in zip(limb.chain.links, limb.sweeps[sweep], strict=True) if held is None)
    return f"{view}, moving {', '.join(moving)}"


def _reaches(spaces: Sequence[Workspace]) -> Table:
    rows = [
        [space.limb.tip] + [f"{round(values.min())} to {round(values.max())}" for values in 1000 * space.reach.T]
        for space in spaces
    ]
    return Table(["Tip", "x, forward", "y, to the left", "z, up"], rows)


def _dh_table(limb: Limb) -> Table:
    def row(joint: str, theta: float, d: float, a: float, *angles: float) -> list[object]:
        values = math.degrees(theta), 1000 * d, 1000 * a, *map(math.degrees, angles)
        return [joint, *(round(value, 1) + 0.0 for value in values)]  # adding zero drops a negative zero's sign

    header = ["Joint", "θ, °", "d, mm", "a, mm", "α, °", "From, °", "To, °"]
    return Table(header, [row(*link) for link in limb.chain.links])
