"""`darwinop run` from the outside: verdicts, crashes, hangs, Ctrl-C and Webots' ways."""

import io
import json
import os
import shutil
import signal
import sys

import pytest

from darwinop.core.errors import DeviceError, InputError
from darwinop.runner import simulators
from darwinop.runner.console import Console
from darwinop.runner.launcher import simulate
from darwinop.runner.request import Launch

HANGS = "import time\n\ndef stuck(body):\n    body.wait(0.1)\n    open('../../../stuck', 'w')\n    time.sleep(999)\n"


def test_wbtsim_stands_in_for_webots_under_xvfb(desk):
    desk.install_webots(f'echo "$DISPLAY $*" > started\nexec "{sys.executable}" -m wbtsim "$@"')
    if not shutil.which("xvfb-run"):
        desk.write("bin/xvfb-run", '#!/bin/sh\nshift 3\nDISPLAY=:99 exec "$@"\n').chmod(0o755)
        desk.environment["PATH"] += f":{desk.folder / 'bin'}"
    desk.write("helper.py", "WORD = 'hello'\n")
    desk.write(
        "mine.py",
        "from helper import WORD\n\ndef greet(body):\n    print(WORD)\n    body.journal.row('seen', x=1.5)\n"
        "    body.journal.metrics['said'] = WORD\n",
    )
    done = desk.darwinop("run", "short.yaml", "--sim", "Webots", "--behaviour", "mine.py", "--seed", 7)
    assert done.returncode == 1, done.stderr
    assert "hello" in done.stderr and "FAILURE" in done.stdout
    [folder] = (desk.folder / "runs").iterdir()
    result = json.loads((folder / "result.json").read_text())
    expected = {"format": 1, "task": "sprint", "success": False, "simulator": "webots", "physics": "ode", "seed": 7}
    assert result | expected == result and result["metrics"]["said"] == "hello"
    assert {"reason", "time_s", "falls", "contacts", "profile", "wall_s"} < set(result)
    assert set(result["decision_ms"]) == {"median", "p99"}
    assert (folder / "trace.csv").read_text().startswith("t,x,y,z,yaw,tilt")
    assert (folder / "seen.csv").is_file() and (folder / "report.html").is_file()
    assert (folder / "referee.txt").read_text().startswith("Failure after") and not (folder / "stack.txt").exists()
    assert (folder / "referee.txt").read_text() in (folder / "simulator.log").read_text()
    started = (folder / "started").read_text()
    assert started.startswith(":") and "--batch --mode=fast" in started and "--port=" in started
    desk.wait_for(lambda: not desk.processes(), 10)


def test_a_crashed_controller_exits_3_with_its_message(desk):
    desk.write("bad.py", "def bad(body):\n    raise ValueError('no such ball')\n")
    done = desk.darwinop("run", "short.yaml", "--behaviour", "bad.py", "--out", "out")
    assert done.returncode == 3
    assert done.stderr.count("ValueError: no such ball") == 1 and 'bad.py", line 2' in done.stderr
    assert not (desk.folder / "out" / "result.json").exists() and not desk.processes()


def test_a_behaviour_finds_its_data_files_and_a_bad_one_exits_2_with_one_message(desk):
    desk.write("mine/moves/nod.yaml", "keyframes:\n- {duration: 0,5}\n")
    desk.write("mine/nod.py", "def nod(body):\n    body.play('moves/nod.yaml')\n")
    done = desk.darwinop("run", "short.yaml", "--behaviour", "mine/nod.py")
    assert (done.returncode, done.stderr) == (2, "darwinop: moves/nod.yaml:2: '0,5' has a decimal comma; write 0.5\n")


def test_a_hung_controller_exits_3_and_says_where(desk):
    desk.write("stuck.py", HANGS)
    done = desk.darwinop("run", "short.yaml", "--behaviour", "stuck.py", "--patience", 5, "--out", "out")
    assert done.returncode == 3
    assert "hung" in done.stderr and "line 6 in stuck" in done.stderr
    assert "line 6 in stuck" in (desk.folder / "out" / "stack.txt").read_text()
    assert not desk.processes()


def test_ctrl_c_leaves_no_process(desk):
    desk.write("stuck.py", HANGS)
    process = desk.start("run", "short.yaml", "--behaviour", "stuck.py", "--out", "out", start_new_session=True)
    desk.wait_for((desk.folder / "out" / "stuck").exists)
    assert len(desk.processes()) >= 4
    os.killpg(process.pid, signal.SIGINT)
    _, said = process.communicate(timeout=60)
    assert process.returncode == 130 and "Traceback" not in said
    assert not desk.processes()


