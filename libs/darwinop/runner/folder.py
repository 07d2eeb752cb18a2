"""A run folder on disk."""

import contextlib
import hashlib
import json
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from darwinop.core.errors import InputError
from darwinop.core.files.output import claim_folder, new_folder, write_atomically
from darwinop.core.files.recordings import RECORDING
from darwinop.runner.launcher import STACK
from darwinop.runner.plugins import NOTE
from darwinop.runner.project import Project
from darwinop.runner.shipped import IN_CHECKOUT, ROOT
from darwinop.world.referee import LAST_WORDS
from darwinop.world.referee.incidents import INCIDENTS
from darwinop.world.report.result import CRASH, FORMAT, LOG, MANIFEST, REPORT, VIDEO, read_json

_ORIGIN = "controllers/origin.json"
_OUTPUTS = (
    *("result.json", "verdict.json", "progress", "trace.csv", "scene.json"),
    *(REPORT, LOG, VIDEO, RECORDING, INCIDENTS, CRASH, STACK, LAST_WORDS),
)
_OPTIONAL_INPUTS = ("colours.yaml", "layout.yaml", NOTE)
_CLOCK_SLACK_S = 2.0  # some file systems keep times no finer than this


def write_project(project: Project, out: str | Path | None, setup: Mapping[str, str] | None = None) -> Path:
    """Makes `out`, or a new folder, the project's run folder, without an earlier run's results. Gives the world.

    Args:
        setup: The `simulator` and `physics` that will run it, if they are known.

    Raises:
        InputError: The folder holds something else, or a file that the user has edited and that would be lost.
    """
    seed = project.facts.get("seed")
    folder = (
        Path(out).expanduser() if out else new_folder(project.name if seed is None else f"{project.name}-seed{seed}")
    )
    if (claim_folder(folder) / "bench.json").exists():
        raise InputError(f"{folder}: holds a bench; choose another folder for a single run")
    if (folder / "senses.csv").exists() and not (folder / "controllers").exists():
        raise InputError(
            f"{folder}: holds the log of a run on the robot, which cannot be repeated; choose another folder"
        )
    written = _read(folder / MANIFEST).get("digests", {})
    replaced = [name for name in dict.fromkeys([*project.files, *_OPTIONAL_INPUTS, *written]) if _holds(folder, name)]
    edited = [name for name in replaced if _is_edited(folder, name, written)]
    if lost := [name for name in edited if (folder / name).read_bytes() != project.files.get(name)]:
        raise InputError(
            f"{folder / lost[0]}: has been edited, and this run would overwrite it. Choose another --out, or delete "
            f"the file; `darwinop run {folder}` runs the folder as it is now"
        )
    tables = [Path(name).name for name in _read(folder / "result.json").get("tables", [])]
    for name in (*_OUTPUTS, *tables, *replaced):
        (folder / name).unlink(missing_ok=True)
    shutil.rmtree(folder / "journal", ignore_errors=True)
    # An edit that this run takes over stays the user's, and is protected from the next run too.
    digests = {name: "edited" if name in edited else _digest(content) for name, content in project.files.items()}
    manifest = {"format": FORMAT, "facts": project.facts | dict(setup or {}), "digests": digests}
    write_atomically(folder / MANIFEST, json.dumps(manifest, indent=2))
    project.write(folder)
    note_origin(folder)
    return folder / project.world


def note_origin(folder: Path) -> None:
    """Tells the folder's controllers where this installation is; see controllers/bootstrap.py."""
    origin = {"python": sys.executable, "checkout": str(ROOT) if IN_CHECKOUT else None}
    (folder / _ORIGIN).write_text(json.dumps(origin), encoding="utf-8")


def _holds(folder: Path, name: str) -> bool:
    """A manifest may come from anywhere, so a name that leads out of the folder does not count."""
    return (folder / name).is_file() and not Path(name).anchor and ".." not in Path(name).parts


def _is_edited(folder: Path, name: str, written: dict[str, str]) -> bool:
    if written:
        return _digest((folder / name).read_bytes()) != written.get(name)
    # Release 0.1 noted no digests, but wrote this file last.
    origin = folder / _ORIGIN
    return origin.is_file() and (folder / name).stat().st_mtime > origin.stat().st_mtime + _CLOCK_SLACK_S


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read(path: Path) -> dict[str, Any]:
    with contextlib.suppress(ValueError):
        return read_json(path)
    return {}
