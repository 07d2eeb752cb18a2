"""Names, and the values of fields that hold no nodes."""

import math
import re
from typing import Any

from wbtsim.errors import Findings, WorldError
from wbtsim.vrml.table import FIELD_TYPES, WIDTHS
from wbtsim.vrml.tokens import Tokens

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_INTEGER = re.compile(r"[+-]?[0-9]{1,10}")
_NAME = re.compile(r"""[^0-9+\-"'.{}\[\]\\\x00-\x1f][^"'.\\\x00-\x1f]*""")
_RESERVED = {
    *("DEF", "USE", "PROTO", "EXTERNPROTO", "IMPORTABLE", "IS", "ROUTE", "TO", "NULL", "TRUE", "FALSE"),
    *("field", "eventIn", "eventOut", "exposedField", "SFImage", "SFTime", "MFTime"),
}
_ESCAPES = {'"': '"', "\\": "\\", "n": "\n"}


def read_name(tokens: Tokens, wanted: str) -> str:
    """An identifier. `wanted` describes it, for the error if something else comes."""
    word = tokens.peek()
    if not _NAME.fullmatch(word) or word in _RESERVED or word in FIELD_TYPES:
        raise tokens.unexpected(wanted)
    return tokens.take()


def read_string(tokens: Tokens) -> str:
    """A quoted string, with its escapes resolved."""
    if not tokens.peek().startswith('"'):
        raise tokens.unexpected("a string in double quotes")
    place = tokens.place()

    def unescape(match: re.Match[str]) -> str:
        if match[1] not in _ESCAPES:
            raise WorldError(place, f"'{match[0]}' is not an escape; write paths with /")
        return _ESCAPES[match[1]]

    if "\0" in tokens.peek():
        raise WorldError(place, "this string holds a null character")
    return re.sub(r"\\(.)", unescape, tokens.take()[1:-1])


def _read_number(tokens: Tokens) -> float:
    if not NUMBER.fullmatch(tokens.peek()) or not math.isfinite(number := float(tokens.peek())):
        raise tokens.unexpected("a number")
    tokens.take()
    return number


def read_item(tokens: Tokens, item: str, findings: Findings) -> Any:
    """One value of the type `item`, which is a field type without its SF or MF."""
    if item == "Float":
        return _read_number(tokens)
    if item in WIDTHS:
        return tuple([_read_number(tokens) for _ in range(WIDTHS[item])])
    if item == "String":
        return read_string(tokens)
    if item == "Bool":
        if tokens.peek() not in ("TRUE", "FALSE"):
            raise tokens.unexpected("TRUE or FALSE")
        return tokens.take() == "TRUE"
    if _INTEGER.fullmatch(tokens.peek()) and abs(int(tokens.peek())) < 2**31:
        return int(tokens.take())
    place, word = tokens.place(), tokens.peek()
    _read_number(tokens)
    findings.error(place, f"'{word[:40]}' is not a 32-bit integer; Webots would read it as 0")
    return 0
