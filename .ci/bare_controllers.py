"""Runs the first seconds of every task with the controllers under the given Python, and no other to fall back on."""

import dataclasses
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from darwinop.core.registry import builtin_tasks
from darwinop.runner.project import build_project
from darwinop.runner.request import RunRequest
from darwinop.runner.shipped import ROOT
from darwinop.runner.simulators import WBTSIM
from darwinop.world.layout import default_layout, read_layout

python = Path(sys.argv[1])
subprocess.run([python, "--version"], check=True)
with tempfile.TemporaryDirectory() as temporary:
    folder = Path(temporary)
    shutil.copytree(ROOT / "libs", folder / "libs", ignore=shutil.ignore_patterns("__pycache__"))
    subprocess.run([python, "-m", "compileall", "-q", folder / "libs"], check=True)
    for task in builtin_tasks():
        shipped = ROOT / "layouts" / f"{task}.yaml"
        layout = dataclasses.replace(read_layout(shipped) if shipped.is_file() else default_layout(task), time_limit=5)
        project = build_project(RunRequest(layout))
        project.write(folder)
        # Webots obeys a first line like this before anything else.
        for script in (folder / "controllers" / name / f"{name}.py" for name in (task, "referee")):
            script.write_text(f"#!{python}\n{script.read_text()}")
        environment = {**os.environ, "PATH": f"{python.parent}:/usr/bin:/bin", "DARWINOP_QUIT": "1"}
        words = [*WBTSIM, "--mode=fast", "--duration=20", folder / project.world]
        done = subprocess.run(words, env=environment, capture_output=True, text=True, timeout=300)
        said = done.stdout + done.stderr
        finished = all((folder / name).is_file() for name in ("verdict.json", "journal/journal.json"))
        if "exited with status" in said or "crashed" in said or not finished:
            sys.exit(f"{task} did not run:\n{said}")
        (folder / "verdict.json").unlink()
        shutil.rmtree(folder / "journal")
        print(f"{task}: ran")
