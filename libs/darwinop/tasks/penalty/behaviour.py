"""HuroCup's penalty kick, by sight alone. Each state's action runs until it returns an event for the machine."""

import math
from collections.abc import Callable

import numpy as np

from darwinop.behaviour.body import Body
from darwinop.behaviour.camera_check import check_camera
from darwinop.control.commands import Velocity, towards, within_limits
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array, wrap
from darwinop.tasks.penalty.aim import Aim, choose_aim
from darwinop.tasks.penalty.goal_finder import LIKELY, SURE
from darwinop.tasks.penalty.kick import footprint, window_share
from darwinop.tasks.penalty.pursuit import intercept, step_away
from darwinop.tasks.penalty.shot import follow_shot, wait_for_gap
from darwinop.tasks.penalty.states import (
    AIM,
    AIMED,
    APPROACH,
    FAR,
    LOST,
    MACHINES,
    MISSED,
    NEAR,
    PLACE,
    PLACED,
    SCORED,
    SEARCH,
    SHOOT,
    Event,
    State,
)
from darwinop.tasks.penalty.steering import circling, clear_of_area, turn_behind
from darwinop.tasks.penalty.world_model import WorldModel

SEARCH_TURN = 2.4  # rad; a sweep of the head covers the rest
STRAYED = 0.25  # m beyond `near`, from where the ball is approached again
HEADING_TOLERANCE = 0.3  # rad from the aim, within which the foot may close in
CLOSE_ENOUGH = 0.5  # of the kick's window, while still walking
SETTLING = 0.3  # s after the last step, in which the feet may still slide
PLACING_STEPS = 40  # after which the whole window will do; after twice as many it aims anew
MOST_REPEATED_AIMS = 3  # fresh aims, before it shoots regardless
LENIENT_AFTER = 2  # searches, which between them see all round
MOST_MISSES = 8  # searches in a row that find no ball, or no goal
BESIDE_THE_FEET, SHOULDER_BEARING = 0.24, 0.8  # m and rad; a shoulder hides a ball that is nearer and further aside
OUT_OF_REACH = 0.1  # m into the goal area
AREA_GUARD = 0.8  # the share of the aim's room from the goal area that is kept while walking
ASIDE = 0.5  # the cosine of the ball's bearing below which the robot turns to it before it looks for the goal
NEAR_BEARING = 1.0  # a ball that is further aside has not been reached, rad
APPROACH_PATIENCE = 3.0  # times what the approach should take
APPROACH_GAIN = 1.5  # speed added for each metre still to walk, 1/s
BACK_PER_RADIAN = 0.2  # how far the toes keep back from the ball for each radian still to turn, m
STEP_BACK, STEP_BACK_TIME, MOST_STEPS_BACK = 0.4, 2.5, 2  # when the goal is in doubt: m, s, and how often
BLIND_ORBIT = 0.8  # the distance at which it circles the ball to look for the goal, as a share of `near`


def penalty(body: Body) -> None:
    """Takes one shot. Raises TaskFailed unless it sees the ball go in."""
    check_camera(body)
    behaviour = PenaltyBehaviour(body)
    body.journal.metrics["machine"] = body.settings.penalty.machine
    for state, event, target in behaviour.machine.run(behaviour.act):
        body.journal.row("transitions", state=state.name, letter=event.name, target=target.name)
    body.journal.event(f"end: {event.name.lower()}")
    body.journal.metrics["saw"] = "a goal" if event is SCORED else "no goal"
    if event is MISSED:
        raise TaskFailed("it did not see the ball go in")


