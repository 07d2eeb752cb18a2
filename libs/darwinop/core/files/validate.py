"""Checks a user's YAML file against a settings record. It needs pydantic, so controllers do not import it."""

import dataclasses
import functools
import re
import types
import typing
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, TypeVar

import pydantic

from darwinop.core.files import units
from darwinop.core.files.spellings import colour_channels, split_numbers
from darwinop.core.files.syntax_faults import commented_colour, missing_space
from darwinop.core.files.wording import shown, unknown
from darwinop.core.files.yamlfile import Document, Place, read_document
from darwinop.core.geometry import Vector
from darwinop.core.references import anchored, is_reference

T = TypeVar("T")
_Bounds = tuple[tuple[str, float], ...]
_hints = functools.cache(typing.get_type_hints)


class _Meaning(NamedTuple):
    """What a field's `setting` says of its value."""

    bounds: _Bounds
    description: str


def read_record(path: Path | str, cls: type[T], base: T | None = None) -> T:
    """The file's values laid over `base`, or over the defaults of the frozen dataclass `cls`.

    The bounds of a `setting` hold for every number inside its value. A ValueError from `__post_init__` is
    reported on the record's line, or on a key's line if its text begins with "key: ". A field called `colour`
    takes every form of `spellings.FORMS`.
    """
    return record_from(read_document(path), cls, base)


def record_from(document: Document, cls: type[T], base: T | None = None) -> T:
    """As `read_record`, for a file that has been read."""
    return _record(document, (), {} if document.data is None else document.data, cls, base)


def choice_from(document: Document, place: Place, value: Any, choices: Iterable[Any]) -> Any:
    """The one of `choices` that `value` names, in any letter case."""
    names = {str(choice).casefold(): choice for choice in choices}
    written = document.spellings.get(place, str(value)).strip().casefold()
    if written not in names:
        raise document.error(place, unknown("value", written, map(str, names.values())))
    return names[written]


def _record(document: Document, place: Place, value: Any, cls: Any, base: Any) -> Any:
    # A field such as `from_` is written without the underscore that Python needs.
    fields = {field.name.rstrip("_"): field for field in dataclasses.fields(cls) if field.init}
    if not isinstance(value, dict):
        expected = f"expected 'key: value' entries ({', '.join(fields)}), found {shown(value)}"
        raise document.error(place, missing_space(str(value)) or expected)
    values = {}
    for key, item in value.items():
        if key not in fields:
            raise document.error((*place, key), unknown("key", key, fields))
        field = fields[key]
        current = _default(field) if base is None else getattr(base, field.name)
        values[field.name] = _field(document, (*place, key), item, cls, field, current)
    for key, field in fields.items():
        if base is None and field.name not in values and _default(field) is dataclasses.MISSING:
            raise document.error(place, f"the key '{key}' is missing")
    try:
        return cls(**values) if base is None else dataclasses.replace(base, **values)
    except ValueError as error:
        key, _, cause = str(error).partition(": ")
        raise document.error(*(((*place, key), cause) if key in fields else (place, str(error)))) from None


def _field(
    document: Document, place: Place, value: Any, cls: Any, field: "dataclasses.Field[Any]", current: Any
) -> Any:
    """The value of one field of `cls`, in place of `current`."""
    metadata, hint = _metadata(cls, field.name), _hints(cls)[field.name]
    if "builtin" in metadata:
        return _plugin(document, place, value, metadata["builtin"])
    if field.name == "colour" and hint in (Vector, Vector | None):
        value = _colour(document, place, value, optional=hint != Vector)
    bounds = tuple((name, metadata[name]) for name in ("gt", "ge", "lt", "le") if name in metadata)
    meaning = _Meaning(bounds, metadata.get("description", ""))
    value = _value(document, place, value, hint, meaning, current)
    unit = units.unit_of(meaning.description)
    plausible = metadata.get("plausible") or (unit.leeway * units.largest([current, _default(field)]) if unit else 0)
    if 0 < plausible <= (number := units.largest(value)):
        advice = units.advice(unit, number) if unit else "the units are metres, seconds and radians"
        document.warn(place, f"{number:g} is unusually large; {advice}")
    return value


def _colour(document: Document, place: Place, value: Any, optional: bool) -> Any:
    if value is None and (advice := commented_colour(document.line_at(place))):
        if not optional:
            raise document.error(place, advice)
        document.warn(place, advice)
    try:
        # An alias has no spelling of its own.
        spelling = document.spellings.get(place, value if isinstance(value, str) else "")
        return None if value is None and optional else colour_channels(value, spelling)
    except ValueError as error:
        raise document.error(place, str(error)) from None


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


