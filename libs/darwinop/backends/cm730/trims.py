"""Joint trims, from the settings and from ROBOTIS' config.ini."""

import re
from pathlib import Path

import numpy as np

from darwinop.backends.cm730.registers import SERVOS
from darwinop.core.errors import InputError
from darwinop.core.files.text import read_text
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import JOINTS
from darwinop.model.hardware import LARGEST_TRIM, HardwareSettings

_UNSET = -1024  # what ROBOTIS' framework takes for "no value"


def joint_trims(settings: HardwareSettings) -> Array:
    """Ticks to add to each joint's goal, (20,)."""
    path = Path(settings.trims_file).expanduser() if settings.trims_file else None
    if path and not path.exists():
        raise InputError(f"hardware.trims_file: there is no {path.absolute()}; copy the robot's Data/config.ini there")
    trims = (read_offsets(path) if path else {}) | settings.trims
    return np.array([trims.get(joint.name, 0) for joint in JOINTS])


def read_offsets(path: Path) -> dict[str, int]:
    """The trims of the [Offset] section in ticks, by motor name.

    A robot that was never trimmed has no such section, and one with grippers has further IDs, which are passed over.
    configparser is not used, because it would refuse the file for faults in its other sections.
    """
    offsets: dict[str, int] = {}
    sections = [""]
    for number, whole_line in enumerate(read_text(path).split("\n"), 1):
        line = re.split("[;#]", whole_line)[0].strip()
        if line.startswith("["):
            sections.append(line.strip("[] \t").lower())
        elif line and sections[-1] == "offset":
            if (servo := re.match(r"ID_(\d{1,3})\b", line, re.IGNORECASE)) and int(servo[1]) not in SERVOS:
                continue
            entry = re.fullmatch(r'ID_(\d{1,3})\s*[=:]\s*"?([-+]?\d{1,9})(?:\.0*)?"?', line, re.IGNORECASE)
            if not entry:
                raise InputError(f"{path}:{number}: expected ID_01 to ID_20, '=' and whole ticks; found {line[:60]!r}")
            ticks = 0 if int(entry[2]) == _UNSET else int(entry[2])
            if abs(ticks) > LARGEST_TRIM:
                raise InputError(f"{path}:{number}: the trim is {ticks} ticks; the most is {LARGEST_TRIM} either way")
            offsets.setdefault(JOINTS[int(entry[1]) - 1].name, ticks)
    if len(sections) == 1:
        raise InputError(f"{path}: there is no [section] in it; the robot's trims are in its Data/config.ini")
    return offsets
