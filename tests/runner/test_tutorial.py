"""The code and the commands of docs/tutorial.md, as they are written there. .ci/tutorial.sh runs the rest of them."""

import math
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest

from darwinop import read_result
from darwinop.cli.commands.examples import examples
from darwinop.core.errors import InputError
from darwinop.runner.shipped import ROOT

BLOCKS = re.findall(r"```\w+\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.DOTALL)


def block(holding):
    [found] = [text for text in BLOCKS if holding in text]
    return found


def command(holding):
    return shlex.split(block(holding))[1:]


@pytest.fixture
def reader(desk):
    examples(desk.folder)
    return desk


def test_the_page_shows_the_files():
    for name in ("greet.py", "green_post.yaml", "kick.py", "open_goal.yaml"):
        assert (ROOT / "examples" / name).read_text(encoding="utf-8") in BLOCKS


def test_copying_the_examples_again_keeps_an_edit(reader, capsys):
    edited = reader.write("kick.py", "# mine")
    (reader.folder / "layouts/sprint.yaml").unlink()
    examples(reader.folder)
    out, said = capsys.readouterr()
    assert edited.read_text() == "# mine" and "kick.py differs" in said and "copied 1 of" in out
    assert (reader.folder / "layouts/sprint.yaml").is_file() and (reader.folder / "fetch_task/pyproject.toml").is_file()
    with pytest.raises(InputError, match="is a file"):
        examples(edited)


def test_25_lines_of_public_names_walk_to_the_post_and_wave(reader):
    code = (reader.folder / "greet.py").read_text()
    assert len(code.splitlines()) <= 25 and not re.search(r"darwinop\.|\._", code)
    # The example as it is, with the hand's place noted at each of its waits.
    reader.write(
        "greet.py",
        code.replace("def greet", "def example")
        + """
from darwinop import forward_kinematics

def greet(body):
    hands, wait = [], body.wait
    body.journal.metrics["hands"] = hands
    body.wait = lambda seconds: (wait(seconds), hands.append(forward_kinematics("right hand", body.joints).tolist()))
    example(body)
""",
    )
    done = reader.darwinop(*command("--behaviour greet.py"), "--no-report")
    assert done.returncode == 0 and done.stderr == "", done.stderr
    result = read_result(reader.folder / "runs/greet")
    end = np.genfromtxt(result.folder / "trace.csv", delimiter=",", names=True)[-1]
    assert 0.2 < math.dist((end["x"], end["y"]), (1.2, 0.9)) < 0.5 and result.falls == result.contacts == 0
    raised = [y for _, y, z in result.metrics["hands"] if z > 0.03]
    assert len(raised) >= 5 and abs(np.diff(raised)).min() > 0.05 and result.metrics["hands"][-1][2] < -0.1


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
    assert emulator.returncode == 0 and "success: goal" in verdict and "falls 0" in verdict, verdict + said
