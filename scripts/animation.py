"""Records three runs on a drawn robot and writes the README's animation: python scripts/animation.py"""

import itertools
import tempfile
from dataclasses import replace
from pathlib import Path

import cv2
from PIL import Image

from darwinop import RunRequest, run_scene
from darwinop.core.files.pictures import read_frames
from darwinop.world.layout import read_layout

OUT = Path(__file__).resolve().parents[1] / "docs" / "demo.webp"
SCENES = "home", "penalty", "marathon_circle"
SIZE, FRAME_MS = (640, 360), 100
EVERY = 5  # of the video's 25 frames a second; with FRAME_MS it plays at twice the simulated speed


def stills(scene: str) -> list[Image.Image]:
    with tempfile.TemporaryDirectory() as folder:
        layout = read_layout(OUT.parents[1] / "layouts" / f"{scene}.yaml")
        layout = replace(layout, conditions="real")
        result = run_scene(RunRequest(layout, out=Path(folder), video=True))
        print(f"{scene}: {result.reason} after {result.time_s:.1f} s")
        frames = itertools.islice(read_frames(result.folder / "video.mp4"), None, None, EVERY)
        small = (cv2.resize(frame, SIZE, interpolation=cv2.INTER_AREA) for frame in frames)
        return [Image.fromarray(cv2.cvtColor(frame, cv2.COLOR_BGR2RGB)) for frame in small]


if __name__ == "__main__":
    first, *rest = (picture for scene in SCENES for picture in stills(scene))
    first.save(OUT, save_all=True, append_images=rest, duration=FRAME_MS, loop=0, quality=50)
