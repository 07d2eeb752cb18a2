"""The gait's search, its score and its command."""

from dataclasses import replace
from itertools import islice

import pytest

from darwinop.behaviour.settings import Settings, profile
from darwinop.cli.commands import tune
from darwinop.core.errors import InputError
from darwinop.core.files.validate import read_record
from darwinop.runner import pool
from darwinop.runner.tuning.score import FALL_COST, Candidate, cost
from darwinop.runner.tuning.search import RANGES, search


def bowl(_, candidates):
    return [(candidate, (candidate.settings.gait.lean - 0.2) ** 2) for candidate in candidates]


def test_the_search_finds_a_known_optimum_and_leaves_the_rest():
    start = profile()
    keep = set(RANGES) - {"lean", "lift"}
    *_, last = islice(search(start, bowl, population=8, spread=0.2, seed=0, keep=keep), 25)
    assert last.settings.gait.lean == pytest.approx(0.2, abs=0.005)
    assert replace(last.settings.gait, lean=start.gait.lean, lift=start.gait.lift) == start.gait


def test_keeping_an_unknown_setting_lists_the_known():
    with pytest.raises(InputError, match="'height'.*torso_height"):
        next(search(profile(), bowl, 4, 0.1, 0, keep=["height"]))


def test_a_gait_that_falls_costs_more_than_the_shipped_one():
    tuned = profile()
    leaning = replace(tuned, gait=replace(tuned.gait, hip_ahead=0.05, lean=0.5))
    assert cost(Candidate(tuned, 0, give_up_above=0)) < 1 < FALL_COST < cost(Candidate(leaning, 0, give_up_above=0))


def test_the_command_writes_a_settings_file_but_never_over_a_strangers(tmp_path, monkeypatch):
    monkeypatch.setattr(pool.Pool, "map_unordered", staticmethod(bowl))
    out = tmp_path / "gait.yaml"
    for _ in range(2):
        tune.gait(out, generations=10)
    assert read_record(out, Settings).gait.lean > profile().gait.lean + 0.03
    out.write_text("mine")
    with pytest.raises(InputError, match="not written by this command"):
        tune.gait(out)
    assert out.read_text() == "mine"
