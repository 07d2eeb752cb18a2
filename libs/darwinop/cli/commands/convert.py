"""darwinop convert"""

from pathlib import Path
from typing import Annotated

import typer

from darwinop.core.errors import InputError, warn


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(convert)


def convert(
    source: Annotated[
        str, typer.Argument(metavar="SOURCE", help="FILE.bin:PAGE, FILE.motion, FILE.yaml or a shipped motion's name.")
    ],
    target: Annotated[Path, typer.Argument(metavar="TARGET", help="A new FILE.yaml or FILE.motion.")],
    start: Annotated[
        str, typer.Option(metavar="MOTION", help="A .motion file begins in the posture that this motion ends in.")
    ] = "stand",
) -> None:
    """Convert a motion between ROBOTIS' pages, Webots' .motion files and darwinop's keyframes."""
    from darwinop.behaviour.settings import profile
    from darwinop.control.conversion import lines_from_motion, motion_yaml
    from darwinop.control.keyframes import play
    from darwinop.control.library import load_motion
    from darwinop.control.posture import standing_posture
    from darwinop.control.webots_motion import webots_motion_text
    from darwinop.core.files.output import write_atomically
    from darwinop.model.darwin_op import PERIOD

    target = target.expanduser()
    if target.suffix.lower() not in (".motion", ".yaml", ".yml"):
        raise InputError(f"{target}: the name to write must end in .yaml or .motion")
    if target.exists():
        raise InputError(f"{target} exists; remove it, or choose another name")
    motion, gait = load_motion(source), profile().gait
    stand = standing_posture(gait)
    *_, posture = play(load_motion(start), stand, stand, gait.foot_offset)
    if target.suffix.lower() == ".motion":
        lines = lines_from_motion(motion, posture, stand, gait.foot_offset)
        write_atomically(target, webots_motion_text(lines))
        if any(frame.gains for frame in motion.keyframes):
            warn("a .motion file holds no servo gains; a .yaml file does")
        print(f"Wrote {target}: {len(lines)} poses, {lines[-1].time_ms / 1000:.2f} s")
    else:
        write_atomically(target, motion_yaml(motion))
        duration = PERIOD * sum(1 for _ in play(motion, posture, stand, gait.foot_offset))
        print(f"Wrote {target}: {len(motion.keyframes)} keyframes, {duration:.2f} s")
