"""result.json: the referee's verdict, the robot's own measurements, and what was run."""

import dataclasses
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from darwinop.core.errors import InputError
from darwinop.core.files.output import write_atomically

FORMAT = 1
# Files of a run folder.
REPORT, VIDEO, LOG = "report.html", "video.mp4", "simulator.log"
MANIFEST = "project.json"
"""Written before the run: `facts` on what is run, and the `digests` of the project's files."""
CRASH = "crash.txt"
"""The message with which a run ended that has no result."""


@dataclass(frozen=True)
class Result:
    """The fields of result.json, and the run folder."""

    task: str
    success: bool
    reason: str
    time_s: float
    falls: int
    contacts: int
    simulator: str
    physics: str
    profile: str
    seed: int | None
    wall_s: float
    decision_ms: dict[str, float | None]
    metrics: dict[str, Any]
    scene: str
    robot: str
    command: str
    tables: list[str]
    """The robot's own tables in the folder."""
    folder: Path = field(compare=False)
    conditions: str = "clean"
    label: str = ""
    """What the run goes by in benches and comparisons; see `label_for`."""

    def as_json(self) -> dict[str, Any]:
        """As result.json holds it."""
        stored = {key: value for key, value in dataclasses.asdict(self).items() if key != "folder"}
        return {"format": FORMAT, **stored}


def label_for(profile: str, own_code: Iterable[str | Path]) -> str:
    """The name of the user's behaviour or planner, with the profile unless that is `tuned`; else just the profile.

    Each of `own_code` is FILE.py, FILE.py:NAME, module:NAME or a built-in method's name.
    """
    names = " + ".join(re.split(r"[:/\\]", str(code))[-1].removesuffix(".py") for code in own_code)
    return profile if not names else names if profile == "tuned" else f"{names} ({profile})"


def run_label(facts: Mapping[str, Any]) -> str:
    """The label of a result.json or a bench's trial. Release 0.1 stored none, but its command names the behaviour."""
    named = re.findall(r"""--behaviour ["']?(.*?\.py(?::\w+)?)["']?(?: --|$)""", facts.get("command", ""))
    return facts.get("label") or label_for(facts["profile"], named)


def collect(folder: Path, facts: dict[str, Any], wall_s: float) -> Result:
    """Writes result.json from what a finished simulation left in `folder`. `facts` say what was run."""
    verdict, journal = read_json(folder / "verdict.json"), read_json(folder / "journal" / "journal.json")
    tables = [table for table in sorted(folder.glob("journal/*.csv")) if table.name != "trace.csv"]
    for table in tables:
        table.replace(folder / table.name)
    result = Result(
        **{key: verdict[key] for key in ("task", "success", "reason", "time_s", "falls", "contacts")},
        **facts,
        wall_s=round(wall_s, 3),
        decision_ms={"median": None, "p99": None} | journal.get("decision_ms", {}),
        # On a clash the referee's figure stands: it is the ground truth.
        metrics=journal.get("metrics", {}) | verdict.get("metrics", {}),
        tables=[table.name for table in tables],
        folder=folder,
    )
    write_atomically(folder / "result.json", json.dumps(result.as_json(), indent=2).encode() + b"\n")
    for spent in ("verdict.json", "progress"):
        (folder / spent).unlink(missing_ok=True)
    return result


def read_result(folder: Path | str) -> Result:
    """The result of a run folder. Keys that a later release has added are passed over."""
    path = Path(folder, "result.json")
    if not path.is_file():
        raise InputError(f"{folder}: holds no result.json, so it is not the folder of a finished run")
    try:
        stored = read_json(path)
        if stored["format"] != FORMAT:
            raise InputError(f"{path}: is of format {stored['format']}, and this release reads format {FORMAT}")
        stored["label"] = run_label(stored)
        keys = (entry.name for entry in dataclasses.fields(Result) if entry.name != "folder")
        return Result(**{key: stored[key] for key in keys if key in stored}, folder=Path(folder))
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path}: is damaged ({type(error).__name__}: {error})") from None


def read_json(path: Path) -> dict[str, Any]:
    """Empty if the file is absent. NaN and infinity, which JSON does not have, become None."""
    return json.loads(path.read_bytes(), parse_constant=lambda _: None) if path.is_file() else {}
