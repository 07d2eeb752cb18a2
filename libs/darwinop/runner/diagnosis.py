"""What this machine has, what it lacks, and how to get it."""

import importlib
import platform
import shutil
import sys
import tempfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from darwinop.core.errors import DarwinopError
from darwinop.core.registry import builtin_tasks
from darwinop.runner import simulators
from darwinop.runner.request import RunRequest

_REQUIRED = {
    "numpy": "numpy",
    "cv2": "opencv-python",
    "yaml": "pyyaml",
    "pydantic": "pydantic",
    "matplotlib": "matplotlib",
    "psutil": "psutil",
    "mujoco": "mujoco",
}
_OPTIONAL = {
    "av": ("av", "--video"),
    "dynamixel_sdk": ("dynamixel-sdk", "the real robot"),
    "cma": ("cma", "tune gait"),
    "distributed": ("dask[distributed]", "--scheduler"),
}
_PROBE = "def probe(body):\n    body.view()\n    body.journal.metrics['seen'] = 1\n"


class Prerequisite(NamedTuple):
    """One line of `darwinop doctor`."""

    subject: str
    found: bool
    required: bool
    """For `darwinop run` with its defaults."""
    detail: str


def examine() -> Iterator[Prerequisite]:
    """Checks each package, both physics and Webots, and yields the results as they come."""
    yield Prerequisite("Python", True, True, f"{platform.python_version()}, {sys.executable}")
    packages = [_package(module, name, "") for module, name in _REQUIRED.items()]
    yield from packages
    yield from (_package(module, name, use) for module, (name, use) in _OPTIONAL.items())
    if all(package.found for package in packages):
        yield _trial("mujoco", required=True)
        yield _trial("ode", required=False)
    yield from _webots()


def _package(module: str, name: str, use: str) -> Prerequisite:
    try:
        loaded = importlib.import_module(module)
    except ImportError as error:
        fix = f'"{sys.executable}" -m pip install "{name}"'
        if ".so" in str(error) and "cannot open shared object" in str(error):
            fix = f"{error}; on Debian or Ubuntu: sudo apt-get install libgl1 libglib2.0-0 libegl1"
        return Prerequisite(name, False, not use, f"for {use}: {fix}" if use else fix)
    try:
        return Prerequisite(name, True, not use, getattr(loaded, "__version__", None) or metadata.version(name))
    except metadata.PackageNotFoundError:
        return Prerequisite(name, True, not use, "")


def _trial(physics: str, required: bool) -> Prerequisite:
    """A real run, in which the robot takes one picture."""
    from darwinop.runner.run import run_scene
    from darwinop.world.layout import default_layout

    simplest = min(builtin_tasks().values(), key=lambda task: len(task.sensors))
    subject = f"wbtsim on {physics}"
    with tempfile.TemporaryDirectory(prefix="darwinop-", ignore_cleanup_errors=True) as folder:
        behaviour, out = Path(folder, "probe.py"), Path(folder, "run")
        behaviour.write_text(_PROBE, encoding="utf-8")
        try:
            result = run_scene(RunRequest(default_layout(simplest.name), physics=physics, behaviour=behaviour, out=out))
        except DarwinopError as error:
            return Prerequisite(subject, False, required, str(error).partition("\nAll output is in")[0])
    seen = "seen" in result.metrics
    return Prerequisite(subject, seen, required, "ran a scene and drew a camera picture" if seen else result.reason)


def _webots() -> Iterator[Prerequisite]:
    webots = simulators.find_webots()
    if webots is None:
        yield Prerequisite("Webots", False, False, f"for --sim webots and open: {simulators.GET_WEBOTS}")
    elif simulators.is_snap(webots):
        yield Prerequisite("Webots", False, False, f"{webots}: {simulators.SNAP_WARNING}")
    elif version := simulators.too_old(webots):
        fix = f"{simulators.OLDEST_WEBOTS} or newer is needed: {simulators.GET_WEBOTS}"
        yield Prerequisite("Webots", False, False, f"{version} {webots}: {fix}")
    else:
        version = simulators.webots_version(webots)
        advice = "; the worlds are written for R2025a" if version and version < "R2025a" else ""
        if sys.platform == "darwin":
            advice += '; start it with `darwinop open`, or put the Python above into its "Python command" preference'
        yield Prerequisite("Webots", True, False, f"{version} {webots}{advice}".strip())
    if not simulators.has_display():
        xvfb = shutil.which("xvfb-run")
        yield Prerequisite("xvfb-run", bool(xvfb), False, xvfb or f"for Webots with no display: {simulators.GET_XVFB}")
