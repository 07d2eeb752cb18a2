"""Numbers and names as a reader wants them."""

import math

_UNITS = {"_m_s": "m/s", "_rad_s": "rad/s", "_ms": "ms", "_m": "m", "_s": "s", "_deg": "degrees", "_rad": "rad"}
_NAMES = {"spl": "Success weighted by path length", "decision_ms": "Time to decide"}


def shown(value: object) -> str:
    """A value as text: four digits are enough."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "\N{EN DASH}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.4g}"
    return ", ".join(map(shown, value)) if isinstance(value, list | tuple) else str(value)


def name_and_unit(key: str) -> tuple[str, str]:
    """("Ball speed", "m/s") for `ball_speed_m_s`. The unit is empty if the key ends in none."""
    suffix = next((suffix for suffix in _UNITS if key.endswith(suffix) and key != suffix), "")
    return _NAMES.get(key) or capitalised(key.removesuffix(suffix).replace("_", " ")), _UNITS.get(suffix, "")


def plain_label(key: str) -> str:
    """The words "Ball speed (m/s)" for `ball_speed_m_s`."""
    name, unit = name_and_unit(key)
    return f"{name} ({unit})" if unit else name


def capitalised(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    """With a capital and a full stop; empty text stays empty."""
    return f"{capitalised(text).rstrip('.')}." if text else ""
