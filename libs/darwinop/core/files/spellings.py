"""Colours and rows of numbers, in the forms in which people know them from other programs."""

import contextlib
import difflib
import re
from typing import Any

FORMS = 'write red, green and blue from 0 to 1 or from 0 to 255, as in [0.2, 0.3, 0.7]; or "#334db3"; or a name'
NO_ALPHA = "a colour has no alpha (opacity); give only red, green and blue"


def split_numbers(value: Any) -> Any:
    """A list of the numbers in `1.5 2` (as Webots writes them), `1.5, 2`, `(1.5, 2)` or `[1.5 2]`.

    Any other value is given back as it is. So is `1,5 2`, whose comma may be a decimal one.
    """
    text = value[0] if isinstance(value, list) and len(value) == 1 else value
    if isinstance(text, str):
        for separator in (r"\s+", r",\s+", ","):
            words = re.split(separator, text.strip().removeprefix("(").removesuffix(")").strip())
            with contextlib.suppress(ValueError):
                if len(words) > 1:
                    return [int(word) if word.isdigit() else float(word) for word in words]
    return value


def colour_channels(value: Any, spelling: str) -> Any:
    """Red, green and blue from 0 to 1, for a colour in any of `FORMS`.

    Args:
        value: As YAML read it. A list that is none of the forms is given back, for the usual checks.
        spelling: As it was written, if it is no list: YAML takes the hex colour 003366 for a number.

    Raises:
        ValueError: It is no colour. The text says why.
    """
    text = spelling.strip().lower()
    if digits := re.fullmatch(r"(?:#|0x)([0-9a-f]{3,4})|(?:#|0x)?([0-9a-f]{6}|[0-9a-f]{8})", text):
        value = list(bytes.fromhex(digits[2] or "".join(2 * digit for digit in digits[1])))
        in_bytes = True
    else:
        in_bytes = text.startswith("rgb")
        value = split_numbers(text.removeprefix("rgb").removeprefix("a") if in_bytes else value)
    if isinstance(value, str) and re.fullmatch("[a-z _-]+", text):
        return colour_channels(None, _named(text))
    if not isinstance(value, list):
        raise ValueError(f"{repr(spelling[:60]) if spelling else 'this'} is not a colour; {FORMS}")
    if len(value) == 4:
        raise ValueError(NO_ALPHA)
    if len(value) != 3 or not all(type(channel) in (int, float) for channel in value):
        return value
    if not all(0 <= channel <= 255 for channel in value) or (max(value) > 1 and any(channel % 1 for channel in value)):
        raise ValueError(f"{value} is not a colour; {FORMS}")
    return [round(channel / 255, 4) for channel in value] if in_bytes or max(value) > 1 else value


def _named(name: str) -> str:
    """The hex form of a colour's name in CSS."""
    # Importing matplotlib takes a tenth of a second, which only a file with such a name pays.
    from matplotlib.colors import CSS4_COLORS

    word = re.sub("[ _-]", "", name)
    if word not in CSS4_COLORS:
        nearest = "".join(f"; did you mean '{near}'?" for near in difflib.get_close_matches(word[:80], CSS4_COLORS, 1))
        raise ValueError(f"{name[:80]!r} is not one of the colour names of CSS{nearest}")
    return str(CSS4_COLORS[word])
