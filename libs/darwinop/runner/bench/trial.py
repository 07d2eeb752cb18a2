"""One trial of a bench, as a worker runs it: all that it needs and all that it makes travel in memory."""

import tempfile
import traceback
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from darwinop.core.errors import DeviceError, InputError
from darwinop.runner.project import Project
from darwinop.runner.request import Launch
from darwinop.runner.run import run_project
from darwinop.runner.warm import warm_up

KEEP = ("failures", "all", "none")

Row = dict[str, Any]
"""A trial's result.json, with `outcome`: success, failure or crash."""


@dataclass(frozen=True)
class Trial:
    """What a worker is sent. `keep` is one of KEEP, and `report` says whether a kept folder gets its page."""

    project: Project
    launch: Launch
    keep: str
    report: bool


@dataclass(frozen=True)
class Outcome:
    """What a worker sends back."""

    row: Row
    files: dict[str, bytes] = field(default_factory=dict)
    """The run folder, if it is to be kept."""


def run_trial(trial: Trial) -> Outcome:
    """A crash is an outcome. Only InputError is raised, because what is missing for one trial is missing for all."""
    if trial.launch.simulator == "wbtsim":
        warm_up()
    with tempfile.TemporaryDirectory(prefix="darwinop-", ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary).resolve()
        try:
            result = run_project(trial.project, trial.launch, folder)
            row = result.as_json() | {"outcome": "success" if result.success else "failure"}
        except InputError:
            raise
        except DeviceError as error:
            row = crashed(trial, str(error).replace(str(folder), ".")).row
        except Exception:
            row = crashed(trial, traceback.format_exc()).row
        if trial.keep == "none" or (trial.keep == "failures" and row["success"]):
            return Outcome(row)
        if trial.report:
            _report(folder)
        kept = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
        return Outcome(row, {path.relative_to(folder).as_posix(): path.read_bytes() for path in kept})


def crashed(trial: Trial, reason: str) -> Outcome:
    """The outcome of a trial that gave no result."""
    setup = {"simulator": trial.launch.simulator, "physics": trial.launch.physics}
    return Outcome(trial.project.facts | setup | {"outcome": "crash", "success": False, "reason": reason.strip()})


def _report(folder: Path) -> None:
    from darwinop.world.report.run_report import write_report

    try:
        write_report(folder)
    except Exception:
        # The trial's result is worth more than its page.
        (folder / "report-error.txt").write_text(traceback.format_exc(), encoding="utf-8")
