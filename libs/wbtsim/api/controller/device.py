"""What all devices share."""

from __future__ import annotations

from typing import Any

from .connection import simulator
from .node import NODE_TYPES


class Device:
    """`name` is the device's name, or its index in the robot."""

    def __init__(self, name: str | int) -> None:
        devices: list[dict[str, Any]] = simulator.robot["devices"]
        self._tag = name if isinstance(name, int) else [device["name"] for device in devices].index(name)
        self._fields = devices[self._tag]

    def getName(self) -> str:
        return self._fields["name"]

    def getModel(self) -> str:
        return self._fields.get("model", "")

    def getNodeType(self) -> int:
        return NODE_TYPES.index(self._fields["node"])

    def _command(self, action: str, *arguments: Any) -> None:
        simulator.commands.append(("device", self._tag, action, *arguments))
