import os
import subprocess
import sys
import time
import uuid

import psutil
import pytest


class Desk:
    """An empty folder with spaces in its path, from which a user runs the command line."""

    def __init__(self, folder):
        self.folder = folder
        self.mark = uuid.uuid4().hex
        self.environment = {**os.environ, "TEST_DESK": self.mark, "TMPDIR": str(folder.parent)}
        for name in ("WEBOTS_HOME", "DISPLAY"):
            self.environment.pop(name, None)
        folder.mkdir()
        self.write("short.yaml", "task: sprint\ntime_limit: 3\n")
        self.write("rest.py", "def rest(body):\n    body.journal.metrics['note'] = '=1+1'\n    body.wait(0.2)\n")

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def install_webots(self, script):
        self.write("Web ots/webots", f"#!/bin/sh\n{script}\n").chmod(0o755)
        self.environment["WEBOTS_HOME"] = str(self.folder / "Web ots")

    def start(self, *words, **options):
        words = [sys.executable, "-m", "darwinop", *map(str, words)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen(words, cwd=self.folder, env=self.environment, **pipes, **options)

    def darwinop(self, *words):
        process = self.start(*words)
        out, err = process.communicate(timeout=600)
        return subprocess.CompletedProcess(words, process.returncode, out, err)

    def processes(self):
        """Those that were started from this desk and are still there."""
        return [
            process
            for process in psutil.process_iter(["environ"])
            if (process.info["environ"] or {}).get("TEST_DESK") == self.mark
        ]

    @staticmethod
    def wait_for(condition, seconds=300):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.1)


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path / "my d\N{LATIN SMALL LETTER E WITH ACUTE}sk")
    yield desk
    for process in desk.processes():
        process.kill()
