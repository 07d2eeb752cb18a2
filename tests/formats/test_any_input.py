"""A sample with any few values or bytes changed gives something that can be used, or one clear message."""

import functools
import os
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from darwinop.behaviour.settings import default_settings, resolve_settings
from darwinop.control.keyframes import play
from darwinop.control.library import load_motion
from darwinop.core.errors import InputError
from darwinop.core.files.yamlfile import read_yaml
from darwinop.core.records import overlay, plain
from darwinop.perception.colours import load_colours
from darwinop.world.layout import read_layout
from darwinop.world.writer import world_text

SAMPLES = Path(__file__).with_name("1")
NUMBERS = [0, 1, -1, 0.5, 1e-9, 9999, 1e308, -1e308, 10**30, float("inf"), float("nan")]
ODD = [*NUMBERS, None, True, "", "x", "\N{SNOWMAN}", [], {}, [0], [0, 0], [[0, 0]], [[], 1], {"x": 1}, {1: 2}, [{}]]


def use_layout(path):
    assert not {"nan", "inf", "-inf"} & set(world_text(read_layout(path)).split())


def use_settings(path):
    settings = resolve_settings("paper", path)
    assert overlay(default_settings(), plain(settings)) == settings


def use_motion(path):
    load_motion.cache_clear()
    assert np.isfinite(list(play(load_motion(path), np.zeros(20), np.zeros(20), 0.037))).all()


USES = dict.fromkeys(("navigation", "penalty", "marathon"), use_layout)
USES |= {"settings": use_settings, "run/settings": use_settings, "colours": load_colours, "motion": use_motion}


def places(value, place=()):
    yield place
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield from places(value[key], (*place, key))


def replaced(value, place, new):
    if not place:
        return new
    copy = value.copy()
    copy[place[0]] = replaced(value[place[0]], place[1:], new)
    return copy


@functools.cache
def sample(name):
    return read_yaml(SAMPLES / f"{name}.yaml")


@pytest.fixture(scope="module")
def attempt(tmp_path_factory):
    path = tmp_path_factory.mktemp("input") / "file.yaml"

    def attempt(name, content):
        path.write_bytes(content)
        try:
            USES[name](path)
        except InputError as refusal:
            assert str(refusal).startswith(f"{path}:") and os.linesep not in str(refusal)

    return attempt


@pytest.mark.parametrize("name", USES)
@given(data=st.data())
def test_any_values(attempt, name, data):
    values = sample(name)
    for _ in range(data.draw(st.integers(1, 2))):
        values = replaced(values, data.draw(st.sampled_from(list(places(values)))), data.draw(st.sampled_from(ODD)))
    attempt(name, yaml.dump(values, Dumper=getattr(yaml, "CSafeDumper", yaml.SafeDumper), sort_keys=False).encode())


@pytest.mark.parametrize("name", ["marathon", "settings", "colours", "motion"])
@given(data=st.data(), new=st.binary(max_size=3) | st.text("[]{}:,-&*#'\"\n 0e", max_size=3).map(str.encode))
def test_any_bytes(attempt, name, data, new):
    content = (SAMPLES / f"{name}.yaml").read_bytes()
    start = data.draw(st.integers(0, len(content)))
    attempt(name, content[:start] + new + content[start + data.draw(st.integers(0, 9)) :])
