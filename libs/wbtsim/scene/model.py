"""The records that both engines and the renderer are built from."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from wbtsim.scene.frames import Array, Frame
from wbtsim.scene.mass import Mass
from wbtsim.vrml.node import Node


@dataclass(eq=False)
class Body:
    """Solids that move as one. `frame` is its pose at load; a dynamic body's origin is its centre of mass."""

    index: int
    node: Node
    frame: Frame
    robot: Node | None = None
    mass: Mass | None = None  # None: only a Supervisor moves it
    hinge: Hinge | None = None  # the joint to its parent
    children: list[Body] = field(default_factory=list)

    def tree(self) -> list[Body]:
        """This body and its descendants."""
        return [self, *(body for child in self.children for body in child.tree())]


@dataclass(eq=False)
class Mount:
    """Where a node sits on its body. `outer` is the nearest Pose or Solid above it."""

    node: Node
    body: Body
    frame: Frame
    outer: Mount | None = None


@dataclass(eq=False)
class Hinge:
    """`anchor` and `axis` are in the child's frame. Engines count the angle from `start`, the loaded position."""

    parent: Body
    child: Body
    parameters: Node
    devices: list[Node]
    anchor: Array
    axis: Array
    start: float

    @property
    def motor(self) -> Node | None:
        """Its RotationalMotor, if it has one."""
        return next((device for device in self.devices if device.type == "RotationalMotor"), None)

    @property
    def stops(self) -> tuple[float, float] | None:
        """The hard stops, rad from `start`."""
        low, high = self.parameters["minStop"], self.parameters["maxStop"]
        return (low - self.start, high - self.start) if low < high else None

    def damper(self, step: float) -> float:
        """b + h k, N m s/rad: an implicit spring k and damper b give -k q - (b + h k) q', with q' after the step h."""
        return self.parameters["dampingConstant"] + step * self.parameters["springConstant"]


@dataclass(eq=False)
class Collider(Mount):
    """One primitive of a bounding object."""

    solid: Node = field(kw_only=True)


@dataclass(eq=False)
class Scene:
    """A world's contents. Body 0 is the world itself; each robot's motorised hinges are consecutive."""

    root: Node
    info: Node
    bodies: list[Body]
    mounts: dict[Node, Mount] = field(default_factory=dict)  # every Pose and Solid
    hinges: list[Hinge] = field(default_factory=list)
    colliders: list[Collider] = field(default_factory=list)
    visuals: list[Mount] = field(default_factory=list)  # Shapes and lights
    devices: dict[Node, list[Node]] = field(default_factory=dict)  # by Robot

    @property
    def step(self) -> float:
        """The basic time step, s."""
        return self.info["basicTimeStep"] / 1000

    def first(self, node_type: str) -> Node:
        """The top-level node of that type, or one with default values."""
        return top_level(self.root, node_type)

    def shapes(self) -> list[Mount]:
        """The Shapes that have a geometry."""
        return [mount for mount in self.visuals if mount.node.type == "Shape" and mount.node["geometry"]]

    def surface(self, first: Collider, second: Collider) -> Node:
        """The first ContactProperties that names both materials, or one with default values."""
        materials = {first.solid["contactMaterial"], second.solid["contactMaterial"]}
        for properties in self.info["contactProperties"]:
            if {properties["material1"], properties["material2"]} == materials:
                return properties
        return Node("ContactProperties", self.info.place)

    def damping(self, body: Body) -> tuple[float, float]:
        """The fractions of linear and angular velocity that a dynamic body loses in one step."""
        damping = body.node["physics"]["damping"] or self.info["defaultDamping"]
        if damping is None:
            return 0.0, 0.0
        return 1 - (1 - damping["linear"]) ** self.step, 1 - (1 - damping["angular"]) ** self.step


def top_level(root: Node, node_type: str) -> Node:
    """The world's node of that type, or one with default values."""
    return next((node for node in root["children"] if node.type == node_type), Node(node_type, root.place))


def can_collide(first: Body, second: Body) -> bool:
    """Webots' filter: not two static bodies, nor a robot's own without `selfCollision`, nor two about one anchor."""
    if first is second or not (first.mass or second.mass):
        return False
    if first.robot and first.robot is second.robot and not first.robot["selfCollision"]:
        return False
    return not (_shares_anchor(first, second) or _shares_anchor(second, first))


def _shares_anchor(body: Body, ancestor: Body) -> bool:
    """Whether hinges with equal anchors lead from `body` up to `ancestor`."""
    if body.hinge is None or (ancestor.mass is None and ancestor is not body.hinge.parent):
        return False
    anchor = body.frame.apply(body.hinge.anchor)
    while body.hinge and np.abs(body.frame.apply(body.hinge.anchor) - anchor).max() < 1e-6:
        body = body.hinge.parent
        if body is ancestor:
            return True
    return False
