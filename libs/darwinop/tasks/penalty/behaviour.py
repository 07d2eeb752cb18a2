"""HuroCup's penalty kick, by sight alone. Each state's action runs until it has a letter for the machine."""

import math
from collections.abc import Callable

import numpy as np

from darwinop.behaviour.body import Body
from darwinop.control.commands import Velocity, towards, within_limits
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array, wrap
from darwinop.tasks.penalty.aim import Aim, choose_aim
from darwinop.tasks.penalty.kick import footprint, window_share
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
    Letter,
    State,
)
from darwinop.tasks.penalty.steering import circling, clear_of_area, turn_behind
from darwinop.tasks.penalty.world_model import Lookout

SEARCH_TURN = 2.4  # rad; a sweep of the head covers the rest
STRAYED = 0.25  # m beyond `near`, from where the ball is approached again
ROUGHLY = 0.3  # rad from the aim, within which the foot may close in
CLOSE_ENOUGH = 0.5  # of the kick's window, while still walking
PLACING_STEPS = 40  # after which the whole window will do; after twice as many it aims anew
MOST_DOUBTS = 3  # fresh aims, before it shoots regardless
MOST_MISSES = 8  # searches in a row that find no ball, or no goal


def penalty(body: Body) -> None:
    """Takes one shot. Raises TaskFailed unless it sees the ball go in."""
    taker = Taker(body)
    body.journal.metrics["machine"] = body.settings.penalty.machine
    for state, letter, target in taker.machine.run(taker.act):
        body.journal.row("transitions", state=state.name, letter=letter.name, target=target.name)
    body.journal.event(f"end: {letter.name.lower()}")
    body.journal.metrics["saw"] = "a goal" if letter is SCORED else "no goal"
    if letter is MISSED:
        raise TaskFailed("it did not see the ball go in")


