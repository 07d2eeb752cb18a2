"""One folder a task. Each folder's `__init__.py` defines `TASK`, by which the registry finds all the rest."""

from typing import TYPE_CHECKING

PUBLIC = {
    "Ball": "tasks.penalty.ball",
    "find_ball": "tasks.penalty.find_ball",
}
"""What the tasks add to the public interface, with the module of each below `darwinop`."""

if TYPE_CHECKING:
    from darwinop.tasks.penalty.ball import Ball as Ball
    from darwinop.tasks.penalty.find_ball import find_ball as find_ball
