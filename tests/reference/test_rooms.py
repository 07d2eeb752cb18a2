"""The rooms in which colour alone fails."""

import pytest

from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_scene


@pytest.mark.parametrize("conditions", ["clean", "real"])
@pytest.mark.parametrize("room", ["grey_on_grey", "cardboard_on_wood", "mat_in_the_hall"])
def test_the_goal_is_reached_untouched(shared, tmp_path, room, conditions):
    result = run_scene(RunRequest(shared / "cases" / "rooms" / f"{room}.yaml", conditions=conditions, out=tmp_path))
    assert result.success, result.reason
