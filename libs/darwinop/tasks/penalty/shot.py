"""The shot itself: waiting for the way to be clear, kicking, and seeing where the ball goes."""

import dataclasses
import math

from darwinop.behaviour.body import Body
from darwinop.tasks.penalty.aim import Aim
from darwinop.tasks.penalty.states import LOST, MISSED, NEAR, SCORED, Event
from darwinop.tasks.penalty.world_model import WorldModel

FIRST_WATCH, LONGEST_REST = 1.0, 3.5  # s after which a keeper is taken to stand, if it has never moved and if it has
FOLLOW_TIME, FOLLOW_PERIOD = 4.0, 0.05  # s after the strike; s between pictures
SHORT_WAIT = 4.0  # s for a keeper that was taken to stand, and turns out to move
OUT_OF_SIGHT = 1.5  # s
RETOUCH_DISTANCE = 0.15  # m; the rules allow another touch until the ball has moved 0.2 m


def wait_for_gap(body: Body, world: WorldModel, aim: Aim, patrols: bool) -> bool:
    """Returns True when a kick begun now would score; False if that takes another aim, or patience has run out.

    Args:
        patrols: Whether the aim was chosen for a keeper that moves.
    """
    settings, end, falls = body.settings.penalty, body.time + body.settings.penalty.keeper_patience, body.falls
    # Where the goal is far or the gap narrow, no shot has the margin that is wished for.
    wanted = min(settings.least_margin, aim.margin - settings.aim_tolerance)
    while body.time < end and body.falls == falls and world.survey():
        scene, heading = dataclasses.replace(world.scene, keeper=None), body.pose.yaw
        open_goal = float(scene.margin(heading))
        if open_goal < wanted or world.keeper is None:
            return open_goal >= wanted
        flight = settings.kick.delay + math.dist(scene.ball, scene.crossing(heading)) / settings.kick.ball_speed
        motion, began = world.keeper_motion, body.time
        motion.restart()
        for time, keeper in world.watch_keeper():
            if body.time > end or body.falls != falls:
                return False
            motion.add(time, keeper)
            if motion.velocity is None:
                continue
            body.journal.metrics["keeper_speed_seen_m_s"] = round(motion.top_speed, 3)
            if motion.velocity:
                began = body.time
                if not patrols and body.time > end - settings.keeper_patience + SHORT_WAIT:
                    return False
            if body.time > began + (LONGEST_REST if world.keeper_has_moved else FIRST_WATCH):
                return float(dataclasses.replace(scene, keeper=keeper).margin(heading)) >= wanted
            # As patience runs out, it takes the chance that a keeper that is walking away will not turn at once.
            covered = motion.reach(keeper, flight, max(2 * (end - body.time) / settings.keeper_patience - 1, 0))
            if motion.top_speed and dataclasses.replace(scene, keeper=covered).margin(heading) >= min(
                open_goal, settings.least_margin
            ):
                return True
    return False


def follow_shot(body: Body, world: WorldModel, foot: str) -> Event:
    """Kicks and watches. Gives SCORED or MISSED; NEAR if the ball may be kicked again; LOST after a fall."""
    scene, kick, falls = world.scene, body.settings.penalty.kick, body.falls
    target = scene.crossing(body.pose.yaw)
    world.look_at((scene.ball + 2 * target) / 3)
    body.play(f"kick_{foot}", wait=False)
    body.wait(kick.delay)
    if body.falls != falls:
        return LOST
    struck, event, fastest = body.time, MISSED, 0.0
    world.keeper, world.rolling = None, True  # the keeper is no longer watched, so no longer known
    for view in body.views(FOLLOW_PERIOD):
        with body.journal.deciding():
            if world.see_ball(view):
                world.look_at(world.ball_in_world)
                if fastest < world.ball.speed:
                    fastest = world.ball.speed
                    body.journal.metrics["ball_speed_seen_m_s"] = round(fastest, 2)
                x, y = scene.goal.frame.to_local(world.ball.position(view.time))
                if x > scene.radius and abs(y) < scene.goal.half_width:
                    event = SCORED
        unseen = body.time - max(struck, world.ball.seen_at)
        if event is SCORED or unseen > OUT_OF_SIGHT or body.time > struck + FOLLOW_TIME:
            break
    body.wait_until(lambda: not body.playing)
    if event is MISSED and world.glance_at_ball() and math.dist(world.ball_in_world, scene.ball) < RETOUCH_DISTANCE:
        return NEAR
    return event
