"""Behaviours that only look, and note what they see for benchmarks.penalty."""

import dataclasses
import itertools
import math

import numpy as np

from darwinop.behaviour.body import Body
from darwinop.behaviour.view import View
from darwinop.core.geometry import Pose
from darwinop.core.records import overlay
from darwinop.perception.sightings import BallInImage
from darwinop.tasks.penalty.find_ball import find_ball
from darwinop.tasks.penalty.world_model import WorldModel

METHODS = ("outline", "seed_fill", "kubo")
PANS, PITCHES = (-0.3, 0.0, 0.3), (-0.2, 0.2)  # rad from straight at the ball; the picture's edge may cut a near one


def sight(body: Body) -> None:
    """Finds the ball, then has each detector place it from all over the picture, with and without glare."""
    sees = WorldModel(body)
    if not sees.search():
        return
    x, y, z = np.append(sees.ball_on_floor, sees.ball.radius) - body.view().camera.position
    for pan, pitch in itertools.product(PANS, PITCHES):
        body.look(math.atan2(y, x) + pan, math.atan2(-z, math.hypot(x, y)) + pitch)
        view = sees.steady_view()
        plain = find_ball(view, body.colours)
        views = {"no": view, "yes": with_glare(view, plain.in_image)} if plain else {"no": view}
        torso = Pose(*view.state.position[:2], view.state.angles[2])
        for (glare, shown), method in itertools.product(views.items(), METHODS):
            if ball := find_ball(shown, body.colours, overlay(body.settings, {"vision": {"ball": {"method": method}}})):
                ahead, left = torso.to_local(view.pose.to_parent(ball.on_floor)).tolist()
                body.journal.row("places", method=method, glare=glare, ahead=ahead, left=left)


def with_glare(view: View, ball: BallInImage) -> View:
    """wbtsim's surfaces are matt, so the highlight is painted in: pure white over 0.4 of the radius, then fading."""
    rows, columns = np.indices(view.image.shape[:2])
    off = np.hypot(columns - ball.x + 0.3 * ball.radius, rows - ball.y + 0.35 * ball.radius) / ball.radius
    white = np.clip((0.6 - off) / 0.2, 0, 1)[..., None]
    return dataclasses.replace(view, image=(view.image * (1 - white) + 255 * white).astype(np.uint8))


def roll(body: Body) -> None:
    """Kicks the ball that lies before its right foot, and follows it with its eyes."""
    sees = WorldModel(body)
    body.look_at((0.5, 0))
    body.play("kick_right", wait=False)
    body.wait(body.settings.penalty.kick.delay + 0.1)
    for view in itertools.islice(body.views(), 18):
        if sees.see_ball(view):
            sees.look_at(sees.ball_in_world)
