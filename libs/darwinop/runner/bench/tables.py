"""A bench's rows as CSV for spreadsheets and as JUnit XML for CI."""

import csv
import io
import re
from collections.abc import Sequence
from xml.etree import ElementTree

from darwinop.runner.bench.summary import Groups, by_label, by_seed, differ
from darwinop.runner.bench.trial import Row
from darwinop.world.report.headline import one_line
from darwinop.world.report.result import run_label

_COLUMNS = (
    *("seed", "profile", "success", "outcome", "time_s", "falls", "contacts", "reason", "task", "simulator"),
    *("physics", "wall_s", "decision_median_ms", "decision_p99_ms", "command", "conditions", "label"),
)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def csv_text(rows: Sequence[Row]) -> str:
    """The fixed columns, then one for each metric."""
    metrics = sorted({name for row in rows for name in row.get("metrics", {})} - set(_COLUMNS))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_as_text, [*_COLUMNS, *metrics]))
    for row in rows:
        cells = {"conditions": "clean"} | row
        cells |= {f"decision_{name}_ms": value for name, value in row.get("decision_ms", {}).items()}
        cells |= {"reason": short_reason(row), "label": run_label(row)}
        values = [*map(cells.get, _COLUMNS), *map(row.get("metrics", {}).get, metrics)]
        writer.writerow(map(_as_text, values))
    return text.getvalue()


def comparison_csv_text(groups: Groups) -> str:
    """A row a seed, with a few columns for each group. Every group must have every seed."""
    keys = ("success", "outcome", "time_s", "falls", "contacts", "reason")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_as_text, ["seed", "differs", *(f"{name} {key}" for name in groups for key in keys)]))
    for seed, trials in by_seed(groups).items():
        cells = [(row | {"reason": short_reason(row)}).get(key) for row in trials.values() for key in keys]
        writer.writerow(map(_as_text, [seed, differ(trials), *cells]))
    return text.getvalue()


def junit_text(rows: Sequence[Row]) -> str:
    """A suite for each profile and a case for each seed; a crash is an error."""
    root = ElementTree.Element("testsuites", name="darwinop bench")
    for label, trials in by_label(rows).items():
        name, outcomes = f"{trials[0]['scene']}.{label}", [row["outcome"] for row in trials]
        counts = {"tests": len(trials), "failures": outcomes.count("failure"), "errors": outcomes.count("crash")}
        suite = ElementTree.SubElement(root, "testsuite", {key: str(n) for key, n in counts.items()}, name=name)
        for row in trials:
            wall_s = str(row.get("wall_s", 0))
            case = ElementTree.SubElement(suite, "testcase", classname=name, name=f"seed {row['seed']}", time=wall_s)
            if not row["success"]:
                tag = "error" if row["outcome"] == "crash" else "failure"
                ElementTree.SubElement(case, tag, message=short_reason(row)).text = f"{row['reason']}\n{row['command']}"
    ElementTree.indent(root)
    return _NOT_XML.sub("?", f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n')


def short_reason(row: Row) -> str:
    """Why the trial ended, in one line."""
    return one_line(row["reason"])


def _as_text(value: object) -> object:
    """A spreadsheet would take text that starts like a formula for one."""
    if not isinstance(value, str):
        return value
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value.replace("\r", " ")