def _value(document: Document, place: Place, value: Any, hint: Any, meaning: _Meaning, current: Any = None) -> Any:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType) and arguments[1:] == (type(None),):
        return None if value is None else _value(document, place, value, arguments[0], meaning, current)
    if dataclasses.is_dataclass(hint):
        base = current if dataclasses.is_dataclass(current) else None
        return _record(document, place, {} if value is None else value, hint, base)
    if origin is Literal:
        return choice_from(document, place, value, arguments)
    if origin in (tuple, list):
        return origin(_items(document, place, value, arguments if origin is tuple else (*arguments, ...), meaning))
    if origin in (dict, Mapping):
        if not isinstance(value, dict):
            expected = f"expected 'key: value' entries, found {shown(value)}"
            raise document.error(place, missing_space(str(value)) or expected)
        return {
            _key(document, (*place, key), arguments[0]): _value(document, (*place, key), item, arguments[1], meaning)
            for key, item in value.items()
        }
    return _scalar(document, place, value, hint, meaning)


def _key(document: Document, place: Place, hint: Any) -> Any:
    choices = typing.get_args(hint)
    if choices and place[-1] not in choices:
        raise document.error(place, unknown("key", str(place[-1]), choices))
    return place[-1]


def _items(document: Document, place: Place, value: Any, hints: tuple[Any, ...], meaning: _Meaning) -> list[Any]:
    if hints[-1] is Ellipsis and value is None:
        return []
    if hints[0] in (int, float):
        value = split_numbers(value)
    if not isinstance(value, list):
        dashes = "; begin each item with '- '" if isinstance(value, dict) and dataclasses.is_dataclass(hints[0]) else ""
        raise document.error(place, f"expected a list, found {shown(value)}{dashes}")
    if hints[-1] is Ellipsis:
        hints = hints[:1] * len(value)
    elif len(value) != len(hints):
        comma = len(value) > len(hints) and place in document.commas
        advice = "; if that is a decimal comma, write a point" if comma else ""
        which = f" ({meaning.description})" if meaning.description else ""
        raise document.error(place, f"expected {len(hints)} values{which}, found {len(value)}{advice}")
    return [_value(document, (*place, index), item, hints[index], meaning) for index, item in enumerate(value)]


def _scalar(document: Document, place: Place, value: Any, hint: Any, meaning: _Meaning) -> Any:
    if hint is str and isinstance(value, int | float):
        return document.spellings.get(place, str(value))
    if hint in (int, float) and isinstance(value, bool):
        raise document.error(place, f"expected a number, found {document.spellings.get(place, value)!r}")
    written = document.spellings.get(place, "")
    if hint is int and re.fullmatch(r"[1-9][0-9]{0,2}\.000", written):
        document.warn(place, f"{written} is read as {written[:-4]}; for thousands write {written.replace('.', '')}")
    try:
        return _adapter(hint, meaning.bounds).validate_python(value)
    except pydantic.ValidationError as error:
        fault = error.errors()[0]
        cause = re.sub(r"^Input should|, unable to .*", "", fault["msg"]).strip()
        advice = _number_advice(value, written, fault["type"], meaning) if hint in (int, float) else ""
        raise document.error(place, f"must {cause}, found {shown(value)}{advice and '; '}{advice}") from None


def _number_advice(value: Any, written: str, fault: str, meaning: _Meaning) -> str:
    """How to mend a number that pydantic has refused with that type of fault; empty if there is no likely cause."""
    unit = units.unit_of(meaning.description)
    if fault.startswith("less_than"):
        upper = min(bound for name, bound in meaning.bounds if name in ("lt", "le"))
        return units.advice(unit, float(value)) if unit and float(value) * unit.size <= upper else ""
    if not fault.startswith("greater_than") and re.fullmatch(r"[1-9][0-9]{0,2}([ ,.'][0-9]{3})+", written):
        return f"write {re.sub('[^0-9]', '', written)}"
    if fault.endswith("parsing") and re.fullmatch(r"[-+0-9.]+ ?[^\s\d]+", written):
        return f"write the number alone{f', in {unit.name}' if unit else ''}"
    return ""


@functools.cache
def _adapter(hint: Any, bounds: _Bounds) -> pydantic.TypeAdapter[Any]:
    limits: dict[str, Any] = dict(bounds) if hint in (int, float) else {}
    if hint is float:
        limits["allow_inf_nan"] = False
    return pydantic.TypeAdapter(Annotated[hint, pydantic.Field(**limits)])
