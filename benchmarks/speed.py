"""How long runs and benches take beside release 0.1: python -m benchmarks.speed

The release is taken from the repository's history, and runs under this Python. The two take turns, so that a change
in the machine's load falls on both. CPU time is that of the whole process tree, and is the steadier figure on a busy
machine. A faster gait shortens a trial too, so the simulated time is shown as well.
"""

import argparse
import csv
import io
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.common import print_table
from darwinop.core.geometry import Array
from darwinop.runner.processes import cores
from darwinop.runner.warm import OFF

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "83371782b3d9d04b3cffcb12e86caf9fbb5d5528"
TASKS = "navigation", "penalty"


def export_release(folder: Path) -> Path:
    """Writes the released commit's files into `folder`."""
    archive = subprocess.run(["git", "archive", "--format=zip", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit("The released commit is not in this copy's history; try `git fetch --unshallow`.")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    return folder


def measure(checkout: Path, words: list[str], out: Path, variables: dict[str, str] | None = None) -> Array:
    """The wall-clock, CPU and simulated seconds of one darwinop command of that checkout."""
    # As on a user's machine, Python keeps what it has compiled.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment |= {"PYTHONPATH": str(checkout / "libs"), **(variables or {})}
    command = [sys.executable, "-m", "darwinop", *words, "--out", str(out)]
    wall, cpu = time.monotonic(), sum(os.times()[2:4])
    done = subprocess.run(command, cwd=out.parent, env=environment, capture_output=True, text=True)
    wall, cpu = time.monotonic() - wall, sum(os.times()[2:4]) - cpu
    if done.returncode > 1:
        sys.exit(f"darwinop {' '.join(words)} failed in {checkout}:\n{done.stderr}")
    if words[0] == "run":
        return np.array([wall, cpu, json.loads((out / "result.json").read_bytes())["time_s"]])
    with (out / "results.csv").open(encoding="utf-8") as table:
        return np.array([wall, cpu, sum(float(row["time_s"]) for row in csv.DictReader(table))])


def in_turns(checkouts: tuple[Path, Path], commands: list[list[str]], folder: Path) -> Array:
    """The sums (2, 3) of `measure` for each checkout. Which of them goes first alternates."""
    sums = np.zeros((2, 3))
    for number, words in enumerate(commands):
        for side in (number % 2, 1 - number % 2):
            sums[side] += measure(checkouts[side], words, folder / f"{'-'.join(words)}-{side}")
    return sums


def rows(checkouts: tuple[Path, Path], flags: argparse.Namespace, folder: Path) -> Iterator[tuple[str, ...]]:
    """For each task: single runs with their reports, then benches."""

    def row(name: str, sums: Array, count: int) -> tuple[str, ...]:
        (wall, cpu, simulated), (wall_share, cpu_share, _) = (sums / count).T, sums[1] / sums[0]
        pairs = ("{:.2f} → {:.2f}".format(*pair) for pair in (simulated, wall, cpu))
        return name, *pairs, f"{wall_share:.2f}", f"{cpu_share:.2f}"

    for task in TASKS:
        seeds = range(1, flags.runs + 1)
        runs = in_turns(checkouts, [["run", task, f"--seed={seed}"] for seed in seeds], folder)
        yield row(f"{task}, a run with its report", runs, flags.runs)
        ranges = [f"--seeds={start + 1}-{start + flags.seeds}" for start in range(0, 2 * flags.seeds, flags.seeds)]
        benches = in_turns(checkouts, [["bench", task, some, f"--jobs={flags.jobs}"] for some in ranges], folder)
        yield row(f"{task}, a trial of a bench", benches, 2 * flags.seeds)


def decision_row(checkouts: tuple[Path, Path], runs: int, folder: Path) -> tuple[str, ...]:
    """The median time of a decision in the paper's room."""
    medians: tuple[list[float], list[float]] = [], []
    for number in range(2 * runs):
        out = folder / f"arena-{number}"
        measure(checkouts[number % 2], ["run", "navigation"], out)
        medians[number % 2].append(json.loads((out / "result.json").read_bytes())["decision_ms"]["median"])
    before, now = (float(np.median(each)) for each in medians)
    return f"{before:.1f} → {now:.1f}", f"{now / before:.2f}"


def same_trace_warm_and_cold(task: str, folder: Path) -> bool:
    """Whether seed 1 gives the same bytes from scratch and as a warm worker's second trial."""
    cold, warm = folder / f"{task}-cold", folder / f"{task}-warm"
    measure(ROOT, ["run", task, "--seed=1"], cold, {OFF: "1"})
    measure(ROOT, ["bench", task, "--seeds=2,1", "--jobs=1", "--keep=all"], warm)
    return (cold / "trace.csv").read_bytes() == (warm / "runs" / "tuned-seed1" / "trace.csv").read_bytes()


def main() -> None:
    """Prints the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=4, help="single runs of each task")
    parser.add_argument("--seeds", type=int, default=20, help="of each of a task's two benches")
    parser.add_argument("--jobs", type=int, default=min(2, cores()))
    flags = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        checkouts = export_release(folder / "release"), ROOT
        in_turns(
            checkouts, [["run", task, "--seed=0"] for task in TASKS], folder
        )  # fills the caches of bytecode and shaders
        print(f"Release 0.1 → this checkout; wbtsim on MuJoCo, clean conditions, benches with --jobs {flags.jobs}\n")
        header = "", "Simulated (s)", "Clock (s)", "CPU (s)", "Clock, share", "CPU, share"
        print_table(header, rows(checkouts, flags, folder))
        print_table(("A decision in the paper's room (ms)", "Share"), [decision_row(checkouts, flags.runs, folder)])
        if different := [task for task in TASKS if not same_trace_warm_and_cold(task, folder)]:
            sys.exit(f"The trace of {different[0]}, seed 1, differs between a cold start and a warm worker.")
    print("Each task's seed 1 gave the same trace from a cold start and as a warm worker's second trial.")


if __name__ == "__main__":
    main()
