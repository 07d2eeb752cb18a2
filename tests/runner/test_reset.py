from dataclasses import replace

from darwinop import RunRequest, run_scene
from darwinop.world.layout import default_layout
from darwinop.world.writer import world_text


def test_what_the_robot_said_before_a_reset_does_not_end_the_next_run(tmp_path):
    text = world_text(replace(default_layout("sprint"), time_limit=0.5))
    saved = text.replace('controller "sprint"', 'controller "sprint" customData "failed: old news"')
    assert saved != text
    (tmp_path / "saved.wbt").write_text(saved)
    result = run_scene(RunRequest(tmp_path / "saved.wbt"))
    assert result.time_s >= 0.5 and "old news" not in result.reason
