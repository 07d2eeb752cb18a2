"""HuroCup's marathon: follow the line to its finish bar, by the camera and odometry alone."""

import math
from collections.abc import Iterator

from darwinop.behaviour.body import Body
from darwinop.behaviour.camera_check import check_camera
from darwinop.behaviour.view import View
from darwinop.control.commands import Velocity
from darwinop.control.energy import EnergyMeter
from darwinop.core.errors import InputError
from darwinop.core.references import load_subclass
from darwinop.tasks.marathon.follower import LineFollower, PurePursuitFollower
from darwinop.tasks.marathon.line_perception import LinePerception
from darwinop.tasks.marathon.race import race

FOLLOWERS: dict[str, type[LineFollower]] = {"pursuit": PurePursuitFollower}
ENERGY_PERIOD = 1.0  # s between the rows of energy.csv


def marathon(body: Body) -> None:
    """Returns past the finish. Raises TaskFailed if it finds no line."""
    check_camera(body)
    meter, perception = body.measure_energy(), LinePerception(body)
    # The published method walks whole strides, and so cannot steer after each image as a LineFollower does.
    steer = _by_planner if body.settings.marathon.steering == "planner" else _by_follower
    energy_due = 0.0
    try:
        while not perception.finished:
            perception.search()
            for view in steer(body, perception):
                perception.note(view)
                if view.time >= energy_due:
                    energy_due = view.time + ENERGY_PERIOD
                    _note_energy(body, meter)
                if perception.finished or perception.lost:
                    break
        body.journal.event("finished")
    finally:
        _note_energy(body, meter)
    body.stop()


def _by_follower(body: Body, perception: LinePerception) -> Iterator[View]:
    """Steers after each image, and yields it."""
    settings = body.settings.marathon
    follower = (FOLLOWERS.get(settings.steering) or load_subclass(settings.steering, LineFollower))(body.settings)
    for view in body.views(settings.tracking.view_period):
        with body.journal.deciding():
            line = perception.update(view)
            command = follower.steer(line, body.velocity)
            if not (isinstance(command, Velocity) and all(map(math.isfinite, command))):
                name = type(follower).__name__
                raise InputError(f"{name}.steer gave {command!r}; it must give a darwinop.Velocity of finite numbers")
            body.walk(command)
        body.journal.event(line.situation)
        yield view


def _by_planner(body: Body, perception: LinePerception) -> Iterator[View]:
    """Walks the strides of the published race logic, and yields an image for each."""
    strides = race(lambda: perception.line, body.settings.marathon.planner, body.settings.gait)
    view = body.view()
    while True:
        with body.journal.deciding():
            perception.update(view)
            stride = next(strides)
            body.walk(stride.step)
        body.journal.event(stride.reason)
        yield view
        body.wait_for_landing()
        # Taken half way, the picture is there when the stride ends, however slow the camera.
        view = body.view()
        body.wait_for_landing()


def _note_energy(body: Body, meter: EnergyMeter) -> None:
    """Nothing is noted where the motors tell no torques."""
    energy = meter.read()
    if not energy.duration:
        return
    body.journal.row("energy", energy=energy.cost)
    body.journal.metrics |= {
        "mean_power_w": round(energy.mean_power, 3),
        "power_deviation_w": round(energy.power_deviation, 3),
        "torque_loss_n2m2": round(energy.torque_loss, 3),
        "energy_j": round(energy.cost, 1),
    }
