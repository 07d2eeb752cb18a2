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
SPEED_SHARE, SPARE_TIME = 0.6, 1.6  # of the top speed that it counts on; s for setting off, turning and stopping
TIMES = np.arange(0, 8, 0.1)  # s ahead at which it may be met
FACING_RANGE = 0.3  # m from the meeting place, within which it turns to the ball
GAIN, TURN_GAIN = 2.0, 2.5  # 1/s
STOP_RANGE = 0.3  # m from the ball at which it stands, so as to stop the ball and not to kick it
AT_REST, REST_TIME = 0.02, 1.0  # m/s; s of standing before that is believed
LOST_AFTER = 1.5  # s


def meeting_place(ball: complex, velocity: complex, robot: complex, speed: float) -> complex:
    """The first place on the ball's course that a robot of that speed reaches in time, or else the least late."""
    places = ball + velocity * TIMES
    late = np.abs(places - robot) / speed + SPARE_TIME * np.minimum(np.abs(places - robot) / FACING_RANGE, 1) - TIMES
    return complex(places[np.argmax(late <= 0) if late.min() <= 0 else late.argmin()])


def intercept(body: Body, world: WorldModel, walk: Callable[[Velocity], None], chase: bool) -> bool:
    """Steps into the rolling ball's way if `chase`, and watches until it rests. False if it is lost, or the robot falls."""
    course, falls, stood = BallTrack(COURSE_MEMORY), body.falls, body.time
    for view in body.views():
        with body.journal.deciding():
            if world.see_ball(view):
                course.add(view.time, world.ball.latest, world.ball.radius)
            if body.falls != falls or body.time - world.ball.seen_at > LOST_AFTER:
                break
            world.look_at(world.ball_in_world)
            if course.span < COURSE_MEMORY / 4:
                continue
            robot, heading = complex(*body.pose[:2]), cmath.rect(1, body.pose.yaw)
            ball, velocity = complex(*world.ball_in_world), complex(*course.velocity)
            if chase and abs(ball - robot) > STOP_RANGE and abs(velocity) > 2 * AT_REST:
                way = (
                    meeting_place(ball, velocity, robot, SPEED_SHARE * body.settings.gait.max_forward) - robot
                ) / heading
                if abs(way) < FACING_RANGE:
                    # Anywhere on its course will do.
                    along = velocity / abs(velocity) / heading
                    way = 1j * along * ((ball - robot) / heading / along).imag
                facing = cmath.phase(way if abs(way) > FACING_RANGE else (ball - robot) / heading)
                walk(
                    Velocity(
                        GAIN * way.real,
                        GAIN * way.imag * (abs(way) < FACING_RANGE),
                        clamp(TURN_GAIN * facing, -1.5, 1.5),
                    )
                )
                stood = body.time
            else:
                chase = False
                body.stop(wait=False)
                if body.time > stood + REST_TIME + COURSE_MEMORY and abs(velocity) < AT_REST:
                    return True
        body.show(world.picture())
    body.stop()
    return False
