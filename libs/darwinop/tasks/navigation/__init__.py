"""Navigation: walk to a goal among still and moving obstacles."""

from pathlib import Path

from darwinop.core.registry import TaskSpec
from darwinop.tasks.navigation.settings import NavigationSettings

TASK = TaskSpec(
    name="navigation",
    behaviour=f"{__name__}.behaviour:navigate",
    layout=f"{__name__}.evaluation.layout:NavigationLayout",
    scene=f"{__name__}.evaluation.scene:stage",
    generator=f"{__name__}.evaluation.generator:random_room",
    rules=f"{__name__}.evaluation.rules:NavigationRules",
    panels=f"{__name__}.evaluation.panels:panels",
    sensors=("camera", "gps"),
    extra_sensors=lambda settings: ("depth",) if settings.depth else (),
    settings=NavigationSettings,
    profiles=Path(__file__).with_name("profiles"),
    flags={
        "--goal": lambda goal: {"start": (0, 0), "start_heading_deg": 0, "goal": goal},
        "--planner": lambda planner: {"method": planner},
    },
    default=True,
)
