"""Walks 10 m at changing speeds, with bends, turns on the spot and a wandering gaze, and notes its pose."""

import math
import random

from darwinop.behaviour.body import Body
from darwinop.behaviour.camera_check import check_camera
from darwinop.control.commands import Velocity

LENGTH = 10.0  # m
PERIOD = 0.25  # between views, s


def meander(body: Body) -> None:
    check_camera(body)
    chance = random.Random(body.state.joints.tobytes())
    walked, last, change, pan, pitch = 0.0, body.pose, 0.0, 0.0, 0.35
    for _ in body.views(PERIOD):
        if body.time > change:
            change, pitch = body.time + chance.uniform(1, 2.5), chance.choice((0.32, chance.uniform(0.3, 0.8)))
            bend, turn = Velocity(chance.uniform(0.3, 0.52), 0, chance.gauss(0, 0.25)), chance.uniform(-1.5, 1.5)
            body.walk(bend if chance.random() < 0.8 else Velocity(0.05, 0, turn))
        pan = 0.6 * pan + chance.gauss(0, 0.4) * (chance.random() < 0.25)
        body.look(pan, pitch)
        walked, last = walked + math.dist(last[:2], body.pose[:2]), body.pose
        if walked >= LENGTH:
            break
    body.stop()
    body.view()
    body.journal.metrics.update(x=body.state.position[0], y=body.state.position[1], yaw=body.attitude[2])
    body.wait(0.2)
