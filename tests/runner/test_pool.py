import math
import os
import subprocess
import sys

import pytest

from darwinop.core.errors import DeviceError
from darwinop.runner.pool import Pool


def test_answers_come_with_their_items_and_an_exception_does_not_spoil_the_pool():
    drawn = []
    with Pool(2) as pool:
        answers = pool.map_unordered(math.sqrt, (drawn.append(n) or n for n in range(9)))
        first = next(answers)
        assert len(drawn) == 2
        assert dict([first, *answers]) == {n: math.sqrt(n) for n in range(9)}
        with pytest.raises(ValueError):
            list(pool.map_unordered(math.sqrt, [-1]))
        assert list(pool.map_unordered(math.sqrt, [4])) == [(4, 2)]


def test_an_item_that_kills_its_worker_is_tried_again_and_then_reported(tmp_path):
    once = f"import os\nif not os.path.exists({str(tmp_path / 'x')!r}): os.mkdir({str(tmp_path / 'x')!r}); os._exit(1)"
    with Pool(1) as pool:
        assert list(pool.map_unordered(exec, [once])) == [(once, None)]
        assert list(pool.map_unordered(os._exit, [1], lost=lambda item, reason: "lost")) == [(1, "lost")]
        with pytest.raises(DeviceError, match="died"):
            list(pool.map_unordered(os._exit, [1]))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot hold signals back")
def test_ctrl_c_and_sigterm_together_interrupt_once_and_print_nothing():
    """A worker gets both: one from the terminal, and one from its bench."""
    code = """
import signal
from darwinop.runner.processes import STOP_SIGNALS, interruptible
try:
    with interruptible():
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        for number in STOP_SIGNALS:
            signal.raise_signal(number)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
except KeyboardInterrupt:
    print("interrupted")
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("interrupted\n", "")
