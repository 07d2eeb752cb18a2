"""Checks a user's YAML file against a settings record. It needs pydantic, so controllers do not import it."""

import dataclasses
import difflib
import functools
import re
import types
import typing
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import pydantic

from darwinop.core.files.yamlfile import Document, Place, read_document
from darwinop.core.references import anchored, is_reference

T = TypeVar("T")
_Bounds = tuple[tuple[str, float], ...]
_hints = functools.cache(typing.get_type_hints)


def read_record(path: Path | str, cls: type[T], base: T | None = None) -> T:
    """The file's values laid over `base`, or over the defaults of the frozen dataclass `cls`.

    The bounds of a `setting` hold for every number inside its value. A ValueError from `__post_init__` is
    reported on the record's line, or on a key's line if its text begins with "key: ".
    """
    return record_from(read_document(path), cls, base)


def record_from(document: Document, cls: type[T], base: T | None = None) -> T:
    return _record(document, (), {} if document.data is None else document.data, cls, base)


def choice_from(document: Document, place: Place, value: Any, choices: Iterable[Any]) -> Any:
    """The one of `choices` that `value` names, in any letter case."""
    names = {str(choice).casefold(): choice for choice in choices}
    written = document.spellings.get(place, str(value)).strip().casefold()
    if written not in names:
        raise document.error(place, unknown("value", written, map(str, names.values())))
    return names[written]


def unknown(kind: str, name: str, valid: Iterable[str]) -> str:
    """Words that refuse `name` and offer the nearest of the valid ones."""
    valid = list(valid)
    nearest = difflib.get_close_matches(name.lower()[:80], valid, n=1, cutoff=0.5)
    hint = f" did you mean '{nearest[0]}'? Valid" if nearest else " valid"
    return f"unknown {kind} {name[:80]!r};{hint}: {', '.join(valid)}"


def _record(document: Document, place: Place, value: Any, cls: Any, base: Any) -> Any:
    # A field such as `from_` is written without the underscore that Python needs.
    fields = {field.name.rstrip("_"): field for field in dataclasses.fields(cls) if field.init}
    if not isinstance(value, dict):
        raise document.error(place, f"expected 'key: value' entries ({', '.join(fields)}), found {_shown(value)}")
    values = {}
    for key, item in value.items():
        if key not in fields:
            if ":" in key:
                raise document.error((*place, key), "a space must follow the colon")
            raise document.error((*place, key), unknown("key", key, fields))
        field = fields[key]
        metadata = _metadata(cls, field.name)
        bounds = tuple((name, metadata[name]) for name in ("gt", "ge", "lt", "le") if name in metadata)
        current = _default(field) if base is None else getattr(base, field.name)
        if "builtin" in metadata:
            values[field.name] = _plugin(document, (*place, key), item, metadata["builtin"])
        else:
            values[field.name] = _value(document, (*place, key), item, _hints(cls)[field.name], bounds, current)
    for key, field in fields.items():
        if base is None and field.name not in values and _default(field) is dataclasses.MISSING:
            raise document.error(place, f"the key '{key}' is missing")
    try:
        return cls(**values) if base is None else dataclasses.replace(base, **values)
    except ValueError as error:
        key, _, cause = str(error).partition(": ")
        raise document.error(*(((*place, key), cause) if key in fields else (place, str(error)))) from None


def _plugin(document: Document, place: Place, value: Any, builtin: tuple[str, ...]) -> str:
    """A built-in method's name, or a reference, whose file is sought beside the document first."""
    text = str(value).strip()
    if is_reference(text):
        return anchored(text, document.path.parent)
    if text.lower() not in builtin:
        raise document.error(place, f"{unknown('value', text, builtin)}, or your own as module:Class or FILE.py:Class")
    return text.lower()


def _metadata(cls: type, name: str) -> Mapping[str, Any]:
    """A subclass that only gives a field another default keeps the bounds of its base."""
    fields = (getattr(base, "__dataclass_fields__", {}).get(name) for base in cls.__mro__)
    return next((field.metadata for field in fields if field and field.metadata), {})


def _default(field: "dataclasses.Field[Any]") -> Any:
    return field.default if field.default_factory is dataclasses.MISSING else field.default_factory()


def _value(document: Document, place: Place, value: Any, hint: Any, bounds: _Bounds, current: Any = None) -> Any:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType) and arguments[1:] == (type(None),):
        return None if value is None else _value(document, place, value, arguments[0], bounds, current)
    if dataclasses.is_dataclass(hint):
        base = current if dataclasses.is_dataclass(current) else None
        return _record(document, place, {} if value is None else value, hint, base)
    if origin is Literal:
        return choice_from(document, place, value, arguments)
    if origin in (tuple, list):
        return origin(_items(document, place, value, arguments if origin is tuple else (*arguments, ...), bounds))
    if origin in (dict, Mapping):
        if not isinstance(value, dict):
            raise document.error(place, f"expected 'key: value' entries, found {_shown(value)}")
        return {
            _key(document, (*place, key), arguments[0]): _value(document, (*place, key), item, arguments[1], bounds)
            for key, item in value.items()
        }
    return _scalar(document, place, value, hint, bounds)


def _key(document: Document, place: Place, hint: Any) -> Any:
    choices = typing.get_args(hint)
    if choices and place[-1] not in choices:
        raise document.error(place, unknown("key", str(place[-1]), choices))
    return place[-1]


def _items(document: Document, place: Place, value: Any, hints: tuple[Any, ...], bounds: _Bounds) -> list[Any]:
    if hints[-1] is Ellipsis and value is None:
        return []
    if not isinstance(value, list):
        raise document.error(place, f"expected a list, found {_shown(value)}")
    if hints[-1] is Ellipsis:
        hints = hints[:1] * len(value)
    elif len(value) != len(hints):
        comma = len(value) > len(hints) and any(type(item) is int for item in value)
        advice = "; if that is a decimal comma, write a point" if comma else ""
        raise document.error(place, f"expected {len(hints)} values, found {len(value)}{advice}")
    return [_value(document, (*place, index), item, hints[index], bounds) for index, item in enumerate(value)]


def _scalar(document: Document, place: Place, value: Any, hint: Any, bounds: _Bounds) -> Any:
    if hint is str and isinstance(value, int | float):
        return document.spellings.get(place, str(value))
    if hint in (int, float) and isinstance(value, bool):
        raise document.error(place, f"expected a number, found {document.spellings.get(place, value)!r}")
    try:
        return _adapter(hint, bounds).validate_python(value)
    except pydantic.ValidationError as error:
        cause = re.sub(r"^Input should|, unable to .*", "", error.errors()[0]["msg"]).strip()
        raise document.error(place, f"must {cause}, found {_shown(value)}") from None


@functools.cache
def _adapter(hint: Any, bounds: _Bounds) -> pydantic.TypeAdapter[Any]:
    limits: dict[str, Any] = dict(bounds) if hint in (int, float) else {}
    if hint is float:
        limits["allow_inf_nan"] = False
    return pydantic.TypeAdapter(Annotated[hint, pydantic.Field(**limits)])


def _shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "'key: value' entries"
    return "nothing" if value is None else repr(value)[:60]
