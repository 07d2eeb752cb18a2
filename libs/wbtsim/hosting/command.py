"""The command line and environment with which Webots starts a Python controller."""

import configparser
import os
import re
import shlex
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

from wbtsim.errors import Place, WorldError
from wbtsim.vrml.node import Node
from wbtsim.vrml.tokens import read_text

API_FOLDER = Path(__file__).resolve().parents[1] / "api"
_SYSTEM = {"win32": "Windows", "darwin": "macOS"}.get(sys.platform, "Linux")


def find_script(robot: Node, project: Path) -> Path | None:
    """The robot's controller, if it exists. Raises WorldError if Webots would run something that is not Python."""
    name = robot["controller"]
    folder = project / "controllers" / name
    for other in ("Dockerfile", name + ".exe" * (_SYSTEM == "Windows"), f"{name}.class", f"{name}.jar"):
        if os.path.exists(folder / other):
            raise WorldError(robot.place_of("controller"), f"wbtsim runs only Python, and Webots would run {other}")
    return folder / f"{name}.py" if os.path.isfile(folder / f"{name}.py") else None


def command(robot: Node, script: Path, inherited: Mapping[str, str]) -> tuple[list[str], dict[str, str]]:
    """The words of the command, and its environment.

    The interpreter is the script's shebang, else COMMAND in runtime.ini, else python3 on PATH, else this one.
    """
    environment, sections = dict(inherited), _runtime_ini(script.with_name("runtime.ini"))

    def expand(text: str) -> str:
        return re.sub(r"\$\((\w+)\)", lambda match: environment.get(match[1], ""), text).strip('"')

    for suffix in (" with paths", "", f" for {_SYSTEM}"):
        for name, value in sections.get("environment variables" + suffix, {}).items():
            environment[name] = expand(value.replace(":", os.pathsep) if suffix == " with paths" else value)
    environment["PYTHONPATH"] = os.pathsep.join(filter(None, (str(API_FOLDER), environment.get("PYTHONPATH"))))
    environment |= {"PYTHONIOENCODING": "UTF-8", "WEBOTS_ROBOT_NAME": robot["name"]}
    # Webots always sets it, and scripts build paths from it.
    environment["WEBOTS_HOME"] = environment.get("WEBOTS_HOME") or str(API_FOLDER.parent)
    python = sections.get("python", {})
    usual = shutil.which("python" if _SYSTEM == "Windows" else "python3", path=environment.get("PATH"))
    interpreter = [expand(python.get("COMMAND", "")) or usual or sys.executable]
    first_line = read_text(script).partition("\n")[0]
    if first_line.startswith("#!") and _SYSTEM != "Windows":
        interpreter = first_line[2:].split()
    options = shlex.split(expand(python.get("OPTIONS", "")))
    return [*interpreter, "-u", *options, script.name, *robot["controllerArgs"]], environment


def _runtime_ini(path: Path) -> dict[str, dict[str, str]]:
    class Ini(configparser.RawConfigParser):
        def optionxform(self, optionstr: str) -> str:
            return optionstr

    ini = Ini(delimiters="=", inline_comment_prefixes=";", strict=False)
    try:
        ini.read_string(read_text(path) if path.exists() else "")
    except configparser.Error as error:
        line = getattr(error, "lineno", None) or getattr(error, "errors", [(1,)])[0][0]
        raise WorldError(Place(path, line), "expected [section] or NAME = value") from None
    return {name: dict(ini[name]) for name in ini.sections()}