@pytest.fixture
def pretend(desk, monkeypatch):
    """Runs a shell script as Webots."""

    def run(script, **launch):
        desk.install_webots(script)
        for name, value in (desk.environment | {"DISPLAY": ":0"}).items():
            monkeypatch.setenv(name, value)
        return simulate(desk.write("run/worlds/a.wbt", ""), Launch("webots", "ode", **launch))

    return run


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (r"printf '\033[31mERROR: Skipped unknown field\033[0m\n'; sleep 99", "Skipped unknown field"),
        ("echo \"WARNING: 'sprint' controller crashed.\"; sleep 99", "'sprint' crashed"),
        ("echo 'WARNING: x: Starts the <generic> controller instead.'; sleep 99", "did not start"),
        ("echo 'no OpenGL'; exit 1", "status 1 before a verdict\nno OpenGL"),
        ("t=0; while :; do t=$((t+1)); echo $t 0 > progress; sleep 0.1; done", "wall-clock limit"),
    ],
)
def test_webots_does_not_fail_by_itself_so_the_launcher_ends_it(desk, pretend, script, message):
    with pytest.raises(DeviceError, match=message):
        pretend(script, timeout_s=1 if "wall-clock" in message else 60)
    assert not desk.processes()


def test_a_busy_loop_is_a_hang_and_a_slow_run_is_not(pretend):
    with pytest.raises(DeviceError, match="hung"):
        pretend("while :; do :; done", patience_s=0.3)
    assert pretend("for t in 1 2 3 4 5 6; do echo $t 0 > progress; sleep 0.4; done; : > verdict.json", patience_s=2) > 2


def test_a_controller_killed_after_the_verdict_is_no_crash(pretend):
    assert pretend(": > verdict.json; echo \"WARNING: 'sprint' controller crashed.\"; exit 1") > 0


def test_the_referees_last_words_reach_the_user_although_webots_drops_them(pretend):
    with pytest.raises(DeviceError, match="status 3 before a verdict\nKeyError: 'ball'"):
        pretend("echo \"KeyError: 'ball'\" > referee.txt; exit 3")


def test_a_container_without_a_user_name_is_no_error(desk, pretend, monkeypatch):
    for name in ("USER", "USERNAME"):
        desk.environment.pop(name, None)
        monkeypatch.delenv(name, raising=False)
    complaint = "ERROR: USER or USERNAME environment variable not set, falling back to default username."
    pretend(f'echo "{complaint}"; echo "$USER" > verdict.json')
    assert (desk.folder / "run" / "verdict.json").read_text() == "default\n"


@pytest.mark.parametrize(("version", "runs"), [("R2023a", False), ("R2022b revision 1", False), ("R2023b", True)])
def test_a_webots_whose_contact_points_are_broken_is_refused(desk, pretend, version, runs):
    desk.write("Web ots/resources/version.txt", version + "\n")
    if runs:
        assert pretend(": > verdict.json") > 0
    else:
        with pytest.raises(InputError, match=f"is Webots {version}, and the worlds need R2023b or newer"):
            pretend(": > verdict.json")


def test_the_snap_is_the_last_resort_and_a_missing_webots_names_the_fix(tmp_path, monkeypatch):
    for name in ("snap", "plain"):
        (tmp_path / name).touch(0o755)
    (tmp_path / "webots").symlink_to(tmp_path / "snap")
    monkeypatch.setattr(simulators, "_webots_places", lambda: [tmp_path / "webots", tmp_path / "plain"])
    assert simulators.find_webots() == tmp_path / "plain" and simulators.is_snap(tmp_path / "webots")
    monkeypatch.setattr(simulators, "_webots_places", list)
    with pytest.raises(InputError, match="WEBOTS_HOME"):
        simulators.require(Launch("webots"))


def test_a_name_that_the_terminal_cannot_show_is_escaped(desk):
    desk.install_webots("")
    desk.environment |= {"DISPLAY": ":0", "PYTHONIOENCODING": "ascii"}
    done = desk.darwinop("open", "sprint", "--out", "\N{CYRILLIC SMALL LETTER YA}")
    assert done.returncode == 0 and done.stdout.startswith("\\u044f/worlds")


def test_open_starts_the_gui_on_the_world_itself_or_on_a_new_project(desk):
    desk.install_webots('echo "quit=$DARWINOP_QUIT $(command -v python3) $*"')
    desk.environment |= {"DISPLAY": ":0", "DARWINOP_QUIT": "1"}
    made = desk.darwinop("open", "penalty", "--seed", 4, "--out", "four")
    world = desk.folder / "four" / "worlds" / "penalty.wbt"
    assert f"quit= {os.path.dirname(sys.executable)}/python3 --mode=realtime {world}" in made.stdout
    assert str(world) in desk.darwinop("open", "four").stdout and not (desk.folder / "runs").exists()


@pytest.mark.parametrize("died_first", [True, False])
def test_a_controllers_death_counts_before_the_verdict_even_if_both_are_read_at_once(died_first):
    lines = [b"Failure after 3.0 s: out of time\n", b"WARNING: 'sprint' controller crashed.\n"]
    console = Console(io.BytesIO(b"".join(lines[::-1] if died_first else lines)), print)
    console.read()
    assert isinstance(console.failure, DeviceError) and console.failed_in_the_run == died_first
