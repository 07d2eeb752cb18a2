"""Judges the task from the ground truth."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))
from bootstrap import prepare

project = prepare("numpy")

from darwinop.world.referee.main import run_referee

run_referee(project)
