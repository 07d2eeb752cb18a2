import os
import signal
import sys

import pytest

from darwinop import RunRequest, run_scene
from darwinop.runner.bench.bench import run_bench

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="trials are forked only on Linux")

MEDDLER = """
import atexit, os, random, sys
import numpy as np
from darwinop import Velocity
from darwinop.model import darwin_op

def meddler(body):
    notes = body.journal.metrics
    notes["found"] = str([hasattr(darwin_op, "mark"), "MARK" in os.environ, "mujoco" in sys.modules])
    notes["draws"] = f"{random.random()} {np.random.random()}"
    darwin_op.mark = os.environ["MARK"] = "here"
    darwin_op.unclosed = open("unclosed.txt", "w")
    darwin_op.unclosed.write("flushed")
    body.look(0, 0.5)
    body.walk(Velocity(0.1, 0, body.view().image.mean() / 1000))
    body.wait(1)
"""


def test_a_trial_in_a_warm_worker_is_the_same_as_alone_and_leaves_nothing_for_the_next(desk):
    request = RunRequest("free", behaviour=desk.write("meddler.py", MEDDLER), out=desk.folder / "b")
    rows = run_bench(request, [1, 2], jobs=1, keep="all").rows
    assert [row["metrics"]["found"] for row in rows] == ["[False, False, True]"] * 2
    assert len({draw for row in rows for draw in row["metrics"]["draws"].split()}) == 4
    alone = run_scene(RunRequest(request.scene, 2, behaviour=request.behaviour, out=desk.folder / "alone"))
    assert alone.metrics["found"] == "[False, False, False]"
    for name in ("trace.csv", "journal/replay/telemetry.csv", "controllers/behaviour/code/unclosed.txt"):
        assert (desk.folder / "b/runs/tuned-seed2" / name).read_bytes() == (alone.folder / name).read_bytes() != b""


@pytest.mark.parametrize(
    ("fault", "told"),
    [("1 / 0", "ZeroDivisionError"), ("os.abort()", "crashed"), ("while True: pass", 'bad.py", line 4')],
)
def test_a_warm_trials_crash_or_hang_is_told_and_has_its_page(desk, fault, told):
    bad = desk.write("bad.py", f"import os\ndef bad(body):\n    body.view(); body.wait(0.3)\n    {fault}\n")
    request = RunRequest("free", behaviour=bad, out=desk.folder / "b", report=True, patience_s=1.5)
    [row] = run_bench(request, [1], jobs=1).rows
    assert row["outcome"] == "crash" and told in row["reason"]
    page = (desk.folder / "b/runs/tuned-seed1/report.html").read_text()
    assert ">Crash<" in page and "data:image/jpeg" in page


@pytest.mark.parametrize("sign", ["bench.json", "trials/*.json"])
def test_ctrl_c_on_a_bench_says_how_to_resume_and_leaves_no_process(desk, sign):
    words = "bench", "short.yaml", "--behaviour", "rest.py", "--seeds", "1-50", "--jobs", "2"
    bench = desk.start(*words, start_new_session=True)
    desk.wait_for(lambda: list(desk.folder.glob(f"runs/*/{sign}")) and len(desk.processes()) > 3)
    # As a terminal does it: to the whole group.
    os.killpg(bench.pid, signal.SIGINT)
    _, said = bench.communicate(timeout=120)
    [folder] = desk.folder.glob("runs/*")
    assert bench.returncode == 130 and "Traceback" not in said and "Warning" not in said
    assert f"To resume:\ndarwinop {' '.join(words)} --out runs/{folder.name}\n" in said
    assert f"with {len(list(folder.glob('trials/*.json')))} of 50 trials saved" in said
    desk.wait_for(lambda: not desk.processes(), 30)
