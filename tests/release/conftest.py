import io
import os
import subprocess
import sys
import zipfile

import pytest

from tests.conftest import ROOT

RELEASE = "83371782b3d9d04b3cffcb12e86caf9fbb5d5528"


class Checkout:
    """Runs Python with one version of darwinop first on its path."""

    def __init__(self, root):
        self.root = root

    def python(self, *words, cwd=None, status=0):
        environment = {**os.environ, "PYTHONPATH": str(self.root / "libs"), "DARWINOP_QUIT": "1"}
        words = [sys.executable, *map(str, words)]
        done = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True, timeout=600)
        assert status is None or done.returncode == status, done.stdout + done.stderr
        return done

    def darwinop(self, *words, **options):
        return self.python("-m", "darwinop", *words, **options)


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    """The released commit, taken from the repository's history."""
    archive = subprocess.run(["git", "archive", "--format=zip", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("the released commit is not in this copy's history; try `git fetch --unshallow`")
    root = tmp_path_factory.mktemp("released")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(root)
    checkout = Checkout(root)
    assert checkout.python("-c", "import darwinop; print(darwinop.__file__)").stdout.startswith(str(root))
    return checkout


@pytest.fixture(scope="session")
def current():
    return Checkout(ROOT)
