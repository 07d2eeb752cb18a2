"""The referee's files in a run folder: scene.json, trace.csv, incidents.jsonl, progress and verdict.json."""

import contextlib
import json
import math
from pathlib import Path
from typing import Any

from darwinop.core.errors import InputError
from darwinop.core.files.output import write_atomically
from darwinop.world.referee.incidents import IncidentLog
from darwinop.world.referee.plan import plan
from darwinop.world.referee.reader import World
from darwinop.world.referee.rules import GroundTruth, Rules, Verdict

PROGRESS_EVERY_S = 0.5


class Record:
    """Writes them as the run goes on."""

    def __init__(self, folder: Path, world: World, rules: Rules) -> None:
        self._folder, self._world, self._rules = folder, world, rules
        self._driven = sorted(world.driven, key=lambda driven: not driven.column.startswith("keeper"))
        self._progress_t = -math.inf
        # A verdict left from before the world was reloaded must not pass for this run's.
        (folder / "verdict.json").unlink(missing_ok=True)
        write_atomically(folder / "scene.json", json.dumps(plan(world.scene, rules)))
        self.incidents = IncidentLog(folder, rules)
        things = ["ball"] * bool(world.ball) + [driven.column for driven in self._driven]
        columns = ["t,x,y,z,yaw,tilt", *(f"{thing}_x,{thing}_y" for thing in things), *rules.columns]
        self._trace = (folder / "trace.csv").open("w", encoding="utf-8", newline="")
        self._trace.write(",".join(columns) + "\n")

    def add(self, sample: GroundTruth) -> None:
        """Adds a row to the trace, and now and then notes the progress."""
        values = [sample.torso.x, sample.torso.y, sample.height, sample.torso.yaw, sample.tilt]
        values += sample.ball[:2] if self._world.ball else []
        values += [value for driven in self._driven for value in driven.path.position(sample.t)]
        values += [getattr(self._rules, column) for column in self._rules.columns]
        self._trace.write(f"{sample.t:.3f}," + ",".join(f"{value:.5f}" for value in values) + "\n")
        if sample.t - self._progress_t >= PROGRESS_EVERY_S:
            self._progress_t = sample.t
            self._trace.flush()
            # Windows refuses to replace a file while the launcher reads it; the next one will do.
            with contextlib.suppress(InputError):
                write_atomically(self._folder / "progress", f"{sample.t:.3f} {min(self._rules.share_done, 1):.4f}\n")

    def close(self, verdict: Verdict | None) -> None:
        """Ends the trace, and writes the verdict if there is one."""
        self._trace.close()
        self.incidents.close()
        if verdict:
            rules = self._rules
            found = {"task": self._world.scene.task, **verdict._asdict(), "falls": rules.falls}
            found |= {"contacts": rules.contacts, "metrics": _rounded(rules.metrics())}
            write_atomically(self._folder / "verdict.json", json.dumps(_rounded(found), indent=2))


def _rounded(values: dict[str, Any]) -> dict[str, Any]:
    return {name: round(value, 4) if isinstance(value, float) else value for name, value in values.items()}
