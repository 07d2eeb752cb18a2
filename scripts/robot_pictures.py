"""Draws the manual's pictures of the robot's frames, joints and reach: python scripts/robot_pictures.py"""

import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

import cv2
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from darwinop.control.posture import upper_body_at_rest
from darwinop.core.geometry import Array, rotation_about
from darwinop.model.darwin_op import JOINTS, LINKS, Joint
from darwinop.model.kinematics.links import camera_in_torso, link_poses

OUT = Path(__file__).resolve().parents[1] / "docs" / "pictures"
CORNERS = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
# Each view's rightward and upward direction in the torso's frame.
RIGHT, FRONT, ABOVE = np.array([[(1, 0, 0), (0, 0, 1)], [(0, 1, 0), (0, 0, 1)], [(1, 0, 0), (0, 1, 0)]])
COLOURS = "#c22", "#282", "#24c"  # of x, y and z


def draw_robot(axes: Axes, angles: Array, view: Array, title: str) -> float:
    """Each link's outer box. Gives the height of the soles in the torso's frame, m."""
    poses, lowest = link_poses(angles), 0.0
    for name, link in LINKS.items():
        box = link.extent
        at_zero = box.centre + (CORNERS * box.size) @ rotation_about(box.rotation[:3], box.rotation[3]).T
        points = at_zero @ poses[name].rotation.T + poses[name].shift
        outline = cv2.convexHull((points @ view.T).astype(np.float32))[:, 0]
        axes.add_patch(Polygon(outline, fc="#e4e7ec", ec="#9aa", alpha=0.7, lw=0.6))
        lowest = min(lowest, points[:, 2].min())
    axes.set(aspect="equal")
    axes.set_title(title, size=10)
    axes.axis("off")
    return lowest


def draw_frame(axes: Axes, origin: Array, directions: Array, name: str, label_at: tuple[float, float]) -> None:
    """`origin` (2,) and the `directions` (3, 2) of x, y and z are in the view. An axis seen end-on is left out."""
    for direction, letter, colour in zip(directions, "xyz", COLOURS, strict=True):
        if np.linalg.norm(direction) > 0.5:
            axes.arrow(*origin, *(0.06 * direction), color=colour, width=0.002, zorder=5)
            axes.text(*(origin + 0.085 * direction), letter, color=colour, ha="center", va="center")
    axes.annotate(name, origin, label_at, size=9, arrowprops={"arrowstyle": "-", "lw": 0.5})


def frames() -> None:
    figure, angles = Figure(figsize=(9, 3.8), layout="constrained"), upper_body_at_rest()
    side, above, picture = figure.subplots(1, 3, width_ratios=(1, 1.1, 0.8))
    floor, (eye, _) = draw_robot(side, angles, RIGHT, "From its right"), camera_in_torso(angles)
    side.axhline(floor, color="k", lw=0.8)
    draw_frame(side, np.array([0, floor]), RIGHT.T, "the robot's", (0.1, floor + 0.06))
    draw_frame(side, np.zeros(2), RIGHT.T, "the torso's", (-0.24, 0.02))
    side.annotate("camera", RIGHT @ eye, (0.11, 0.11), size=9, arrowprops={"arrowstyle": "-", "lw": 0.5})
    side.set(xlim=(-0.25, 0.25), ylim=(floor - 0.02, 0.15))
    turned = rotation_about((0, 0, 1), 0.6)
    draw_robot(above, angles, ABOVE @ turned, "From above")
    draw_frame(above, np.zeros(2), (ABOVE @ turned).T, "the robot's", (0.1, -0.1))
    draw_frame(above, np.array([-0.25, -0.22]), ABOVE.T, "the world's", (-0.22, -0.28))
    above.plot([-0.25, 0, 0.2, 0, 0.2 * turned[0, 0]], [-0.22, 0, 0, 0, 0.2 * turned[1, 0]], "k:", lw=0.7)
    above.text(0.13, 0.025, "pose.yaw", size=9)
    above.text(-0.13, -0.16, "pose.x, pose.y", size=9)
    above.set(xlim=(-0.3, 0.25), ylim=(-0.3, 0.2))
    picture.add_patch(Polygon([(0, 0), (0.24, 0), (0.24, -0.18), (0, -0.18)], fc="#e4e7ec", ec="#9aa"))
    draw_frame(picture, np.zeros(2), np.array([(1, 0), (0, -1), (0, 0)]), "pixel (0, 0)", (0.05, -0.06))
    picture.set(aspect="equal", xlim=(-0.03, 0.25), ylim=(-0.2, 0.03))
    picture.set_title("A picture", size=10)
    picture.axis("off")
    figure.savefig(OUT / "frames.png", dpi=90)


def draw_joint(axes: Axes, joint: Joint, view: Array, label_at: tuple[float, float]) -> None:
    """An arrow round the joint's axis in the positive sense, with its name and range."""
    centre, sense = view @ joint.anchor, np.sign(np.cross(*view) @ joint.axis)
    arc = centre + 0.017 * np.column_stack([f(sense * np.linspace(-2.2, 2.2, 20)) for f in (np.cos, np.sin)])
    axes.plot(*arc[:-1].T, color=COLOURS[0], lw=1.3)
    axes.arrow(*arc[-2], *(arc[-1] - arc[-2]), color=COLOURS[0], head_width=0.008, width=0)
    text, line = f"{joint.name}\n{joint.lower:g} to {joint.upper:g}", {"arrowstyle": "-", "lw": 0.4}
    axes.annotate(text, centre, label_at, size=8, ha="center", va="center", arrowprops=line)


def joints() -> None:
    by_name, figure = {joint.name: joint for joint in JOINTS}, Figure(figsize=(11, 4.5), layout="constrained")
    panels = (
        (RIGHT, "From its right", "Head ShoulderR LegUpperR LegLowerR AnkleR"),
        (RIGHT * (-1, 1, 1), "From its left", "ShoulderL LegUpperL LegLowerL AnkleL"),
        (FRONT, "From the front", "ArmUpperR ArmUpperL PelvR PelvL FootR FootL"),
        (ABOVE[::-1] * (1, -1, 1), "From above, facing up the page", "Neck PelvYR PelvYL ArmLowerR ArmLowerL"),
    )
    for axes, (view, title, names) in zip(figure.subplots(1, 4, width_ratios=(2, 2, 3, 3)), panels, strict=True):
        draw_robot(axes, np.zeros(len(JOINTS)), view, title)
        for joint in map(by_name.__getitem__, names.split()):
            x, y = view @ joint.anchor
            if view[1, 2] == 0:
                place = (1.4 * x, 0.18) if "Pelv" not in joint.name else (2.2 * x, -0.15)
            else:
                place = (
                    (np.sign(x) * 0.17, y + (0.05 if "Arm" in joint.name else -0.05 if "Pelv" in joint.name else 0))
                    if view[0, 1]
                    else (-view[0, 0] * 0.15, y)
                )
            draw_joint(axes, joint, view, place)
        axes.set(xlim=(-0.24, 0.24) if view[0, 1] else np.sort(view[0, 0] * np.array([-0.2, 0.15])), ylim=(-0.36, 0.22))
    figure.savefig(OUT / "joints.png", dpi=90)


def workspace() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "darwinop", "workspace", "darwin-op", "--out", folder], check=True)
        plots = np.hstack([cv2.imread(f"{folder}/whole_robot_{sweep}.png") for sweep in ("roll", "pitch")])
    cv2.imwrite(str(OUT / "workspace.png"), cv2.resize(plots, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))


if __name__ == "__main__":
    frames()
    joints()
    workspace()
