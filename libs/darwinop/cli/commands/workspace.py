"""darwinop workspace: plot where a robot's hands, soles and camera can go."""

import enum
from pathlib import Path
from typing import Annotated

import typer

from darwinop.core.errors import InputError


class Humanoid(str, enum.Enum):
    """The robots whose limbs are known."""

    darwin_op = "darwin-op"
    kubo = "kubo"


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(workspace)


def workspace(
    robot: Annotated[Humanoid, typer.Argument(help="Which robot.", case_sensitive=False)],
    out: Annotated[Path, typer.Option(metavar="DIR", help="A folder for the plots and report.html.")],
    lengths: Annotated[
        Path | None, typer.Option(metavar="FILE", help="KUBO's link lengths, in place of the assumed ones.")
    ] = None,
) -> None:
    """Plot the roll, pitch and yaw workspaces of each limb and of the whole robot."""
    from darwinop.core.files.output import claim_folder
    from darwinop.core.files.validate import read_record
    from darwinop.model.kinematics.kubo import KuboLengths, kubo_limbs
    from darwinop.model.kinematics.limbs import darwin_limbs
    from darwinop.world.report.workspace import write_workspaces

    if robot is Humanoid.kubo:
        name, limbs = "KUBO", kubo_limbs(read_record(lengths, KuboLengths, KuboLengths()) if lengths else KuboLengths())
        note = f"Link lengths are {f'from {typer.format_filename(lengths.name)}, or else ' if lengths else ''}assumed."
    elif lengths:
        raise InputError("--lengths is for kubo; the DARwIn-OP's lengths are known")
    else:
        name, limbs, note = "DARwIn-OP", darwin_limbs(), "Links are taken as their outer boxes."
    print(typer.format_filename(write_workspaces(claim_folder(out), name, note, limbs)))
