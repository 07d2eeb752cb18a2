"""The shipped motions, and users' own."""

import functools
from pathlib import Path

from darwinop.control.keyframes import Motion
from darwinop.core.errors import InputError
from darwinop.core.files.yamlfile import read_yaml
from darwinop.core.records import build

FOLDER = Path(__file__).with_name("motions")
MIRRORED = {"kick_left": "kick_right"}


def shipped_motions() -> list[str]:
    """The names of the motions that come with darwinop."""
    return sorted([*MIRRORED, *(path.stem for path in FOLDER.glob("*.yaml"))])


@functools.cache
def load_motion(name: str | Path) -> Motion:
    """A shipped motion by its name, or a YAML file by its path."""
    shipped = shipped_motions()
    if name in shipped:
        original = MIRRORED.get(str(name), name)
        return build(Motion, {**read_yaml(FOLDER / f"{original}.yaml"), "mirror": name in MIRRORED})
    if not Path(name).is_file():
        raise InputError(f"{name}: no such motion file; the shipped motions are {', '.join(shipped)}")
    return _read_motion(Path(name))


def _read_motion(path: Path) -> Motion:
    try:
        from darwinop.core.files.validate import read_record
    except ImportError:
        # A controller's Python need not have pydantic, and then the message cannot name the line.
        try:
            return build(Motion, read_yaml(path))
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise InputError(f"{path}: not a valid motion: {error}") from None
    return read_record(path, Motion)
