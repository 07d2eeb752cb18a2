"""What a user sees of their own code: in a traceback, and at a breakpoint."""

import subprocess
import sys
import time

from darwinop.core.user_code import original_of
from darwinop.runner.behaviour_file import with_neighbours

THINKER = """\
def think(body):
    for lap in range(3):
        breakpoint()
        body.wait(0.1)
"""


def start(desk, *flags):
    desk.write("think.py", THINKER)
    return desk.start("run", "free", "--behaviour", "think.py", "--no-report", *flags, stdin=subprocess.PIPE)


def test_a_breakpoint_gives_a_prompt_that_may_wait_and_lets_go_when_the_input_ends(desk):
    process = start(desk, "--patience", "3")
    assert f"{desk.folder / 'think.py'}(" in process.stderr.readline()
    time.sleep(5)
    out, said = process.communicate("p f'lap {lap} at {body.time:.0f} s'\nc\nprint('lap', lap)\n", timeout=120)
    assert process.returncode == 0 and "success" in out, said
    # The first prompt may have gone into the buffer of `readline`.
    assert "'lap 0 at " in said and "(Pdb) lap 1" in said and "breakpoint() is skipped" in said


def test_quitting_the_debugger_ends_the_run_without_a_traceback(desk):
    out, said = (process := start(desk)).communicate("q\n", timeout=120)
    assert process.returncode == 1 and "ended from the debugger" in out and "Traceback" not in said


def test_a_traceback_names_the_users_files_and_not_their_copies(desk):
    desk.write("mine/main.py", "from parts import sums\n\ndef main(body):\n    sums.fail()\n")
    desk.write("mine/parts/sums.py", "def fail():\n    return 1 / 0\n")
    done = desk.darwinop("run", "free", "--behaviour", "mine/main.py", "--no-report")
    assert f'"{desk.folder / "mine/main.py"}", line 4' in done.stderr
    assert f'"{desk.folder / "mine/parts/sums.py"}", line 2' in done.stderr


def test_a_copy_keeps_its_own_name_once_the_original_is_edited(desk):
    original = desk.write("mine/dance.py", "def dance(body):\n    body.play(f'pages.bin:{3}')\n")
    desk.write("mine/pages.bin", "pages")
    for name, content in with_neighbours(original).items():
        desk.write(f"run/{name}", content.decode())
    copy = desk.folder / "run/dance.py"
    assert original_of(copy) == original and copy.with_name("pages.bin").is_file()
    original.write_text("# a new first line\n" + original.read_text())
    assert original_of(copy) == copy


def test_on_the_real_robot_a_breakpoint_stops_the_gait_first():
    script = """
from types import SimpleNamespace
from darwinop.behaviour.debugger import halting_at_breakpoints
with halting_at_breakpoints(SimpleNamespace(stop=lambda wait: print("stopped"))):
    breakpoint()
    print("went on")
"""
    done = subprocess.run([sys.executable, "-c", script], input="q\n", capture_output=True, text=True)
    assert done.stdout.startswith("stopped\n") and "(Pdb)" in done.stdout and "went on" not in done.stdout
    assert "TaskFailed: it was ended from the debugger" in done.stderr
