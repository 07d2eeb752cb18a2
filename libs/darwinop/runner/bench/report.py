"""report.html of a bench, and of a comparison of benches."""

import os
import statistics
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from darwinop.core.files.output import write_atomically
from darwinop.runner.bench.paired import on_seeds, pair
from darwinop.runner.bench.summary import Groups, by_label, by_seed, differ, summarise
from darwinop.runner.bench.tables import short_reason
from darwinop.runner.bench.trial import Row
from darwinop.world.report.page import page
from darwinop.world.report.panel import PALETTE, BarChart, BarRow, Chart, Code, Hyperlink, Panel, Series, Table
from darwinop.world.report.result import LOG, REPORT
from darwinop.world.report.wording import plain_label

Homes = Mapping[str, Path]
"""The folder of each group's bench."""


def write_bench_report(folder: Path, rows: Sequence[Row]) -> None:
    """The page of the bench in `folder`, with its profiles side by side."""
    groups = by_label(rows)
    failed = sum(not row["success"] for row in rows)
    setup = f"{len(rows)} trials {_setup(rows)}."
    verdict = f"{failed} failed" if failed else "All succeeded"
    panels = list(_panels(folder, groups, dict.fromkeys(groups, folder)))
    write_atomically(
        folder / REPORT, page(f"{rows[0]['scene']} bench", not failed, verdict, setup, _facts(groups), panels)
    )


def write_comparison_report(folder: Path, groups: Groups, homes: Homes, notes: Sequence[str]) -> None:
    """The page, in `folder`, of groups that have the same seeds. `notes` are sentences for its top."""
    rows, seeds = [row for trials in groups.values() for row in trials], by_seed(groups)
    different = sum(map(differ, seeds.values()))
    verdict = f"{different} of {len(seeds)} seeds differ" if different else "No seed differs"
    setup = " ".join([f"{len(seeds)} seeds {_setup(rows)}.", *notes])
    title, panels = f"{rows[0]['scene']} comparison", list(_panels(folder, groups, homes))
    write_atomically(folder / REPORT, page(title, not different, verdict, setup, _facts(groups), panels))


def _setup(rows: Sequence[Row]) -> str:
    simulator, physics, conditions = (
        " or ".join(dict.fromkeys(row.get(key, "clean") for row in rows))
        for key in ("simulator", "physics", "conditions")
    )
    return f"in {simulator} with {physics} physics, under {conditions} conditions"


def _facts(groups: Groups) -> dict[str, object]:
    facts: dict[str, object] = {}
    for name, trials in groups.items():
        summary = summarise(trials)
        facts[f"Success, {name}"] = f"{summary.successes} of {summary.trials}"
        facts[f"Median time, {name}"] = None if summary.median_time_s is None else f"{summary.median_time_s:.1f} s"
    return facts


def _panels(folder: Path, groups: Groups, homes: Homes) -> Iterator[Panel]:
    def link(name: str, row: Row, text: str) -> object:
        """To the trial's report or log, if its run folder was kept."""
        for file in (REPORT, LOG) if row.get("folder") else ():
            if (path := (homes[name] / row["folder"] / file).resolve()).is_file() and path.drive == here.drive:
                return Hyperlink(text, Path(os.path.relpath(path, here)).as_posix())
        return text

    here = folder.resolve()
    yield from _paired(groups)
    different = [
        [seed, *(link(name, trials[name], _outcome(trials[name])) for name in groups)]
        for seed, trials in by_seed(groups).items()
        if len(trials) == len(groups) and differ(trials)
    ]
    if different:
        yield Panel("Seeds on which they differ", Table(["Seed", *groups], different), wide=True)
    yield from (_rates(groups), *_times(groups), _figures(groups))
    failures = [
        (link(name, row, f"{name}, seed {row['seed']}"), short_reason(row), Code(row["command"]))
        for name, trials in groups.items()
        for row in trials
        if not row["success"]
    ]
    if failures:
        yield Panel("Failures", Table(("Trial", "Reason", "Replay"), failures), wide=True)


