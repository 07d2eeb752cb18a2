"""Words that the refusals of all kinds of file share."""

import difflib
from collections.abc import Iterable
from typing import Any


def unknown(kind: str, name: str, valid: Iterable[str]) -> str:
    """Words that refuse `name`, a key, value or section, and offer the nearest of the valid ones."""
    valid = list(valid)
    if kind == "key" and ":" in name:
        return "a space must follow the colon"
    if same := next((word for word in valid if word.casefold() == name.casefold()), None):
        return f"unknown {kind} {name!r}; letter case matters, so write '{same}'"
    nearest = difflib.get_close_matches(name.lower()[:80], valid, n=1, cutoff=0.5)
    hint = f" did you mean '{nearest[0]}'? Valid" if nearest else " valid"
    return f"unknown {kind} {name[:80]!r};{hint}: {', '.join(valid)}"


def shown(value: Any) -> str:
    """A value that YAML has read, in a few words."""
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "'key: value' entries"
    return "nothing" if value is None else repr(value)[:60]
