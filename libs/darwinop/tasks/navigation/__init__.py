"""Navigation: walk to a goal among still and moving obstacles."""

from pathlib import Path

from darwinop.core.registry import Sensor, TaskSpec
from darwinop.tasks.navigation.settings import NavigationSettings


def _extra_sensors(settings: NavigationSettings) -> tuple[Sensor, ...]:
    """The paper's method keeps the paper's sensors under any conditions."""
    papers: tuple[Sensor, ...] = ("wide camera", "gps") if settings.method == "pixels" else ()
    return (*papers, "depth") if settings.depth else papers


TASK = TaskSpec(
    name="navigation",
    behaviour=f"{__name__}.behaviour:navigate",
    layout=f"{__name__}.evaluation.layout:NavigationLayout",
    scene=f"{__name__}.evaluation.scene:stage",
    generator=f"{__name__}.evaluation.generator:random_room",
    rules=f"{__name__}.evaluation.rules:NavigationRules",
    panels=f"{__name__}.evaluation.panels:panels",
    sensors=("camera", "wide camera", "gps"),
    extra_sensors=_extra_sensors,
    settings=NavigationSettings,
    profiles=Path(__file__).with_name("profiles"),
    flags={
        "--goal": lambda goal: {"start": (0, 0), "start_heading_deg": 0, "goal": goal},
        "--planner": lambda planner: {"method": planner},
    },
    default=True,
)
