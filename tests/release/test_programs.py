"""The first promise: a program written against the release keeps working."""

import json
import re
from pathlib import Path

import pytest

from darwinop import read_result

SURFACE = Path(__file__).with_name("surface.py")


def shown_names(root):
    """As `module:name`: what the manual and the controllers import, and the functions in the manual's tables."""
    paths = [root / "README.md", *root.glob("docs/*.md"), *root.glob("examples/*.py"), *root.glob("controllers/*/*.py")]
    for text in (path.read_text(encoding="utf-8") for path in paths):
        for module, names in re.findall(r"^ *from ((?:darwinop|wbtsim)[\w.]*) import (.*)", text, re.M):
            yield from (f"{module}:{name}" for name in names.split(", "))
        for package, rows in re.findall(r"^\| (?:Function, in|In) `(darwinop\.\w+)` .*\n((?:\|.*\n)+)", text, re.M):
            cells = " ".join(row.split("|")[1] for row in rows.splitlines())
            yield from (f"{package}.{module}:{name}" for module, name in re.findall(r"`(\w+)\.(\w+)`", cells))


@pytest.fixture(scope="module")
def surfaces(released, current):
    names = sorted(set(shown_names(released.root)))
    assert {"darwinop.behaviours.navigate:navigate", "darwinop.host:run_in_webots"} < set(names) and len(names) > 40
    return [json.loads(checkout.python(SURFACE, *names).stdout) for checkout in (released, current)]


def accepts_the_same_calls(old, new, ordered):
    """Nothing is gone, moved or newly required."""
    positions = [[item[:2] for item in items if item[1] in ordered] for items in (old, new)]
    kept = {item[0] for item in old} <= {item[0] for item in new}
    return kept and positions[1][: len(positions[0])] == positions[0] and all(item in old for item in new if item[2])


def test_the_comparison_notices_a_break():
    a, b = ["a", "position", True], ["b", "position", False]
    assert accepts_the_same_calls([a], [a, b], ["position"])
    for new in ([a], [b, a], [a, b, ["c", "keyword", True]]):
        assert not accepts_the_same_calls([a, b], new, ["position"])


@pytest.mark.parametrize(
    ("part", "ordered"), [("names", ["POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"]), ("commands", ["argument"])]
)
def test_every_name_argument_and_flag_is_still_there(surfaces, part, ordered):
    old, new = (surface[part] for surface in surfaces)
    assert len(old) > 12 and old.keys() - new.keys() == set()
    assert [(name, new[name]) for name in old if not accepts_the_same_calls(old[name], new[name], ordered)] == []


def test_wbtsim_keeps_its_flags(released, current):
    old, new = (
        set(re.findall(r"--[\w-]+", one.python("-m", "wbtsim", "--help").stdout)) for one in (released, current)
    )
    assert "--physics" in old and old <= new


def test_the_released_tutorial_still_scores(released, current, tmp_path):
    scene, behaviour = (released.root / "examples" / name for name in ("open_goal.yaml", "kick.py"))
    current.darwinop("run", scene, "--behaviour", behaviour, "--out", tmp_path, "--no-report")
    assert read_result(tmp_path).reason == "goal"
