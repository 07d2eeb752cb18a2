"""One folder a task. Each folder's `__init__.py` defines `TASK`, by which the registry finds all the rest."""

from typing import TYPE_CHECKING

PUBLIC = {
    "Ball": "tasks.penalty.ball",
    "LineFollower": "tasks.marathon.follower",
    "LineOnFloor": "tasks.marathon.line",
    "LocalPlan": "tasks.navigation.planner",
    "NavigationPlanner": "tasks.navigation.planner",
    "NavigationState": "tasks.navigation.planner",
    "find_ball": "tasks.penalty.find_ball",
}
"""What the tasks add to the public interface, with the module of each below `darwinop`."""

if TYPE_CHECKING:
    from darwinop.tasks.marathon.follower import LineFollower as LineFollower
    from darwinop.tasks.marathon.line import LineOnFloor as LineOnFloor
    from darwinop.tasks.navigation.planner import LocalPlan as LocalPlan
    from darwinop.tasks.navigation.planner import NavigationPlanner as NavigationPlanner
    from darwinop.tasks.navigation.planner import NavigationState as NavigationState
    from darwinop.tasks.penalty.ball import Ball as Ball
    from darwinop.tasks.penalty.find_ball import find_ball as find_ball
