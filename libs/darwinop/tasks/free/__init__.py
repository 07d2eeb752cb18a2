"""An empty floor with no rule but the time limit, for trying behaviours of one's own."""

from darwinop.core.registry import TaskSpec

TASK = TaskSpec(
    name="free",
    behaviour=f"{__name__}.behaviour:walk_ahead",
    layout=f"{__name__}.evaluation.layout:FreeLayout",
    rules=f"{__name__}.evaluation.rules:FreeRules",
)
