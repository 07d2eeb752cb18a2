"""The robot's side. It knows only what its sensors tell it."""

import math

from darwinop import Body, TaskFailed, find_ball, towards


def fetch(body: Body) -> None:
    """Sweeps the head until it sees the ball, and walks up to it."""
    settings, seen_at = body.settings.fetch, body.time
    for view in body.views():
        ball = find_ball(view, body.colours, body.settings)
        if ball is None:
            if body.time - seen_at > settings.patience:
                raise TaskFailed("it found no ball")
            body.journal.event("searching")
            body.stop(wait=False)
            body.scan()
            continue
        seen_at, distance = body.time, math.hypot(*ball.on_floor)
        body.journal.row("ball", distance=distance)
        if distance < settings.stop_distance:
            break
        body.journal.event("walking")
        body.look_at(ball.on_floor)
        body.walk(towards(ball.on_floor, settings.speed))
    body.stop()
