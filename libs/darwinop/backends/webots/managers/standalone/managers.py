"""`darwinop.managers` under the name that Webots' own library had."""

import importlib.util
import sys
from pathlib import Path

# The Python that Webots chose need not have darwinop installed.
if not importlib.util.find_spec("darwinop"):
    sys.path.append(str(Path(__file__).resolve().parents[5]))

from darwinop.backends.webots.managers import *  # noqa: E402, F403
