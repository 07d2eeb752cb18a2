"""Settings files that a command writes, and may write again."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from darwinop.core.errors import InputError
from darwinop.core.files.output import write_atomically


def check_replaceable(path: Path, command: str) -> None:
    """Refuses a path that holds anything but an earlier result of `darwinop COMMAND`. Call it before the work."""
    if path.exists() and not (path.is_file() and path.read_bytes().startswith(_header(command).encode())):
        raise InputError(f"{path} exists and was not written by this command; choose another --out")


def write_settings(path: Path, command: str, changes: Mapping[str, Any]) -> None:
    """Writes nested settings under a header, by which `check_replaceable` knows the file as that command's."""
    content = yaml.safe_dump({"format": 1, **changes}, sort_keys=False, default_flow_style=None)
    write_atomically(path, f"{_header(command)}\n{content}")


def _header(command: str) -> str:
    return f"# Written by `darwinop {command}`."
