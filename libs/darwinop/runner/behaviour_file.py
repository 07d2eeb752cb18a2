"""A user's behaviour: a function of a Body in a Python file of their own."""

import ast
import inspect
import os
import re
from collections.abc import Callable
from pathlib import Path

from darwinop.core.errors import InputError, warn
from darwinop.core.files.text import read_text
from darwinop.core.user_code import SOURCE_NOTE, original_of, run_file

LARGEST_DATA_BYTES = 50_000_000


def find_behaviour(argument: str | Path) -> tuple[Path, str]:
    """The file and the function that FILE.py or FILE.py:FUNCTION means. None of the file's code runs.

    Unless it is named, the function is the one called like the file, or else the only one of just a `body`.
    """
    file, _, wanted = str(argument).rpartition(":")
    if not (file.lower().endswith(".py") and wanted.isidentifier()):
        file, wanted = str(argument), ""
    path = Path(file)
    functions = [node for node in _parse(path).body if isinstance(node, ast.FunctionDef) and node.args.args]
    names = [function.name for function in functions]
    if (wanted or path.stem) in names:
        return path, wanted or path.stem
    if wanted:
        raise InputError(f"{path}: there is no `def {wanted}(body)`; it defines {', '.join(names) or 'no function'}")
    fitting = [function.name for function in functions if _takes_a_body(function)]
    if len(fitting) == 1:
        return path, fitting[0]
    if fitting:
        raise InputError(f"{path}: {' and '.join(fitting)} could be the behaviour; choose, as in {path}:{fitting[-1]}")
    raise InputError(f"{path}: there is no behaviour in it; write one as `def my_behaviour(body): ...`")


def load_behaviour(path: Path, name: str) -> Callable[..., None]:
    """Runs the file as a module, with its neighbours importable, and gives the function."""
    function = getattr(run_file(path, "user_behaviour"), name)
    if inspect.isgeneratorfunction(function):
        warn(f"{name} holds a `yield`, so calling it runs none of its code; wait with body.wait(seconds) instead")
    return function


def with_neighbours(path: Path) -> dict[str, bytes]:
    """The file, the modules and packages beside it that it imports, and the data files there that their strings name.

    Each is given by its path from the file's folder. A note says where that is, for tracebacks and the debugger.
    """
    found: dict[Path, None] = {}
    data = {SOURCE_NOTE: os.fsencode(original_of(path.resolve()).parent)}
    unread = [path]
    while unread:
        found[file := unread.pop()] = None
        for node in ast.walk(_parse(file)):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                # A page of a ROBOTIS motion file is named FILE.bin:PAGE.
                name = re.sub(r"(?i)(\.bin):.*", r"\1", node.value)
                if _is_data(path.parent, name):
                    data[Path(name).as_posix()] = (path.parent / name).read_bytes()
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) and node.module else []
            for top in {name.partition(".")[0] for name in names} - {"darwinop"}:
                beside = [*path.parent.glob(f"{top}.py"), *_modules(path.parent / top)]
                unread += [module for module in beside if module not in found and module not in unread]
    return data | {file.relative_to(path.parent).as_posix(): read_text(file).encode() for file in sorted(found)}


def _is_data(folder: Path, name: str) -> bool:
    below = not Path(name).anchor and ".." not in Path(name).parts
    return below and os.path.isfile(folder / name) and os.path.getsize(folder / name) <= LARGEST_DATA_BYTES


def _modules(folder: Path) -> list[Path]:
    return list(folder.rglob("*.py") if (folder / "__init__.py").is_file() else folder.glob("*.py"))


def _takes_a_body(function: ast.FunctionDef) -> bool:
    first, needed = function.args.args[0], len(function.args.args) - len(function.args.defaults)
    is_body = first.arg == "body" or (first.annotation is not None and "Body" in ast.unparse(first.annotation))
    return is_body and needed <= 1 and not function.name.startswith("_")


def _parse(path: Path) -> ast.Module:
    try:
        return ast.parse(read_text(path))
    except (SyntaxError, ValueError) as error:
        raise InputError(f"{path}:{getattr(error, 'lineno', None) or 1}: {error.args[0]}") from None
