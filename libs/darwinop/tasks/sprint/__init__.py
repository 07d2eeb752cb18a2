"""HuroCup's sprint: three metres forwards, and three metres backwards."""

from darwinop.core.registry import TaskSpec
from darwinop.tasks.sprint.settings import SprintSettings

TASK = TaskSpec(
    name="sprint",
    behaviour=f"{__name__}.behaviour:sprint",
    layout=f"{__name__}.evaluation.layout:SprintLayout",
    scene=f"{__name__}.evaluation.scene:stage",
    rules=f"{__name__}.evaluation.rules:SprintRules",
    sensors=(),
    settings=SprintSettings,
)
