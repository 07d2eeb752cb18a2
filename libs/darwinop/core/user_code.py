"""Runs a user's Python file. A run folder's copy runs under the original's name, which is the file to edit."""

import contextlib
import os
import sys
from importlib import machinery
from pathlib import Path
from types import CodeType, ModuleType

from darwinop.core.errors import InputError
from darwinop.core.files.text import read_text

SOURCE_NOTE = ".darwinop-source"
"""A file beside copied code, which holds the path of the folder that the code came from."""
DEBUGGER_ADDRESS = "DARWINOP_DEBUGGER"
"""The environment variable that holds PORT:TOKEN, if a terminal is waiting for the code's `breakpoint()`."""
WANTS_LINE = "\0"
"""What the debugger sends after a prompt. The terminal answers with one line, or with the end of its input."""


def run_file(path: Path, module_name: str) -> ModuleType:
    """Runs the file as a module of that name, with the modules beside it importable."""
    path = path.resolve()
    sys.path.insert(0, str(path.parent))
    if (path.parent / SOURCE_NOTE).is_file():
        sys.path_hooks.insert(0, _finder_for_copies)
    module = sys.modules[module_name] = ModuleType(module_name)
    module.__file__ = str(path)
    exec(_compiled(path), vars(module))
    return module


def original_of(path: Path) -> Path:
    """The file that this one was copied from, if that still has the same text; otherwise the file itself."""
    if folder := _copied_folder(path.parent):
        original = Path(os.fsdecode((folder / SOURCE_NOTE).read_bytes()), path.relative_to(folder))
        with contextlib.suppress(InputError):
            if read_text(original) == read_text(path):
                return original
    return path


def _compiled(path: Path) -> CodeType:
    return compile(read_text(path), str(original_of(path)), "exec", dont_inherit=True)


def _copied_folder(folder: Path) -> Path | None:
    return next((above for above in (folder, *folder.parents) if os.path.isfile(above / SOURCE_NOTE)), None)


class _CopyLoader(machinery.SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        return _compiled(Path(self.path))


def _finder_for_copies(folder: str) -> machinery.FileFinder:
    """A hook for `sys.path_hooks`, which leaves every other folder to Python's own."""
    if not _copied_folder(Path(folder)):
        raise ImportError(folder)
    compiled = machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES
    return machinery.FileFinder(folder, compiled, (_CopyLoader, machinery.SOURCE_SUFFIXES))