class Taker:
    def __init__(self, body: Body) -> None:
        self.body, self.sees, self.settings = body, Lookout(body), body.settings.penalty
        self.plan: Aim | None = None
        self.machine = MACHINES[self.settings.machine]
        self._falls, self._doubts, self._end = body.falls, 0, body.time + self.settings.time_limit
        self._misses = {"ball": 0, "goal": 0}
        self._gain = self.settings.gain / body.settings.gait.step_time
        self._feet = footprint(body.settings.gait.foot_offset)

    def act(self, state: State) -> Letter:
        body = self.body
        if body.falls != self._falls:
            # The odometry has slipped, and all that was remembered with it.
            self.sees, self.plan, self._falls = Lookout(body), None, body.falls
        if body.time > self._end:
            raise TaskFailed(f"no shot within {self.settings.time_limit:g} s; it was in the state {state.name}")
        body.journal.event(state.name.lower())
        if state is not SEARCH and not self.sees.ball and not self.sees.search():
            return LOST
        actions = {SEARCH: self.search, APPROACH: self.approach, AIM: self.aim, PLACE: self.place, SHOOT: self.shoot}
        return actions[state]()

    def search(self) -> Letter:
        """Looks round with the head, and turns the body if that shows no ball."""
        body = self.body
        body.stop()
        if not self._found("ball", self.sees.search()):
            self._turn(SEARCH_TURN)
            return LOST
        self._keep("The ball is found")
        x, y = self.sees.ball_on_floor
        if self.sees.goal is None and x < 0.5 * math.hypot(x, y):
            # The goal is best measured from afar, and its area must be known before it can be kept out of.
            self._turn(math.atan2(y, x))
            body.stop()
            self.sees.survey()
        if self._distance() > self.settings.near:
            return FAR
        return AIMED if self.plan and self.sees.goal and abs(self._turn_left()) < ROUGHLY else NEAR

    def approach(self) -> Letter:
        """Walks up to the ball, and brakes in time to stop `near` it."""
        gait = self.body.settings.gait

        def steer(ball: Array) -> Velocity | Letter:
            left = math.hypot(*ball) - self.settings.near
            braking = self.body.velocity.forward * (gait.step_time + gait.ramp_time / 4)
            if left < braking and abs(math.atan2(ball[1], ball[0])) < 1:
                return NEAR
            return towards(ball * 10, min(gait.max_forward, max(0.0, gait.max_forward / 3 + 1.5 * left)))

        return self._follow(steer)

    def aim(self) -> Letter:
        """Finds the wider gap, then circles the ball until it lies that way."""
        body, sees = self.body, self.sees
        body.stop()
        if not self._glance_at_ball():
            return LOST
        if not self._found("goal", sees.survey()):
            return self._circle_blindly()
        self.plan = plan = choose_aim(sees.scene, body.pose, self.settings, body.settings.gait.foot_offset)
        body.journal.metrics["foot"] = plan.foot
        self._keep("The goal, the keeper and the aim")
        outside = plan.spot[0] + self.settings.orbit, plan.spot[1]
        return self._follow(
            lambda ball: (
                AIMED if abs(turn := self._turn_left()) < ROUGHLY else circling(ball, outside, turn, self._gain)
            ),
            within=self.settings.near + STRAYED,
        )

    def place(self) -> Letter:
        """Brings the foot behind the ball, stops, and checks."""
        body, plan, kick = self.body, self.plan, self.settings.kick
        if plan is None:
            return LOST
        began, allowed = body.time, PLACING_STEPS * body.settings.gait.step_time

        def steer(ball: Array) -> Velocity | Letter:
            turn, late = self._turn_left(), body.time > began + allowed
            if window_share(ball, plan.spot, kick) < (1 if late else CLOSE_ENOUGH):
                if late or abs(turn) < self.settings.aim_tolerance:
                    return PLACED
            elif body.time > began + 2 * allowed:
                return NEAR
            # The toes keep back from the ball until they are in line with it.
            back = min(self.settings.orbit, max(0.0, abs(ball[1] - plan.spot[1]) + 0.2 * abs(turn) - 2 * kick.across))
            return circling(ball, (plan.spot[0] + back, plan.spot[1]), turn, self._gain)

        while (letter := self._follow(steer, within=self.settings.near + STRAYED)) is PLACED:
            body.stop()
            if not self._glance_at_ball():
                return LOST
            if window_share(self.sees.ball_on_floor, plan.spot, kick) <= 1:
                self._keep("The foot is placed")
                break
        return letter

    def shoot(self) -> Letter:
        """Waits for the way to be clear, kicks, and watches."""
        body, plan, exits = self.body, self.plan, self.machine.table[SHOOT]
        assert plan is not None
        clear = not self.settings.keeper_patience or wait_for_gap(body, self.sees, plan)
        if not clear and self._doubts < MOST_DOUBTS and NEAR in exits:
            self._doubts += 1
            return NEAR
        letter = LOST
        if body.falls == self._falls:
            self._keep("Before the shot")
            letter = follow_shot(body, self.sees, plan.foot)
            self._keep("After the shot")
        return letter if letter in exits else MISSED

    def _found(self, thing: str, seen: bool) -> bool:
        self._misses[thing] = 0 if seen else self._misses[thing] + 1
        if self._misses[thing] >= MOST_MISSES:
            self._keep(f"No {thing} is in sight")
            sought = f"{thing} of the colour in the colour file" if getattr(self.body.colours, thing) else thing
            raise TaskFailed(f"it found no {sought}; `darwinop calibrate {thing}` teaches it the colour")
        return seen

    def _follow(self, steer: Callable[[Array], Velocity | Letter], within: float = math.inf) -> Letter:
        """Walks as `steer` says for the ball's place, with its eyes on the ball, until that gives a letter."""
        body, sees = self.body, self.sees
        sees.look_at(sees.ball_in_world)
        began, views = body.time, body.views()
        while True:
            view = next(views)
            with body.journal.deciding():
                sees.see_ball(view)
                if body.falls != self._falls or body.time - max(began, sees.ball.seen_at) > self.settings.lost_after:
                    return LOST
                sees.look_at(sees.ball_in_world)
                order = FAR if self._distance() > within else steer(sees.ball_on_floor)
                if isinstance(order, Letter):
                    return order
                self._walk(order)
            body.show(sees.picture())

    def _walk(self, velocity: Velocity) -> None:
        body, settings = self.body, self.settings
        velocity = within_limits(velocity, body.settings.gait)
        if goal := self.sees.goal:
            velocity = clear_of_area(velocity, body.pose, self._feet, goal, settings.area_margin / 2, settings.field)
        body.walk(velocity)

    def _turn(self, angle: float) -> None:
        body, end = self.body, self.body.pose.yaw + angle
        while abs(wrap(end - body.pose.yaw)) > ROUGHLY and body.falls == self._falls:
            self._walk(Velocity(turn=self._gain * wrap(end - body.pose.yaw)))
            body.wait(body.settings.gait.step_time / 2)

    def _circle_blindly(self) -> Letter:
        """The goal is not in sight, so it must be behind: a quarter of the way round the ball may show it."""
        end, spot = self.body.pose.yaw + math.pi / 2, (self.settings.near * 0.8, 0.0)
        return self._follow(
            lambda ball: (
                NEAR if (turn := wrap(end - self.body.pose.yaw)) < ROUGHLY else circling(ball, spot, turn, self._gain)
            )
        )

    def _glance_at_ball(self) -> bool:
        return self.sees.glance_at_ball() and self.body.falls == self._falls

    def _distance(self) -> float:
        return float(np.linalg.norm(self.sees.ball_on_floor))

    def _turn_left(self) -> float:
        assert self.plan is not None and self.sees.goal is not None
        return turn_behind(self.body.pose.yaw, self.plan.heading, self.sees.goal)

    def _keep(self, caption: str) -> None:
        sees = self.sees
        picture = sees.picture(
            sees.scene.crossing(self.plan.heading) if self.plan and sees.goal and sees.ball else None
        )
        self.body.journal.picture(caption, picture)
        self.body.show(picture)
