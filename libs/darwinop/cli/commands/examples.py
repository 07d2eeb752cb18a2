"""darwinop examples: copy out the files that the manual works with."""

from pathlib import Path
from typing import Annotated

import typer

from darwinop.core.errors import InputError, warn


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(examples)


def examples(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them; it is made if need be.")],
) -> None:
    """Copy out the tutorial's files, the layouts and a sample task. No file is overwritten."""
    from darwinop.core.files.output import write_atomically
    from darwinop.runner.shipped import ROOT, files_under

    folder = folder.expanduser()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file; the examples need a folder")
    files = files_under(ROOT / "examples", ".") | files_under(ROOT / "layouts", "layouts")
    new = [name for name in files if not (folder / name).exists()]
    for name, content in files.items():
        if name in new:
            write_atomically(folder / name, content)
        elif not (folder / name).is_file() or (folder / name).read_bytes() != content:
            warn(f"{folder / name} differs from the example and is kept; delete it to get ours")
    print(
        f"{typer.format_filename(folder)}: copied {len(new)} of {len(files)} files. README.md there says what they are."
    )
