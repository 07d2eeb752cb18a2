"""Writes Webots' file syntax. Python strings always become quoted text, so users' words cannot become nodes."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any

HEADER = "#VRML_SIM R2025a utf8"


@dataclass(frozen=True)
class Is:
    """A link to a field of the enclosing PROTO."""

    field: str


class Node:
    """A node with its fields. A tuple is one value such as a vector; a list is a multiple-value field."""

    def __init__(self, kind: str, define: str | None = None, /, **fields: Any) -> None:
        self.kind, self.define, self.fields = kind, define, fields


def appearance(colour: Any, **fields: Any) -> Node:
    """A matt surface. Webots' default is a mirror."""
    return Node("PBRAppearance", **{"baseColor": colour, "roughness": 1, "metalness": 0, **fields})


def text(value: Any, depth: int = 0) -> str:
    """One value in Webots' syntax, its inner lines indented below `depth`."""
    inner, outer = "\n" + "  " * (depth + 1), "\n" + "  " * depth
    if isinstance(value, Node):
        head = f"DEF {value.define} {value.kind}" if value.define else value.kind
        fields = [f"{name} {text(item, depth + 1)}" for name, item in value.fields.items()]
        if not any("\n" in field for field in fields) and sum(map(len, fields)) < 72:
            return " ".join([head, "{", *fields, "}"])
        return f"{head} {{{inner}{inner.join(fields)}{outer}}}"
    if isinstance(value, list):
        items = [text(item, depth + 1) for item in value]
        if not any(isinstance(item, Node) for item in value) and sum(map(len, items)) < 72:
            return f"[ {', '.join(items)} ]" if items else "[]"
        return f"[{inner}{inner.join(items)}{outer}]"
    return _scalar(value)


def world_text(protos: Iterable[str], nodes: Iterable[Node]) -> str:
    """A whole .wbt file; `protos` are the addresses of the PROTOs that it instantiates."""
    declared = "".join(f"EXTERNPROTO {text(address)}\n" for address in protos)
    return f"{HEADER}\n\n{declared}\n" + "".join(f"{text(node)}\n" for node in nodes)


def proto_text(name: str, summary: str, fields: Iterable[tuple[str, str, Any, str]], root: Node) -> str:
    """A whole .proto file; each field is its type, name, default and comment."""
    comments = "".join(f"# {line}\n" for line in summary.splitlines())
    interface = "".join(f"  field {kind} {key} {text(default, 1)}  # {doc}\n" for kind, key, default, doc in fields)
    return f"{HEADER}\n{comments}\nPROTO {name} [\n{interface}]\n{{\n  {text(root, 1)}\n}}\n"


def _scalar(value: Any) -> str:
    if value is None:
        return "NULL"
    if isinstance(value, Is):
        return f"IS {value.field}"
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"')
        return '"' + "\\n".join(escaped.splitlines()) + '"'
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Iterable):
        return " ".join(map(_scalar, value))
    return f"{round(float(value), 12) + 0.0:.7g}"
