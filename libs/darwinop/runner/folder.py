"""A run folder on disk."""

import contextlib
import json
import shutil
import sys
from pathlib import Path

from darwinop.core.errors import InputError
from darwinop.core.files.output import claim_folder, new_folder
from darwinop.runner.launcher import LOG, STACK
from darwinop.runner.plugins import NOTE
from darwinop.runner.project import Project
from darwinop.runner.shipped import IN_CHECKOUT, ROOT
from darwinop.runner.simulators import VIDEO
from darwinop.world.referee import LAST_WORDS
from darwinop.world.report.result import read_json

_OUTPUTS = ("result.json", "report.html", "verdict.json", "progress", "trace.csv", "scene.json", LOG, VIDEO)


def write_project(project: Project, out: str | Path | None) -> Path:
    """Makes `out`, or a new folder, the project's run folder, without an earlier run's results. Gives the world."""
    seed = project.facts.get("seed")
    folder = (
        Path(out).expanduser() if out else new_folder(project.name if seed is None else f"{project.name}-seed{seed}")
    )
    if (claim_folder(folder) / "bench.json").exists():
        raise InputError(f"{folder}: holds a bench; choose another folder for a single run")
    tables = []
    with contextlib.suppress(ValueError):
        tables = [Path(name).name for name in read_json(folder / "result.json").get("tables", [])]
    for name in (*_OUTPUTS, STACK, LAST_WORDS, *tables, "colours.yaml", "layout.yaml", NOTE):
        (folder / name).unlink(missing_ok=True)
    shutil.rmtree(folder / "journal", ignore_errors=True)
    project.write(folder)
    note_origin(folder)
    return folder / project.world


def note_origin(folder: Path) -> None:
    """Tells the folder's controllers where this installation is; see controllers/bootstrap.py."""
    origin = {"python": sys.executable, "checkout": str(ROOT) if IN_CHECKOUT else None}
    (folder / "controllers" / "origin.json").write_text(json.dumps(origin), encoding="utf-8")
