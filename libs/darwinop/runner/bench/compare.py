"""Sets finished benches side by side, seed by seed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from darwinop.core.errors import InputError
from darwinop.core.files.output import claim_folder, new_folder, write_atomically
from darwinop.runner.bench.report import write_comparison_report
from darwinop.runner.bench.store import SETUP, read_bench
from darwinop.runner.bench.summary import Groups, by_label
from darwinop.runner.bench.tables import comparison_csv_text
from darwinop.world.report.result import MANIFEST


@dataclass(frozen=True)
class Comparison:
    """The trials on the seeds that all the benches have. The first group is the baseline."""

    groups: Groups
    notes: list[str]
    """Sentences on what was left out, and on what else differs between the benches."""
    folder: Path


def compare(benches: Sequence[Path], out: Path | None = None) -> Comparison:
    """Writes report.html and results.csv into `out`, or into a new folder.

    Raises:
        InputError: A folder holds no bench, or the benches have no task or no seed in common.
    """
    if len({bench.resolve() for bench in benches}) < len(benches):
        raise InputError("the same bench is named twice")
    read = {bench: read_bench(bench) for bench in benches}
    found = [(label, bench, rows) for bench, (_, trials) in read.items() for label, rows in by_label(trials).items()]
    if len(found) < 2:
        raise InputError(f"{benches[0]}: holds one set of trials; name a second bench to compare it with")
    tasks = {row["task"]: bench for _, bench, rows in found for row in rows if "task" in row}
    if len(tasks) > 1:
        raise InputError(f"the benches are of different tasks: {', '.join(f'{t} in {b}' for t, b in tasks.items())}")
    seeds = [{row["seed"] for row in rows} for _, _, rows in found]
    if not (common := set.intersection(*seeds)):
        raise InputError("the benches have no seed in common; run them with the same --seeds")
    notes = _differences({bench: flags for bench, (flags, _) in read.items()})
    if left_out := len(set.union(*seeds) - common):
        notes.append(f"Only the seeds that all have are compared: {len(common)}, without {left_out} more.")
    folder = out or new_folder("comparison")
    if any((claim_folder(folder) / name).exists() for name in (SETUP, MANIFEST, "result.json", "settings.yaml")):
        raise InputError(f"{folder}: holds a bench or a run; choose another folder for the comparison")
    names = _names([(label, bench) for label, bench, _ in found])
    groups = {
        name: [row for row in rows if row["seed"] in common] for name, (*_, rows) in zip(names, found, strict=True)
    }
    homes = {name: bench for name, (_, bench, _) in zip(names, found, strict=True)}
    write_atomically(claim_folder(folder) / "results.csv", comparison_csv_text(groups))
    write_comparison_report(claim_folder(folder), groups, homes, notes)
    return Comparison(groups, notes, folder)


def _differences(flags: dict[Path, dict[str, str]]) -> list[str]:
    """Comparing two physics or two conditions is fair, but the reader must know of it."""
    notes = []
    for flag in dict.fromkeys(flag for stored in flags.values() for flag in stored):
        values = {bench: stored.get(flag) for bench, stored in flags.items()}
        if len(set(values.values())) > 1:
            notes.append(f"The benches differ in {flag}: {', '.join(f'{v} in {b}' for b, v in values.items())}.")
    return notes


def _names(sets: list[tuple[str, Path]]) -> list[str]:
    """Each set's label, with its bench's folder where two labels are the same."""
    names = [label for label, _ in sets]
    for place in (lambda bench: bench.resolve().name, str):
        counts = Counter(names)
        names = [
            f"{label} in {place(bench)}" if counts[name] > 1 else name
            for name, (label, bench) in zip(names, sets, strict=True)
        ]
    return names
