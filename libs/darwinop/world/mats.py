"""Mats as Webots nodes, and tape laid over them."""

import math
from collections.abc import Sequence

import numpy as np

from darwinop.core.geometry import Array
from darwinop.world.parts import Mat
from darwinop.world.props import MAT_THICKNESS
from darwinop.world.surfaces import flat_fields
from darwinop.world.vrml import Node

PAINT = 0.0003  # m; the least height, so that a mat shows above the floor
LAYER, MOST_LAYERS = 0.00005, 8  # m by which a mat shows above an earlier one that it may overlap
RISER = 0.001  # m along a tape in which it climbs a mat's edge


def mat_nodes(mats: Sequence[Mat]) -> list[Node]:
    """Each is a box that is sunk into the floor."""
    nodes = []
    for index, mat in enumerate(mats):
        under = sum(math.dist(mat.position, other.position) < mat.reach + other.reach for other in mats[:index])
        top = max(mat.height, PAINT) + LAYER * min(under, MOST_LAYERS)
        place = {"translation": (*mat.position, top - MAT_THICKNESS / 2), "rotation": (0, 0, 1, mat.frame.yaw)}
        look = flat_fields(mat, mat.size)
        nodes.append(Node("Mat", **place, name="mat", size=(*mat.size, MAT_THICKNESS), **look))
    return nodes


def height_at(points: Array, mats: Sequence[Mat]) -> Array:
    """The height of the floor with its mats at points of shape (..., 2), m."""
    heights = np.zeros(points.shape[:-1])
    for mat in mats:
        on_it = (np.abs(mat.frame.to_local(points)) <= np.divide(mat.size, 2)).all(axis=-1)
        heights = np.maximum(heights, on_it * mat.height)
    return heights


def draped(tape: Node, mats: Sequence[Mat]) -> Node:
    """The Tape node with further points where it meets a mat's edge, and raised wherever a mat lies under it."""
    raised = [mat for mat in mats if mat.height]
    if not raised:
        return tape
    origin = np.array(tape.fields["translation"][:2])
    edges = np.reshape(tape.fields["edges"], (-1, 2, 3))[..., :2] + origin
    painted = {face[0] // 2 for face in tape.fields["faces"]}
    sections, faces = [edges[0]], []
    for piece, (start, end) in enumerate(zip(edges, edges[1:], strict=False)):
        for share in [*_crossings(start, end, raised), 1.0]:
            first = 2 * len(sections) - 2
            faces += [(first, first + 1, first + 2, -1, first + 1, first + 3, first + 2, -1)] * (piece in painted)
            sections.append(start + share * (end - start))
    points = np.array(sections)
    heights = np.repeat(height_at(points, raised).max(axis=1), 2)
    lifted = np.column_stack([points.reshape(-1, 2) - origin, heights])
    return Node(tape.kind, **tape.fields | {"edges": list(map(tuple, lifted.tolist())), "faces": faces})


def _crossings(start: Array, end: Array, mats: Sequence[Mat]) -> list[float]:
    """The shares of a piece of tape just before and after either of its edges crosses a mat's outline."""
    margin, shares = RISER / 2 / math.dist(start[0], end[0]), set()
    for mat in (mat for mat in mats if math.dist(mat.position, start[0]) < mat.reach + np.abs(end - start[0]).sum()):
        for first, last in zip(mat.frame.to_local(start), mat.frame.to_local(end), strict=True):
            with np.errstate(divide="ignore", invalid="ignore"):
                bounds = np.sort((np.multiply.outer((-0.5, 0.5), mat.size) - first) / (last - first), axis=0)
            enters, leaves = bounds[0].max(), bounds[1].min()
            if enters < leaves:
                shares |= {round(float(at + side), 6) for at in (enters, leaves) for side in (-margin, margin)}
    return sorted(share for share in shares if 0 < share < 1)
