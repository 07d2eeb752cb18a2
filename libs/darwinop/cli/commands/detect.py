"""darwinop detect: look for a thing in photographs, folders of frames and videos."""

import json
import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from darwinop.cli.commands.calibrate import thing_name
from darwinop.cli.run_flags import Config
from darwinop.core.errors import InputError

if TYPE_CHECKING:
    from darwinop.core.geometry import Array

LONGEST_STEM = 200  # bytes; most file systems allow a name 255


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(detect)


def detect(
    thing: Annotated[
        str, typer.Argument(help="ball, goal, line, floor, marker, or a name of your own from --colours.")
    ],
    images: Annotated[list[Path], typer.Argument(help="Photographs, videos, or folders of them.", readable=False)],
    colours: Annotated[Path | None, typer.Option(help="A colour file from `darwinop calibrate`.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
    out: Annotated[Path | None, typer.Option(help="A folder for pictures with the findings drawn in.")] = None,
    profile: Annotated[str, typer.Option(help="tuned, or paper for the methods as published.")] = "tuned",
    config: Config = None,
    method: Annotated[
        str | None, typer.Option(metavar="network|learned", help="The floor finder; learned downloads a model.")
    ] = None,
    masks: Annotated[Path | None, typer.Option(help="A folder for the floor's masks, in which 255 is floor.")] = None,
) -> None:
    """Find a ball, a goal, a line, the floor, a marker or blobs of a colour in your own pictures."""
    from darwinop.behaviour.settings import resolve_settings
    from darwinop.core.files.output import claim_folder
    from darwinop.core.files.pictures import silence_decoders, write_picture
    from darwinop.perception.colours import THINGS, Colours, load_colours, misspelling
    from darwinop.perception.survey import MARKER, survey
    from darwinop.runner.request import choice

    silence_decoders()
    thing, calibrated = thing_name(thing), load_colours(colours) if colours else Colours()
    if (method or masks) and thing != "floor":
        raise InputError(f"{'--method' if method else '--masks'} is for `detect floor`")
    finder = {"method": choice("--method", method, ("network", "learned"))} if method else {}
    vision = resolve_settings(profile, config, {"vision": {"floor_finder": finder}}).vision
    samples = calibrated.of(thing)
    if not samples and thing not in (*THINGS, MARKER):
        raise InputError(
            misspelling(thing)
            or f"the thing is not one of {', '.join(THINGS)}, {MARKER}, and {calibrated.lacks(thing)}"
        )
    if colours and not samples and thing != MARKER:
        _warn(f"{colours} holds no {thing} sample, so none is used")
    folder, mask_folder = (claim_folder(path) if path else None for path in (out, masks))
    faults: list[InputError] = []
    names: set[str] = set()

    def skip(fault: InputError) -> None:
        faults.append(fault)
        _warn(str(fault))

    for path, frame, picture in _pictures(images, skip):
        finding = survey(thing, picture, samples, vision)
        place = {"image": str(path)} | ({} if frame is None else {"frame": frame})
        print(
            json.dumps(place | finding.facts) if as_json else _sentence(thing, path, frame, finding.facts), flush=True
        )
        name = _unique_stem(path, frame, names)
        if folder:
            write_picture(folder / f"{name}.{thing}.{'png' if frame is None else 'jpg'}", finding.overlay())
        if mask_folder:
            write_picture(mask_folder / f"{name}.png", finding.floor_mask(picture.shape[1], picture.shape[0]))
    if faults:
        raise typer.Exit(InputError.exit_status)


def _pictures(paths: list[Path], skip: Callable[[InputError], None]) -> Iterator[tuple[Path, int | None, "Array"]]:
    """Each picture with its file and, in a video, its frame's number. A file that cannot be read is skipped."""
    from darwinop.core.files.pictures import files_in, is_video, read_frames

    for path in paths:
        try:
            if path.is_dir():
                yield from _pictures(files_in(path), skip)
            else:
                for frame, picture in enumerate(read_frames(path)):
                    yield path, frame if is_video(path) else None, picture
        except InputError as fault:
            skip(fault)


def _unique_stem(path: Path, frame: int | None, taken: set[str]) -> str:
    """Pictures of one name from two folders each get their own files."""
    stem = os.fsencode(path.stem)[:LONGEST_STEM].decode(errors="ignore") + ("" if frame is None else f"-{frame:06}")
    name, copy = stem, 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem}-{copy}"
    taken.add(name.casefold())
    return name


def _sentence(thing: str, path: Path, frame: int | None, facts: dict[str, Any]) -> str:
    if not facts["found"]:
        text = f"no {thing}"
    elif thing == "ball":
        text = "ball at {x:.1f}, {y:.1f}, radius {radius:.1f}, score {score:.2f}".format(**facts)
    elif thing == "goal":
        text = "goal in the box {:.0f},{:.0f},{:.0f},{:.0f}".format(*facts["box"])
    elif thing == "line":
        text = "line from {:.0f}, {:.0f} to {:.0f}, {:.0f}".format(*facts["points"][0], *facts["points"][-1])
    elif thing == "floor":
        text = f"floor on {facts['share']:.0%} of the picture"
    elif "direction" in facts:
        text = "{kind} at {x:.0f}, {y:.0f} says {direction}".format(**facts)
    else:
        text = "{} in the box {:.0f},{:.0f},{:.0f},{:.0f}".format(thing, *facts["box"])
        text += f", and {len(facts['others'])} smaller" if facts["others"] else ""
    return f"{typer.format_filename(path)}{'' if frame is None else f', frame {frame}'}: {text}"


def _warn(text: str) -> None:
    print(f"darwinop: {text}", file=sys.stderr)
