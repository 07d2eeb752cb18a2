"""darwinop settings"""

import dataclasses
import math
import textwrap
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from darwinop.cli import run_flags

BOUNDS = {"gt": "over", "ge": "at least", "lt": "under", "le": "at most"}
WIDTH = 110  # characters in a line of comment


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(settings)


def settings(
    section: Annotated[str | None, typer.Argument(help="Only this one, such as gait, or a task's name.")] = None,
    profile: run_flags.Profile = "tuned",
    config: run_flags.Config = None,
) -> None:
    """Print every setting with its meaning, range and value, as a file that --config accepts."""
    from darwinop.behaviour.settings import resolve_settings
    from darwinop.core.errors import InputError
    from darwinop.core.files.wording import unknown
    from darwinop.core.registry import working_tasks

    record = resolve_settings(profile, config, tasks=[task.name for task in working_tasks()])
    fields = {field.name: field for field in dataclasses.fields(record)}
    if section is not None and section.lower() not in fields:
        raise InputError(unknown("section", section, fields))
    for name in dict.fromkeys(("format", section.lower()) if section else fields):
        print(*_lines(record, fields[name], ""), sep="\n", end="\n\n")


def _lines(record: object, field: "dataclasses.Field[Any]", indent: str) -> Iterator[str]:
    import yaml

    from darwinop.core.records import plain

    limits = ", ".join(f"{words} {field.metadata[key]:g}" for key, words in BOUNDS.items() if key in field.metadata)
    comment = field.metadata.get("description", "") + (f" [{limits}]" if limits else "")
    yield from textwrap.wrap(comment, WIDTH, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# ")
    value = getattr(record, field.name)
    if dataclasses.is_dataclass(value):
        yield f"{indent}{field.name}:"
        for inner in dataclasses.fields(value):
            yield from _lines(value, inner, indent + "  ")
    else:
        in_brackets = yaml.safe_dump([plain(value)], default_flow_style=True, width=math.inf, sort_keys=False)
        yield f"{indent}{field.name}: {in_brackets.strip()[1:-1]}"
