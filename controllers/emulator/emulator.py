"""Presents the robot as a CM-730 with its servos on a pseudo-terminal, and its camera as a stream."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))
from bootstrap import prepare

project = prepare()

from darwinop.runner.emulator.controller import run_emulator

run_emulator(project)
