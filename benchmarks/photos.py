"""Ball and line on labelled photographs: python -m benchmarks.photos FOLDER.

FOLDER holds ball_turf/, ball_omni/, field/ line/ and balls/, which docs/vision.md describes.
"""

import argparse
import csv
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import print_table
from darwinop.core.files.pictures import read_picture
from darwinop.core.geometry import Array, Point
from darwinop.core.records import overlay
from darwinop.perception.ball import find_balls
from darwinop.perception.learning import Box, learn_object
from darwinop.perception.line import find_lines, joined_points
from darwinop.perception.settings import VisionSettings

BALL_SETS = ("ball_turf", "ball_omni", "field")
WHITE_SETS = ("spl", "humanoid", "lab")
GAINS = {"as taken": (1, 1, 1), "dimmed to 40 %": (0.4, 0.4, 0.4), "warm": (0.75, 1, 1.2), "cold": (1.2, 1, 0.75)}
SMALL = "8 px ball"
ROWS = (60, 180, 300, 420)

Detector = Callable[[Array], Point | None]


@dataclass(frozen=True, eq=False)
class Photo:
    """`balls` are rows of centre x, centre y, width and height in pixels, the largest first."""

    name: str
    image: Array
    balls: Array

    def box(self) -> Box:
        """Round the largest ball, a little loose as a hand draws it: two fifths of it are background."""
        centre, size = self.balls[0, :2], 1.15 * self.balls[0, 2:]
        low = np.maximum(np.rint(centre - size / 2), 0).astype(int)
        high = np.minimum(np.rint(centre + size / 2), self.image.shape[1::-1]).astype(int)
        return int(low[0]), int(low[1]), int(high[0] - low[0]), int(high[1] - low[1])

    def holds(self, point: Point | None) -> bool:
        """Whether the point lies in the ellipse of a label."""
        if point is None:
            return False
        return bool((np.hypot(*((np.add(point, 0.5) - self.balls[:, :2]) / self.balls[:, 2:]).T) <= 0.5).any())

    def under(self, condition: str) -> "Photo":
        if condition != SMALL:
            return Photo(self.name, lit(self.image, condition), self.balls)
        scale = 8 / self.balls[0, 2:].mean()
        image = cv2.resize(self.image, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        return Photo(self.name, image, self.balls * scale)


def lit(image: Array, condition: str) -> Array:
    return cv2.transform(image, np.diag(np.array(GAINS[condition], float)))


def ball_photos(folder: Path) -> list[Photo]:
    photos = []
    for path in sorted(path for path in folder.iterdir() if path.suffix in (".jpg", ".png")):
        image, balls = read_picture(path), []
        for kind, *numbers in map(str.split, path.with_suffix(".txt").read_text().splitlines()):
            pairs = np.array(numbers, float).reshape(-1, 2) * image.shape[1::-1]
            if kind == "0":
                outline = [(pairs.min(axis=0) + pairs.max(axis=0)) / 2, np.ptp(pairs, axis=0)]
                balls.append(np.concatenate(outline if len(pairs) > 2 else list(pairs)))
        photos.append(Photo(path.name, image, np.reshape(sorted(balls, key=lambda ball: -ball[2]), (-1, 4))))
    return photos


def calibrated(method: str, samples: Sequence[Photo]) -> Detector:
    if method == "inRange":
        return _in_range(samples)
    settings = overlay(VisionSettings(), {"ball": {"method": method}})
    colours = [learn_object(photo.image, photo.box()) for photo in samples]
    return lambda image: next(((ball.x, ball.y) for ball in find_balls(image, colours, settings)), None)


def _in_range(samples: Sequence[Photo]) -> Detector:
    """The usual recipe: the 5th to 95th percentile in HSV of the ellipses in the boxes, then the largest blob."""

    def hsv(image: Array) -> Array:
        # Red and blue are swapped so that an orange or yellow ball's hues do not wrap.
        return cv2.cvtColor(image, cv2.COLOR_RGB2HSV)

    pixels = []
    for photo in samples:
        x, y, width, height = photo.box()
        ys, xs = np.ogrid[-1 : 1 : height * 1j, -1 : 1 : width * 1j]
        pixels.append(hsv(photo.image)[y : y + height, x : x + width][np.hypot(xs, ys) < 0.8])
    low, high = np.percentile(np.concatenate(pixels), (5, 95), axis=0)

    def detect(image: Array) -> Point | None:
        outlines, _ = cv2.findContours(cv2.inRange(hsv(image), low, high), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        moments = max(map(cv2.moments, outlines), key=lambda moments: moments["m00"], default={"m00": 0})
        return (moments["m10"] / moments["m00"], moments["m01"] / moments["m00"]) if moments["m00"] >= 4 else None

    return detect


def ball_rates(
    photos: list[Photo], empty: list[Array], method: str, condition: str, every: int = 1
) -> tuple[float, float]:
    """Over each `every`th pair to calibrate on: the share of the others hit, and of `empty` pictures with a report."""
    changed = [photo.under(condition) for photo in photos]
    empty = [lit(image, condition) for image in empty] if condition in GAINS else [halved(image) for image in empty]
    hits, alarms = [], []
    for pair in list(itertools.combinations(range(len(photos)), 2))[::every]:
        detect = calibrated(method, [photos[index] for index in pair])
        hits += [photo.holds(detect(photo.image)) for index, photo in enumerate(changed) if index not in pair]
        alarms += [detect(image) is not None for image in empty]
    return float(np.mean(hits)), float(np.mean(alarms))


def white_ball_counts(folder: Path, name: str, every: int = 1) -> list[int]:
    """Over each `every`th picture of a set under balls/ as the one sample, and with none.

    Returns:
        The balls labelled and found, the pictures whose best report is no ball, and the reports in no_ball/: first
        summed over the samples, and then with none. A sample's own picture does not count.
    """
    photos, empty = ball_photos(folder / name), ball_photos(folder / "no_ball")
    counts = np.zeros((2, 4), int)
    for sample in [*[photo for photo in photos if len(photo.balls)][::every], None]:
        colours = [learn_object(sample.image, sample.box())] if sample else []
        for photo in (photo for photo in (*photos, *empty) if photo is not sample):
            centres = [(ball.x, ball.y) for ball in find_balls(photo.image, colours, VisionSettings())]
            hits = sum(any(map(Photo("", photo.image, label[None]).holds, centres)) for label in photo.balls)
            wrong = bool(centres) and not photo.holds(centres[0])
            counts[int(not sample)] += len(photo.balls), hits, wrong and photo in photos, wrong and photo in empty
    return counts.ravel().tolist()


def halved(image: Array) -> Array:
    return cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def line_photos(folder: Path) -> list[tuple[Array, dict[int, int]]]:
    """Each picture with the tape's centre column in the labelled rows that it crosses."""
    with (folder / "labels.csv").open(newline="") as stream:
        return [
            (read_picture(folder / row["file"]), {y: int(x) for y in ROWS if (x := row[f"x_at_row_{y}"])})
            for row in csv.DictReader(stream)
        ]


def line_rates(
    photos: list[tuple[Array, dict[int, int]]], method: str, condition: str, every: int = 1
) -> tuple[float, float, int]:
    """Over each `every`th picture to calibrate on: the share of the others' labelled rows within 10 px, the median
    error in pixels, and the number of rows without tape in which some was reported."""
    settings = overlay(VisionSettings(), {"line": {"method": method}})
    errors, alarms = [], 0
    for sample, labels in [photo for photo in photos if photo[1]][::every]:
        y, x = max(labels.items())
        colours = [learn_object(sample, (x - 15, y - 20, 30, 40))]
        for image, truth in (photo for photo in photos if photo[0] is not sample):
            lines = find_lines(lit(image, condition), colours, settings)
            alarms += len(lines) if not truth else 0
            for row in ROWS:
                column = _column_at(joined_points(lines), row) if lines else math.inf
                if row in truth:
                    errors.append(abs(column - truth[row]))
                else:
                    alarms += bool(truth) and math.isfinite(column)
    return float(np.mean(np.array(errors) <= 10)), float(np.median(errors)), alarms


def _column_at(points: Array, row: int) -> float:
    xs, ys = points[np.argsort(points[:, 1])].T
    return float(np.interp(row, ys, xs, left=math.inf, right=math.inf))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    if not (arguments.folder / "line" / "labels.csv").is_file():
        parser.error(f"{arguments.folder} holds no line/labels.csv")
    cv2.setNumThreads(1)
    lines = line_photos(arguments.folder / "line")
    empty = [image for image, _ in lines]
    methods = ("outline", "inRange", "seed_fill", "kubo")

    def ball_rows() -> Iterator[list[str]]:
        for name in BALL_SETS:
            photos = ball_photos(arguments.folder / name)
            # The published detectors are context, so on a large set they get only every seventh pair.
            every = dict.fromkeys(("seed_fill", "kubo"), 7 if len(photos) > 10 else 1)
            for condition in (*GAINS, SMALL):
                rates = [ball_rates(photos, empty, way, condition, every.get(way, 1)) for way in methods]
                yield [name, condition, *(f"{100 * hit:.1f} ({100 * alarm:.1f})" for hit, alarm in rates)]

    print("Ball: % of pictures hit (% of the line pictures with a false report)\n")
    print_table(["Set", "Pictures", *methods], ball_rows())
    header = ["Balls", "Found", "Wrong", "In no_ball"]
    print_table(
        ["Set", *(f"{word}, {how}" for how in ("one sample", "none") for word in header)],
        ([name, *white_ball_counts(arguments.folder / "balls", name)] for name in WHITE_SETS),
    )
    print_table(
        ["Line method", "Pictures", "Rows within 10 px", "Median error", "False reports"],
        (
            [method, condition, f"{100 * share:.1f} %", f"{error:.1f} px", alarms]
            for method, condition in itertools.product(("bands", "seed_fill"), GAINS)
            for share, error, alarms in [line_rates(lines, method, condition)]
        ),
    )


if __name__ == "__main__":
    main()
