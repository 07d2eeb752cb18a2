"""A Robot that sees and changes the scene tree."""

from __future__ import annotations

from typing import Any

from .connection import c_double, c_int, report_misuse, simulator
from .node import Node, node_from
from .robot import Robot


class Supervisor(Robot):
    SIMULATION_MODE_PAUSE, SIMULATION_MODE_REAL_TIME, SIMULATION_MODE_FAST = range(3)

    def _ask(self, *question: Any) -> Any:
        if not self.getSupervisor():
            report_misuse(f"supervisor_{question[0]}", "ignored: the 'supervisor' field of this Robot is FALSE")
            return None
        return simulator.ask(*question)

    def getRoot(self) -> Node | None:
        return self.getFromId(0)

    def getSelf(self) -> Node | None:
        return node_from(self._ask("get_self"))

    def getFromDef(self, d: str) -> Node | None:
        return node_from(self._ask("get_from_def", None, 0, str(d)))

    def getFromId(self, id: int) -> Node | None:
        return node_from(self._ask("get_from_id", None, c_int(id)))

    def setLabel(
        self,
        id: int,
        label: str,
        x: float,
        y: float,
        size: float,
        color: int,
        transparency: float = 0,
        font: str = "Arial",
    ) -> None:
        numbers = [c_double(number) for number in (x, y, size, transparency)]
        if not all(0 <= number <= 1 for number in numbers) or not 0 <= c_int(color) <= 0xFFFFFF:
            report_misuse("supervisor_set_label", "called with a position, size, colour or transparency out of range")
        elif self.getSupervisor():
            simulator.commands.append(("set_label", c_int(id), str.encode(label).decode(), *numbers[:3], int(color)))
        else:
            self._ask("set_label")

    def simulationQuit(self, status: int) -> None:
        self._ask("simulation_quit", c_int(status))

    def simulationGetMode(self) -> int:
        return self._ask("simulation_get_mode")

    def simulationSetMode(self, mode: int) -> None:
        self._ask("simulation_set_mode", c_int(mode))
