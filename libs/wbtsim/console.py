"""Whole lines to the terminal."""

import contextlib
import sys
from typing import TextIO


def print_line(line: str, stream: TextIO | None = None) -> None:
    """To standard error unless told otherwise. A closed pipe must not stop the simulation."""
    with contextlib.suppress(OSError):
        print(line, file=stream or sys.stderr, flush=True)