def _outcome(row: Row) -> str:
    return f"success in {row['time_s']:.1f} s" if row["success"] else f"{row['outcome']}: {short_reason(row)}"


def _paired(groups: Groups) -> Iterator[Panel]:
    """Each group against the first."""
    (first, baseline), *others = groups.items()
    for name, trials in others:
        if (pairing := pair(baseline, trials)).seeds:
            rows = [
                ("Success rate", pairing.success_words),
                ("Time", pairing.time_words),
                (f"Only {name} succeeded", on_seeds(pairing.won)),
                (f"Only {first} succeeded", on_seeds(pairing.lost)),
            ]
            caption = "It may be chance if the success rate's interval includes 0, or the time ratio's includes 1."
            table = Table(("Figure", f"On the same {pairing.seeds} seeds"), rows)
            yield Panel(f"{name} against {first}", table, caption, wide=True)


def _rates(groups: Groups) -> Panel:
    bars = []
    for name, trials in groups.items():
        summary = summarise(trials)
        bars.append(BarRow(name, [(0, 100 * summary.rate)], (100 * summary.interval[0], 100 * summary.interval[1])))
    caption = "The black line is its 95 % Wilson interval. A crash counts as a failure."
    return Panel("Success rate", BarChart(bars, "success (%)", 100), caption)


def _times(groups: Groups) -> Iterator[Panel]:
    longest = 1.05 * max([1, *(row["time_s"] for trials in groups.values() for row in trials if row["success"])])
    finished, each = [], []
    for number, (name, trials) in enumerate(groups.items()):
        colour = PALETTE[number % len(PALETTE)]
        times = sorted(row["time_s"] for row in trials if row["success"])
        # A staircase: each time comes twice, before and after its step up.
        shares = [100 * (index // 2) / len(trials) for index in range(2 * len(times) + 2)]
        finished.append(Series([0, *sorted(times * 2), longest], shares, name, colour=colour))
        won, lost = ([row for row in trials if row["outcome"] == outcome] for outcome in ("success", "failure"))
        each.append(Series([row["seed"] for row in won], [row["time_s"] for row in won], name, "dots", colour))
        each.append(Series([row["seed"] for row in lost], [row["time_s"] for row in lost], "", "faint dots", colour))
    chart = Chart(finished, "%", "task time (s)", (0, 100))
    yield Panel("Time to succeed", chart, "The share of all trials that had succeeded by each time.")
    yield Panel("Time by seed", Chart(each, "s", "seed", (0, None)), "A faint dot is a failure.")


def _figures(groups: Groups) -> Panel:
    columns = []
    for trials in groups.values():
        summary = summarise(trials)
        column: dict[str, object] = {
            "Trials": summary.trials,
            "Success (%)": 100 * summary.rate,
            "95 % interval (%)": " to ".join(f"{100 * end:.1f}" for end in summary.interval),
            "Median time (s)": summary.median_time_s,
            "Falls": summary.falls,
            "Contacts": summary.contacts,
            "Crashes": summary.crashes,
        }
        measured: dict[str, list[float]] = {}
        for row in trials:
            own = {"decision_ms": row.get("decision_ms", {}).get("median"), "wall-clock time_s": row.get("wall_s")}
            for name, value in (own | row.get("metrics", {})).items():
                if isinstance(value, int | float) and not isinstance(value, bool):
                    measured.setdefault(plain_label(name), []).append(value)
        columns.append(column | {name: statistics.median(v) for name, v in measured.items() if name not in column})
    names = dict.fromkeys(name for column in columns for name in column)
    table = Table(["", *groups], [[name, *(column.get(name) for column in columns)] for name in names])
    return Panel("Figures", table, "The rows below Crashes are medians over the trials.")
