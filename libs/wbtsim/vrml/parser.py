"""The grammar of .wbt and .proto files. The result still names its PROTOs; `expand` replaces them."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from wbtsim import limits
from wbtsim.errors import Findings, Place, WorldError
from wbtsim.stock import catalogue
from wbtsim.stock.stand_in import StandIn
from wbtsim.vrml.node import Field
from wbtsim.vrml.table import BASE_NODES, FIELD_TYPES, KINDS, Declaration
from wbtsim.vrml.tokens import Tokens, read_text
from wbtsim.vrml.values import NUMBER, read_item, read_name, read_string

VERSION = "R2025a"
_HEADER = re.compile(r"#VRML_SIM (R\d{4}[a-z]|V\d[\d.]*)(?: revision \d+)? utf8[ \t]*$", re.MULTILINE)
_FIRST_WITH_EXTERNPROTO, _FIRST_WITH_Z_UP = "R2022b", "R2022a"
_HIDDEN = re.compile(r"(translation|rotation|linearVelocity|angularVelocity)_\d{1,6}|position[23]?_\d{1,6}_\d{1,6}")
_DECLARATORS = ("field", "unconnectedField", "hiddenField", "deprecatedField", "vrmlField", "w3dField")


@dataclass(frozen=True)
class IsReference:
    """The value `IS name`."""

    name: str


@dataclass(eq=False)
class Proto:
    """A PROTO: its fields, where each is declared, and its body.

    A JavaScript template has no body here. A remote PROTO has an `address`, and an interface only with a `stand_in`.
    """

    name: str
    place: Place
    interface: dict[str, Declaration] | None = None
    places: dict[str, Place] = field(default_factory=dict)
    body: ParsedNode | None = None
    address: str = ""
    stand_in: StandIn | None = None


@dataclass(eq=False, slots=True)
class ParsedNode:
    """A node as its file has it. `hidden` is the state that the GUI saved for a PROTO instance."""

    type: str
    place: Place
    proto: Proto | None
    def_name: str
    fields: dict[str, Field] = field(default_factory=dict)
    hidden: dict[str, Field] = field(default_factory=dict)


def nearest(word: str, valid: Iterable[str]) -> str:
    """The end of a message about a misspelt word."""
    close = difflib.get_close_matches(word[:60], list(valid), 1)
    return f"; did you mean '{close[0]}'?" if close else ""


def stand_in_file(name: str) -> Path:
    """The name under which faults in a stand-in's own text are reported."""
    return Path(f"(stand-in for {name})")


