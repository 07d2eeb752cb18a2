"""The speed of colour classification and of the detectors: python -m benchmarks.colour."""

import functools
from collections.abc import Callable

import cv2
import numpy as np

from benchmarks.common import cpu_ms, print_table
from darwinop.core.geometry import Array
from darwinop.core.records import overlay
from darwinop.perception.ball import find_balls
from darwinop.perception.colours import Colour
from darwinop.perception.goal import find_goal
from darwinop.perception.hsi import HsiBox
from darwinop.perception.learning import learn_colour
from darwinop.perception.line import find_lines
from darwinop.perception.masks import colour_mask
from darwinop.perception.settings import VisionSettings
from darwinop.perception.tables import BitTables, classifier

FLOOR, TAPE = (45, 125, 55), (204, 26, 26)


def scene(width: int, height: int) -> Array:
    """A field with a goal, a ball and tape, under uneven light and a camera's noise."""
    image = np.full((480, 640, 3), FLOOR[::-1], np.uint8)
    image[:110] = 170
    cv2.rectangle(image, (170, 30), (470, 150), (200, 50, 25), cv2.FILLED)
    cv2.line(image, (120, 480), (230, 190), TAPE[::-1], 30, cv2.LINE_AA)
    cv2.circle(image, (400, 330), 36, (40, 230, 215), cv2.FILLED, cv2.LINE_AA)
    lit = cv2.resize(image, (width, height), interpolation=cv2.INTER_AREA) * np.linspace(0.7, 1.1, width)[:, None]
    return np.clip(lit + np.random.default_rng(0).normal(0, 3, lit.shape), 0, 255).astype(np.uint8)


def in_range(image: Array, boxes: list[HsiBox]) -> list[Array]:
    hsv = cv2.cvtColor(image, cv2.COLOR_BGR2HSV_FULL)
    return [cv2.inRange(hsv, *np.array(box).T.copy()) for box in boxes]


def classification_row(image: Array, count: int) -> list[str]:
    boxes = [HsiBox((7 * index, 7 * index + 20), (60, 255), (20, 255)) for index in range(count)]
    tables, baked = BitTables(boxes), classifier(boxes)
    # They take turns, and the best round of each counts: other programs only add time, by emptying the caches.
    rounds = [(cpu_ms(lambda: in_range(image, boxes), 3), cpu_ms(lambda: baked(image), 3)) for _ in range(25)]
    plain, ours = np.min(rounds, axis=0)
    times = plain, cpu_ms(lambda: tables(image), 3), cpu_ms(lambda: classifier(boxes)(image), 3), ours
    return [str(count), *(f"{time:.2f}" for time in times), f"{plain / ours:.1f}"]


def main() -> None:
    cv2.setNumThreads(1)
    large, small, tuned = scene(720, 720), scene(320, 240), VisionSettings()
    print("Classification at 720 x 720, CPU ms\n")
    print_table(
        ["Colours", "cvtColor + inRange", "HSI + three tables", "Baked, first frame", "Baked", "Times faster"],
        (classification_row(large, count) for count in (1, 8, 16, 32)),
    )
    floor = learn_colour(large[600:, 300:])
    work: dict[str, Callable[[], object]] = {
        f"Ball, {method}": functools.partial(find_balls, small, (), overlay(tuned, {"ball": {"method": method}}))
        for method in ("outline", "seed_fill", "kubo")
    }
    work["Goal"] = functools.partial(find_goal, small, (), tuned)
    work["Line"] = functools.partial(find_lines, small, [Colour((TAPE,), (FLOOR,))], tuned)
    work["Learning a colour"] = functools.partial(learn_colour, large[600:, 300:])
    work["Floor mask, 720 x 720"] = functools.partial(colour_mask, large, [floor], tuned.floor)
    print_table(["At 320 x 240", "CPU ms"], ([name, f"{cpu_ms(job):.2f}"] for name, job in work.items()))


if __name__ == "__main__":
    main()
