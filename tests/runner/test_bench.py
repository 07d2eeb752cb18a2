import csv
import io
import json
import subprocess
import sys
from xml.etree import ElementTree

import psutil
import pytest
from scipy.stats import binomtest

from darwinop.core.errors import InputError
from darwinop.runner.bench.bench import parse_seeds, run_bench
from darwinop.runner.bench.summary import wilson_interval
from darwinop.runner.bench.tables import csv_text, junit_text
from darwinop.runner.request import RunRequest

BENCH = ("bench", "short.yaml", "--behaviour", "rest.py", "--seeds", "1-3", "--no-report")


def rows(folder):
    with (folder / "results.csv").open() as stream:
        return list(csv.DictReader(stream))


def traces(folder):
    return {path.parent.name: path.read_text() for path in folder.glob("runs/*/trace.csv")}


def test_a_killed_bench_resumes_and_a_cluster_with_a_killed_worker_gives_the_same(desk):
    local = desk.folder / "local"
    bench = desk.start(*BENCH, "--out", local, "--jobs", 1)
    desk.wait_for((local / "results.csv").exists)
    bench.kill()
    bench.communicate()
    desk.wait_for(lambda: not desk.processes(), 60)
    saved = {path: path.stat().st_mtime_ns for path in local.glob("trials/*.json")}
    assert 1 <= len(saved) < 3
    refused = desk.darwinop(*BENCH, "--out", local, "--physics", "ode")
    assert refused.returncode == 2 and "--physics mujoco, not ode" in refused.stderr
    resumed = desk.darwinop(*BENCH, "--out", local, "--min-success", "50%")
    assert resumed.returncode == 1 and "rest: 0 of 3 succeeded" in resumed.stdout and "below 50 %" in resumed.stderr
    assert saved == {path: path.stat().st_mtime_ns for path in saved}
    assert [(row["seed"], row["outcome"], row["note"]) for row in rows(local)] == [
        (n, "failure", "'=1+1") for n in "123"
    ]

    # The workers stand in another folder, where the bench's relative paths lead nowhere.
    def dask(program, *words):
        words = [
            sys.executable,
            "-m",
            f"distributed.cli.dask_{program}",
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            *words,
        ]
        words += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "cluster.json"]
        return subprocess.Popen(words, cwd=desk.folder.parent, env=desk.environment, stderr=subprocess.DEVNULL)

    note = desk.folder.parent / "cluster.json"
    programs = [dask("scheduler", "--port", "0"), *(dask("worker", "--nthreads", "1", "--no-nanny") for _ in "ab")]
    desk.wait_for(lambda: note.exists() and note.read_text().endswith("}"))
    bench = desk.start(*BENCH, "--out", "cluster", "--scheduler", json.loads(note.read_text())["address"])
    desk.wait_for(lambda: any(psutil.Process(worker.pid).children() for worker in programs[1:]))
    next(worker for worker in programs[1:] if psutil.Process(worker.pid).children()).kill()
    _, said = bench.communicate(timeout=600)
    for program in programs:
        program.kill()
        program.wait()
    assert bench.returncode == 0, said
    assert len(traces(local)) == 3 and traces(desk.folder / "cluster") == traces(local)
    same = [
        [(row["seed"], row["time_s"], row["reason"]) for row in rows(out)] for out in (local, desk.folder / "cluster")
    ]
    assert same[0] == same[1]


def test_a_crash_is_a_row_and_changed_inputs_are_not_mixed_in(desk, monkeypatch):
    desk.install_webots("echo 'out of memory'; exit 9")
    monkeypatch.setenv("WEBOTS_HOME", desk.environment["WEBOTS_HOME"])
    monkeypatch.setenv("DISPLAY", ":0")
    request = RunRequest(desk.folder / "short.yaml", simulator="webots", out=desk.folder / "out")
    result = run_bench(request, [5], profiles=["tuned", "Paper"], jobs=1)
    assert [(row["profile"], row["outcome"]) for row in rows(result.folder)] == [("paper", "crash"), ("tuned", "crash")]
    assert "out of memory" in (result.folder / "runs/paper-seed5/simulator.log").read_text()
    error = ElementTree.parse(result.folder / "junit.xml").find("testsuite/testcase/error")
    assert "status 9" in error.get("message") and "--seed 5 --profile paper" in error.text
    desk.write("short.yaml", "task: sprint\ntime_limit: 4\n")
    with pytest.raises(InputError, match="another scene"):
        run_bench(request, [5, 6])


@pytest.mark.parametrize(("successes", "trials"), [(0, 1), (0, 30), (7, 10), (97, 100), (100, 100)])
def test_wilson_interval_equals_scipys(successes, trials):
    expected = binomtest(successes, trials).proportion_ci(method="wilson")
    assert wilson_interval(successes, trials) == pytest.approx(tuple(expected), abs=1e-9)


def test_seeds():
    assert parse_seeds("3, 7-9,8,0") == [3, 7, 8, 9, 0]
    for text in ("", "9-3", "-1", "1-", "a", "1.5", "1-9999999999", "1-200000"):
        with pytest.raises(InputError, match="--seeds"):
            parse_seeds(text)


def test_users_text_stays_text_in_tables():
    reason = '=cmd|"x", <b>&\x01'
    row = {"seed": 1, "profile": "tuned", "scene": "a", "success": False, "outcome": "failure", "reason": reason}
    row |= {"command": "", "metrics": {"@name": -1.5}}
    [read] = csv.DictReader(io.StringIO(csv_text([row])))
    assert read["reason"] == f"'{reason}" and read["'@name"] == "-1.5"
    failure = ElementTree.fromstring(junit_text([row]).encode()).find("testsuite/testcase/failure")
    assert failure.get("message") == reason.replace("\x01", "?")
