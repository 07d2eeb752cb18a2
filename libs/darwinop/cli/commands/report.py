"""darwinop report"""

from pathlib import Path
from typing import Annotated

import typer


def register(app: typer.Typer) -> None:
    """Adds the command to the program."""
    app.command()(report)


def report(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A run folder, or the log of `darwinop robot run`.")],
) -> None:
    """Write report.html for a run that has none: one that was killed, run with --no-report, or played in Webots."""
    from darwinop.world.report.run_report import write_report

    print(write_report(folder))