class Parser:
    """Reads one file.

    Args:
        known: The PROTO files read so far.
        chain: The files that are being read, and led to this one.
        text: A stand-in's text, for which `path` is only a name.
    """

    def __init__(
        self,
        path: Path,
        findings: Findings,
        known: dict[Path, Proto] | None = None,
        chain: tuple[Path, ...] = (),
        text: str | None = None,
    ) -> None:
        self._findings, self._known, self._chain = findings, {} if known is None else known, (*chain, path.resolve())
        text = read_text(path) if text is None else f"#VRML_SIM {VERSION} utf8\n{text}"
        header = _HEADER.match(text)
        if not header:
            raise WorldError(Place(path, 1), f"the first line must be '#VRML_SIM {VERSION} utf8'")
        self._version = header[1] if header[1][0] == "R" else "R0"  # V8.6 and the like came before R2018a
        if self._version > VERSION:
            findings.warn(Place(path, 1), f"written for {header[1]}, which is newer than {VERSION}")
        template = re.search(r'^[^"#\n]*(?:"[^"\n]*"[^"#\n]*)*?%<', text, re.MULTILINE) if "%<" in text else None
        self._is_template = path.suffix == ".proto" and template is not None
        if template and self._is_template:
            findings.note(Place(path, text.count("\n", 0, template.end()) + 1), "a PROTO with a JavaScript template")
            text = text[: template.end() - 2]
        self._tokens = Tokens(path, text)
        self._protos: dict[str, Proto] = {}
        self._defs: dict[str, ParsedNode | None] = {}
        self._interface: dict[str, Declaration] | None = None
        self._linked: set[str] = set()
        self._depth = 0

    def world(self) -> list[ParsedNode]:
        """The top-level nodes of a .wbt file."""
        self._externs()
        nodes = []
        while self._tokens.peek():
            nodes.append(self._node())
        return [node for node in nodes if node]

    def stand_in_body(self, proto: Proto) -> ParsedNode | None:
        """The root node that a stand-in has written for one instance."""
        self._interface = proto.interface
        return self._node()

    def proto(self) -> Proto:
        """The contents of a .proto file."""
        tokens = self._tokens
        self._externs()
        tokens.expect("PROTO")
        place, name = tokens.place(), read_name(tokens, "the PROTO's name")
        if name in BASE_NODES:
            raise WorldError(place, f"a PROTO cannot take the name of the base node {name}")
        if name != tokens.path.stem:
            raise WorldError(place, f"the PROTO {name} must be in a file called {name}.proto")
        proto = Proto(name, place)
        proto.interface, connected = self._declarations(proto)
        if self._is_template:
            return proto
        self._interface, self._defs = proto.interface, {}
        tokens.expect("{")
        proto.body = self._node()
        tokens.expect("}")
        if tokens.peek():
            raise tokens.unexpected("the end of the file")
        for unused in connected:
            if unused not in self._linked:
                self._findings.warn(proto.places[unused], f"no IS uses the field '{unused}'; make it unconnectedField")
        return proto

    def _declarations(self, proto: Proto) -> tuple[dict[str, Declaration], list[str]]:
        tokens, interface, connected = self._tokens, dict[str, Declaration](), []
        tokens.expect("[")
        while not tokens.accept("]"):
            if tokens.peek() not in _DECLARATORS:
                raise tokens.unexpected("'field' or ']'")
            declarator = tokens.take()
            if tokens.peek() not in FIELD_TYPES:
                raise tokens.unexpected("a field type")
            field_type, choices = tokens.take(), []
            if tokens.peek() == "{" and field_type.endswith("Node"):
                tokens.skip_brackets()
            elif tokens.accept("{"):
                while not tokens.accept("}"):
                    choices.append(self._item(field_type[2:]))
            place, name = tokens.place(), read_name(tokens, "a field's name")
            if name in interface:
                raise WorldError(place, f"the field '{name}' is declared twice")
            interface[name] = Declaration(field_type, self._value(field_type), tuple(choices))
            proto.places[name] = place
            connected += [name] * (declarator == "field")
        return interface, connected

    def _externs(self) -> None:
        tokens, last_line = self._tokens, 0
        while tokens.peek() in ("EXTERNPROTO", "IMPORTABLE"):
            place = tokens.place()
            tokens.accept("IMPORTABLE")
            tokens.expect("EXTERNPROTO")
            if place.line == last_line or tokens.place().line != place.line:
                self._findings.error(place, "each EXTERNPROTO needs one line of its own")
            last_line, url = place.line, read_string(tokens)
            if not url.endswith(".proto"):
                raise WorldError(place, "an EXTERNPROTO address must end in '.proto'")
            proto = self._extern(url, place)
            first = self._protos.setdefault(proto.name, proto)
            if first is not proto and not (first.address and proto.address):
                self._findings.error(place, f"a second PROTO is called {proto.name}, and Webots uses only one of them")

    def _extern(self, url: str, place: Place) -> Proto:
        if "://" in url:
            return self._remote(Path(url).stem, url, place)
        try:
            path = (self._tokens.path.parent / url).resolve(strict=True)
        except (OSError, RuntimeError):
            raise WorldError(place, f"the PROTO file '{url}' does not exist") from None
        if path in self._chain:
            raise WorldError(place, f"the PROTO {path.stem} is recursive")
        if len(self._chain) > limits.PROTO_DEPTH:
            raise WorldError(place, f"PROTOs are nested deeper than the limit of {limits.PROTO_DEPTH}")
        if path not in self._known:
            self._known[path] = Parser(path, self._findings, self._known, self._chain).proto()
        return self._known[path]

    def _remote(self, name: str, address: str, place: Place) -> Proto:
        proto = Proto(name, place, address=address or name)
        if not address or catalogue.is_stock(address):
            proto.stand_in = catalogue.stand_in_for(name, address)
        if proto.stand_in:
            declarations = " ".join(f"field {declared}" for declared in proto.stand_in.fields.split(";"))
            parser = Parser(stand_in_file(name), self._findings, text=f"[ {declarations} ]")
            proto.interface, _ = parser._declarations(proto)
        return proto

    def _undeclared(self, name: str, place: Place) -> Proto | None:
        """Before EXTERNPROTO, a PROTO was found by its name: in the project's folder, or else in Webots'."""
        if self._version >= _FIRST_WITH_EXTERNPROTO or name in BASE_NODES:
            return None
        if (self._tokens.path.parent / f"../protos/{name}.proto").is_file():
            self._protos[name] = self._extern(f"../protos/{name}.proto", place)
        elif self._version < _FIRST_WITH_Z_UP:
            cause = f"the stock PROTOs have changed their axes in {_FIRST_WITH_Z_UP}, after this file was written"
            raise WorldError(place, f"{cause}; open and save it in Webots, which converts it")
        else:
            self._protos[name] = self._remote(name, "", place)
        return self._protos[name]

    def _report_remote(self, proto: Proto) -> None:
        """Say what becomes of a remote PROTO that is used."""
        stock = proto.address == proto.name or catalogue.is_stock(proto.address)
        if proto.stand_in:
            self._findings.warn(proto.place, f"wbtsim uses a plain stand-in for the stock PROTO {proto.name}")
        elif stock and proto.name in catalogue.DECORATIONS:
            self._findings.warn(proto.place, f"wbtsim leaves out the stock PROTO {proto.name}, a decoration")
        elif stock:
            self._findings.note(proto.place, f"the stock PROTO {proto.name}, for which it has no stand-in")
        else:
            self._findings.note(proto.place, f"the remote PROTO {proto.address}")

    def _node(self) -> ParsedNode | None:
        """The next node, or None if it has to be skipped."""
        tokens, place = self._tokens, self._tokens.place()
        if tokens.accept("USE"):
            return self._use(read_name(tokens, "a name after USE"), place)
        def_name = read_name(tokens, "a name after DEF") if tokens.accept("DEF") else ""
        name = read_name(tokens, "a node")
        if tokens.peek() != "{":
            raise tokens.unexpected(f"'{{' after {name}")
        proto = self._protos.get(name) or self._undeclared(name, place)
        if proto and proto.address:
            self._report_remote(proto)
        declared = proto.interface if proto else BASE_NODES.get(name)
        node = ParsedNode(name, place, proto, def_name) if proto or name in BASE_NODES else None
        if node is None:
            hint = nearest(name, [*BASE_NODES, *self._protos]) or "; a PROTO needs an EXTERNPROTO line"
            self._findings.error(place, f"unknown node '{name}'{hint}")
        if node is None or declared is None:
            self._skip_node()
        else:
            self._fields(node, declared)
        if def_name:
            self._defs[def_name] = node
        return node

    def _skip_node(self) -> None:
        """Pass a node whose fields are unknown, keeping the names that it defines or links."""
        skipped = self._tokens.skip_brackets()
        for word, name in zip(skipped, skipped[1:], strict=False):
            if word == "DEF":
                self._defs[name] = None
            elif word == "IS":
                self._linked.add(name)

    def _use(self, name: str, place: Place) -> ParsedNode | None:
        if name not in self._defs:
            self._findings.error(place, f"USE {name} has no earlier DEF in this file{nearest(name, self._defs)}")
        used = root = self._defs.get(name)
        while root and root.proto:
            root = root.proto.body
        if root and KINDS[root.type] & {"Solid", "Joint", "Parameters", "Device"}:
            self._findings.error(place, f"USE {name}: a {root.type} cannot be used twice")
            return None
        return used

    def _fields(self, node: ParsedNode, declared: dict[str, Declaration]) -> None:
        tokens = self._tokens
        self._depth += 1
        if self._depth > limits.NESTING:
            raise WorldError(node.place, f"nodes are nested deeper than the limit of {limits.NESTING}")
        tokens.expect("{")
        while not tokens.accept("}"):
            place, name = tokens.place(), read_name(tokens, f"a field of {node.type} or '}}'")
            if name == "hidden" and node.proto and _HIDDEN.fullmatch(tokens.peek()):
                name = tokens.take()
                field_type = {"r": "SFRotation", "p": "SFFloat"}.get(name[0], "SFVec3f")
                node.hidden[name] = Field(field_type, self._value(field_type), place)
            elif name not in declared and node.proto and node.proto.stand_in:
                # The stock fields vary between versions of Webots, so one that is unknown here may well be valid.
                if not {name, "*"} & set(node.proto.stand_in.ignored.split()):
                    self._findings.warn(
                        place, f"the stand-in for {node.type} ignores '{name}'{nearest(name, declared)}"
                    )
                self._skip_value()
            elif name not in declared:
                self._findings.error(place, f"{node.type} has no field '{name}'{nearest(name, declared)}")
                self._skip_value()
            else:
                if name in node.fields:
                    self._findings.error(place, f"the field '{name}' is given twice")
                node.fields[name] = Field(declared[name].type, self._setting(name, declared[name], place), place)
        self._depth -= 1

    def _setting(self, name: str, declaration: Declaration, place: Place) -> Any:
        if declaration.deprecated:
            self._findings.warn(place, f"the field '{name}' is deprecated")
        if self._tokens.accept("IS"):
            source = read_name(self._tokens, "a field's name after IS")
            if self._interface is None:
                raise WorldError(place, "IS is allowed only in a PROTO's body")
            if source not in self._interface:
                raise WorldError(place, f"the PROTO has no field '{source}'{nearest(source, self._interface)}")
            if (found := self._interface[source].type) != declaration.type:
                raise WorldError(place, f"'{name}' is {declaration.type} but '{source}' is {found}")
            self._linked.add(source)
            return IsReference(source)
        value = self._value(declaration.type)
        for item in value if isinstance(value, list) else [value]:
            if declaration.choices and item not in declaration.choices:
                valid = ", ".join(map(repr, declaration.choices))
                self._findings.error(place, f"'{name}' cannot be {item!r}; it is one of {valid}")
        return value

    def _item(self, item: str) -> Any:
        return self._node() if item == "Node" else read_item(self._tokens, item, self._findings)

    def _value(self, field_type: str) -> Any:
        tokens, item = self._tokens, field_type[2:]
        if field_type.startswith("SF"):
            return None if item == "Node" and tokens.accept("NULL") else self._item(item)
        if not tokens.accept("["):
            return [self._item(item)]
        items = []
        while not tokens.accept("]"):
            items.append(self._item(item))
        return items

    def _skip_value(self) -> None:
        """Pass the value of an unknown field."""
        tokens = self._tokens
        if tokens.accept("IS") or tokens.accept("USE"):
            self._linked.add(tokens.take())
        elif tokens.peek() == "[":
            self._skip_node()
        elif tokens.peek() == "DEF" or tokens.peek() in BASE_NODES or tokens.peek() in self._protos:
            self._node()
        else:
            while (word := tokens.peek()) in ("TRUE", "FALSE", "NULL") or word[:1] == '"' or NUMBER.fullmatch(word):
                tokens.take()
