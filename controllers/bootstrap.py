"""Gets a controller going under whichever Python Webots chose, with no variable set.

It uses the standard library alone, and must still parse under the oldest Python that Webots accepts (3.7).
"""

from __future__ import annotations

import gc
import importlib
import importlib.util
import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
PACKAGES = {"numpy": "numpy", "cv2": "opencv-python", "yaml": "pyyaml"}
OLDEST_PYTHON = (3, 10)
TRIED = "DARWINOP_PYTHONS_TRIED"


def prepare(*modules: str) -> Path:
    """Makes `darwinop`, `controller` and `modules` (default: all three packages) importable; gives the project.

    If this Python will not do, the script runs again under one that may, and the call does not return.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if os.environ.get("PYTHONBREAKPOINT") != "0":
        os.environ["PYTHONBREAKPOINT"] = "darwinop.behaviour.debugger.set_trace"  # a controller has no terminal
    _find_webots_api()
    _find_webots_libraries()
    # A run folder notes the installation that made it.
    note = PROJECT / "controllers" / "origin.json"
    origin = json.loads(note.read_text(encoding="utf-8")) if note.is_file() else {}
    homes = [PROJECT, *([Path(origin["checkout"])] if origin.get("checkout") else []), *list(PROJECT.parents)[:4]]
    homes = [home for home in homes if (home / "libs" / "darwinop" / "__init__.py").is_file()]
    if homes:
        sys.path.insert(0, str(homes[0] / "libs"))
    # What imports make lives for ever, and searching it for garbage is a tenth of a short run.
    gc.disable()
    fault = _fault(modules or tuple(PACKAGES)) or _missing_plugin()
    gc.freeze()
    gc.enable()
    if not fault:
        _report_hangs()
        return PROJECT
    tried = [*filter(None, os.environ.get(TRIED, "").split(os.pathsep)), sys.executable]
    for python in _other_pythons([PROJECT, *homes], origin.get("python")):
        if python.is_file() and str(python) not in tried:
            sys.exit(_run_under(python, tried))
    sys.exit(f"darwinop: the controller's Python, {sys.executable}, {fault}")


def _fault(modules: tuple[str, ...]) -> str:
    """What this Python lacks, with the fix; empty if nothing."""
    choose = 'set "Python command" in the preferences of Webots to'
    if sys.version_info < OLDEST_PYTHON:
        return f"is older than 3.10.\nInstall a newer one, and {choose} it."
    if not importlib.util.find_spec("darwinop"):
        return f"lacks darwinop.\nStart with `darwinop open`, or {choose} one that has it (see `darwinop doctor`)."
    for module in modules:
        try:
            importlib.import_module(module)
        except ImportError as error:
            install = f'"{sys.executable}" -m pip install {" ".join(PACKAGES.values())}'
            return f"cannot import {module} ({error}).\nRun `make setup` in the project, or: {install}"
    return ""


def _missing_plugin() -> str:
    """A run folder notes the other packages that its task or its plug-in classes come from. --record needs one."""
    note = PROJECT / "controllers" / "plugins.json"
    modules = json.loads(note.read_text(encoding="utf-8")) if note.is_file() else []
    for module in modules + ["mcap"] * bool(os.environ.get("DARWINOP_RECORD")):
        if not importlib.util.find_spec(module.partition(".")[0]):
            return f"lacks {module}, which this world needs.\nInstall that package for it."
    return ""


def _other_pythons(homes: list[Path], origin: str | None) -> Iterator[Path]:
    if origin:
        yield Path(origin)
    for home in homes:
        yield home / ".venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    command = shutil.which("darwinop")
    if command:
        yield Path(command).resolve().with_name("python.exe" if sys.platform == "win32" else "python3")


def _run_under(python: Path, tried: list[str]) -> int:
    """As a child: on Windows `exec` would end the process that Webots watches."""
    environment = {**os.environ, TRIED: os.pathsep.join([*tried, str(python)])}
    child = subprocess.Popen([str(python), "-u", *sys.argv], env=environment)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: child.terminate())
    return child.wait()


def _find_webots_api() -> None:
    """An extern controller that is started by hand lacks Webots' module, or finds some other `controller` first."""
    home = os.environ.get("WEBOTS_HOME")
    if home and "WBTSIM_ADDRESS" not in os.environ:
        folders = [Path(home, inner, "lib", "controller", "python") for inner in ("", "Contents")]
        sys.path[:0] = [str(folder) for folder in folders if folder.is_dir()]
        if not any(folder.is_dir() for folder in folders):
            sys.exit(f"darwinop: WEBOTS_HOME is {home}, which holds no lib/controller/python. Is Webots there?")
    if not importlib.util.find_spec("controller"):
        sys.exit(
            "darwinop: this is a Webots controller. Open a world in Webots or use `darwinop run`; "
            "for an extern controller set WEBOTS_HOME."
        )


def _find_webots_libraries() -> None:
    """On Windows, Python no longer looks along PATH for the DLLs that R2025a's `controller` module depends on."""
    home = os.environ.get("WEBOTS_HOME")
    if home and hasattr(os, "add_dll_directory"):
        for inner in ("lib/controller", "msys64/mingw64/bin/cpp", "msys64/mingw64/bin"):
            if Path(home, inner).is_dir():
                os.add_dll_directory(str(Path(home, inner).resolve()))


def _report_hangs() -> None:
    """Lets the launcher ask where a controller is stuck. Webots would hold back the answer if it were printed."""
    stack_file = os.environ.get("DARWINOP_STACK_FILE")
    if stack_file and sys.platform != "win32":
        import faulthandler

        descriptor = os.open(stack_file, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o644)
        faulthandler.register(signal.SIGUSR1, descriptor, all_threads=False)
