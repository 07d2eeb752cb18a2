"""The loaded tree: base nodes, with every PROTO expanded."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from wbtsim.errors import Place
from wbtsim.vrml.table import BASE_NODES, KINDS


@dataclass(eq=False, slots=True)
class Field:
    """A value and where it was written. Fields linked by IS are one object."""

    type: str
    value: Any
    place: Place


@dataclass(eq=False, slots=True)
class Node:
    """A base node. `node["size"]` is a field's value; a node repeated by USE is one object."""

    type: str
    place: Place
    def_name: str = ""
    fields: dict[str, Field] = field(default_factory=dict)
    # The rest is set on the root of a PROTO instance.
    proto: str = ""
    interface: dict[str, Field] = field(default_factory=dict)
    inner_defs: dict[str, Node] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        written = self.fields.get(name)
        return BASE_NODES[self.type][name].default if written is None else written.value

    def is_a(self, kind: str) -> bool:
        """Whether its type is `kind` or inherits from it."""
        return kind in KINDS[self.type]

    def base_field(self, name: str) -> Field:
        """The field itself, created with its default if the file left it out."""
        if name not in self.fields:
            self.fields[name] = Field(BASE_NODES[self.type][name].type, self[name], self.place)
        return self.fields[name]

    def place_of(self, name: str) -> Place:
        """Where the field was written, or the node if it was left out."""
        return self.fields[name].place if name in self.fields else self.place

    def below(self) -> Iterator[tuple[str, Node]]:
        """Each node directly inside this one, after the name of the field that holds it."""
        for name, held in self.fields.items():
            if held.type == "MFNode":
                for child in held.value:
                    yield name, child
            elif held.type == "SFNode" and held.value is not None:
                yield name, held.value

    def walk(self) -> Iterator[Node]:
        """This node and all below it, in pre-order."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed([child for _, child in node.below()]))
