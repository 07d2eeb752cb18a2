"""darwinop calibrate: learn a colour from a box in a picture."""

import dataclasses
import itertools
import math
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from darwinop.core.errors import InputError, warn

if TYPE_CHECKING:
    from darwinop.core.geometry import Array

_LEAST_SIDE = 3  # pixels
_RAREST_FLOOR_SHADE = 0.04  # as a share of the box


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(calibrate)


def calibrate(
    thing: Annotated[str, typer.Argument(help="What the box holds: ball, goal, line, floor, or a name of your own.")],
    image: Annotated[Path, typer.Argument(help="A photograph or a video.")],
    box: Annotated[str, typer.Option(metavar="X,Y,W,H", help="In pixels from the top left; holds mostly the thing.")],
    colours: Annotated[Path, typer.Option(help="The colour file, which is made or added to.")],
    frame: Annotated[int, typer.Option(min=0, help="Which frame of a video, counted from 0.")] = 0,
) -> None:
    """Add a sample of a thing's colour to a colour file."""
    from darwinop.core.files.pictures import is_video, silence_decoders
    from darwinop.perception.colours import add_sample, misspelling
    from darwinop.perception.learning import learn_colour, learn_object
    from darwinop.perception.survey import finds_own_sample

    silence_decoders()
    thing = thing_name(thing)
    if slip := misspelling(thing):
        warn(slip)
    numbers = _parse_box(box)
    picture = _picture(image, frame)
    x, y, width, height = _clipped(numbers, picture)
    if thing == "floor":
        colour = learn_colour(picture[y : y + height, x : x + width], least_share=_RAREST_FLOOR_SHADE)
    else:
        colour = learn_object(picture, (x, y, width, height))
    source = f"{image.name}{f', frame {frame}' if is_video(image) else ''}, box {x},{y},{width},{height}"
    add_sample(colours, thing, dataclasses.replace(colour, source=source))
    red, green, blue = colour.shades[0]
    print(f"{typer.format_filename(colours)}: added a {thing} sample, mostly RGB {red}, {green}, {blue}")
    if not finds_own_sample(thing, picture, (x, y, width, height), colour):
        print(
            f"darwinop: with that sample no {thing} is found in its own box. If the box was not X,Y,WIDTH,HEIGHT "
            f"round the {thing}, delete the file's last sample",
            file=sys.stderr,
        )


def thing_name(text: str) -> str:
    """The command's first argument, as a colour file holds it."""
    from darwinop.perception.colours import THINGS, checked_name

    try:
        return checked_name(text)
    except ValueError as error:
        raise InputError(f"{error}. The thing comes first: {', '.join(THINGS)} or a name of your own") from None


def _parse_box(text: str) -> list[int]:
    try:
        numbers = [float(part) for part in re.split(r"\s*,\s*|\s+", text.strip("()[] "))]
    except ValueError:
        numbers = []
    if len(numbers) != 4 or not all(map(math.isfinite, numbers)):
        raise InputError(f"--box needs four numbers of pixels, X,Y,W,H, such as 120,80,40,40, not '{text}'")
    if min(numbers[2:]) < _LEAST_SIDE:
        raise InputError(f"--box {text}: the width and the height must be at least {_LEAST_SIDE} pixels")
    return [round(number) for number in numbers]


def _clipped(box: list[int], picture: "Array") -> tuple[int, int, int, int]:
    """A box round a thing at the picture's edge may overhang it, but one mostly outside is a mistake."""
    x, y, width, height = box
    rows, columns = picture.shape[:2]
    left, top, right, bottom = max(x, 0), max(y, 0), min(x + width, columns), min(y + height, rows)
    if 2 * max(right - left, 0) * max(bottom - top, 0) < width * height:
        raise InputError(f"--box {x},{y},{width},{height} lies mostly outside the picture of {columns} x {rows} pixels")
    return left, top, right - left, bottom - top


def _picture(path: Path, frame: int) -> "Array":
    from darwinop.core.files.pictures import read_frames

    picture = next(itertools.islice(read_frames(path), frame, None), None)
    if picture is None:
        raise InputError(f"{path}: has no frame {frame}; frames are counted from 0")
    return picture
