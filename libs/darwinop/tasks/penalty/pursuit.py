"""The KUBO paper's pursuit: the ball's speed and direction say where to meet it. Points are complex numbers, x + iy."""

import cmath
from collections.abc import Callable

import numpy as np

from darwinop.behaviour.body import Body
from darwinop.control.commands import Velocity
from darwinop.core.geometry import clamp
from darwinop.tasks.penalty.ball import BallTrack
from darwinop.tasks.penalty.world_model import WorldModel

COURSE_MEMORY = 1.6  # s of sightings that give the ball's course
SPEED_SHARE, SPARE_TIME = 0.7, 1.35  # of the top speed that it counts on; s for setting off, turning and stopping
TIMES = np.arange(0, 8, 0.1)  # s ahead at which it may be met
FACING_RANGE = 0.3  # m from the meeting place, within which it turns to the ball
GAIN, TURN_GAIN = 2.0, 2.5  # 1/s
MOST_TURN = 1.5  # rad/s
STOP_RANGE = 0.19  # m from the ball at which it stands, so as not to kick it
STOPPING_TIME = 0.4  # s for which it walks on after the order to stop
BLOCKING = 0.05  # m from the ball's course, within which the feet are in its way
HIDDEN_RANGE = 0.33  # m within which the body may hide the ball
BACK_SPEED, BACK_TIME = 0.12, 1.5  # m/s and s, with which it steps away from such a ball
AT_REST, REST_TIME = 0.02, 1.0  # m/s; s of standing before that is believed
LOST_AFTER = 1.2  # s


def meeting_place(ball: complex, velocity: complex, robot: complex, speed: float) -> complex:
    """The first place on the ball's course that a robot of that speed reaches in time, or else the least late."""
    places = ball + velocity * TIMES
    late = np.abs(places - robot) / speed + SPARE_TIME * np.minimum(np.abs(places - robot) / FACING_RANGE, 1) - TIMES
    return complex(places[np.argmax(late <= 0) if late.min() <= 0 else late.argmin()])


def pursuing(ball: complex, velocity: complex, top_speed: float) -> Velocity:
    """Walks into the course of a ball whose place and velocity are given in the robot's frame."""
    way, along = meeting_place(ball, velocity, 0j, SPEED_SHARE * top_speed), velocity / abs(velocity)
    if abs(way) > FACING_RANGE:
        return Velocity(
            clamp(GAIN * way.real, 0, top_speed), 0.0, clamp(TURN_GAIN * cmath.phase(way), -MOST_TURN, MOST_TURN)
        )
    # From here on, anywhere on its course will do.
    way = 1j * along * (ball / along).imag
    return Velocity(GAIN * way.real, GAIN * way.imag, clamp(cmath.phase(ball), -MOST_TURN, MOST_TURN))


def must_stand(ball: complex, velocity: complex) -> bool:
    """Whether a further step would kick the ball, or the feet are in its way already. In the robot's frame."""
    local = -ball * abs(velocity) / velocity  # the robot, along the ball's course and across it
    in_the_way = local.real > 0 and abs(local.imag) < BLOCKING and abs(ball) < 2 * STOP_RANGE
    return in_the_way or abs(ball + STOPPING_TIME * velocity) < STOP_RANGE


def intercept(body: Body, world: WorldModel, walk: Callable[[Velocity], None], chase: bool) -> bool:
    """Steps into the ball's way if `chase`, and watches until it rests. False if it is lost, or the robot falls."""
    course, falls, stood, at_rest = BallTrack(COURSE_MEMORY), body.falls, body.time, False
    course.add(world.ball.seen_at, world.ball.latest, world.ball.radius)
    for view in body.views():
        with body.journal.deciding():
            if world.see_ball(view):
                course.add(view.time, world.ball.latest, world.ball.radius)
            if at_rest or body.falls != falls or body.time - world.ball.seen_at > LOST_AFTER:
                break
            world.look_at(world.ball_in_world)
            if course.span < COURSE_MEMORY / 5:
                continue
            ball, velocity = complex(*world.ball_on_floor), complex(*course.velocity) / cmath.rect(1, body.pose.yaw)
            chase = chase and abs(velocity) > AT_REST and not must_stand(ball, velocity)
            if chase:
                walk(pursuing(ball, velocity, body.settings.gait.max_forward))
                stood = body.time
            else:
                body.stop(wait=False)
                at_rest = body.time > stood + REST_TIME + COURSE_MEMORY and abs(velocity) < AT_REST
        body.show(world.picture())
    if abs(complex(*body.pose.to_local(world.ball.latest))) < HIDDEN_RANGE and body.falls == falls:
        step_away(body, world, walk)
    body.stop()
    return at_rest


def step_away(body: Body, world: WorldModel, walk: Callable[[Velocity], None]) -> None:
    """Leaves a ball that lies against the feet, where a shoulder may hide it, and then turns to face it."""
    place, falls = world.ball.latest, body.falls
    ball = complex(*body.pose.to_local(place))
    away = -BACK_SPEED * ball / abs(ball)
    walk(Velocity(away.real, away.imag))
    body.wait(BACK_TIME)
    walk(Velocity(turn=clamp(cmath.phase(complex(*body.pose.to_local(place))) / BACK_TIME, -MOST_TURN, MOST_TURN)))
    body.wait(BACK_TIME * (body.falls == falls))
