"""Finds Webots, and builds the command and the environment that start either simulator."""

import os
import re
import shutil
import socket
import sys
from collections.abc import Iterator
from pathlib import Path

from darwinop.backends.webots import MANAGERS_PATH
from darwinop.core.errors import InputError
from darwinop.runner.processes import ONE_THREAD
from darwinop.runner.request import Launch
from darwinop.world.report.result import VIDEO

WBTSIM = (sys.executable, "-m", "wbtsim")
GET_WEBOTS = "install R2025a from https://cyberbotics.com, or set WEBOTS_HOME to its folder"
OLDEST_WEBOTS = "R2023b"
"""Before it, Python's `getContactPoints`, which the referee needs, is broken, and there is no Pose node."""
GET_XVFB = "sudo apt-get install xvfb xauth"
SNAP_WARNING = (
    "this Webots is the snap, whose sandbox cannot use your Python packages; "
    "install the .deb or the tarball, or use extern controllers (docs/webots.md)"
)


def find_webots() -> Path | None:
    """By WEBOTS_HOME, then PATH, then the installers' usual places. The snap, and then an old version, come last."""
    found = [path for path in _webots_places() if path.is_file() and os.access(path, os.X_OK)]
    return min(found, key=lambda path: (bool(too_old(path)), is_snap(path)), default=None)


def require_webots() -> Path:
    """Webots' executable. Raises InputError if there is none, or only one that is too old."""
    webots = find_webots()
    if webots is None:
        raise InputError(f"Webots was not found: {GET_WEBOTS}. Without it, use `darwinop run SCENE --view`.")
    if version := too_old(webots):
        raise InputError(f"{webots} is Webots {version}, and the worlds need {OLDEST_WEBOTS} or newer: {GET_WEBOTS}")
    return webots


def webots_version(webots: Path) -> str:
    """Such as "R2025a", from the file that Linux, macOS and Windows installations each have; else empty."""
    folder = webots.resolve().parent
    places = [folder / "resources", folder.parent / "Resources", *(home / "resources" for home in folder.parents[2:3])]
    notes = (place / "version.txt" for place in places)
    return next((note.read_text(errors="replace").strip() for note in notes if note.is_file()), "")


def too_old(webots: Path) -> str:
    """The version of that Webots if it cannot run the worlds; else empty."""
    version = webots_version(webots)
    # Before R2018a, versions were numbers such as 8.6.2.
    return version if re.match(r"R?\d", version) and version < OLDEST_WEBOTS else ""


def is_snap(webots: Path) -> bool:
    """Whether it is the sandboxed snap package."""
    return webots.parts[1:2] == ("snap",) or webots.resolve().name == "snap"


def has_display() -> bool:
    """Whether a window can be opened."""
    return not sys.platform.startswith("linux") or bool(os.environ.get("DISPLAY"))


def require(launch: Launch) -> None:
    """Raises InputError if something that the launch needs is missing."""
    if launch.view and not has_display():
        raise InputError("--view needs a display, and DISPLAY is not set; --video works without one")
    if launch.simulator == "webots" and require_webots() and not has_display() and not shutil.which("xvfb-run"):
        raise InputError(f"Webots needs a display even in batch mode: {GET_XVFB}")


def command(world: Path, launch: Launch) -> list[str]:
    """A batch run of `world`."""
    flags = ["--batch", f"--mode={'realtime' if launch.realtime else 'fast'}", "--stdout", "--stderr"]
    flags += [] if launch.view else ["--no-rendering", "--minimize"]
    if launch.simulator == "wbtsim":
        flags += ["--view"] if launch.view else []
        flags += ["--video", str(world.parents[1] / VIDEO)] if launch.video else []
        return [*WBTSIM, *flags, "--physics", launch.physics, str(world)]
    words = [str(require_webots()), *flags, f"--port={_free_port()}", str(world)]
    if has_display():
        return words
    # `xvfb-run -a` starts its search at one number for everyone, so parallel runs would race for it.
    display = f"--server-num={100 + _free_port() % 20000}"
    return ["xvfb-run", display, "--auto-servernum", "--server-args=-screen 0 1280x1024x24", *words]


def environment() -> dict[str, str]:
    """Ours, with this Python first on PATH, where Webots looks for an interpreter, and with `managers` importable."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
    # Webots names a temporary folder after the user, and reports an error if there is none, as in a container.
    user = os.environ.get("USER") or os.environ.get("USERNAME") or "default"
    modules = os.pathsep.join(filter(None, (os.environ.get("PYTHONPATH"), str(MANAGERS_PATH))))
    return {**os.environ, **ONE_THREAD, "PATH": path, "USER": user, "PYTHONPATH": modules}


def _webots_places() -> Iterator[Path]:
    # On Windows webots.exe writes to the console and webotsw.exe does not.
    inside = ("webots", "Contents/MacOS/webots", "msys64/mingw64/bin/webots.exe")
    if home := os.environ.get("WEBOTS_HOME"):
        yield from (Path(home, name) for name in inside)
    if on_path := shutil.which("webots"):
        yield Path(on_path).absolute()
    usual = ["/usr/local/webots", "/opt/webots", "~/webots", "/Applications/Webots.app", "~/Applications/Webots.app"]
    usual += ["$PROGRAMFILES/Webots", "$LOCALAPPDATA/Programs/Webots", "/snap/bin"]
    for folder in map(os.path.expanduser, map(os.path.expandvars, usual)):
        yield from (Path(folder, name) for name in inside)


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
