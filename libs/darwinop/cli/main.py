"""Gathers the commands, and turns every expected failure into one message and an exit status."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from typing import Annotated

import typer

from darwinop.cli import commands
from darwinop.core.errors import DarwinopError, InputError
from darwinop.core.references import load
from darwinop.core.registry import builtin_tasks
from darwinop.runner.task_simulator import TaskSimulator

_LISTED_FIRST = ("run", "bench", "compare", "open", "doctor")


def build_app() -> typer.Typer:
    """The program, with the commands of each module in `commands` and of each built-in task."""
    """The command line: each module of `commands`, and the built-in tasks' own commands."""
    app = typer.Typer(
        help="Vision-driven behaviours for the DARwIn-OP, in Webots, in wbtsim and on the robot.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback()(_common_flags)
    found = (module.name for module in pkgutil.iter_modules(commands.__path__))
    for name in dict.fromkeys([*_LISTED_FIRST, *found]):
        importlib.import_module(f"{commands.__name__}.{name}").register(app)
    for task in builtin_tasks().values():
        if task.commands:
            load(task.commands)(app, TaskSimulator())
    return app


def _show_version(asked: bool) -> None:
    if asked:
        from importlib import metadata

        print(f"darwinop {metadata.version('darwinop')}")
        raise typer.Exit


def _common_flags(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Runs the command line in `sys.argv`, and exits with its status."""
    """Runs the command line, and exits with its status."""
    # Our matrices are small, and starting NumPy's threads costs more than they would save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Spares the interpreter a last search of every imported module for garbage.
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows has a code page, which a user's file name may not fit.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        build_app()(prog_name="darwinop")
    except DarwinopError as error:
        print(f"darwinop: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"darwinop: {place}{error.strerror or error}", file=sys.stderr)
        sys.exit(InputError.exit_status)
