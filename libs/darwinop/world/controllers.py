"""The Webots controller that runs a task's behaviour."""

_SCRIPT = '''"""Runs the behaviour of the task {task}. darwinop writes this file."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))
from bootstrap import prepare

project = prepare()

from darwinop.backends.webots.host import run_task

run_task("{task}", project)
'''


def controller_files(task: str) -> dict[str, str]:
    """The script that Webots starts for that task, by its path in a project."""
    return {f"controllers/{task}/{task}.py": _SCRIPT.format(task=task)}
