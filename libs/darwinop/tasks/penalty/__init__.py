"""HuroCup's penalty kick: find the ball, and kick it past the keeper."""

from pathlib import Path

from darwinop.core.registry import TaskSpec
from darwinop.tasks.penalty.settings import PenaltySettings

TASK = TaskSpec(
    name="penalty",
    behaviour=f"{__name__}.behaviour:penalty",
    layout=f"{__name__}.evaluation.layout:PenaltyLayout",
    scene=f"{__name__}.evaluation.scene:stage",
    generator=f"{__name__}.evaluation.generator:random_penalty",
    rules=f"{__name__}.evaluation.rules:PenaltyRules",
    panels=f"{__name__}.evaluation.panels:panels",
    settings=PenaltySettings,
    profiles=Path(__file__).with_name("profiles"),
)
