"""The code and the commands of docs/tutorial.md, as they are written there."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

from darwinop.runner.shipped import ROOT

BLOCKS = re.findall(r"```\w+\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.DOTALL)


def block(holding):
    [found] = [text for text in BLOCKS if holding in text]
    return found


def command(holding):
    return shlex.split(block(holding))[1:]


@pytest.fixture
def reader(desk):
    shutil.copytree(ROOT / "examples", desk.folder / "examples")
    return desk


def test_the_page_shows_the_files():
    for name in ("kick.py", "open_goal.yaml"):
        assert (ROOT / "examples" / name).read_text(encoding="utf-8") in BLOCKS


def test_the_script_scores_in_wbtsim(reader):
    words = [sys.executable, "-c", block("run_scene")]
    done = subprocess.run(words, cwd=reader.folder, env=reader.environment, capture_output=True, text=True, timeout=600)
    assert done.stdout.startswith("goal "), done.stderr


def test_it_scores_with_wbtsim_standing_in_for_webots(reader):
    reader.install_webots(f'exec "{sys.executable}" -m wbtsim "$@"')
    reader.environment["DISPLAY"] = ":0"
    done = reader.darwinop(*command("--sim webots"), "--no-report")
    assert done.stdout.startswith("open_goal: success: goal"), done.stderr


def test_it_scores_on_the_emulated_robot(reader):
    emulator = reader.start(*command("darwinop emulate"))
    printed = dict(emulator.stdout.readline().strip().split(": ") for _ in range(2))
    pasted = {"PORT": printed["port"], "URL": printed["camera"]}
    done = reader.darwinop(*(pasted.get(word, word) for word in command("darwinop robot run")))
    assert done.returncode == 0, done.stderr
    verdict, said = emulator.communicate(timeout=120)
    assert emulator.returncode == 0 and "success: goal" in verdict, verdict + said
