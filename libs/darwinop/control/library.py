"""The shipped motions, and users' own in any of the three formats."""

import functools
import re
from pathlib import Path

from darwinop.control.conversion import motion_from_lines, motion_from_pages
from darwinop.control.keyframes import Motion
from darwinop.control.robotis_pages import PageFile
from darwinop.control.webots_motion import read_webots_motion
from darwinop.core.errors import InputError, warn
from darwinop.core.files.yamlfile import read_yaml
from darwinop.core.records import build

FOLDER = Path(__file__).with_name("motions")
MIRRORED = {"kick_left": "kick_right"}


def shipped_motions() -> list[str]:
    """The names of the motions that come with darwinop."""
    return sorted([*MIRRORED, *(path.stem for path in FOLDER.glob("*.yaml"))])


@functools.cache
def load_motion(name: str | Path) -> Motion:
    """A shipped motion by its name, a .yaml or .motion file by its path, or a page as FILE.bin:NUMBER or :NAME."""
    shipped = shipped_motions()
    if name in shipped:
        original = MIRRORED.get(str(name), name)
        return build(Motion, {**read_yaml(FOLDER / f"{original}.yaml"), "mirror": name in MIRRORED})
    paged = re.fullmatch(r"(.*\.bin):(.*)", str(name), re.IGNORECASE)
    path = Path(paged[1] if paged else name)
    if not path.is_file():
        raise InputError(f"{path}: no such motion file; the shipped motions are {', '.join(shipped)}")
    suffix = path.suffix.lower()
    if suffix == ".bin":
        return _read_page(PageFile(path), paged[2].strip() if paged else "")
    if suffix == ".motion":
        return motion_from_lines(read_webots_motion(path), path)
    if suffix in (".mtn", ".mtnx"):
        raise InputError(f"{path}: RoboPlus' files are not read. Download it to the robot, and use its motion_4096.bin")
    return _read_motion(path)


def _read_page(file: PageFile, wanted: str) -> Motion:
    names = file.names()
    numbers = [number for number, name in names.items() if wanted and name.lower() == wanted.lower()]
    if re.fullmatch("[0-9]{1,9}", wanted):
        numbers = [int(wanted)]
    if len(numbers) != 1:
        choices = ", ".join(f"{number} ({names[number]})" for number in numbers or names) or "none: all are blank"
        raise InputError(f"{file.path}: name one page after a colon, by its number. Choose from {choices}")
    pages = file.chain(numbers[0])
    if any(page.next_page in [earlier.number for earlier in pages[:place]] for place, page in enumerate(pages, 1)):
        warn(f"{file.path}: page {numbers[0]} leads into an endless loop, which is played once")
    return motion_from_pages(pages, file.path)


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
