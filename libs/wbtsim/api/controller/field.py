"""A field of a node, as a Supervisor sees it."""

from __future__ import annotations

import math
from typing import Any

from .connection import c_int, report_misuse, simulator
from .node import Node, node_from

_ITEMS = ("Bool", "Int32", "Float", "Vec2f", "Vec3f", "Rotation", "Color", "String", "Node")
_SCALARS = {"Bool": bool, "Int32": int, "Float": float, "String": str}
_WIDTHS = {"Vec2f": 2, "Vec3f": 3, "Color": 3, "Rotation": 4}


class Field:
    SF_BOOL, SF_INT32, SF_FLOAT, SF_VEC2F, SF_VEC3F, SF_ROTATION, SF_COLOR, SF_STRING, SF_NODE = range(1, 10)
    MF_BOOL, MF_INT32, MF_FLOAT, MF_VEC2F, MF_VEC3F, MF_ROTATION, MF_COLOR, MF_STRING, MF_NODE = range(17, 26)

    def __init__(self, ref: tuple[Any, ...]) -> None:
        """`ref` is the top-level node, the node, the name, the type and whether it can be written."""
        self._key, self._type, self._writable = ref[:3], ref[3], ref[4]
        self.type = _ITEMS.index(self._type[2:]) + (1 if self._type[0] == "S" else 17)

    def getName(self) -> str:
        return self._key[2]

    def getType(self) -> int:
        return self.type

    def getTypeName(self) -> str:
        return self._type

    def getCount(self) -> int:
        return len(simulator.query("get_value", *self._key)) if self._type[0] == "M" else -1

    def _get(self, wanted: str, index: int = 0) -> Any:
        if wanted != self._type:
            report_misuse("supervisor_field_get", f"called as {wanted} on the {self._type} field '{self.getName()}'")
            return None
        value = simulator.query("get_value", *self._key)
        if wanted[0] == "M":
            if not -len(value) <= c_int(index) < len(value):
                report_misuse(
                    "supervisor_field_get", f"called with the out-of-bound index {index} on '{self.getName()}'"
                )
                return None
            value = value[index]
        if wanted[2:] == "Node":
            return node_from(value)
        return list(value) if wanted[2:] in _WIDTHS else int(value) if wanted[2:] == "Bool" else value

    def _set(self, wanted: str, value: Any) -> None:
        """As in Webots, a vector must be a real list and a float a real float; anything else is dropped."""
        kind: Any = _SCALARS.get(wanted[2:], list)
        if wanted != self._type or not isinstance(value, kind):
            cause = f"a {type(value).__name__} as {wanted}"
        elif kind is list and len(value) != _WIDTHS[wanted[2:]]:
            cause = f"{len(value)} numbers"
        elif not self._writable:
            cause = "a value, but it is inside a PROTO and read-only"
        else:
            numbers = [float(number) for number in value] if isinstance(value, list) else []
            plain: Any = tuple(numbers) if kind is list else kind(value)
            numbers += [plain] * (kind is float)
            if all(map(math.isfinite, numbers)) and (wanted != "SFRotation" or any(numbers[:3])):
                simulator.change("set_value", *self._key, plain)
                return
            cause = f"the invalid value {value}"
        report_misuse("supervisor_field_set", f"gave the {self._type} field '{self.getName()}' {cause}")

    def getSFBool(self) -> int:
        return self._get("SFBool")

    def getSFInt32(self) -> int:
        return self._get("SFInt32")

    def getSFFloat(self) -> float:
        return self._get("SFFloat")

    def getSFVec2f(self) -> list[float]:
        return self._get("SFVec2f")

    def getSFVec3f(self) -> list[float]:
        return self._get("SFVec3f")

    def getSFRotation(self) -> list[float]:
        return self._get("SFRotation")

    def getSFColor(self) -> list[float]:
        return self._get("SFColor")

    def getSFString(self) -> str:
        return self._get("SFString")

    def getSFNode(self) -> Node | None:
        return self._get("SFNode")

    def getMFBool(self, index: int) -> int:
        return self._get("MFBool", index)

    def getMFInt32(self, index: int) -> int:
        return self._get("MFInt32", index)

    def getMFFloat(self, index: int) -> float:
        return self._get("MFFloat", index)

    def getMFVec2f(self, index: int) -> list[float]:
        return self._get("MFVec2f", index)

    def getMFVec3f(self, index: int) -> list[float]:
        return self._get("MFVec3f", index)

    def getMFRotation(self, index: int) -> list[float]:
        return self._get("MFRotation", index)

    def getMFColor(self, index: int) -> list[float]:
        return self._get("MFColor", index)

    def getMFString(self, index: int) -> str:
        return self._get("MFString", index)

    def getMFNode(self, index: int) -> Node | None:
        return self._get("MFNode", index)

    def setSFBool(self, value: bool) -> None:
        self._set("SFBool", value)

    def setSFInt32(self, value: int) -> None:
        self._set("SFInt32", value)

    def setSFFloat(self, value: float) -> None:
        self._set("SFFloat", value)

    def setSFVec2f(self, value: list[float]) -> None:
        self._set("SFVec2f", value)

    def setSFVec3f(self, value: list[float]) -> None:
        self._set("SFVec3f", value)

    def setSFRotation(self, value: list[float]) -> None:
        self._set("SFRotation", value)

    def setSFColor(self, value: list[float]) -> None:
        self._set("SFColor", value)

    def setSFString(self, value: str) -> None:
        self._set("SFString", value)
