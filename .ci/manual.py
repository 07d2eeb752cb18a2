"""Follows the manual: python .ci/manual.py [PAGE...]

Each page gets a folder with copies of layouts/, worlds/ and the like, and stand-ins for the files that a reader brings.
Its blocks are then taken in order. One whose first line is `# NAME.py` or `# NAME.yaml` is saved under that name.
Commands, scripts, behaviours, controllers and layouts are run, and must end with status 0. The tables below list every
exception. The tutorial is followed by .ci/tutorial.sh, from a wheel.
"""

import ast
import contextlib
import importlib.util
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cv2
import numpy as np

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))
from tests.control.pages import page, write_pages  # noqa: E402

# These need Webots or a robot, or are steps of .ci/run.
ELSEWHERE = r"--sim webots|darwinop open |WEBOTS_HOME|xvfb-run -a webots|/dev/tty|^sudo |~/robot|^make |pip install -e "
NEEDS_TORCH = r"--method learned|tune floor"
# These take minutes or hours, or wait for a second terminal. They must work for some seconds, and are then stopped.
LONG = r"marathon_(full|outdoor)|run marathon( --seed 7 --view|$)|tune (gait --cond|floor)|-m benchmarks --|emulate "
STARTED_S = 8
# The manual says that these fail their task.
FAILING = r"stroll\.py|--behaviour (look|watch)\.py"
REPLACED = {
    r"--seeds 1-(\d\d+|[3-9])": "--seeds 1-2",
    r"\bFOLDER\b": "photos",
    r"(emulate \S+)": r"\1 --lock-step",  # the machine is busy
    r"^(.* --view\b)": r"xvfb-run -a \1",
    r"^pip install": "pip install --quiet --no-deps --target .",
}


def furnish(folder: Path) -> None:
    """What the checkout holds, and the photographs and motions of a reader."""
    for name in ("layouts", "worlds", "protos", "controllers", "examples"):
        shutil.copytree(ROOT / name, folder / name)
    photo = np.full((480, 640, 3), (60, 130, 50), np.uint8)
    cv2.line(photo, (100, 479), (180, 0), (40, 40, 200), 24)
    cv2.circle(photo, (311, 202), 54, (10, 110, 250), cv2.FILLED)
    (folder / "photos").mkdir()
    for path in ("photo.jpg", "photos/1.jpg"):
        cv2.imwrite(str(folder / path), photo)
    clip = cv2.VideoWriter(str(folder / "clip.mp4"), cv2.VideoWriter.fourcc(*"mp4v"), 10, (640, 480))
    clip.write(photo)
    clip.release()
    write_pages(folder / "motion_4096.bin", {12: page(({19: 2300}, 100, 0))})
    (folder / "wave.motion").write_text("#WEBOTS_MOTION,V1.0,Neck\n00:00:500,Pose1,0.3\n", encoding="utf-8")


def commands(text: str, folder: Path) -> Iterator[str]:
    """The shell commands that follow a page. It saves the page's files as it comes to them."""
    for number, (kind, block) in enumerate(re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)):
        named = re.match(r"# (\w+\.(py|yaml))\n", block)
        if named:
            (folder / named[1]).write_text(block, encoding="utf-8")
        elif kind == "yaml" and block.startswith("task:"):
            (folder / f"scene{number}.yaml").write_text(block, encoding="utf-8")
            yield f"darwinop run scene{number}.yaml"
        elif kind == "python":
            yield _python(block, folder, number)
        elif kind == "console":
            yield from re.findall(r"^\$ (.*)", block, re.MULTILINE)
        elif kind == "sh":
            lines = [re.sub(r"\s+# .*", "", line) for line in block.splitlines()]
            yield from ["\n".join(lines)] if " &\n" in block else lines


def _python(block: str, folder: Path, number: int) -> str:
    behaviour = re.search(r"^def (\w+)\(body", block, re.MULTILINE)
    name = f"{behaviour[1] if behaviour else f'script{number}'}.py"
    if re.search(ELSEWHERE, block):  # only its imports can be tried
        block = "\n".join(ast.unparse(node) for node in ast.parse(block).body if isinstance(node, ast.ImportFrom))
    (folder / name).write_text(block, encoding="utf-8")
    if "from controller import" in block:  # it walks for ever
        (folder / "short.yaml").write_text("{task: free, time_limit: 8}", encoding="utf-8")
        return f"{{ darwinop run short.yaml --controller {name} || true; }} | grep 'out of time'"
    return f"darwinop run free --behaviour {name}" if behaviour else f"python {name}"


@contextlib.contextmanager
def started(command: str, folder: Path, log: Path) -> Iterator[subprocess.Popen[bytes]]:
    """Whatever the command has left running is stopped at the end."""
    variables = {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": f"{folder}{os.pathsep}{ROOT}",
    }
    with log.open("wb") as output:
        process = subprocess.Popen(
            ["bash", "-ec", command],
            cwd=folder,
            env=os.environ | variables,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait()


def follow(path: Path) -> list[str]:
    """What went wrong on one page."""
    faults = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary, contextlib.ExitStack() as emulators:
        folder, served = Path(temporary), {}
        furnish(folder)
        for number, command in enumerate(commands(path.read_text(encoding="utf-8"), folder)):
            if re.search(ELSEWHERE, command) or (
                re.search(NEEDS_TORCH, command) and not importlib.util.find_spec("torch")
            ):
                print(f"{path.name}: left out: {command}", flush=True)
                continue
            long, log, start = re.search(LONG, command), folder / f"{number}.log", time.monotonic()
            for pattern, replacement in (REPLACED | served).items():
                command = re.sub(pattern, replacement, command)
            with contextlib.ExitStack() as once:
                process = (emulators if "emulate " in command else once).enter_context(started(command, folder, log))
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(STARTED_S if long else 600)
                status, said = process.poll(), log.read_text(encoding="utf-8")
            served = {
                f"--{key} \\S+": f"--{key} {at}" for key, at in re.findall(r"^(port|camera): (\S+)$", said, re.M)
            } or served
            allowed = (0, None) if long else (0, 1) if re.search(FAILING, command) else (0,)
            print(f"{path.name}: {time.monotonic() - start:3.0f} s: {command}", flush=True)
            if status not in allowed or "Traceback" in said:
                faults.append(f"{path.name}: `{command}` ended with status {status}:\n{said[-2000:]}")
    return faults


if __name__ == "__main__":
    pages = [ROOT / "README.md", *(path for path in sorted(ROOT.glob("docs/*.md")) if path.stem != "tutorial")]
    with ThreadPoolExecutor(2) as pool:
        found = pool.map(follow, [path for path in pages if path.stem in sys.argv or len(sys.argv) == 1])
        sys.exit("\n".join(fault for faults in found for fault in faults) or None)
