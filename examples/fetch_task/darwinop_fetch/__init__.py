"""A sample task: walk up to a ball, and stop without touching it."""

from pathlib import Path

from darwinop import TaskSpec

from .settings import FetchSettings

TASK = TaskSpec(
    name="fetch",
    behaviour=f"{__name__}.behaviour:fetch",
    layout=f"{__name__}.evaluation.layout:FetchLayout",
    scene=f"{__name__}.evaluation.layout:stage",
    generator=f"{__name__}.evaluation.layout:random_fetch",
    rules=f"{__name__}.evaluation.rules:FetchRules",
    panels=f"{__name__}.evaluation.panels:panels",
    settings=FetchSettings,
    profiles=Path(__file__).with_name("profiles"),
)
