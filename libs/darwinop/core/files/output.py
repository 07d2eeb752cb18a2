"""Writing results without destroying what is not ours, and without leaving half a file."""

import contextlib
import itertools
import os
import time
from pathlib import Path

from darwinop.core.errors import InputError

MARKER = ".darwinop"
"""The file by which darwinop knows a folder as its own."""
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}  # what file managers leave in a folder that is otherwise empty


def claim_folder(path: Path | str) -> Path:
    """The absolute path of a folder to write in: new, empty, or claimed before. Nothing in it is removed."""
    try:
        folder = Path(path).expanduser().resolve()
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{path}: this is a file; the output needs a folder")
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / MARKER).is_file():
            if any(entry.name not in _LITTER for entry in folder.iterdir()):
                raise InputError(f"{path}: holds files that darwinop did not write; choose a new or empty folder")
            (folder / MARKER).write_text("darwinop wrote this folder and may write it again.\n", encoding="utf-8")
    except (OSError, RuntimeError) as error:
        raise InputError(f"{path}: cannot write there: {getattr(error, 'strerror', error)}") from None
    return folder


def new_folder(name: str) -> Path:
    """A folder under runs/ that nobody has used."""
    stem = f"{name}-{time.strftime('%Y%m%d-%H%M%S')}"
    Path("runs").mkdir(exist_ok=True)
    for count in itertools.count(1):
        folder = Path("runs", stem if count == 1 else f"{stem}-{count}")
        with contextlib.suppress(FileExistsError):
            folder.mkdir()
            break
    return folder


def write_atomically(path: Path | str, data: str | bytes) -> None:
    """Replace the file in one step, so that a reader sees the old or the new. Text is written as UTF-8."""
    path = Path(path)
    draft = path.parent / f".{path.name}.{os.getpid()}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data.encode() if isinstance(data, str) else data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
