"""darwinop doctor"""

import typer

from darwinop.core.errors import InputError


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(doctor)


def doctor() -> None:
    """Show what is installed, what is missing and how to get it. Exits 2 if `darwinop run` would not work."""
    from darwinop.runner.diagnosis import examine

    missing = []
    for finding in examine():
        mark = "ok" if finding.found else "MISSING" if finding.required else "optional"
        print(f"{mark:9}{finding.subject:19}{finding.detail}", flush=True)
        missing += [finding.subject] if finding.required and not finding.found else []
    if missing:
        raise InputError(f"runs need {', '.join(missing)}; see above")
