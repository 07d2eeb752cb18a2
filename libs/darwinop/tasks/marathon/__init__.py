"""HuroCup's marathon: follow a line on the floor to its finish."""

from pathlib import Path

from darwinop.core.registry import TaskSpec
from darwinop.tasks.marathon.settings import MarathonSettings

TASK = TaskSpec(
    name="marathon",
    behaviour=f"{__name__}.behaviour:marathon",
    layout=f"{__name__}.evaluation.layout:MarathonLayout",
    scene=f"{__name__}.evaluation.scene:stage",
    generator=f"{__name__}.evaluation.generator:random_track",
    rules=f"{__name__}.evaluation.rules:MarathonRules",
    panels=f"{__name__}.evaluation.panels:panels",
    commands=f"{__name__}.evaluation.commands:register",
    settings=MarathonSettings,
    profiles=Path(__file__).with_name("profiles"),
)
