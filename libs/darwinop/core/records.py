"""Settings as plain frozen dataclasses, which a controller can build without pydantic."""

import dataclasses
import types
import typing
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

T = TypeVar("T")


def setting(default: T, doc: str, **bounds: float) -> T:
    """A field of a settings record or a layout.

    Args:
        doc: Its line in the manual. End it with the unit, as in "Top speed, m/s", and messages will name that.
        bounds: Any of `gt`, `ge`, `lt` and `le`, beyond which a file is refused; and `plausible`, from which on a value
            gets a warning about its unit. Without that, the warning comes at many times the default.
    """
    metadata = {"description": doc, **bounds}
    if dataclasses.is_dataclass(default):
        return dataclasses.field(default_factory=lambda: default, metadata=metadata)
    return dataclasses.field(default=default, metadata=metadata)


def plugin_setting(default: str, doc: str, builtin: tuple[str, ...]) -> str:
    """A field that holds the name of a built-in method, or a user's class as `module:Class` or `FILE.py:Class`."""
    doc = f"{doc.rstrip('.')}; or your own, as module:Class or FILE.py:Class"
    return dataclasses.field(default=default, metadata={"description": doc, "builtin": builtin})


def map_plugins(record: T, change: Callable[[str, str], str], prefix: str = "") -> T:
    """A copy of `record` in which `change(key, reference)` replaces each reference to a user's class.

    A key is the setting's whole path, such as `vision.ball.method`.
    """
    values = {}
    for field in dataclasses.fields(typing.cast(Any, record)):
        value = new = getattr(record, field.name)
        if dataclasses.is_dataclass(value):
            new = map_plugins(value, change, f"{prefix}{field.name}.")
        elif "builtin" in field.metadata and value not in field.metadata["builtin"]:
            new = change(prefix + field.name, value)
        if new is not value:
            values[field.name] = new
    return dataclasses.replace(typing.cast(Any, record), **values) if values else record


def build(kind: type[T], data: Mapping[str, Any]) -> T:
    """A record from nested `data` that is known to be valid."""
    hints = typing.get_type_hints(kind)
    return kind(**{key: _convert(hints[key], value) for key, value in data.items()})


def overlay(record: T, changes: Mapping[str, Any]) -> T:
    """A copy of `record` with nested `changes` that are known to be valid."""
    hints = typing.get_type_hints(type(record))
    values = {key: _convert(hints[key], value, getattr(record, key)) for key, value in changes.items()}
    return dataclasses.replace(typing.cast(Any, record), **values)


def plain(value: Any) -> Any:
    """A record as the dicts, lists and scalars that YAML and JSON hold."""
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return value


def _convert(hint: Any, value: Any, current: Any = None) -> Any:
    if value is None:
        return None
    if dataclasses.is_dataclass(current):
        return overlay(current, value)
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return _convert(arguments[0], value)
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        return build(hint, value)
    if origin is tuple:
        item_hints = [arguments[0]] * len(value) if arguments[-1] is Ellipsis else arguments
        return tuple(_convert(item_hint, item) for item_hint, item in zip(item_hints, value, strict=True))
    if origin in (dict, Mapping):
        return {key: _convert(arguments[1], item) for key, item in value.items()}
    return float(value) if hint is float else value
