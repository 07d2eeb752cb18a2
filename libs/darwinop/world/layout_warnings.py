"""Warns of a layout that is valid, but probably not what its author meant."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from darwinop.core.files.yamlfile import Document, Place
from darwinop.core.geometry import Array
from darwinop.world.parts import SIZE_KEYS, Obstacle, floor_bounds, point_text

if TYPE_CHECKING:
    from darwinop.world.layout import Layout

PLAUSIBLE_FLOOR = 150.0  # m along a side; a floor that is larger was probably laid out in centimetres
FOOT_REACH = 0.05  # m from the start to the nearest edge of the feet

_Finding = tuple[Place, str]


def warn_of_slips(document: Document, layout: "Layout") -> None:
    """`layout` is what was read from `document`."""
    for check in (_keys_of_another_shape, _off_the_floor, _inside_obstacles, _late_pushes):
        for place, cause in check(document, layout):
            document.warn(place, cause)


def _keys_of_another_shape(document: Document, layout: "Layout") -> Iterator[_Finding]:
    every = {key for keys in SIZE_KEYS.values() for key in keys}
    for index, obstacle in enumerate(layout.obstacles):
        written, own = document.data["obstacles"][index] or {}, SIZE_KEYS[obstacle.shape]
        if every <= set(written):
            continue  # as a run folder's layout.yaml has it
        shape = obstacle.shape if "shape" in written else f"{obstacle.shape} (the default shape)"
        for key in (key for key in written if key in every and key not in own):
            yield ("obstacles", index, key), f"is ignored; a {shape} takes {' and '.join(own)}"


def _off_the_floor(document: Document, layout: "Layout") -> Iterator[_Finding]:
    centre, size = layout.floor_extent
    if layout.floor.size is None and max(size) > PLAUSIBLE_FLOOR:
        yield (), f"it needs a floor of {size[0]:g} by {size[1]:g} m; are its points in metres?"
    low, high = np.subtract(centre, np.divide(size, 2)), np.add(centre, np.divide(size, 2))
    for place, thing in _things(layout):
        key = "position" if hasattr(thing, "position") else "points"
        points = _on_floor(getattr(thing, key, None))
        outside = points[((points < low) | (points > high)).any(axis=1)]
        # An obstacle may stand on the edge, as a wall does.
        if len(outside) and not (isinstance(thing, Obstacle) and thing.distance_to(outside[0].clip(low, high)) == 0):
            where = f"{point_text(outside[0])}{'' if _is_written(document, (*place, key)) else ' (the default)'}"
            yield (*place, key), f"{where} is off the floor, which has {floor_bounds(centre, size)}; units are metres"


def _inside_obstacles(document: Document, layout: "Layout") -> Iterator[_Finding]:
    # Things with a size of their own lie flat, or are obstacles, and those may overlap.
    things = [(place, thing) for place, thing in _things(layout) if place != ("start",) and not hasattr(thing, "size")]
    spots = [("the robot's start", layout.start_pose[:2], FOOT_REACH)]
    for place, thing in things:
        spots += [(f"'{place[0]}' at", point, 0.0) for point in _on_floor(getattr(thing, "position", None))]
    points, reaches = np.array([spot[1] for spot in spots]), np.array([spot[2] for spot in spots])
    for index, obstacle in enumerate(layout.obstacles):
        for hit in np.flatnonzero(obstacle.distance_to(points) <= reaches)[: not obstacle.elevation]:
            what = f"{spots[hit][0]} {point_text(points[hit])}"
            yield ("obstacles", index), f"{what} is inside this {obstacle.shape}; positions and sizes are in metres"


def _late_pushes(document: Document, layout: "Layout") -> Iterator[_Finding]:
    for index, push in enumerate(layout.pushes):
        if push.at >= layout.seconds:
            yield ("pushes", index, "at"), f"{push.at:g} s is after the time limit of {layout.seconds:g} s"


def _things(layout: "Layout") -> Iterator[tuple[Place, Any]]:
    """Each group of keys and each item of a list, a task's own too."""
    for key, value in vars(layout).items():
        if isinstance(value, tuple):
            yield from (((key, index), item) for index, item in enumerate(value))
        else:
            yield (key,), value


def _on_floor(value: Any) -> Array:
    """A key's point or points as (n, 2). None are given for any other value, which a task's own key may hold."""
    points = np.array(value if isinstance(value, tuple) else (), object)
    return points.astype(float).reshape(-1, 2) if points.shape[-1] == 2 else np.empty((0, 2))


def _is_written(document: Document, place: Place) -> bool:
    value = document.data
    try:
        for part in place:
            value = value[part]
    except (KeyError, TypeError):
        return False
    return True
