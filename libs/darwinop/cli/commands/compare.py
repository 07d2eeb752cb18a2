"""darwinop compare"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from darwinop.cli import run_flags as flags


def register(app: typer.Typer) -> None:
    """Adds the command to the program."""
    app.command()(compare)


def compare(
    benches: Annotated[
        list[Path], typer.Argument(metavar="BENCH...", help="Folders of `darwinop bench`; the first is the baseline.")
    ],
    out: flags.Out = None,
) -> None:
    """Set benches side by side, seed by seed, in report.html and results.csv."""
    from darwinop.runner.bench import compare as comparing
    from darwinop.runner.bench.paired import on_seeds, pair
    from darwinop.runner.bench.summary import summarise
    from darwinop.world.report.result import REPORT

    comparison = comparing.compare(benches, out)
    for note in comparison.notes:
        print(note, file=sys.stderr)
    for name, trials in comparison.groups.items():
        print(f"{name}: {summarise(trials)}")
    (first, baseline), *others = comparison.groups.items()
    for name, trials in others:
        pairing = pair(baseline, trials)
        print(f"{name} against {first}:\n  success rate {pairing.success_words}\n  time {pairing.time_words}")
        for winner, seeds in ((name, pairing.won), (first, pairing.lost)):
            if seeds:
                print(f"  only {winner} succeeded {on_seeds(seeds)}")
    print(comparison.folder / REPORT)
