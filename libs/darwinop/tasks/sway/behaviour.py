"""The sway paper's experiment: walk on the spot or ahead, pan the head, and note where the cylinders seem to be."""

import math
import random

import numpy as np

from darwinop.behaviour.body import Body
from darwinop.control.commands import Step
from darwinop.control.motion_manager import HISTORY_TIME, RobotState
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array, Pose
from darwinop.core.records import overlay
from darwinop.tasks.sway.cancel import lateral_mass
from darwinop.tasks.sway.locate import Sighting, locate_cylinders
from darwinop.tasks.sway.measure import CylinderSample, tracks, whole_periods
from darwinop.tasks.sway.settings import PERIOD

PAN_RATE = math.pi / 33  # rad of the pan's phase a picture
SAME_PLACE = 0.06  # m beyond its radius within which a sighting is of a cylinder seen before
STRIDE_STATES = 25  # enough to follow a foot's pivot


def sway(body: Body) -> None:
    """Takes `experiment.frames` images, and notes the sway before and after cancellation. It needs a depth camera."""
    plan = body.settings.sway.experiment
    noise = max(body.settings.body.tilt_noise, math.radians(plan.tilt_noise_deg))
    body.settings = overlay(body.settings, {"body": {"tilt_noise": noise}})
    pitch, chance = math.radians(plan.pitch_deg), random.Random(0)
    body.look(0.0, pitch)
    body.walk(step := Step(plan.stride, 0.0, 0.0, plan.single_support, plan.double_support))
    start = body.time + PERIOD  # by then the sway is steady
    places: dict[str, Array] = {}
    samples: list[CylinderSample] = []
    for frame in range(plan.frames):
        body.wait(start + frame * plan.loop - body.time)
        view = body.view()
        stride = _stride_before(body, view.time, 2 * step.duration)
        body.wait(plan.loop * chance.uniform(*plan.delay))
        with body.journal.deciding():
            located = locate_cylinders(view, body.settings.sway, stride)
        body.look(math.radians(plan.pan_deg) * math.sin(PAN_RATE * (frame + 1)), pitch)

        named = _name(located.sightings, places, view.pose)
        for name, sighting in named.items():
            samples.append(CylinderSample(view.time, name, *sighting.raw.tolist(), *sighting.on_floor.tolist()))
            body.journal.row("sightings", **samples[-1]._asdict())
        now, late = (lateral_mass(state, body.settings.sway) for state in (view.state, body.state))
        body.journal.row("frames", t=view.time, delay=body.time - view.time, mass_y=now, late_mass_y=late)
        body.show(picture := located.draw(view.image))
        body.journal.picture(f"Floor removed; found {', '.join(sorted(named)) or 'nothing'}", picture)
    body.stop()
    if not any(whole_periods(track[:, 0]) for track in tracks(samples).values()):
        raise TaskFailed(f"no cylinder stayed in view for {PERIOD:g} s")


def _stride_before(body: Body, time: float, duration: float) -> list[RobotState]:
    """Empty if the body does not remember that far back."""
    if body.time - time + duration > HISTORY_TIME:
        return []
    return [body.state_at(moment) for moment in np.linspace(time - duration, time, STRIDE_STATES).tolist()]


def _name(sightings: list[Sighting], places: dict[str, Array], pose: Pose) -> dict[str, Sighting]:
    """Each keeps the name of the cylinder last seen in its place; a new one is "red", then "red 2"."""
    named: dict[str, Sighting] = {}
    for sighting in sightings:
        gaps = {name: math.dist(place, pose.to_parent(sighting.on_floor)) for name, place in places.items()}
        name = min(gaps, key=gaps.__getitem__, default="")
        if not name or gaps[name] > sighting.radius + SAME_PLACE:
            colour = sighting.segment.colour
            alike = sum(known.split()[0] == colour for known in places)
            name = f"{colour} {alike + 1}" if alike else colour
        places[name] = pose.to_parent(named.setdefault(name, sighting).on_floor)
    return named
