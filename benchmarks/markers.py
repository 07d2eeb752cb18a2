"""Reading markers in rendered pictures, and finding none where there is none: python -m benchmarks.markers."""

import argparse
import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import print_table
from darwinop.core.files.pictures import read_picture
from darwinop.core.geometry import Array, Pose, rotation_from_angles
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.markers.finder import find_markers
from darwinop.perception.settings import MarkerSettings
from darwinop.tasks.marathon.evaluation import artwork

DIRECTIONS = "left", "right", "forward"
KINDS = "white arrow", "black arrow", "apriltag"
DECOYS = "bare square", "another tag", "letter", "tape alone"
WIDTHS = (30, 40), (40, 60), (60, 110)  # pixels
FIRST_SEED = 100_000  # smaller seeds served in development
_SIDE, _SHEET = 80, 480  # pixels of the marker, and of the floor round it, before the camera sees them
_LENS = CameraIntrinsics(320, 240, math.radians(58))


def picture(kind: str, direction: str, widths: tuple[int, int], seed: int) -> Array:
    """A marker at the end of a tape: turned by up to 30°, in perspective, washed out, under glare, blurred, noisy."""
    chance = np.random.default_rng(seed)
    uniform, width = chance.uniform, chance.uniform(*widths)
    mottle = cv2.resize(chance.normal(1, 0.05, (24, 24)).astype(np.float32), (_SHEET, _SHEET))
    sheet = mottle[..., None] * (uniform(70, 190) + uniform(-45, 45, 3)).astype(np.float32)
    first, tape = (_SHEET - _SIDE) // 2, round(uniform(0.2, 0.4) * _SIDE)
    sheet[first + _SIDE :, _SHEET // 2 - tape : _SHEET // 2 + tape] = chance.permutation([20, uniform(20, 230), 220])
    if kind != "tape alone":
        washed = uniform(0, 1)
        black, white = 25 + washed * np.array([115, 95, 80]), uniform(205, 250)
        sheet[first:-first, first:-first] = black + _print(kind, direction, chance)[..., None] * (white - black)

    pitch, pan = math.radians(uniform(35, 75)), uniform(-0.3, 0.3)
    distance = Camera(_LENS, np.zeros(3), np.eye(3)).focal_length * _SIDE / width
    eye = distance * np.array([-math.cos(pitch), 0, math.sin(pitch)])
    camera = Camera(_LENS, eye, rotation_from_angles(uniform(-0.05, 0.05), pitch + uniform(-0.12, 0.12), pan))
    corners = np.array([(0, 0), (_SHEET, 0), (_SHEET, _SHEET), (0, _SHEET)], np.float32)
    on_floor = Pose(0, 0, math.radians(uniform(-30, 30))).to_parent(_SHEET / 2 - corners[:, ::-1]) / 3
    to_image = cv2.getPerspectiveTransform(_SHEET / 3 + corners / 3, camera.to_image(on_floor).astype(np.float32))
    sheet = cv2.GaussianBlur(sheet, (0, 0), 0.4 * _SIDE / width)
    image = cv2.warpPerspective(sheet, to_image, _LENS[:2], borderMode=cv2.BORDER_REPLICATE)

    x, y = camera.to_image((0, 0)) + uniform(-1, 1, 2) * width
    rows, columns = np.ogrid[: _LENS.height, : _LENS.width]
    glare = uniform(0, 0.5) * np.exp(-((columns - x) ** 2 + (rows - y) ** 2) / (uniform(0.6, 2) * width) ** 2)
    image = image * uniform(0.5, 1.15)
    image = cv2.GaussianBlur(image + glare[..., None] * (255 - image), (0, 0), uniform(0.3, 1.1))
    image = cv2.blur(image, (int(chance.integers(1, 4)), 1))
    return np.clip(image + chance.normal(0, 3, image.shape), 0, 255).astype(np.uint8)


def _print(kind: str, direction: str, chance: np.random.Generator) -> Array:
    """(side, side), 1 for white."""
    ink = np.zeros((_SIDE, _SIDE), np.uint8)
    if kind == "another tag":
        family = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_APRILTAG_36h11)
        return np.pad(family.generateImageMarker(int(chance.integers(4, 587)), 64) / 255, 8, constant_values=1)
    if kind == "letter":
        letter = str(chance.choice(list("ABCEFHKLMPRSXZ23457+")))
        cv2.putText(ink, letter, (16, 64), cv2.FONT_HERSHEY_SIMPLEX, 2.2, (255,), 8)
    polygons = artwork.apriltag(direction) if kind == "apriltag" else []
    if "arrow" in kind:
        # Other printers stretch it otherwise, and may let the shaft start at the very edge.
        stretch = chance.uniform(0.85, 1.12, 2)
        polygons = [polygon * stretch for polygon in artwork.arrow(direction, chance.uniform())]
        polygons += artwork.frame(0.04) if chance.uniform() < 0.3 else []
    for polygon in polygons:
        cv2.fillConvexPoly(
            ink, np.rint(16 * (_SIDE * (0.5 - polygon[:, ::-1]) - 0.5)).astype(np.int32), (255,), shift=4
        )
    return 1 - ink / 255 if kind in ("black arrow", "apriltag") else ink / 255


