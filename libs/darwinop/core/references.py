"""References to Python objects, written as `module:name` or `FILE.py:name`."""

import functools
import importlib
import re
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from darwinop.core.errors import InputError
from darwinop.core.user_code import run_file

T = TypeVar("T")


def is_reference(text: str) -> bool:
    """Whether the text has the form of a reference."""
    return bool(re.fullmatch(r"(.+\.(?i:py)|\w+(\.\w+)*):[^\W\d]\w*", text))


def file_of(reference: str) -> Path | None:
    """The file that a reference names; None if it names a module."""
    place = reference.rpartition(":")[0]
    return Path(place).expanduser() if place.lower().endswith(".py") else None


def anchored(reference: str, folder: Path) -> str:
    """The reference with an absolute path, if its file or module lies in `folder`; otherwise as it is."""
    place, _, name = reference.rpartition(":")
    path = folder / (file_of(reference) or f"{place}.py")
    return f"{path.resolve()}:{name}" if is_reference(reference) and path.is_file() else reference


def load(reference: str) -> Any:
    """The object that a reference names. A file is run once, with its neighbours importable.

    Raises:
        InputError: The module or the name does not exist. Other exceptions from the module's code pass through.
    """
    (place, _, name), path = reference.rpartition(":"), file_of(reference)
    try:
        module = _run_file(path.resolve()) if path else importlib.import_module(place)
    except ImportError as error:
        raise InputError(f"cannot import {reference}: {error}") from None
    if not hasattr(module, name):
        raise InputError(f"cannot import {reference}: {place} defines no {name!r}")
    return getattr(module, name)


def load_subclass(reference: str, interface: Callable[..., T]) -> Callable[..., T]:
    """The class that a reference names, which must implement `interface` in full."""
    found = load(reference)
    name = reference.rpartition(":")[2]
    if not (isinstance(found, type) and interface in found.__mro__):
        raise InputError(f"{name} must be a subclass of darwinop.{interface.__name__}")
    if missing := sorted(getattr(found, "__abstractmethods__", ())):
        raise InputError(f"{name} must define {' and '.join(missing)}, as a darwinop.{interface.__name__} does")
    return found


@functools.cache
def _run_file(path: Path) -> ModuleType:
    return run_file(path, f"darwinop_user_{path.stem}")
