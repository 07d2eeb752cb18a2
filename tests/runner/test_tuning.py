"""The gait's search, its score and its command."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from darwinop.behaviour.settings import Settings, profile, resolve_settings
from darwinop.cli.commands import tune
from darwinop.control.network import activations
from darwinop.control.policy import load_policy
from darwinop.core.errors import InputError
from darwinop.core.files.validate import read_record
from darwinop.runner import pool
from darwinop.runner.tuning.learning import training
from darwinop.runner.tuning.learning.ppo import advantages, gradients
from darwinop.runner.tuning.score import FALL_COST, Candidate, cost
from darwinop.runner.tuning.search import RANGES, search


def bowl(_, candidates):
    return [(candidate, (candidate.settings.gait.lean - 0.2) ** 2) for candidate in candidates]


def test_the_search_finds_a_known_optimum_and_leaves_the_rest():
    start = profile("paper")
    keep = set(RANGES) - {"lean", "lift"}
    *_, last = islice(search(start, bowl, population=8, spread=0.2, seed=0, keep=keep), 25)
    assert last.settings.gait.lean == pytest.approx(0.2, abs=0.005)
    assert replace(last.settings.gait, lean=start.gait.lean, lift=start.gait.lift) == start.gait


def test_keeping_an_unknown_setting_lists_the_known():
    with pytest.raises(InputError, match="'height'.*torso_height"):
        next(search(profile(), bowl, 4, 0.1, 0, keep=["height"]))


def test_a_gait_that_falls_costs_more_than_the_shipped_one():
    tuned = profile("paper")
    leaning = replace(tuned, gait=replace(tuned.gait, hip_ahead=0.05, lean=0.5))
    assert cost(Candidate(tuned, 0, give_up_above=0)) < 2 < FALL_COST < cost(Candidate(leaning, 0, give_up_above=0))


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


def test_training_resumes_to_the_same_policy_and_refuses_another_recipe(tmp_path, monkeypatch):
    monkeypatch.setattr(training, "FLEET_SIZE", 8)
    monkeypatch.setattr(
        pool.Pool, "map_unordered", staticmethod(lambda work, items: [(item, work(item)) for item in items])
    )
    monkeypatch.setattr(tune, "SAVE_EVERY", 1)
    whole, parted, advance = tmp_path / "whole.yaml", tmp_path / "parted.yaml", training.Training.advance
    tune.gait(whole, "real", generations=3)

    def interrupted(self, mapper):
        if self.done == 2:
            raise KeyboardInterrupt
        return advance(self, mapper)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(training.Training, "advance", interrupted)
        tune.gait(parted, "real", generations=3)
    halfway = load_policy(resolve_settings("tuned", parted).gait.policy)
    tune.gait(parted, "real", generations=3)
    first, second = (load_policy(resolve_settings("tuned", path).gait.policy) for path in (whole, parted))
    assert all(map(np.array_equal, first.layers, second.layers))
    assert not np.array_equal(halfway.layers[-2], second.layers[-2])
    with pytest.raises(InputError, match="not of this training"):
        tune.gait(parted, "real", generations=4)


def test_back_propagation_matches_finite_differences():
    chance = np.random.default_rng(0)
    layers = [chance.normal(size=shape) for shape in ((4, 5), 5, (5, 3), 3, (3, 2), 2)]
    inputs, weights = chance.normal(size=(6, 4)), chance.normal(size=(6, 2))
    for layer, slope in zip(layers, gradients(layers, activations(layers, inputs), weights), strict=True):
        nudge, before = 1e-6 * chance.normal(size=layer.shape), np.sum(activations(layers, inputs)[-1] * weights)
        layer += nudge
        assert np.sum(activations(layers, inputs)[-1] * weights) - before == pytest.approx(
            np.sum(slope * nudge), rel=1e-3
        )


def test_advantages_stop_at_a_fall_and_go_on_past_a_time_limit():
    rewards, values = np.ones((2, 3)), np.full((3, 3), 10.0)
    ended, fell = np.array([[0, 1, 1], [0, 0, 0]], bool), np.array([[0, 0, 1], [0, 0, 0]], bool)
    surprise = 1 + 0.98 * 10 - 10
    assert advantages(rewards, values, fell, ended)[0] == pytest.approx([surprise * (1 + 0.98 * 0.92), surprise, -9])


def test_a_damaged_policy_is_refused_by_name(tmp_path):
    (tmp_path / "gait.yaml").write_text("gait: {policy: UEsDBC0AAAAA}")
    with pytest.raises(InputError, match="gait.yaml.*shipped, none"):
        resolve_settings("tuned", tmp_path / "gait.yaml")
