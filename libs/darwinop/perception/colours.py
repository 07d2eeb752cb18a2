"""Learnt colours, and the file that holds them."""

import difflib
import json
import re
import textwrap
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from darwinop.core.errors import InputError
from darwinop.core.files.output import write_atomically
from darwinop.core.files.syntax_faults import missing_space
from darwinop.core.files.text import read_text
from darwinop.core.files.wording import unknown
from darwinop.core.files.yamlfile import Document, Place, read_document

Rgb = tuple[int, int, int]
THINGS = ("ball", "goal", "line", "floor")
"""The names that have a detector of their own. Any other name is the user's, and is found as blobs."""
FORMAT = 1
MOST_SAMPLES = 200
MOST_SHADES = 16
_NAME_RULE = "a name is up to 40 letters, digits, spaces, - or _, and begins with a letter"
_MISSPELLING = 0.85  # the similarity, from 0 to 1, of a name that is probably a slip for one of THINGS

_HEADER = f"""\
# Colour samples for darwinop. Shades are [red, green, blue], from 0 to 255.
# `darwinop calibrate` adds a sample; delete one to forget it.
format: {FORMAT}
samples:
"""


@dataclass(frozen=True)
class Colour:
    """One sample of a thing's colour. Every shade is red, green and blue, from 0 to 255.

    Attributes:
        shades: The thing's main shades.
        surroundings: Those of what it lay on.
        light: A bright grey in the same light.
        source: Where the sample was taken, for the user.
    """

    shades: tuple[Rgb, ...]
    surroundings: tuple[Rgb, ...] = ()
    light: Rgb | None = None
    source: str = ""


@dataclass(frozen=True)
class Colours:
    """The samples of each thing. `Colours()` is no calibration."""

    ball: tuple[Colour, ...] = ()
    goal: tuple[Colour, ...] = ()
    line: tuple[Colour, ...] = ()
    floor: tuple[Colour, ...] = ()
    others: tuple[tuple[str, Colour], ...] = ()
    """The samples under names of the user's own, each with its name."""

    def of(self, name: str) -> tuple[Colour, ...]:
        """The samples under any name, in any letter case; empty if there are none."""
        name = _plain(name)
        return getattr(self, name) if name in THINGS else tuple(colour for of, colour in self.others if of == name)

    def lacks(self, name: str) -> str:
        """Words that tell the user that there is no sample of that name, and how to get one."""
        names = ", ".join(filter(self.of, dict.fromkeys([*THINGS, *(of for of, _ in self.others)])))
        return (
            f"there is no colour called {name!r}{names and f' (there are: {names})'}; "
            "add it to a colour file with `darwinop calibrate`, and pass that file with --colours"
        )


def checked_name(text: str) -> str:
    """The name of a thing, in lower case. Raises ValueError if the text cannot be one."""
    if not re.fullmatch(r"[^\W\d_][\w -]{0,39}", _plain(text)):
        raise ValueError(f"{text[:60]!r} cannot name a colour: {_NAME_RULE}")
    return _plain(text)


def _plain(name: str) -> str:
    """One spelling for a name. macOS may give an accent as a character of its own."""
    return unicodedata.normalize("NFC", name.strip().lower())


def misspelling(name: str) -> str | None:
    """A warning if a name of the user's own looks like a slip for one of `THINGS`."""
    for thing in () if name in THINGS else THINGS:
        if sorted(name) == sorted(thing) or difflib.SequenceMatcher(None, name, thing).ratio() >= _MISSPELLING:
            return f"'{name}' is taken as a name of your own; did you mean '{thing}'?"
    return None


def load_colours(path: Path | str) -> Colours:
    """The samples in a colour file. Raises InputError, naming the line, if the file is not valid."""
    samples = _samples(read_document(path))
    own = {thing: tuple(colour for of, colour in samples if of == thing) for thing in THINGS}
    return Colours(**own, others=tuple(sample for sample in samples if sample[0] not in THINGS))


def add_sample(path: Path, thing: str, colour: Colour) -> None:
    """Add to a colour file, which is made if need be. Its samples and comments stay."""
    document = read_document(path) if path.exists() else Document(path)
    held = _samples(document)
    if len(held) >= MOST_SAMPLES:
        raise InputError(f"{path}: already holds the limit of {MOST_SAMPLES} samples; delete some")
    text = read_text(path).rstrip() + "\n" if path.exists() else ""
    if document.data is None:
        text = text.lstrip() + _HEADER
    indent = re.search(r"^( *)- ", text, re.MULTILINE)
    grown = text + textwrap.indent(_entry(thing, colour), indent[1] if indent else "  ")
    if not _holds_samples(grown, len(held) + 1):
        # The list is not last in the file, or is in brackets: lay the file out anew, under its comments.
        comments = [f"{found}\n" for found in re.findall(r"(?:^|\s)(#.*)", text) if found not in _HEADER]
        entries = "".join(_entry(*sample) for sample in [*held, (thing, colour)])
        grown = "".join(comments) + _HEADER + textwrap.indent(entries, "  ")
    write_atomically(path.resolve(), grown)


