"""A bench's folder: one file a trial, written whole or not at all, from which an interrupted bench resumes."""

import contextlib
import json
import re
import shutil
from importlib import metadata
from pathlib import Path
from typing import Any

from darwinop.core.errors import InputError
from darwinop.core.files.output import claim_folder, write_atomically
from darwinop.runner.bench.tables import csv_text
from darwinop.runner.bench.trial import Outcome, Row
from darwinop.runner.folder import note_origin
from darwinop.world.report.result import FORMAT, read_json

SETUP = "bench.json"


def read_bench(folder: Path) -> tuple[dict[str, Any], list[Row]]:
    """The flags that a bench was run with, and its saved trials by profile and seed.

    Raises:
        InputError: The folder holds no trial, or is damaged.
    """
    if not (rows := _read_trials(folder)):
        hint = "; it is a single run" if (folder / "result.json").is_file() else ""
        raise InputError(
            f"{folder}: {'holds no trials of `darwinop bench`' if folder.is_dir() else 'no such folder'}{hint}"
        )
    return _stored_flags(_read(folder / SETUP)), [rows[key] for key in sorted(rows)]


class Store:
    """The folder `out`, opened for a bench that is new or resumed."""

    def __init__(self, out: Path, flags: dict[str, Any], inputs: dict[str, str], command: str) -> None:
        """`inputs` holds a digest of the scene, settings, colours and behaviour for each profile.
        `command` is the command line of a trial.

        Raises InputError if the folder holds trials that were run in another way.
        """
        self.folder = claim_folder(out)
        if (self.folder / "result.json").exists():
            raise InputError(f"{out}: holds a single run; choose another folder for the bench")
        self._rows = _read_trials(self.folder)
        before = _read(self.folder / SETUP) if self._rows else {}
        advice = "repeat the earlier command to resume, or choose another --out"
        for flag, old in _stored_flags(before).items():
            if flags.get(flag) != old:
                raise InputError(f"{out}: holds a bench with {flag} {old}, not {flags.get(flag)}; {advice}")
        self.from_another_release = bool(before) and before.get("version") != _version()
        if self.from_another_release:
            # The digests cover darwinop's own files and defaults, which have changed, so only the commands can tell.
            same = all(_flags(row["command"]) == _flags(command) for row in self._rows.values())
            before["inputs"] = {}
        else:
            same = all(inputs.get(profile, old) == old for profile, old in before.get("inputs", {}).items())
        if not same:
            raise InputError(f"{out}: holds a bench of another scene, settings, colours or behaviour; {advice}")
        stored = {"format": FORMAT, "version": _version(), "flags": flags, "inputs": before.get("inputs", {}) | inputs}
        write_atomically(self.folder / SETUP, json.dumps(stored, indent=2))

    def __contains__(self, profile_and_seed: tuple[str, int]) -> bool:
        return profile_and_seed in self._rows

    @property
    def rows(self) -> list[Row]:
        """The saved trials, by profile and seed."""
        return [self._rows[key] for key in sorted(self._rows)]

    def add(self, outcome: Outcome) -> Row:
        """Saves a trial and its run folder, if that was kept. The row gains `folder`: that folder's path, or None."""
        name = f"{outcome.row['profile']}-seed{outcome.row['seed']}"
        row: Row = outcome.row | {"folder": f"runs/{name}" if outcome.files else None}
        if outcome.files:
            shutil.rmtree(self.folder / row["folder"], ignore_errors=True)
            for file, content in outcome.files.items():
                write_atomically(self.folder / row["folder"] / file, content)
            if (self.folder / row["folder"] / "controllers").is_dir():
                note_origin(self.folder / row["folder"])
        write_atomically(self.folder / "trials" / f"{name}.json", json.dumps(row, indent=2))
        self._rows[row["profile"], row["seed"]] = row
        self.write_csv()
        return row

    def write_csv(self) -> None:
        """Brings results.csv up to date."""
        write_atomically(self.folder / "results.csv", csv_text(self.rows))


def _read_trials(folder: Path) -> dict[tuple[str, int], Row]:
    rows = {}
    for path in folder.glob("trials/*.json"):
        # macOS leaves a hidden companion beside each file on a memory stick.
        if not path.name.startswith("."):
            row = _read(path, "profile", "seed", "success", "outcome", "reason")
            rows[row["profile"], row["seed"]] = row
    return rows


def _stored_flags(setup: dict[str, Any]) -> dict[str, Any]:
    """Release 0.1 knew only clean conditions."""
    return {"--conditions": "clean"} | setup["flags"] if setup else {}


def _version() -> str:
    return metadata.version("darwinop")


def _flags(command: str) -> list[str]:
    """Those of a command that name the user's files."""
    return re.findall(r"--(?:config|colours|behaviour|planner) .*?(?= --|$)", command)


def _read(path: Path, *needed: str) -> dict[str, Any]:
    with contextlib.suppress(ValueError):
        if isinstance(content := read_json(path), dict) and content.keys() >= set(needed):
            return content
    raise InputError(f"{path}: is damaged; delete it and start the bench again")
