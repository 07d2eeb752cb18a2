import ast
import re
import subprocess
import sys
from pathlib import Path

import darwinop

MANUAL = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")


def test_each_public_name_is_documented_typed_and_there():
    source = ast.parse(Path(darwinop.__file__).read_text(encoding="utf-8"))
    typed = {node.asname for node in ast.walk(source) if isinstance(node, ast.alias)} - {None}
    assert typed == set(darwinop.__all__) < set(dir(darwinop))
    for name in darwinop.__all__:
        assert getattr(darwinop, name).__name__ == name and re.search(rf"`{name}\b", MANUAL)


def test_a_behaviours_imports_load_only_what_a_controller_has():
    script = """
import sys
before = set(sys.modules)
import darwinop
assert "numpy" not in sys.modules
from darwinop import Ball, Body, Colours, Pose, Step, TaskFailed, Velocity, View, find_ball, towards
from darwinop import find_blobs, find_floor, find_goal, find_line, forward_kinematics, inverse_kinematics
files = {getattr(sys.modules[name], "__file__", None) or "" for name in set(sys.modules) - before}
print(*{file.split("-packages/")[1].split("/")[0] for file in files if "-packages/" in file})
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert set(done.stdout.split()) - {"darwinop"} == {"numpy", "cv2", "yaml"}
