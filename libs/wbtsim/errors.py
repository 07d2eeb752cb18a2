"""How wbtsim reports a fault."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple


class Place(NamedTuple):
    """A line of a file."""

    file: Path
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class WorldError(Exception):
    """A world or PROTO that cannot be loaded. The message is a line "file:line: cause" for each fault."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(place, cause)
        self.place, self.cause = place, cause

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


class SetupError(Exception):
    """Something that the machine lacks. The message says how to get it."""


class Unsupported(Exception):
    """A request that Webots would serve and wbtsim does not."""


@dataclass(frozen=True)
class Finding:
    """One line of `wbtsim check`. The methods of `Findings` say what each level means."""

    level: Literal["ERROR", "WARNING", "NOTE"]
    place: Place
    cause: str

    def __str__(self) -> str:
        return f"{self.level}: {self.place}: {self.cause}"


class Findings:
    """Findings in order of discovery, each once however often its PROTO is used."""

    def __init__(self) -> None:
        self._found: dict[Finding, None] = {}

    def error(self, place: Place, cause: str) -> None:
        """Webots would reject or skip it."""
        self._found[Finding("ERROR", place, cause)] = None

    def warn(self, place: Place, cause: str) -> None:
        """Webots would warn, or wbtsim runs it in a simpler form."""
        self._found[Finding("WARNING", place, cause)] = None

    def note(self, place: Place, what: str) -> None:
        """`what` is valid in Webots, and cannot run here."""
        self._found[Finding("NOTE", place, f"wbtsim cannot run {what}")] = None

    def all(self) -> list[Finding]:
        """In order of discovery."""
        return list(self._found)

    def refuse(self) -> None:
        """Raise unless everything found is a warning."""
        if faults := [found for found in self._found if found.level != "WARNING"]:
            others = "".join(f"\n{fault.place}: {fault.cause}" for fault in faults[1:])
            raise WorldError(faults[0].place, faults[0].cause + others)
