"""Runs the behaviour of the task free. darwinop writes this file."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))
from bootstrap import prepare

project = prepare()

from darwinop.backends.webots.host import run_task

run_task("free", project)