def tally(kind: str, widths: tuple[int, int], seeds: range) -> Counter[str]:
    """How many pictures were `read`, `missed` and `misread`. Any marker in a decoy is misread."""
    counts: Counter[str] = Counter()
    for seed in seeds:
        direction = DIRECTIONS[seed % 3]
        found = [marker.direction for marker in find_markers(picture(kind, direction, widths, seed), MarkerSettings())]
        counts["missed" if not found else "read" if found == [direction] and kind in KINDS else "misread"] += 1
    return counts


def photographs(folder: Path) -> Iterator[tuple[object, ...]]:
    """Those of line/labels.csv that hold a marker, also mirrored; and all the others, which hold none."""
    rows = (line.split(",") for line in (folder / "line" / "labels.csv").read_text().splitlines()[1:])
    marked = {folder / "line" / name: direction for name, direction, *_ in rows if direction != "none"}
    paths = [
        path
        for path in folder.rglob("*")
        if path.suffix in (".png", ".jpg") and path.parent.name not in ("masks", "depth")
    ]

    def readings(image: Array) -> list[str]:
        return [marker.direction for marker in find_markers(image, MarkerSettings())]

    mirrored = {"left": "right", "right": "left", "forward": "forward"}
    read = sum(
        (readings(image) == [direction]) + (readings(image[:, ::-1].copy()) == [mirrored[direction]])
        for image, direction in ((read_picture(path), direction) for path, direction in marked.items())
    )
    yield "With a marker, and mirrored", 2 * len(marked), read
    empty = [path for path in paths if path not in marked]
    yield "Without", len(empty), sum(not readings(read_picture(path)) for path in empty)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="labelled photographs; see docs/vision.md")
    parser.add_argument("--pictures", type=int, default=100, help="for each cell of the table")
    parser.add_argument("--first", type=int, default=FIRST_SEED, help="the first picture's seed")
    flags = parser.parse_args()
    cv2.setNumThreads(1)

    def rows() -> Iterator[list[object]]:
        first = flags.first
        for kind in (*KINDS, *DECOYS):
            counts = []
            for widths in WIDTHS:
                seeds = range(first, first := first + flags.pictures // (1 if kind in KINDS else 4))
                counts.append(tally(kind, widths, seeds))
            yield [
                kind,
                *(f"{count['read']} of {count.total()}" for count in counts),
                sum(counts, Counter())["misread"],
            ]

    print_table(["Picture", *(f"Read at {low} to {high} px" for low, high in WIDTHS), "Misread"], rows())
    if flags.folder:
        print_table(["Photographs", "Pictures", "Right"], photographs(flags.folder))


if __name__ == "__main__":
    main()
