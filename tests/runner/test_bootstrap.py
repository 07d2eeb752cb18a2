"""Controllers start under whichever Python Webots chose, with no variable set."""

import os
import runpy
import subprocess
import sys
import venv

import pytest

from darwinop.runner.folder import write_project
from darwinop.runner.project import build_project
from darwinop.runner.request import RunRequest

SCRIPT = """\
import sys
from pathlib import Path
sys.path.append(str(Path(__file__).resolve().parents[1]))
from bootstrap import prepare
project = prepare()
import controller, darwinop
print(sys.executable, project, darwinop.__file__, *sys.argv[1:], sep="\\n")
sys.exit(5)
"""


@pytest.fixture
def start(desk):
    """Starts a controller in a moved run folder, as an extern one, under a Python that has no package at all."""
    venv.create(desk.folder / "empty", symlinks=True)
    write_project(build_project(RunRequest("sprint")), desk.folder / "run")
    (desk.folder / "run").rename(desk.folder / "moved")
    script = desk.write("moved/controllers/probe/probe.py", SCRIPT)
    desk.write("webots/lib/controller/python/controller.py", "")

    def start(webots_home=desk.folder / "webots"):
        words = [desk.folder / "empty" / "bin" / "python", "-u", script.name, "an argument"]
        environment = {"PATH": "/nowhere", "WEBOTS_HOME": str(webots_home)}
        return subprocess.run(words, cwd=script.parent, env=environment, capture_output=True, text=True, timeout=120)

    return start


def test_a_moved_run_folder_falls_back_on_the_python_that_made_it(desk, start):
    done = start()
    python, project, _, argument = done.stdout.splitlines()
    assert (done.returncode, python, project, argument) == (
        5,
        sys.executable,
        str(desk.folder / "moved"),
        "an argument",
    )


def test_a_checkout_uses_its_own_libs_and_venv(desk, start):
    (desk.folder / "moved/controllers/origin.json").unlink()
    package = desk.write("moved/libs/darwinop/__init__.py", "")
    assert "cannot import numpy" in start().stderr
    desk.write("moved/.venv/bin/python", f'#!/bin/sh\nexec "{sys.executable}" "$@"\n').chmod(0o755)
    assert start().stdout.splitlines()[2] == str(package)


def test_with_nothing_to_fall_back_on_it_names_the_interpreter_and_the_fix(desk, start):
    (desk.folder / "moved/controllers/origin.json").unlink()
    done = start()
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert str(desk.folder / "empty" / "bin" / "python") in done.stderr and "darwinop open" in done.stderr
    assert "set WEBOTS_HOME" in start(webots_home="").stderr
    assert f"WEBOTS_HOME is {desk.folder}, which holds no" in start(webots_home=desk.folder).stderr


def test_webots_home_beats_a_stray_controller_package(desk, start):
    desk.write("moved/controllers/probe/controller/__init__.py", "raise SystemExit('the stray package')")
    assert start().returncode == 5


def test_on_windows_the_folders_of_webots_dlls_are_made_known(desk, start, monkeypatch):
    home, known = desk.folder / "webots", []
    (home / "msys64/mingw64/bin").mkdir(parents=True)
    monkeypatch.setenv("WEBOTS_HOME", str(home))
    monkeypatch.setattr(os, "add_dll_directory", known.append, raising=False)
    runpy.run_path(str(desk.folder / "moved/controllers/bootstrap.py"))["_find_webots_libraries"]()
    assert known == [str(home / "lib/controller"), str(home / "msys64/mingw64/bin")]
