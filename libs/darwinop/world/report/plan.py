"""The scene from above, as SVG in the world's own coordinates. The page's script moves what moves."""

import math
from html import escape
from typing import Any

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import SOLE_SIZE
from darwinop.world.report.run import Run

Shape = dict[str, Any]
"""An entry of scene.json's `shapes`."""

_FLAT = ("line", "marking", "finish", "marker")  # the kinds of shape that lie flat on the floor
_PATH_SPACING = 0.02  # a path keeps a point about this often, m
_TORSO = "M.085,0L.015,.03V.1H-.025V-.1H.015V-.03Z"  # the shoulders from above, with a point that shows the heading, m
_SIGHT = 1.2  # how far the camera's field of view is drawn, m


def robot_path(run: Run) -> dict[str, Array]:
    """The columns t, x, y and yaw of the torso: the truth where a referee watched, or else the robot's belief."""
    return run.trace or run.telemetry


def moving_things(run: Run) -> dict[str, Array]:
    """The true paths (rows of the trace, 2) of the ball, the movers and the like, by their columns' prefix."""
    names = [name[:-2] for name in run.trace if name.endswith("_x") and f"{name[:-2]}_y" in run.trace]
    return {name: np.column_stack([run.trace[f"{name}_x"], run.trace[f"{name}_y"]]) for name in names}


def extent(run: Run) -> Array:
    """The lowest and highest x and y (2, 2) of all that the plan shows, m."""
    robot = robot_path(run)
    points = [np.column_stack([robot["x"], robot["y"]]), *moving_things(run).values()]
    every = np.vstack([*points, *map(_outline, run.scene.get("shapes", []))])
    return np.array([np.nanmin(every, axis=0), np.nanmax(every, axis=0)])


def plan_html(run: Run) -> str:
    """The drawing and its key. The run must have a `robot_path`."""
    shapes = sorted(run.scene.get("shapes", []), key=_layer)
    things, robot = moving_things(run), robot_path(run)
    carried = {name: _shape_at(path[0], name, shapes) for name, path in things.items()}
    still = [shape for shape in shapes if not any(shape is other for other in carried.values())]
    parts = [_floor(run.scene.get("floor")), *map(_shape, still), _sight(run)]
    parts += [_path(path, "thing-path", (carried[name] or {}).get("colour")) for name, path in things.items()]
    parts += [_path(np.column_stack([robot["x"], robot["y"]]), "robot-path"), '<path id="route"/>']
    for name, shape in carried.items():
        stand_in = {"kind": name, "name": name, "centre": things[name][0], "radius": 0.03}
        parts.append(f'<g class="thing">{_shape(shape or stand_in)}</g>')
    length, width, _ = SOLE_SIZE
    foot = f'<rect class="foot" x="{-length / 2}" y="{-width / 2}" width="{length}" height="{width}" rx=".01"/>'
    parts.append(f'<g id="robot">{foot * 2 * bool(run.telemetry)}<path class="torso" d="{_TORSO}"/></g>')
    marked = [incident for incident in run.incidents if incident["kind"] != "touch"]
    parts += map(_incident, marked)
    (left, bottom), (right, top) = extent(run)
    view = f"{left - 0.3:.3f} {-top - 0.3:.3f} {right - left + 0.6:.3f} {top - bottom + 0.6:.3f}"
    keys = {"robot-path": "true path" if run.trace else "path by the robot's own estimate"}
    keys |= {"route": "planned route"} if any(note.get("route") for note in run.notes) else {}
    keys |= {"thing-path": "paths of other things"} if things else {}
    keys |= {"incident": "contact or fall"} if marked else {}
    key = "".join(f'<span><i class="{kind}"></i>{escape(text)}</span>' for kind, text in keys.items())
    # SVG's y runs down the page.
    drawing = f'<g transform="scale(1,-1)">{"".join(parts)}</g>'
    return f'<svg id="plan" role="img" aria-label="Plan" viewBox="{view}">{drawing}</svg><p class="key">{key}</p>'


def _layer(shape: Shape) -> int:
    """Mats, which are closed markings, lie under tape, and all that is flat lies under what stands."""
    return 2 if shape["kind"] not in _FLAT else 0 if shape["kind"] == "marking" and shape.get("closed") else 1


