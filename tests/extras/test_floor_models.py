"""What needs PyTorch: the pretrained floor finder, which is downloaded, and the training of the small one."""

import numpy as np
import pytest

from benchmarks.floor_photos import finder, floor_photos, floor_scores
from darwinop.perception.floor.cues import Cues
from darwinop.perception.floor.network import classify
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene
from darwinop.runner.tuning.floor import examples, training
from tests.conftest import ROOT


@pytest.mark.parametrize("name", ["grey_hall", "rgbd", "glossy"])
def test_the_pretrained_model_finds_the_floor_in_photographs(shared, name):
    overlap, obstacle_as_floor = floor_scores(floor_photos(shared / "photos" / "floors" / name), finder("learned"))
    assert overlap >= 0.85 and obstacle_as_floor <= 0.05


def test_the_robot_crosses_a_rug_with_it(tmp_path):
    changes = {"vision": {"floor_finder": {"method": "learned"}}}
    result = run_scene(RunRequest(ROOT / "layouts" / "trials" / "rug.yaml", changes=changes, out=tmp_path))
    assert result.success, result.reason


def test_training_resumes_and_writes_a_network_that_opencv_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(examples, "SCENES", 4)
    monkeypatch.setattr(training, "SAVE_EVERY", 40)
    monkeypatch.setattr(training, "WARM_UP", 5)

    def here(function, items):
        return ((item, function(item)) for item in items)

    folder, out = tmp_path / "training", tmp_path / "floor.onnx"
    assert [list(training.gather_examples(folder, count, 0, here)) for count in (1, 2)] == [[1], [2]]
    _, first = next(training.train(folder, out, 120, 0, 1))
    later = list(training.train(folder, out, 120, 0, 1))
    assert [step for step, _ in later] == [80, 120] and later[-1][1]["floor"] < 0.7 * first["floor"]
    fine, coarse, floor = (np.load(folder / "0-0" / f"{name}.npy") for name in ("fine", "coarse", "floor"))
    found = [classify(Cues(*cues), str(out)).floor > 0 for cues in zip(fine, coarse, strict=True)]
    assert np.mean(np.equal(found, floor)) > 0.85
