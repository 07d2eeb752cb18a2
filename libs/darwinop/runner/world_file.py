"""Takes a .wbt file into a run's project, with all that it refers to. Edits keep every line where it was."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from darwinop.core.files.text import read_text
from darwinop.core.registry import builtin_tasks, default_task
from darwinop.runner.shipped import ROOT, files_under
from darwinop.world import vrml
from darwinop.world.robot_proto import DRAWN_NAME

USERS_HOSTS = ("behaviour", "script")
"""The controllers that run a user's code, for `--behaviour` and `--controller`."""
_COMMENT_OR_STRING = r'#[^\n]*|"(?:[^"\\\n]|\\.)*"'
_FILE_TYPES = (".proto", ".png", ".jpg", ".jpeg", ".hdr", ".obj", ".stl", ".dae", ".wav", ".js")


def gather(world: Path) -> tuple[str, dict[str, bytes]]:
    """The world's text as it must read in worlds/ of a project, and the files that it needs there.

    An address that leads nowhere is left alone, so a copy of a shipped world still finds the shipped PROTOs.
    """
    world = Path(os.path.abspath(world))
    text = read_text(world)
    needed: set[Path] = set()
    files: dict[str, bytes] = {}
    unread = [(world, text)]
    while unread:
        holder, content = unread.pop()
        for word in _strings(content):
            controller = holder.parent.parent / "controllers" / word
            if re.fullmatch(r"[\w -]+", word) and os.path.isdir(controller):
                files = files_under(controller, f"controllers/{word}") | files
            if (path := _addressed(holder, word)) and path not in needed:
                needed.add(path)
                if path.suffix == ".proto":
                    unread.append((path, read_text(path)))
    needed |= {material for path in needed if path.suffix == ".obj" for material in path.parent.glob("*.mtl")}
    places = _places(needed, world.parent.parent)
    files |= {place: path.read_bytes() for path, place in places.items()}

    def readdress(match: re.Match[str]) -> str:
        path = _addressed(world, match[0][1:-1]) if match[0][0] == '"' else None
        return vrml.text(f"../{places[path]}") if path else match[0]

    return re.sub(_COMMENT_OR_STRING, readdress, text), files


def with_seed(text: str, seed: int) -> str:
    """The world with that seed for its sensors' noise."""
    text, count = _replace(text, r"\brandomSeed[ \t]+[-+]?\d+", lambda _: f"randomSeed {seed}")
    return text if count else _replace(text, r"\bWorldInfo\s*\{", lambda old: f"{old} randomSeed {seed}")[0]


def task_of(text: str) -> str:
    """The task that the world's Referee node names."""
    code = re.sub(_COMMENT_OR_STRING, lambda match: match[0] * (match[0][0] == '"'), text)
    named = re.search(r'\bReferee\s*\{[^{}]*?\btask\s+"([^"]*)"', code)
    return named[1].strip().lower() if named else default_task().name


def holds_drawn_robot(text: str) -> bool:
    """Whether the world's robot is one that `real` conditions drew."""
    return _replace(text, rf"\b{DRAWN_NAME}\s*\{{", str)[1] > 0


def with_controller(text: str, name: str) -> str | None:
    """The world with that controller in place of the task's; None if no robot has a task's controller."""
    ours = "|".join(map(re.escape, [*builtin_tasks(), task_of(text), name, *USERS_HOSTS]))
    text, count = _replace(text, rf'\bcontroller[ \t]+"(?:{ours})"', lambda _: f'controller "{name}"')
    return text if count else None


def _replace(text: str, pattern: str, new: Callable[[str], str]) -> tuple[str, int]:
    """Replaces matches outside comments and strings, and counts them."""
    scanner = re.compile(f"({pattern})|{_COMMENT_OR_STRING}")
    count = sum(1 for match in scanner.finditer(text) if match[1])
    return scanner.sub(lambda match: new(match[1]) if match[1] else match[0], text), count


def _strings(text: str) -> Iterator[str]:
    return iter(dict.fromkeys(word[1:-1] for word in re.findall(_COMMENT_OR_STRING, text) if word[0] == '"'))


def _addressed(holder: Path, word: str) -> Path | None:
    if "://" in word or not word.lower().endswith(_FILE_TYPES):
        return None
    path = Path(os.path.normpath(holder.parent / word.replace("\\\\", "/")))
    return path if os.path.isfile(path) else None


def _places(paths: set[Path], project: Path) -> dict[Path, str]:
    """Where each file goes. They keep their positions relative to each other, so PROTOs need no editing."""
    if not paths:
        return {}
    for home in (project, ROOT):
        if all(path.is_relative_to(home / "protos") or path.is_relative_to(home / "worlds") for path in paths):
            return {path: path.relative_to(home).as_posix() for path in paths}
    common = os.path.commonpath([path.parent for path in paths])
    return {path: f"protos/imported/{path.relative_to(common).as_posix()}" for path in paths}
