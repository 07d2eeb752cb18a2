"""What a report is made of. Panels hold plain text and numbers; only the page's own modules write HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, ORANGE, GREEN, RED, PURPLE, GREY = "#1f6fd0", "#e8790c", "#15803d", "#c62828", "#7e4fc9", "#667085"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, RED, GREY)
TIME = "time (s)"
"""The `x_label` of a chart that follows the time slider."""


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
    """Rows of cells under a header. A cell is a number, a text, None, a `Hyperlink` or a `Code`."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Picture:
    """The bytes of a JPEG, PNG or SVG file. With a `time`, in s, a click on it moves the time slider there."""

    data: bytes
    caption: str
    time: float | None = None


@dataclass(frozen=True)
class Series:
    """One curve of a chart: `x` and `y` have the shape (n,). A line breaks at NaN.

    `colour` is as in CSS; by default it is the next of the palette.
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    style: Literal["line", "dashes", "dots", "faint dots"] = "line"
    colour: str = ""


@dataclass(frozen=True)
class Chart:
    """Curves on common axes. An end of `y_range` that is None follows the data."""

    series: Sequence[Series]
    y_label: str = ""
    x_label: str = TIME
    y_range: tuple[float | None, float | None] = (None, None)


@dataclass(frozen=True)
class BarRow:
    """One row of a bar chart: the (from, to) stretches that are filled, and perhaps an interval drawn over them."""

    label: str
    spans: Sequence[tuple[float, float]]
    interval: tuple[float, float] | None = None


@dataclass(frozen=True)
class BarChart:
    """Horizontal bars, on an axis from 0 to `x_end` or to the end of the longest."""

    bars: Sequence[BarRow]
    x_label: str = TIME
    x_end: float = 0.0


@dataclass(frozen=True)
class Panel:
    """One titled box of a report. A `wide` one takes the page's whole width, and others half of it on a laptop."""

    title: str
    content: "Chart | BarChart | Table | Picture | Sequence[Picture] | Figure"
    caption: str = ""
    wide: bool = False

    @property
    def follows_slider(self) -> bool:
        """Whether it is a chart over time."""
        return isinstance(self.content, Chart | BarChart) and self.content.x_label == TIME


@dataclass(frozen=True)
class KeyMoment:
    """The instant that decided a run, in s, and what happened then, as in "the kick". The report opens there.

    It shows the camera's pictures of up to four `picture_times`, in s, or else those just before the instant.
    """

    time: float
    what: str
    picture_times: Sequence[float] = ()


def new_plot(x_label: str, y_label: str = "", height: float = 2.6) -> "tuple[Figure, Axes]":
    """A Matplotlib figure, `height` inches tall, for a panel that a `Chart` cannot draw.

    It does not follow the time slider, and loading Matplotlib adds about a second to the report.
    """
    from matplotlib.figure import Figure

    # Narrow enough for its lettering to be read when it is shrunk to a phone's width.
    figure = Figure(figsize=(5, height), layout="constrained")
    axes = figure.add_subplot(xlabel=x_label, ylabel=y_label)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_prop_cycle(color=PALETTE)
    return figure, axes
