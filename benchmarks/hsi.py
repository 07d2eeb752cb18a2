"""Histograms of hue, saturation and intensity, and how hue scatters as the light fails: python -m benchmarks.hsi

These are figures 3 and 4 of the penalty paper and figure 7 of the marathon paper. A drawn robot looks at the ball, the
goal, a straight line and a curve. Each thing's pixels are found once, in the best light, and read in every light.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
from matplotlib.figure import Figure

from benchmarks.common import print_table
from darwinop.core.geometry import Array
from darwinop.perception.hsi import HUE_STEPS, to_hsi
from darwinop.perception.settings import VisionSettings
from darwinop.perception.sightings import BallInImage
from darwinop.perception.survey import survey
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.runner.shipped import ROOT
from darwinop.world.layout import read_layout

LIGHTS = 1.0, 0.3, 0.1, 0.03  # as a layout's `light`
THINGS = {
    "ball": ("penalty", "ball"),
    "goal": ("penalty", "goal"),
    "straight line": ("marathon", "line"),
    "curve": ("marathon_circle", "line"),
}
START = -1.45, 0.0  # from here one view holds both the ball and the goal, m
CHANNELS = "Hue, °", "Saturation, of 255", "Intensity, of 255"


def picture(scene: str, light: float) -> Array:
    layout = replace(read_layout(ROOT / "layouts" / f"{scene}.yaml"), light=light, conditions="real")
    if scene == "penalty":
        layout = replace(layout, start=replace(layout.start, position=START))
    with tempfile.TemporaryDirectory() as folder:
        run_scene(RunRequest(layout, behaviour=Path(__file__).with_name("probes") / "one_view.py", out=Path(folder)))
        return np.load(Path(folder, "journal", "view.npy"))


def pixels_of(thing: str, image: Array) -> Array:
    """A mask of the thing, without its rim."""
    mask = np.zeros(image.shape[:2], np.uint8)
    for found in survey(thing, image, [], VisionSettings()).sightings:
        if isinstance(found, BallInImage):
            cv2.circle(mask, (round(found.x), round(found.y)), round(found.radius), (1,), cv2.FILLED)
        else:
            mask |= getattr(found, "mask", 0)
    return cv2.erode(mask, np.ones((3, 3), np.uint8)) > 0


def channels(pixels: Array) -> tuple[Array, Array, Array]:
    """Hue is in degrees, within half a turn of its mean, so that red has no seam."""
    hue, saturation, intensity = to_hsi(pixels)
    turns = np.exp(2j * np.pi / HUE_STEPS * hue)
    return np.degrees(np.angle(turns / turns.mean()) + np.angle(turns.mean())), saturation, intensity


def draw(measured: dict[str, list[tuple[Array, ...]]], path: Path) -> None:
    figure = Figure(figsize=(9, 6.4), layout="constrained")
    for row, (name, lights) in zip(figure.subplots(len(measured), 3), measured.items(), strict=True):
        for channel, (axes, title) in enumerate(zip(row, CHANNELS, strict=True)):
            bins = np.arange(0, 257, 4) if channel else np.median(lights[0][0]) + np.arange(-30, 31, 360 / HUE_STEPS)
            for light, values in zip(LIGHTS, lights, strict=True):
                axes.hist(values[channel], bins, histtype="step", label=f"light {light:g}")
            axes.set(xlabel=title * (name == list(measured)[-1]), ylabel=name * (not channel), yticks=[])
    figure.axes[2].legend(fontsize=8)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--figure", type=Path, default=Path("hsi.png"), help="where to draw the histograms")
    path = parser.parse_args().figure
    pictures = {scene: [picture(scene, light) for light in LIGHTS] for scene in {scene for scene, _ in THINGS.values()}}
    measured: dict[str, list[tuple[Array, ...]]] = {}
    for name, (scene, thing) in THINGS.items():
        mask = pixels_of(thing, pictures[scene][0])
        measured[name] = [channels(image[mask]) for image in pictures[scene]]
    rows = (
        (name, *(f"{round(hue.mean())} ± {hue.std():.1f}" for hue, *_ in lights)) for name, lights in measured.items()
    )
    print_table(("Hue, °", *(f"Light {light:g}" for light in LIGHTS)), rows)
    draw(measured, path)
    print(f"Drew {path}")


if __name__ == "__main__":
    main()
