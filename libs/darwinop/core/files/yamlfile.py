"""YAML with the line of every value, numbers as people write them, and limits that make a bad file fail quickly."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from darwinop.core.errors import InputError, warn
from darwinop.core.files import syntax_faults
from darwinop.core.files.text import read_text

MAX_DEPTH = 20
MAX_VALUES = 200_000
"""With every alias counted as the values that it stands for."""

Place = tuple[str | int, ...]
"""The keys and indices that lead to a value."""

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?")
_DOTTED_KEY = re.compile(r"[A-Za-z_]\w*(\.[A-Za-z_]\w*)+")
# A Windows path in which YAML has taken \t, \n or the like for an escape.
_SPOILT_PATH = re.compile(r"[A-Za-z]:[\0-\x1f].*|.*\S[\0-\x1f].*\.\w{2,6}", re.DOTALL)
_WORDS: dict[str, Any] = {"": None, "~": None, "null": None, ".inf": math.inf, "+.inf": math.inf, "-.inf": -math.inf}
_WORDS |= dict.fromkeys(("true", "yes", "on"), True) | dict.fromkeys(("false", "no", "off"), False)
# Text pasted from a web page or a paper brings these with it.
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\u200b": None})


@dataclass
class Document:
    """A file's values as dicts, lists and scalars, and where each was written.

    Attributes:
        lines: The line of each key or list item, counted from 1.
        spellings: Each scalar as it was written.
        commas: The lists in which two whole numbers touch a comma, as the halves of a decimal would.
        text: The file's lines.
    """

    path: Path
    data: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    spellings: dict[Place, str] = field(default_factory=dict)
    commas: set[Place] = field(default_factory=set)
    text: list[str] = field(default_factory=list)

    def error(self, place: Place, cause: str) -> InputError:
        """The refusal of the value at `place`, naming file, line and key."""
        return InputError(self._message(place, cause))

    def warn(self, place: Place, cause: str) -> None:
        """Warns of the value at `place`, which is used all the same."""
        warn(self._message(place, cause))

    def line_at(self, place: Place) -> str:
        """The text of the line on which `place` was written; empty if it was not."""
        return self.text[self.lines[place] - 1] if 0 < self.lines.get(place, 0) <= len(self.text) else ""

    def _message(self, place: Place, cause: str) -> str:
        known = place
        while known and known not in self.lines:
            known = known[:-1]
        name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")
        return f"{self.path}:{self.lines.get(known, 1)}: {name}{': ' if name else ''}{cause}"


def read_yaml(path: Path | str) -> Any:
    """The file's values; None if it holds only comments."""
    return read_document(path).data


def read_document(path: Path | str) -> Document:
    """A YAML file, in which a dotted key such as `gait.lift` stands for nested ones. Raises InputError for a fault."""
    text = read_text(path).translate(_TYPOGRAPHY)
    document = Document(Path(path), text=text.split("\n"))
    try:
        _Builder(document, yaml.parse(text, _LOADER)).build()
    except yaml.MarkedYAMLError as error:
        line, cause = syntax_faults.explain(error, document.text)
        raise InputError(f"{path}:{line}: {cause}") from None
    except yaml.YAMLError:
        found = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, found.start() if found else 0) + 1
        raise InputError(f"{path}:{line}: holds a control character; save the file as plain text") from None
    return document


