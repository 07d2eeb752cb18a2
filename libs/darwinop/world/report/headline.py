"""How a run ended, in the words with which its report opens."""

import re
from dataclasses import dataclass

from darwinop.world.report.drawn_robot import drawn_robot_in
from darwinop.world.report.result import CRASH, run_label
from darwinop.world.report.run import Run


@dataclass(frozen=True)
class Headline:
    """The head of the page."""

    title: str
    good: bool
    verdict: str
    """A word or two."""
    reason: str
    time: float
    """Of the verdict, or of the robot's last record, s."""
    setup: str
    """A sentence on what ran where."""
    details: str = ""
    """A crash's whole message."""


def headline_of(run: Run) -> Headline:
    """By the referee's verdict, the crash's message or the robot's log, whichever the folder holds."""
    facts = run.facts
    title = facts.get("scene", run.folder.resolve().name)
    title += "" if facts.get("seed") is None else f", seed {facts['seed']}"
    setup = _setup(run)
    if verdict := run.verdict:
        word = "Success" if verdict["success"] else "Failure"
        return Headline(title, verdict["success"], word, verdict["reason"], verdict["time_s"], setup)
    # A simulation goes on a little after its controller has died, and the real robot has yet to sit down.
    last_sign = float(run.telemetry["t"][-1]) if run.telemetry else run.duration
    if (run.folder / CRASH).is_file():
        message = (run.folder / CRASH).read_text(encoding="utf-8", errors="replace")
        return Headline(title, False, "Crash", one_line(message), last_sign, setup, message)
    if log := run.robot_log:
        return Headline(
            title, log["finished"], "Finished" if log["finished"] else "Stopped", log["reason"], last_sign, setup
        )
    return Headline(title, False, "Unfinished", "the run was cut off before a verdict", run.duration, setup)


def one_line(reason: str) -> str:
    """Of a crash's message that is its first line, and the exception's own."""
    lines = [line for line in reason.splitlines() if line.strip()] or [""]
    exceptions = [line for line in lines[1:] if re.match(r"[\w.]+(Error|Exception|Failed)\b", line)]
    return ": ".join([lines[0].rstrip(":"), *exceptions[-1:]])


def _setup(run: Run) -> str:
    facts = run.facts
    if run.senses:
        return "On the robot, with no referee: all that is shown is by the robot's own account."
    if "simulator" not in facts:
        return ""
    conditions = f", under {facts['conditions']} conditions" if "conditions" in facts else ""
    if drawn := drawn_robot_in(run.folder):
        conditions += f", with the robot drawn from seed {drawn.seed} (see The robot, below)"
    label = run_label(facts)
    who = f"Profile {label}" if label == facts["profile"] else f"With {label}"
    return f"{who}, in {facts['simulator']} with {facts['physics']} physics{conditions}."
