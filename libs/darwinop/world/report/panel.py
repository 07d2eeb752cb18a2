"""What a report is made of. Panels hold plain text and figures; only `page` writes HTML, so all text is escaped."""

import contextlib
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

BLUE, ORANGE, GREEN, RED, PURPLE, GREY = "#1f6fd0", "#e8790c", "#15803d", "#c62828", "#7e4fc9", "#667085"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, RED, GREY)

_STYLE: Any = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.edgecolor": "#c5cad3",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "font.size": 10,
    "grid.color": "#e9ebef",
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "svg.hashsalt": "darwinop",
    "text.parse_math": False,
    "xtick.color": GREY,
    "ytick.color": GREY,
}


@dataclass(frozen=True)
class Hyperlink:
    """A table cell that leads to a file, by its path from the report's folder."""

    text: str
    path: str


@dataclass(frozen=True)
class Code:
    """A table cell that holds a command."""

    text: str


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Picture:
    """The bytes of a JPEG or PNG file."""

    data: bytes
    caption: str


@dataclass(frozen=True)
class Panel:
    title: str
    content: Figure | Table | Sequence[Picture]
    caption: str = ""
    wide: bool = False
    """Takes the page's whole width; otherwise half of it on a laptop."""


def new_plot(x_label: str, y_label: str = "", height: float = 2.6) -> tuple[Figure, Axes]:
    """A figure whose lettering can still be read when it is shrunk to a phone's width. `height` is in inches."""
    figure = Figure(figsize=(5, height), layout="constrained")
    return figure, figure.add_subplot(xlabel=x_label, ylabel=y_label)


@contextlib.contextmanager
def plot_style() -> Iterator[None]:
    """In force while panels are made and drawn."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield
