"""incidents.jsonl: when and where the robot touched something or fell.

Each line is a JSON object with `t` (s), `kind` ("contact", "fall", or "touch" for what the rules allow), `name` (of
what was touched) and `x`, `y` in the world (m).
"""

import json
import math
from pathlib import Path

from darwinop.world.referee.rules import EPISODE_GAP_S, GroundTruth, Rules

INCIDENTS = "incidents.jsonl"


class IncidentLog:
    """Writes the file in `folder`, a line at a time."""

    def __init__(self, folder: Path, rules: Rules) -> None:
        self._rules, self._file = rules, (folder / INCIDENTS).open("w", 1, "utf-8")
        self._falls = 0
        self._last_touch: dict[str, float] = {}

    def add(self, sample: GroundTruth) -> None:
        """Call it with each sample that the rules have judged."""
        if self._rules.falls > self._falls:
            self._falls = self._rules.falls
            self._write(sample.t, "fall", "", sample.torso[:2])
        for name, point in zip(sample.touching, sample.touch_points, strict=True):
            if sample.t - self._last_touch.get(name, -math.inf) > EPISODE_GAP_S:
                self._write(sample.t, "touch" if name in self._rules.touchable else "contact", name, point[:2])
            self._last_touch[name] = sample.t

    def close(self) -> None:
        """Closes the file."""
        self._file.close()

    def _write(self, t: float, kind: str, name: str, place: tuple[float, ...]) -> None:
        x, y = (round(float(value), 4) for value in place)
        self._file.write(json.dumps({"t": round(t, 3), "kind": kind, "name": name, "x": x, "y": y}) + "\n")
