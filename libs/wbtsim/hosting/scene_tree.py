"""The scene tree, as Supervisors query and change it. Each public method serves one call of the `controller` module."""

from functools import cached_property
from typing import Any

from wbtsim.errors import Unsupported
from wbtsim.scene.frames import IDENTITY, Frame, axis_angle_of, frame_of
from wbtsim.simulation import Simulation
from wbtsim.solid import Solid
from wbtsim.vrml.node import Field, Node
from wbtsim.vrml.table import BASE_NODES

# A node's id, its top-level ancestor's, its base type, PROTO name and DEF name.
Description = tuple[int, int, str, str, str]


class SceneTree:
    """Nodes are known by their index in pre-order; the root is 0. Units and axes are those of Webots' API."""

    def __init__(self, simulation: Simulation) -> None:
        self._simulation, self._scene = simulation, simulation.scene
        root = self._scene.root
        self._nodes = list(dict.fromkeys(root.walk()))
        self._ids = {node: index for index, node in enumerate(self._nodes)}
        self._parents: dict[Node, Node] = {}
        self._fields: dict[tuple[int, str], tuple[Field, str]] = {}
        self._solids: dict[tuple[int, str], Solid | None] = {}
        self._tops = {root: 0}
        for node in self._nodes:
            for _, child in node.below():
                self._parents.setdefault(child, node)
                self._tops.setdefault(child, self._tops[node] or self._ids[child])

    def describe(self, node: Node | None) -> Description | None:
        """What the `controller` module needs to make a Node of it."""
        if node is None:
            return None
        if node not in self._ids:  # held only by an unconnected field
            self._ids[node] = len(self._nodes)
            self._nodes.append(node)
        return self._ids[node], self._tops.get(node, 0), node.type, node.proto, node.def_name

    def get_from_id(self, node: int) -> Description | None:
        """None if there is no such node."""
        return self.describe(self._nodes[node]) if 0 <= node < len(self._nodes) else None

    def get_from_def(self, node: int, name: str) -> Description | None:
        """`name` may be a path of DEF names, joined by dots."""
        first, *rest = name.split(".")
        found = self._nodes[node].inner_defs.get(first)
        for part in rest:
            found = found and next((below for below in found.walk() if below.def_name == part), None)
        return self.describe(found)

    def get_parent(self, node: int) -> Description | None:
        """None for the root."""
        return self.describe(self._parents.get(self._nodes[node]))

    def get_field_names(self, node: int) -> list[str]:
        """A PROTO instance's interface, or a base node's own fields."""
        found = self._nodes[node]
        if found.proto:
            return list(found.interface)
        return [name for name, declared in BASE_NODES[found.type].items() if not declared.hidden]

    def get_field(self, node: int, name: str) -> tuple[str, bool] | None:
        """Its type, and whether it can be written: what a PROTO's body holds cannot."""
        if name not in self.get_field_names(node):
            return None
        return self._field(node, name)[0].type, self._nodes[node].place.file == self._scene.root.place.file

    def _field(self, node: int, name: str) -> tuple[Field, str]:
        """The field, and its name in the base node; that is empty for a PROTO's field that acts further down."""
        if (node, name) not in self._fields:
            found = self._nodes[node]
            field = found.interface[name] if found.proto else found.base_field(name)
            self._fields[node, name] = field, next((base for base, held in found.fields.items() if held is field), "")
        return self._fields[node, name]

    def _outer_frame(self, node: Node) -> Frame:
        outer = self._scene.mounts[node].outer
        return self._simulation.solid_of(outer.node).frame() if outer and outer.outer else IDENTITY

    def get_value(self, node: int, name: str) -> Any:
        """The field's present value, which for a moving Solid or a joint comes from the physics."""
        (field, base), found = self._field(node, name), self._nodes[node]
        if base in ("translation", "rotation") and found in self._scene.mounts and self._scene.mounts[found].body.mass:
            local = self._outer_frame(found).inverse().then(self._simulation.solid_of(found).frame())
            return local.position.tolist() if base == "translation" else axis_angle_of(local.rotation)
        if base == "position":
            for hinge, angle in zip(self._scene.hinges, self._simulation.engine.angles().tolist(), strict=True):
                if hinge.parameters is found:
                    return hinge.start + angle
        if field.type == "MFNode":
            return [self.describe(child) for child in field.value]
        return self.describe(field.value) if field.type == "SFNode" else field.value

    @cached_property
    def _connected(self) -> set[Field]:
        return {field for node in self._nodes for field in node.fields.values()}

    def set_value(self, node: int, name: str, value: Any) -> None:
        """Move a Solid, or change a field that the physics does not depend on. Raises Unsupported for any other."""
        (field, base), found = self._field(node, name), self._nodes[node]
        if base in ("translation", "rotation") and found in self._scene.mounts:
            solid, outer = self._simulation.solid_of(found), self._outer_frame(found)
            field.value = value
            if base == "translation":
                solid.teleport(value if outer is IDENTITY else outer.apply(value))
            else:
                solid.teleport(solid.position(), outer.then(frame_of(found)).rotation)
        elif base == "customData" or found.type == "Viewpoint" or not (base or field in self._connected):
            field.value = value
        else:
            raise Unsupported(f"wbtsim cannot change {found.proto or found.type}.{name} while it runs")

    def _solid(self, node: int, kind: str = "Solid") -> Solid | None:
        if (node, kind) not in self._solids:
            found = self._nodes[node]
            placed = found in self._scene.mounts and found.is_a(kind)
            self._solids[node, kind] = self._simulation.solid_of(found) if placed else None
        return self._solids[node, kind]

    def get_position(self, node: int) -> list[float] | None:
        """In the world, m; None unless the node is a Pose or a Solid."""
        return solid.position().tolist() if (solid := self._solid(node, "Pose")) else None

    def get_orientation(self, node: int) -> list[float] | None:
        """From the node's axes to the world's, row by row."""
        return solid.orientation().ravel().tolist() if (solid := self._solid(node, "Pose")) else None

    def get_center_of_mass(self, node: int) -> list[float] | None:
        """Of a Solid and its descendants, in the world, m."""
        return solid.centre_of_mass().tolist() if (solid := self._solid(node)) else None

    def get_velocity(self, node: int) -> list[float] | None:
        """Linear (m/s) then angular (rad/s), in the world's axes."""
        return solid.velocity().tolist() if (solid := self._solid(node)) else None

    def get_contact_points(self, node: int, descendants: bool) -> list[tuple[float, ...]]:
        """Points with the id of this side's Solid. As in Webots, only the topmost Solid has its descendants'."""
        solid = self._solid(node)
        if solid is None or (descendants and not solid.topmost):
            return []
        return [(*point, self._ids[own]) for point, own in solid.touches(descendants)]

    def set_velocity(self, node: int, velocity: list[float]) -> None:
        """In the form that `get_velocity` gives."""
        self._movable(node).set_velocity(velocity)

    def add_force(self, node: int, force: list[float], relative: bool) -> None:
        """In N, during the next step; in the Solid's own axes if `relative`."""
        solid = self._movable(node)
        solid.add_force(solid.orientation() @ force if relative else force)

    def reset_physics(self, node: int) -> None:
        """Bring a Solid and its descendants to rest."""
        self._movable(node).stop()

    def _movable(self, node: int) -> Solid:
        if solid := self._solid(node):
            return solid
        raise Unsupported(f"{self._nodes[node].place}: this {self._nodes[node].type} is not a Solid")
