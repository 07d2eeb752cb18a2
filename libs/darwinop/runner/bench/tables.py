"""A bench's rows as CSV for spreadsheets and as JUnit XML for CI."""

import csv
import io
import re
from collections.abc import Sequence
from xml.etree import ElementTree

from darwinop.runner.bench.summary import by_profile
from darwinop.runner.bench.trial import Row

_COLUMNS = (
    *("seed", "profile", "success", "outcome", "time_s", "falls", "contacts", "reason", "task", "simulator"),
    *("physics", "wall_s", "decision_median_ms", "decision_p99_ms", "command", "conditions"),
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
        cells["reason"] = short_reason(row)
        values = [*map(cells.get, _COLUMNS), *map(row.get("metrics", {}).get, metrics)]
        writer.writerow(map(_as_text, values))
    return text.getvalue()


def junit_text(rows: Sequence[Row]) -> str:
    """A suite for each profile and a case for each seed; a crash is an error."""
    root = ElementTree.Element("testsuites", name="darwinop bench")
    for profile, trials in by_profile(rows).items():
        name, outcomes = f"{trials[0]['scene']}.{profile}", [row["outcome"] for row in trials]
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
    """One line. Of a crash's message that is the first, and the exception's own."""
    lines = [line for line in row["reason"].splitlines() if line.strip()] or [""]
    exceptions = [line for line in lines[1:] if re.match(r"[\w.]+(Error|Exception|Failed)\b", line)]
    return ": ".join([lines[0].rstrip(":"), *exceptions[-1:]])


def _as_text(value: object) -> object:
    """A spreadsheet would take text that starts like a formula for one."""
    if not isinstance(value, str):
        return value
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value.replace("\r", " ")
