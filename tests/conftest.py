import ctypes.util
import signal
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# A shell ignores Ctrl-C and Ctrl-\ in a background job, and the programs that tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
if hasattr(signal, "SIGQUIT"):
    signal.signal(signal.SIGQUIT, signal.SIG_DFL)

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def shared():
    """The reference material beside the checkout, which only tests/reference uses."""
    return ROOT.parent / "shared"


@pytest.fixture(params=["mujoco", "ode"])
def physics(request):
    """Each physics in turn."""
    if request.param == "ode" and not ctypes.util.find_library("ode"):
        pytest.skip("libode is not installed")
    return request.param
