"""Loading a file into a tree of base nodes."""

from dataclasses import dataclass, field
from pathlib import Path

from wbtsim import limits
from wbtsim.errors import Findings, Place, WorldError
from wbtsim.vrml.node import Field, Node
from wbtsim.vrml.parser import IsReference, ParsedNode, Parser, Proto, stand_in_file


@dataclass
class _Scope:
    """The world, or one instance of a PROTO's body."""

    interface: dict[str, Field] = field(default_factory=dict)
    made: dict[ParsedNode, Node | None] = field(default_factory=dict)
    defs: dict[str, Node] = field(default_factory=dict)


def load(path: Path, findings: Findings) -> Node:
    """A Group that holds a world's top-level nodes, or one default instance of a PROTO.

    Its `inner_defs` are the file's DEF names. Nodes that Webots would skip, and PROTOs that cannot be expanded
    here, are left out and reported in `findings`.
    """
    parser, start = Parser(path, findings), Place(path, 1)
    if path.suffix == ".proto":
        proto = parser.proto()
        written = [ParsedNode(proto.name, proto.place, proto, "")]
    else:
        written = parser.world()
    scope = _Scope()
    children = _Expander(findings).field(Field("MFNode", written, start), scope, 0)
    root = Node("Group", start, fields={"children": children}, inner_defs=scope.defs)
    _measure(root, {})
    return root


def _measure(node: Node, known: dict[Node, tuple[int, int]], depth: int = 0) -> tuple[int, int]:
    """The size and height of a subtree. USE and IS share nodes, so a short file can describe a vast tree."""
    if node not in known and depth <= limits.NESTING:
        below = [_measure(child, known, depth + 1) for _, child in node.below()]
        known[node] = 1 + sum(size for size, _ in below), max((height + 1 for _, height in below), default=0)
    size, height = known.get(node, (1, 0))
    _keep_within_limits(node.place, size, depth + height)
    return size, height


def _keep_within_limits(place: Place, nodes: int, depth: int) -> None:
    if nodes > limits.NODES:
        raise WorldError(place, f"expands to more than the limit of {limits.NODES} nodes")
    if depth > limits.NESTING:
        raise WorldError(place, f"nodes are nested deeper than the limit of {limits.NESTING}")


class _Expander:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._count = 0

    def field(self, written: Field, scope: _Scope, depth: int) -> Field:
        value = written.value
        if isinstance(value, IsReference):
            return scope.interface[value.name]
        if written.type == "SFNode":
            value = value and self._node(value, scope, depth + 1)
        elif written.type == "MFNode":
            value = [node for item in value if item and (node := self._node(item, scope, depth + 1))]
        return Field(written.type, value, written.place)

    def _node(self, written: ParsedNode, scope: _Scope, depth: int) -> Node | None:
        if written in scope.made:
            return scope.made[written]
        self._count += 1
        _keep_within_limits(written.place, self._count, depth)
        fields = {name: self.field(held, scope, depth) for name, held in written.fields.items()}
        node = (
            self._instance(written, written.proto, fields, depth)
            if written.proto
            else Node(written.type, written.place, fields=fields)
        )
        scope.made[written] = node
        if node:
            node.def_name = written.def_name
            if written.def_name:
                scope.defs.setdefault(written.def_name, node)
        return node

    def _instance(self, written: ParsedNode, proto: Proto, given: dict[str, Field], depth: int) -> Node | None:
        if proto.interface is None:
            return None
        inner, defaults = _Scope(), _Scope()
        for name, declared in proto.interface.items():
            default = Field(declared.type, declared.default, proto.places[name])
            inner.interface[name] = given.get(name) or self.field(default, defaults, depth)
        body = self._stand_in_body(written, proto, inner) if proto.stand_in else proto.body
        node = self._node(body, inner, depth + 1) if body else None
        if node:
            node.proto, node.interface, node.inner_defs = proto.name, inner.interface, inner.defs
            node.place = written.place
            hidden = written.hidden
            if proto.stand_in:  # of its Solids, only the root has the stock PROTO's index
                hidden = {key: saved for key, saved in hidden.items() if key.split("_")[1:] == ["0"]}
            if hidden:
                _measure(node, {})
                self._restore_saved_state(node, hidden)
        return node

    def _stand_in_body(self, written: ParsedNode, proto: Proto, scope: _Scope) -> ParsedNode | None:
        assert proto.stand_in
        values = {name: held.value for name, held in (scope.interface | written.hidden).items()}
        try:
            text = proto.stand_in.body(values)
        except ValueError as error:
            self._findings.error(written.place, f"{proto.name}: {error}")
            return None
        return Parser(stand_in_file(proto.name), self._findings, text=text).stand_in_body(proto)

    def _restore_saved_state(self, root: Node, hidden: dict[str, Field]) -> None:
        """Apply `hidden NAME_I_J` fields: I counts the instance's Solids in pre-order, J that Solid's joints."""
        solids = [node for node in root.walk() if node.is_a("Solid")]
        for key, saved in hidden.items():
            name, *indices = key.split("_")
            try:
                target = solids[int(indices[0])]
                if len(indices) == 2:
                    joint = _joints_of(target)[int(indices[1])]
                    parameters = joint["jointParameters"] if name == "position" else None
                    target = parameters or joint
            except IndexError:
                self._findings.warn(saved.place, f"the hidden field '{key}' matches nothing in {root.proto}")
            else:
                target.fields[name] = saved


def _joints_of(node: Node) -> list[Node]:
    joints = []
    for _, child in node.below():
        if child.is_a("Joint"):
            joints.append(child)
        elif not child.is_a("Solid"):
            joints += _joints_of(child)
    return joints
