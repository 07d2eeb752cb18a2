"""report.html of a bench."""

import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path

from matplotlib.ticker import MaxNLocator

from darwinop.core.files.output import write_atomically
from darwinop.runner.bench.summary import by_profile, summarise
from darwinop.runner.bench.tables import short_reason
from darwinop.runner.bench.trial import Row
from darwinop.world.report.page import page
from darwinop.world.report.panel import BLUE, GREEN, ORANGE, Code, Hyperlink, Panel, Table, new_plot, plot_style

_COLOURS = {"tuned": BLUE, "paper": ORANGE}

Groups = dict[str, list[Row]]


def write_bench_report(folder: Path, rows: Sequence[Row]) -> None:
    groups, total = by_profile(rows), summarise(rows)
    facts: dict[str, object] = {}
    for name, trials in groups.items():
        summary = summarise(trials)
        facts[f"Success, {name}"] = f"{summary.successes} of {summary.trials}"
        facts[f"Median time, {name}"] = None if summary.median_time_s is None else f"{summary.median_time_s:.1f} s"
    failed = total.trials - total.successes
    setup = f"{total.trials} trials in {rows[0]['simulator']} with {rows[0]['physics']} physics."
    with plot_style():
        panels = [_rates(groups), *_times(groups), *_paired(groups), _comparison(groups), *_failures(folder, rows)]
        verdict = f"{failed} failed" if failed else "All succeeded"
        write_atomically(
            folder / "report.html", page(f"{rows[0]['scene']} bench", not failed, verdict, setup, facts, panels)
        )


def _rates(groups: Groups) -> Panel:
    figure, axes = new_plot("success (%)", height=0.8 + 0.45 * len(groups))
    for name, trials in groups.items():
        summary = summarise(trials)
        rate, (low, high) = 100 * summary.rate, (100 * end for end in summary.interval)
        errors = [[max(0.0, rate - low)], [max(0.0, high - rate)]]
        axes.barh(name, rate, 0.55, xerr=errors, color=_COLOURS.get(name, GREEN), capsize=4)
    axes.set_xlim(0, 101)
    return Panel("Success rate", figure, "With its 95 % Wilson interval. A crash counts as a failure.")


def _times(groups: Groups) -> Iterator[Panel]:
    finished, finished_axes = new_plot("task time (s)", "trials succeeded (%)")
    by_seed, seed_axes = new_plot("seed", "task time (s)")
    longest = 1.05 * max([1, *(row["time_s"] for trials in groups.values() for row in trials if row["success"])])
    for name, trials in groups.items():
        colour = _COLOURS.get(name, GREEN)
        times = sorted(row["time_s"] for row in trials if row["success"])
        shares = [100 * count / len(trials) for count in [*range(len(times) + 1), len(times)]]
        finished_axes.step([0, *times, longest], shares, where="post", color=colour, label=name)
        for outcome, marker in (("success", "o"), ("failure", "x")):
            chosen = [row for row in trials if row["outcome"] == outcome]
            seeds, times = [row["seed"] for row in chosen], [row["time_s"] for row in chosen]
            seed_axes.plot(seeds, times, marker, color=colour, markersize=4, label=name if marker == "o" else None)
    finished_axes.set(xlim=(0, longest), ylim=(0, 103))
    seed_axes.set_ylim(0, 1.05 * seed_axes.get_ylim()[1])
    seed_axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    for axes in (finished_axes, seed_axes):
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    yield Panel("Time to succeed", finished, "The share of all trials that had succeeded by each time.")
    yield Panel("Time by seed", by_seed, "A cross is a failure.")


def _paired(groups: Groups) -> Iterator[Panel]:
    paper, tuned = (
        {row["seed"]: row["time_s"] for row in groups.get(name, []) if row["success"] and row["time_s"] > 0}
        for name in ("paper", "tuned")
    )
    if both := sorted(paper.keys() & tuned.keys()):
        figure, axes = new_plot("paper (s)", "tuned (s)")
        axes.plot([paper[seed] for seed in both], [tuned[seed] for seed in both], "o", markersize=4)
        axes.axline((0, 0), slope=1, color="#98a2b3", linewidth=1, linestyle="--")
        share = statistics.median(tuned[seed] / paper[seed] for seed in both)
        caption = f"On the {len(both)} seeds where both succeed, tuned takes a median {100 * share:.0f} % of the time."
        yield Panel("Tuned against paper", figure, f"{caption} The dashes mark equal times.")


def _comparison(groups: Groups) -> Panel:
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
            own = {"Decision (ms)": row.get("decision_ms", {}).get("median"), "Wall-clock time (s)": row.get("wall_s")}
            for name, value in (own | row.get("metrics", {})).items():
                if isinstance(value, int | float) and not isinstance(value, bool):
                    measured.setdefault(name, []).append(value)
        columns.append(column | {name: statistics.median(values) for name, values in measured.items()})
    names = dict.fromkeys(name for column in columns for name in column)
    table = Table(["", *groups], [[name, *(column.get(name) for column in columns)] for name in names])
    return Panel("Figures", table, "The rows below Crashes are medians over the trials.")


def _failures(folder: Path, rows: Sequence[Row]) -> Iterator[Panel]:
    def trial(row: Row) -> object:
        name = f"{row['profile']} {row['seed']}"
        pages = (f"{row['folder']}/{file}" for file in ("report.html", "simulator.log"))
        return next((Hyperlink(name, path) for path in pages if (folder / path).is_file()), name)

    failures = [(trial(row), short_reason(row), Code(row["command"])) for row in rows if not row["success"]]
    if failures:
        yield Panel("Failures", Table(("Trial", "Reason", "Replay"), failures), wide=True)
