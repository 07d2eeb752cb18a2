"""The sway experiment: locate cylinders with a depth camera while walking on the spot."""

from pathlib import Path

from darwinop.core.registry import TaskSpec
from darwinop.tasks.sway.settings import SwaySettings

TASK = TaskSpec(
    name="sway",
    behaviour=f"{__name__}.behaviour:sway",
    layout=f"{__name__}.evaluation.layout:SwayLayout",
    scene=f"{__name__}.evaluation.scene:stage",
    rules=f"{__name__}.evaluation.rules:SwayRules",
    panels=f"{__name__}.evaluation.panels:panels",
    commands=f"{__name__}.evaluation.commands:register",
    sensors=("camera", "depth"),
    settings=SwaySettings,
    profiles=Path(__file__).with_name("profiles"),
)
