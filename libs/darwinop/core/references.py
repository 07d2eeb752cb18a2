"""References to Python objects, written as `module:name`."""

import importlib
from typing import Any

from darwinop.core.errors import InputError


def load(reference: str) -> Any:
    """The object that `module:name` refers to.

    Raises:
        InputError: The module or the name does not exist. An exception in the module's own code passes through.
    """
    module, _, name = reference.partition(":")
    try:
        loaded = importlib.import_module(module)
    except ImportError as error:
        raise InputError(f"cannot import {reference}: {error}") from None
    if not hasattr(loaded, name):
        raise InputError(f"cannot import {reference}: {module} defines no {name!r}")
    return getattr(loaded, name)
