"""What a stand-in is, and the pieces of PROTO text that stand-ins are written with. Lengths are in m."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

Values = Mapping[str, Any]
"""An instance's field values by name, with its saved `hidden` fields."""


class StandIn(NamedTuple):
    """A PROTO whose template is a Python function.

    Attributes:
        fields: Its interface, as declarations without the word `field`, separated by semicolons.
        body: Gives the text of its root node, which may use IS. Raises ValueError for values that it cannot show.
        ignored: Fields of the stock PROTO that only change its looks or its window; "*" for all but `fields`.
    """

    fields: str
    body: Callable[[Values], str]
    ignored: str = ""


class Part(NamedTuple):
    """A primitive that is drawn and collides. `geometry` and `appearance` are nodes' text, `turn` an axis and angle."""

    geometry: str
    appearance: str
    at: Sequence[float] = (0, 0, 0)
    turn: Sequence[float] = (0, 0, 1, 0)

    def shape(self) -> str:
        """As one of a Solid's children."""
        return pose(f"Shape {{ appearance {self.appearance} geometry {self.geometry} }}", self.at, self.turn)

    def bounding(self) -> str:
        """As part of a boundingObject."""
        return pose(self.geometry, self.at, self.turn)


def numbers(values: Iterable[float]) -> str:
    """Separated by spaces."""
    return " ".join(f"{value:.9g}" for value in values)


def linked(names: str) -> str:
    """`NAME IS NAME` for each of the words."""
    return " ".join(f"{name} IS {name}" for name in names.split())


def placed_fields(name: str, height: float = 0) -> str:
    """The fields that every stock solid has, with the default `name` and height."""
    return f'SFVec3f translation 0 0 {height}; SFRotation rotation 0 0 1 0; SFString name "{name}"'


def pose(children: str, at: Sequence[float] = (0, 0, 0), turn: Sequence[float] = (0, 0, 1, 0)) -> str:
    """A Pose with that translation, and that axis and angle."""
    return f"Pose {{ translation {numbers(at)} rotation {numbers(turn)} children [ {children} ] }}"


def box(*size: float) -> str:
    """With those full sizes along x, y and z."""
    return f"Box {{ size {numbers(size)} }}"


def cylinder(radius: float, height: float) -> str:
    """About z."""
    return f"Cylinder {{ radius {radius} height {height} }}"


def paint(colour: str, pattern: str = "", more: str = "") -> str:
    """A matt appearance. `colour` is three numbers or `IS name`, and `pattern` a material of `patterns`."""
    texture = f'baseColorMap ImageTexture {{ url "pattern://{pattern}" }}' if pattern else ""
    return f"PBRAppearance {{ baseColor {colour} roughness 1 metalness 0 {texture} {more} }}"


def appearance_field(values: Values, name: str, default_pattern: str) -> str:
    """The instance's appearance of that name, or the stock default if it gives none."""
    return f"IS {name}" if values[name] else paint("1 1 1", default_pattern)


def positive(values: Values, *names: str) -> None:
    """Raise ValueError unless every number of those fields is above zero."""
    for name in names:
        if min(values[name] if isinstance(values[name], tuple) else [values[name]]) <= 0:
            raise ValueError(f"'{name}' must be positive")


def solid(parts: Sequence[Part], more: str = "", drawn: str = "", collides: bool = True) -> str:
    """The root Solid of a stand-in. `more` holds further fields, and `drawn` further children."""
    bounding = f"boundingObject Group {{ children [ {' '.join(part.bounding() for part in parts)} ] }}"
    children = f"children [ {drawn} {' '.join(part.shape() for part in parts)} ]"
    return f"Solid {{ {linked('translation rotation name')} {children} {bounding if collides else ''} {more} }}"
