"""One picture of any size, searched for one thing, with the findings as plain values."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array
from darwinop.perception.ball import find_balls
from darwinop.perception.blobs import BlobInImage, blobs_in_image
from darwinop.perception.colours import THINGS, Colour
from darwinop.perception.floor import find_floor
from darwinop.perception.goal import find_goal
from darwinop.perception.learning import Box
from darwinop.perception.line import find_lines, joined_points
from darwinop.perception.markers.finder import find_markers
from darwinop.perception.settings import VisionSettings
from darwinop.perception.sightings import BallInImage, FloorInImage, GoalInImage, LineInImage, MarkerInImage

MARKER = "marker"
"""A thing that needs no colour. A colour of that name, if the user has one, is sought in its place."""
LONGEST_SIDE = 2048
"""A larger picture is reduced to this before it is searched."""

_LEAST_FLOOR = 0.02

Sighting = BallInImage | GoalInImage | LineInImage | FloorInImage | MarkerInImage | BlobInImage


@dataclass(frozen=True, eq=False)
class SurveyResult:
    """`facts` are in pixels of the original picture, `sightings` in those of `picture`, which was searched."""

    facts: dict[str, Any]
    picture: Array
    sightings: Sequence[Sighting]

    def overlay(self) -> Array:
        """A copy of the searched picture, with the findings drawn in."""
        drawn = self.picture.copy()
        for sighting in self.sightings:
            sighting.draw(drawn)
        return drawn

    def floor_mask(self, width: int, height: int) -> Array:
        """Bytes of that size: 255 where floor was found, and 0 elsewhere."""
        masks = [each.mask for each in self.sightings if isinstance(each, FloorInImage)] or [np.zeros((1, 1), bool)]
        return cv2.resize(255 * masks[0].astype(np.uint8), (width, height), interpolation=cv2.INTER_NEAREST)


def survey(thing: str, image: Array, colours: Sequence[Colour], settings: VisionSettings) -> SurveyResult:
    """Searches an 8-bit BGR image of any size for a thing: ball, goal, line, floor, marker, or blobs of `colours`."""
    scale = max(max(image.shape[:2]) / LONGEST_SIDE, 1)
    size = [max(round(side / scale), 1) for side in image.shape[1::-1]]
    picture = cv2.resize(image, size, interpolation=cv2.INTER_AREA)

    def lengths(values: ArrayLike) -> Any:
        return np.round(np.multiply(values, scale), 1).tolist()

    def places(values: ArrayLike) -> Any:
        return lengths(np.add(values, 0.5 - 0.5 / scale))

    facts: dict[str, Any] = {}
    sightings: Sequence[Sighting] = []
    if thing == "ball" and (balls := find_balls(picture, colours, settings)):
        best, *others = (
            {"x": places(ball.x), "y": places(ball.y), "radius": lengths(ball.radius), "score": round(ball.score, 2)}
            for ball in balls[:10]
        )
        facts, sightings = best | {"others": others}, balls[:1]
    elif thing == "goal" and (goal := find_goal(picture, colours, settings)):
        facts, sightings = {"box": lengths(goal.box)}, [goal]
    elif thing == "line" and (lines := find_lines(picture, colours, settings)):
        facts, sightings = {"points": places(joined_points(lines))}, lines
    elif thing == "floor" and (floor := find_floor(picture, colours, settings)).share >= _LEAST_FLOOR:
        facts, sightings = {"share": round(floor.share, 3)}, [floor]
    elif thing == MARKER and not colours and (markers := find_markers(picture, settings.marker)):
        best, *others = (
            {"direction": at.direction, "kind": at.kind, "x": places(at.x), "y": places(at.y)} for at in markers
        )
        facts, sightings = best | {"others": others}, markers
    elif thing not in THINGS and colours and (blobs := blobs_in_image(picture, colours, settings)):
        best, *others = (
            {
                "x": places(at.centre[0]),
                "y": places(at.centre[1]),
                "box": lengths(at.box),
                "area": round(at.area * scale**2),
            }
            for at in (blob.region for blob in blobs)
        )
        facts, sightings = best | {"others": others}, blobs
    return SurveyResult({"found": bool(sightings)} | facts, picture, sightings)


def finds_own_sample(thing: str, image: Array, box: Box, colour: Colour) -> bool:
    """Whether the thing is found in the box that its colour was learnt from; if not, the box probably missed it."""
    finding = survey(thing, image, [colour], VisionSettings())
    x, y, width, height = box
    if thing == "ball" and finding.sightings:
        balls = [finding.facts, *finding.facts["others"]]
        return any(x <= ball["x"] <= x + width and y <= ball["y"] <= y + height for ball in balls)
    left, top, right, bottom = (side * len(finding.picture) // len(image) for side in (x, y, x + width, y + height))
    masks = (sighting.mask for sighting in finding.sightings if hasattr(sighting, "mask"))
    return any(mask[top : bottom + 1, left : right + 1].any() for mask in masks)
