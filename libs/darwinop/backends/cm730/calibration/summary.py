"""What a calibration found, for the user to read and for the settings file."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.trims import joint_trims
from darwinop.behaviour.settings import Settings
from darwinop.core.records import plain
from darwinop.model.darwin_op import JOINTS
from darwinop.model.hardware import HardwareSettings

LEAST_MENTIONED = 1.0  # degrees that a zero has moved


def describe_changes(before: HardwareSettings, after: HardwareSettings) -> Iterator[str]:
    """One line for each thing that was measured."""
    degrees = (joint_trims(after) - joint_trims(before)) * math.degrees(reg.TICK)
    moved = [
        f"{j.name} {angle:+.1f}°" for j, angle in zip(JOINTS, degrees, strict=True) if abs(angle) >= LEAST_MENTIONED
    ]
    yield f"joint zeros: {', '.join(moved) or f'none was off by {LEAST_MENTIONED:g}°'}"
    for sensor in ("accelerometer", "gyro"):
        old, new = (", ".join(getattr(settings, f"{sensor}_axes")) for settings in (before, after))
        yield f"{sensor} axes: {new}" + (", as before" if new == old else f"; they were taken for {old}")
    excess = before.gyro_correction / after.gyro_correction - 1
    yield f"gyro scale: {after.gyro_scale:g} rad/s a count; it read turns {abs(excess):.1%} too " + (
        "large" if excess > 0 else "small"
    )
    old_pitch, new_pitch = (math.degrees(settings.camera.pitch) for settings in (before, after))
    yield f"camera pitch: {new_pitch:+.1f}° further down than the model's; it was taken for {old_pitch:+.1f}°"


def differences(settings: Settings, base: Settings) -> dict[str, Any]:
    """What a settings file must hold to turn `base` into `settings`."""
    return _differences(plain(settings), plain(base))


def _differences(values: Mapping[str, Any], base: Mapping[str, Any]) -> dict[str, Any]:
    changed = {key: value for key, value in values.items() if key not in base or value != base[key]}
    return {
        key: _differences(value, base[key]) if isinstance(value, dict) and base.get(key) else value
        for key, value in changed.items()
    }