def _outline(shape: Shape) -> Array:
    """(n, 2): the corners, or those of the square round a disc."""
    if "points" in shape:
        return np.reshape(shape["points"], (-1, 2))
    return np.add(shape["centre"], [[-shape["radius"]], [shape["radius"]]])


def _shape_at(start: Array, name: str, shapes: list[Shape]) -> Shape | None:
    """The shape whose path the trace calls `name`, as in "mover2": the one of that kind nearest to its start."""
    alike = [shape for shape in shapes if shape["kind"] == name.rstrip("0123456789")]
    return min(alike, key=lambda shape: math.dist(_outline(shape).mean(axis=0), start), default=None)


def _colour(colour: list[float] | None) -> str:
    return "#" + "".join(f"{round(255 * min(max(part, 0), 1)):02x}" for part in colour or (0.5, 0.5, 0.5))


def _coordinates(points: Array) -> str:
    return " ".join(f"{x:.3f},{y:.3f}" for x, y in points[np.isfinite(points).all(axis=1)].tolist())


def _floor(floor: dict[str, Any] | None) -> str:
    if not floor:
        return ""
    (width, height), (x, y) = floor["size"], np.subtract(floor["centre"], np.divide(floor["size"], 2))
    return (
        f'<rect x="{x:.3f}" y="{y:.3f}" width="{width:.3f}" height="{height:.3f}" fill="{_colour(floor["colour"])}"/>'
    )


def _shape(shape: Shape) -> str:
    colour, title = _colour(shape.get("colour")), f"<title>{escape(shape.get('name') or shape['kind'])}</title>"
    if "points" in shape and (not shape.get("closed") or shape.get("width")):
        tag, paint = "polygon" if shape.get("closed") else "polyline", f'fill="none" stroke="{colour}"'
        width = shape.get("width") or 0.01
        return f'<{tag} points="{_coordinates(_outline(shape))}" {paint} stroke-width="{width:.3f}">{title}</{tag}>'
    paint = f'fill="{colour}"' + ' class="solid"' * (shape["kind"] not in _FLAT)
    if "points" in shape:
        return f'<polygon points="{_coordinates(_outline(shape))}" {paint}>{title}</polygon>'
    x, y = shape["centre"]
    return f'<circle cx="{x:.3f}" cy="{y:.3f}" r="{shape["radius"]:.3f}" {paint}>{title}</circle>'


def _path(points: Array, kind: str, colour: list[float] | None = None) -> str:
    """On a pale edge, so that it shows on a floor of any colour."""
    travelled = np.nancumsum(np.hypot(*np.diff(points, axis=0, prepend=points[:1]).T))
    kept = np.diff(travelled // _PATH_SPACING, prepend=-1) > 0
    kept[-1] = True
    line, paint = _coordinates(points[kept]), f' stroke="{_colour(colour)}"' if colour else ""
    return f'<polyline class="edge" points="{line}"/><polyline class="{kind}"{paint} points="{line}"/>'


def _sight(run: Run) -> str:
    """The camera's horizontal field of view, as a wedge along x."""
    angle = next((note["field_of_view"] for note in run.notes if "field_of_view" in note), None)
    if angle is None:
        return ""
    x, y = _SIGHT * math.cos(angle / 2), _SIGHT * math.sin(angle / 2)
    outline = f"M0,0L{x:.3f},{-y:.3f}A{_SIGHT},{_SIGHT} 0 0 1 {x:.3f},{y:.3f}Z"
    return f'<path id="sight" d="{outline}"><title>where the camera points</title></path>'


def _incident(incident: dict[str, Any]) -> str:
    """A dot that keeps its size at any zoom."""
    place = f"M{incident['x']:.3f},{incident['y']:.3f}h0"
    title = escape(f"{incident_words(incident)} at {incident['t']:.1f} s")
    dots = f'<path class="edge" d="{place}"/><path d="{place}"/>'
    return f'<g class="incident" data-from="{incident["t"]:.3f}"><title>{title}</title>{dots}</g>'


def incident_words(incident: dict[str, Any]) -> str:
    """What the robot did, as in "touched the box"."""
    return "fell" if incident["kind"] == "fall" else f"touched the {incident['name']}"