def _holds_samples(text: str, count: int) -> bool:
    try:
        return len(yaml.load(text, yaml.BaseLoader)["samples"]) == count
    except (yaml.YAMLError, KeyError, TypeError):
        return False


def _entry(thing: str, colour: Colour) -> str:
    lines = [f"- of: {thing}"]
    if colour.source:
        printable = "".join(letter if letter.isprintable() else "?" for letter in colour.source)
        lines.append(f"  source: {json.dumps(printable, ensure_ascii=False)}")
    lines.append(f"  shades: {json.dumps(colour.shades)}")
    if colour.surroundings:
        lines.append(f"  surroundings: {json.dumps(colour.surroundings)}")
    if colour.light:
        lines.append(f"  light: {json.dumps(colour.light)}")
    return "\n".join(lines) + "\n"


def _samples(document: Document) -> list[tuple[str, Colour]]:
    if document.data is None:
        return []
    keys = ("format", "samples")
    if not isinstance(document.data, dict) or "format" not in document.data:
        # A file that mentions the keys is a colour file with a slip in it.
        if any(key in str(document.data).lower() for key in keys):
            _check_keys(document, (), document.data, keys)
        raise document.error((), f"not a colour file: it lacks 'format: {FORMAT}'")
    if str(document.data["format"]).strip() != str(FORMAT):
        raise document.error(("format",), f"this version reads format {FORMAT}, not {document.data['format']}")
    _check_keys(document, (), document.data, keys)
    entries = document.data.get("samples") or []
    if not isinstance(entries, list) or len(entries) > MOST_SAMPLES:
        raise document.error(("samples",), f"must be a list of at most {MOST_SAMPLES} samples")
    return [_sample(document, ("samples", index), entry) for index, entry in enumerate(entries)]


def _sample(document: Document, place: Place, entry: Any) -> tuple[str, Colour]:
    _check_keys(document, place, entry, ("of", "source", "shades", "surroundings", "light"))
    name = entry["of"] if isinstance(entry.get("of"), str) else document.spellings.get((*place, "of"))
    if not name:
        raise document.error((*place, "of"), f"must be one of {', '.join(THINGS)}, or a name of your own")
    try:
        thing = checked_name(name)
    except ValueError as error:
        raise document.error((*place, "of"), str(error)) from None
    if slip := misspelling(thing):
        document.warn((*place, "of"), slip)
    shades, surroundings = (_shades(document, (*place, key), entry.get(key)) for key in ("shades", "surroundings"))
    if not shades:
        raise document.error((*place, "shades"), "needs at least one shade, such as [[255, 120, 0]]")
    light = _shade(document, (*place, "light"), entry["light"]) if entry.get("light") is not None else None
    return thing, Colour(shades, surroundings, light, str(entry.get("source") or ""))


def _shades(document: Document, place: Place, value: Any) -> tuple[Rgb, ...]:
    if value is None:
        return ()
    if not isinstance(value, list) or len(value) > MOST_SHADES or not all(isinstance(item, list) for item in value):
        raise document.error(place, f"must be a list of at most {MOST_SHADES} shades, such as [[255, 120, 0]]")
    return tuple(_shade(document, (*place, index), shade) for index, shade in enumerate(value))


def _shade(document: Document, place: Place, value: Any) -> Rgb:
    if not isinstance(value, list) or len(value) != 3 or not all(type(n) is int and 0 <= n <= 255 for n in value):
        raise document.error(place, "a shade is [red, green, blue], whole numbers from 0 to 255")
    if max(value) == 1:
        scaled = [255 * level for level in value]
        document.warn(place, f"{value} is almost black; colour files count to 255, so you may mean {scaled}")
    return value[0], value[1], value[2]


def _check_keys(document: Document, place: Place, value: Any, valid: tuple[str, ...]) -> None:
    if not isinstance(value, dict):
        raise document.error(place, missing_space(str(value)) or f"must hold the keys {', '.join(valid)}")
    for key in value:
        if key not in valid:
            raise document.error((*place, key), unknown("key", key, valid))