class PenaltyBehaviour:
    """The actions of the machine's states, and what they share: the world model and the chosen shot."""

    def __init__(self, body: Body) -> None:
        self.body, self.world, self.settings = body, WorldModel(body), body.settings.penalty
        self.plan: Aim | None = None
        self.machine = MACHINES[self.settings.machine]
        self._falls, self._aims_repeated, self._end = body.falls, 0, body.time + self.settings.time_limit
        self._steps_back, self._patrols = 0, False
        self._chased = False  # a ball that still rolls after one chase is waited for
        self._misses = {"ball": 0, "goal": 0}
        self._gain = self.settings.gain / body.settings.gait.step_time
        self._feet = footprint(body.settings.gait.foot_offset)

    def act(self, state: State) -> Event:
        """Runs one state's action. Raises TaskFailed when the time is up."""
        body = self.body
        if body.falls != self._falls:
            # A fall moves the robot by an unknown amount, so every remembered position is wrong.
            self.world, self.plan, self._falls = WorldModel(body), None, body.falls
        if body.time > self._end:
            raise TaskFailed(f"no shot within {self.settings.time_limit:g} s; it was in the state {state.name}")
        body.journal.event(state.name.lower())
        if state is not SEARCH and not self.world.ball and not self.world.search():
            return LOST
        actions = {SEARCH: self.search, APPROACH: self.approach, AIM: self.aim, PLACE: self.place, SHOOT: self.shoot}
        return actions[state]()

    def search(self) -> Event:
        """Looks round with the head, and turns the body if that shows no ball."""
        body = self.body
        body.stop()
        self.world.lenient = self._misses["ball"] >= LENIENT_AFTER or self.plan is not None
        if not self._found("ball", self.world.search()):
            self._turn(SEARCH_TURN)
            return LOST
        self._note_picture("The ball is found")
        if self.world.rolling:
            body.journal.event("intercept")
            chase, self._chased = not self._chased, True
            at_rest = intercept(body, self.world, self._walk, chase)
            self._note_picture("The ball has come to rest" if at_rest else "The rolling ball is lost")
            if not at_rest:
                return LOST
            self.world.rolling = False
            self.world.survey()
        x, y = self.world.ball_on_floor
        if math.hypot(x, y) < BESIDE_THE_FEET and abs(math.atan2(y, x)) > SHOULDER_BEARING:
            step_away(body, self.world, self._walk)
            return LOST
        if self.world.evidence < SURE and x < ASIDE * math.hypot(x, y):
            # The goal is best measured from afar, and its area must be known before it can be kept out of.
            self._turn(math.atan2(y, x))
            body.stop()
            self.world.goal, self.world.evidence = None, 0.0
            self.world.survey()
        goal = self.world.goal if self._chased and self.world.evidence >= SURE else None
        if goal and goal.area_distance(self.world.ball_in_world, self.settings.field) < -OUT_OF_REACH:
            raise TaskFailed("the ball has rolled into the goal area, where the robot may not go")
        if self._distance() > self.settings.near:
            return FAR
        return AIMED if self.plan and self.world.goal and abs(self._turn_left()) < HEADING_TOLERANCE else NEAR

    def approach(self) -> Event:
        """Walks up to the ball, and brakes in time to stop `near` it."""
        gait = self.body.settings.gait
        end = self.body.time + APPROACH_PATIENCE * (self._distance() / gait.max_forward + 1)

        def steer(ball: Array) -> Velocity | Event:
            if self.body.time > end:
                return FAR
            left = math.hypot(*ball) - self.settings.near
            braking = self.body.velocity.forward * (gait.step_time + gait.ramp_time / 4)
            if left < braking and abs(math.atan2(ball[1], ball[0])) < NEAR_BEARING:
                return NEAR
            # `towards` slows down before its target, which is therefore put far beyond the ball.
            return towards(ball * 10, min(gait.max_forward, max(0.0, gait.max_forward / 3 + APPROACH_GAIN * left)))

        if (event := self._follow(steer)) is FAR:
            # What has held it back is a goal area that was measured wrongly.
            self.body.stop()
            self.world.goal, self.world.evidence = None, 0.0
            self.world.survey()
        return event

    def aim(self) -> Event:
        """Finds the wider gap, then circles the ball until it lies that way."""
        body, world = self.body, self.world
        body.stop()
        world.rolling = False
        if not self._glance_at_ball():
            return LOST
        found = world.survey()
        if world.evidence < LIKELY and self._steps_back < MOST_STEPS_BACK:
            return self._step_back()
        if not self._found("goal", found):
            return self._circle_blindly()
        self._patrols |= bool(world.keeper_motion.velocity)
        self.plan = plan = choose_aim(
            world.scene, body.pose, self.settings, body.settings.gait.foot_offset, self._patrols
        )
        body.journal.metrics["foot"] = plan.foot
        self._note_picture("The goal, the keeper and the aim")
        outside = plan.spot[0] + self.settings.orbit, plan.spot[1]
        return self._follow(
            lambda ball: (
                AIMED
                if abs(turn := self._turn_left()) < HEADING_TOLERANCE
                else circling(ball, outside, turn, self._gain)
            ),
            within=self.settings.near + STRAYED,
        )

    def place(self) -> Event:
        """Brings the foot behind the ball, stops, and checks."""
        body, plan, kick = self.body, self.plan, self.settings.kick
        if plan is None or self.world.goal is None:
            return LOST
        began, allowed = body.time, PLACING_STEPS * body.settings.gait.step_time

        def steer(ball: Array) -> Velocity | Event:
            turn, late = self._turn_left(), body.time > began + allowed
            if window_share(ball, plan.spot, kick) < (1 if late else CLOSE_ENOUGH):
                if late or abs(turn) < self.settings.aim_tolerance:
                    return PLACED
            elif body.time > began + 2 * allowed:
                return NEAR
            # The toes keep back from the ball until they are in line with it.
            misaligned = abs(ball[1] - plan.spot[1]) + BACK_PER_RADIAN * abs(turn) - 2 * kick.across
            back = min(self.settings.orbit, max(0.0, misaligned))
            return circling(ball, (plan.spot[0] + back, plan.spot[1]), turn, self._gain)

        while (event := self._follow(steer, within=self.settings.near + STRAYED)) is PLACED:
            body.stop()
            body.wait(SETTLING)
            if not self._glance_at_ball():
                return LOST
            askew = abs(self._turn_left()) > 2 * self.settings.aim_tolerance and body.time < began + allowed
            if window_share(self.world.ball_on_floor, plan.spot, kick) <= 1 and not askew:
                self._note_picture("The foot is placed")
                break
        return event

    def shoot(self) -> Event:
        """Waits for the way to be clear, kicks, and watches."""
        body, plan, exits = self.body, self.plan, self.machine.table[SHOOT]
        assert plan is not None
        clear = not self.settings.keeper_patience or wait_for_gap(body, self.world, plan, self._patrols)
        if not clear and self._aims_repeated < MOST_REPEATED_AIMS and NEAR in exits:
            self._aims_repeated += 1
            return NEAR
        if self.world.goal is None:
            return LOST if LOST in exits else MISSED
        event = LOST
        if body.falls == self._falls:
            self._note_picture("Before the shot")
            event = follow_shot(body, self.world, plan.foot)
            self._note_picture("After the shot")
        return event if event in exits else MISSED

    def _found(self, thing: str, seen: bool) -> bool:
        self._misses[thing] = 0 if seen else self._misses[thing] + 1
        if self._misses[thing] >= MOST_MISSES:
            self._note_picture(f"No {thing} is in sight")
            sought = f"{thing} of the colour in the colour file" if getattr(self.body.colours, thing) else thing
            raise TaskFailed(f"it found no {sought}; `darwinop calibrate {thing}` teaches it the colour")
        return seen

    def _follow(self, steer: Callable[[Array], Velocity | Event], within: float = math.inf) -> Event:
        """Walks as `steer` says for the ball's place, with its eyes on the ball, until that gives an event."""
        body, world = self.body, self.world
        world.look_at(world.ball_in_world)
        began, views = body.time, body.views()
        while True:
            view = next(views)
            with body.journal.deciding():
                world.see_ball(view)
                if body.falls != self._falls or body.time - max(began, world.ball.seen_at) > self.settings.lost_after:
                    return LOST
                world.look_at(world.ball_in_world)
                order = FAR if self._distance() > within else steer(world.ball_on_floor)
                if isinstance(order, Event):
                    return order
                self._walk(order)
            body.show(world.picture())

    def _walk(self, velocity: Velocity) -> None:
        body, settings = self.body, self.settings
        velocity = within_limits(velocity, body.settings.gait)
        if goal := self.world.goal_beside_ball:
            velocity = clear_of_area(
                velocity, body.pose, self._feet, goal, settings.area_margin * AREA_GUARD, settings.field
            )
        body.walk(velocity)

    def _turn(self, angle: float) -> None:
        body, end = self.body, self.body.pose.yaw + angle
        while abs(wrap(end - body.pose.yaw)) > HEADING_TOLERANCE and body.falls == self._falls:
            self._walk(Velocity(turn=self._gain * wrap(end - body.pose.yaw)))
            body.wait(body.settings.gait.step_time / 2)

    def _step_back(self) -> Event:
        """From further off and a little aside, a post that the ball or the keeper hid may show."""
        self._steps_back += 1
        spot = self.settings.near + STEP_BACK, STEP_BACK / 2 * (-1) ** self._steps_back
        end = self.body.time + STEP_BACK_TIME
        event = self._follow(lambda ball: FAR if self.body.time > end else circling(ball, spot, 0.0, self._gain))
        self.body.stop()
        self.world.survey()
        return event

    def _circle_blindly(self) -> Event:
        """The goal is not in sight, so it must be behind: a quarter of the way round the ball may show it."""
        end, spot = self.body.pose.yaw + math.pi / 2, (self.settings.near * BLIND_ORBIT, 0.0)
        return self._follow(
            lambda ball: (
                NEAR
                if (turn := wrap(end - self.body.pose.yaw)) < HEADING_TOLERANCE
                else circling(ball, spot, turn, self._gain)
            )
        )

    def _glance_at_ball(self) -> bool:
        return self.world.glance_at_ball() and self.body.falls == self._falls

    def _distance(self) -> float:
        return float(np.linalg.norm(self.world.ball_on_floor))

    def _turn_left(self) -> float:
        assert self.plan is not None and self.world.goal is not None
        return turn_behind(self.body.pose.yaw, self.plan.heading, self.world.goal)

    def _note_picture(self, caption: str) -> None:
        world = self.world
        picture = world.picture(
            world.scene.crossing(self.plan.heading) if self.plan and world.goal and world.ball else None
        )
        self.body.journal.picture(caption, picture)
        self.body.show(picture)
