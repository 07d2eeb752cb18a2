"""A drawn robot, mats and the task free, through the Webots adapter and the referee."""

import numpy as np
import pytest

from darwinop import RunRequest, run_scene
from darwinop.model.imperfections import draw_robot

PROBE = """
def probe(body):
    body.look(0, 0.5)
    body.wait(0.5)
    asked = body.time
    view = body.view()
    body.journal.metrics.update(late=body.time - asked, believed=body.time - view.time, localised=int(body.localised))
"""


def test_a_drawn_robot_stands_on_a_mat_and_sees_late(tmp_path):
    (tmp_path / "probe.py").write_text(PROBE)
    (tmp_path / "mat.yaml").write_text("task: free\nconditions: real\nmats: [{position: [0, 0], height: 0.02}]")
    request = RunRequest(tmp_path / "mat.yaml", 3, behaviour=tmp_path / "probe.py", out=tmp_path / "run", report=True)
    result = run_scene(request)
    assert (result.success, result.falls, result.contacts, result.conditions) == (True, 0, 0, "real")
    assert result.metrics["late"] == pytest.approx(draw_robot(3).camera_latency + 0.012, abs=0.005)
    assert result.metrics["believed"] == pytest.approx(0.094, abs=0.005) and not result.metrics["localised"]
    assert np.genfromtxt(result.folder / "trace.csv", delimiter=",", names=True)["z"][-1] > 0.33
    assert "Drawn from seed 3" in (result.folder / "report.html").read_text()