class _Builder:
    """Builds values from the parser's events, which lets it refuse a file before reading all of it."""

    def __init__(self, document: Document, events: Iterator[Any]) -> None:
        self.document, self.events = document, events
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def build(self) -> None:
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                if self.document.data is None:
                    self.document.data = self.value(event, ())
                elif getattr(event, "value", None) != "":
                    raise self.refusal(event, "a second document begins here; remove the '---' above")

    def refusal(self, event: Any, cause: str) -> InputError:
        return InputError(f"{self.document.path}:{_line(event)}: {cause}")

    def decimal_comma(self, event: Any, written: str) -> InputError:
        if _THOUSANDS.fullmatch(written):
            cause = f"'{written}' has a comma; write {written.replace(',', '')}"
            if _DECIMAL_COMMA.fullmatch(written):
                cause += f" (or {float(written.replace(',', '.')):g}, if it is a decimal comma)"
            return self.refusal(event, cause)
        return self.refusal(event, f"'{written}' has a decimal comma; write {written.replace(',', '.')}")

    def value(self, event: Any, place: Place) -> Any:
        self.document.lines.setdefault(place, _line(event))
        if len(place) > MAX_DEPTH:
            raise self.refusal(event, f"nested deeper than the limit of {MAX_DEPTH} levels")
        before = self.count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(event, f"the alias *{event.anchor} refers to nothing complete above it")
            value, size = self.anchors[event.anchor]
        else:
            if event.tag:
                raise self.refusal(event, f"tags such as {event.tag} are not supported; write a plain value")
            read = {yaml.ScalarEvent: self.scalar, yaml.SequenceStartEvent: self.sequence}.get(type(event))
            value, size = (read or self.mapping)(event, place), 1
        self.count += size
        if self.count > MAX_VALUES:
            raise self.refusal(event, f"more than the limit of {MAX_VALUES} values, with aliases written out")
        if event.anchor:
            self.anchors[event.anchor] = value, self.count - before
        return value

    def scalar(self, event: Any, place: Place) -> Any:
        text = self.document.spellings[place] = event.value
        if event.style == '"' and _SPOILT_PATH.fullmatch(text):
            self.document.warn(place, f"read as {text[:80]!r}, because {syntax_faults.BACKSLASHES}")
        if event.style:
            return text
        if _NUMBER.fullmatch(text):
            return int(text) if _INTEGER.fullmatch(text) else float(text)
        if _DECIMAL_COMMA.fullmatch(text):
            raise self.decimal_comma(event, text)
        if text.lower() == ".nan":
            raise self.document.error(place, "NaN is not a usable number")
        return _WORDS.get(text.lower(), text)

    def sequence(self, start: Any, place: Place) -> list[Any]:
        items: list[Any] = []
        events: list[Any] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self.value(event, (*place, len(events))))
            events.append(event)
        # [0,5, 1,2] parses as four integers. Only the uneven spacing tells it from [0,5,1,2].
        if joined := next(filter(None, map(_joined, events, events[1:])), None):
            self.document.commas.add(place)
            whole = all(type(item) is int for item in items)
            if whole and any(right.start_mark.index - left.end_mark.index > 1 for left, right in pairwise(events)):
                raise self.decimal_comma(start, joined)
        return items

    def mapping(self, start: Any, place: Place) -> dict[str, Any]:
        values: dict[str, Any] = {}
        written_keys: dict[str, int] = {}
        last = None
        while not isinstance(key := next(self.events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise self.refusal(key, "a key must be a plain word")
            if written := _joined(last, key):
                raise self.decimal_comma(key, written)
            if key.value in written_keys:
                raise self.refusal(key, f"duplicate key '{key.value}', first on line {written_keys[key.value]}")
            written_keys[key.value] = _line(key)
            parts = key.value.split(".", MAX_DEPTH) if _DOTTED_KEY.fullmatch(key.value) else [key.value]
            for depth in range(len(parts)):
                self.document.lines.setdefault((*place, *parts[: depth + 1]), _line(key))
            last = next(self.events)
            value = self.value(last, (*place, *parts))
            for part in reversed(parts[1:]):
                value = {part: value}
            self.join(values, (*place, parts[0]), value, key)
        merged = values.pop("<<", [])
        for defaults in merged if isinstance(merged, list) else [merged]:
            if not isinstance(defaults, dict):
                raise self.refusal(start, "'<<' must refer to a set of keys")
            values = defaults | values
        return values

    def join(self, values: dict[Any, Any], place: Place, value: Any, key: Any) -> None:
        """Sets the last key of `place` in `values`. Dotted keys may reach one group from several lines."""
        name = place[-1]
        if values.get(name) is None:
            values[name] = value
        elif isinstance(values[name], dict) and isinstance(value, dict | None):
            values[name] = dict(values[name])  # a copy, since an alias may share it
            for inner, item in (value or {}).items():
                self.join(values[name], (*place, inner), item, key)
        else:
            raise self.refusal(key, f"duplicate key '{name}', first on line {self.document.lines.get(place, 1)}")


def _line(event: Any) -> int:
    return event.start_mark.line + 1


def _joined(left: Any, right: Any) -> str | None:
    """Two scalars as they were written, if together they read as a number with a decimal comma."""
    if not (isinstance(left, yaml.ScalarEvent) and isinstance(right, yaml.ScalarEvent)):
        return None
    end: Any = left.end_mark
    start: Any = right.start_mark
    written = f"{left.value},{right.value}"
    touching = end.line == start.line and start.column - end.column == 1
    return written if touching and _DECIMAL_COMMA.fullmatch(written) else None
