"""The gait's trained network. It is stored as text in a settings file, so that it travels wherever settings do."""

import base64
import functools
import io
import re
import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from darwinop.control.network import activations
from darwinop.control.stepping import ACTIONS, OBSERVATIONS
from darwinop.core.geometry import Array

SHIPPED = Path(__file__).with_name("shipped_policy.yaml")


class Policy(NamedTuple):
    """From `Stepping.observe` to the actions of `Stepping.act`."""

    posture: Array  # the twelve leg angles that it was trained to step about, rad
    layers: list[Array]

    def __call__(self, observations: Array) -> Array:
        """From shape (N, OBSERVATIONS) to (N, ACTIONS)."""
        return activations(self.layers, observations)[-1]

    def as_text(self) -> str:
        """The value for the setting `gait.policy`."""
        file = io.BytesIO()
        np.savez(file, *self.layers, posture=self.posture)
        return base64.b64encode(file.getvalue()).decode()


@functools.lru_cache(maxsize=4)
def load_policy(setting: str) -> Policy | None:
    """The policy that `gait.policy` names or holds. Raises ValueError if it is none of those."""
    if setting == "none":
        return None
    # A YAML parser would take longer over this one long word than the robot takes to start.
    text = (
        re.findall(r"policy: ([\w+/=]+)", SHIPPED.read_text(encoding="utf-8"))[0] if setting == "shipped" else setting
    )
    try:
        with np.load(io.BytesIO(base64.b64decode(text, validate=True))) as arrays:
            policy = Policy(arrays["posture"], [arrays[f"arr_{index}"] for index in range(len(arrays) - 1)])
        if policy(np.zeros((1, OBSERVATIONS))).shape == (1, ACTIONS):
            return policy
    except (ValueError, LookupError, TypeError, EOFError, zipfile.BadZipFile):
        pass
    raise ValueError("policy: must be shipped, none, or the whole text that `darwinop tune gait` wrote")
