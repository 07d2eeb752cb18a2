"""The penalty kick: one shot, from outside the goal area, and the whole ball must cross the line between the posts."""

import math
from typing import Any

import numpy as np

from darwinop.core.geometry import Array, Pose
from darwinop.world.referee.rules import GroundTruth, Rules, Verdict
from darwinop.world.referee.scene import Prop, Scene

SHOT_DISTANCE = 0.2
"""Once the ball has moved this far, it may not be touched again, m."""
REST_DISTANCE, REST_S = 0.003, 0.5
REBOUND = 0.03  # m back from the furthest that the ball came
AFTER_GOAL_S = 3.0
MET_SPEED = 0.03  # m/s; a ball that is first touched while it rolls faster has been intercepted


class PenaltyRules(Rules):
    """Works in the goal's frame: the origin between the posts, x into the goal, y towards the left post."""

    needs_soles = True
    may_touch = ("ball",)

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        balls = [prop for prop in scene.props if prop.kind == "ball"]
        if not balls:
            raise scene.lacks("a Ball")
        left, right = scene.post("left"), scene.post("right")
        (x, y), (dx, dy) = np.add(left.centre, right.centre) / 2, np.subtract(left.centre, right.centre)
        self._goal = Pose(x, y, math.atan2(-dx, dy))
        self._half_width, self._height = math.hypot(dx, dy) / 2, left.height
        self._ball = balls[0]
        self._beyond = self._goal.to_local(scene.tape("goal line").corners)[:, 0].max() + self._ball.radius
        area = self._goal.to_local(scene.tape("goal area").corners)
        self._area = area.min(axis=0), np.array([math.inf, area[:, 1].max()])
        self._start = self._last = self._resting_at = self._goal.to_local(self._ball.centre)
        self._furthest = self._start[0]
        self._last_t = self._moved_t = self._speed = self._top_speed = 0.0
        self._shot_t: float | None = None
        self._crossing: float | None = None
        self._rolling_in = any(self._ball.velocity)  # until it has first come to rest, the robot may touch it at will
        self._touched = False
        self._met_t: float | None = None

    def metrics(self) -> dict[str, Any]:
        """The shot's time, the ball's top speed and travel, and where it crossed the line."""
        found = {
            "shot_time_s": self._shot_t,
            "met_time_s": self._met_t,
            "ball_speed_m_s": self._top_speed,
            "ball_travel_m": math.dist(self._last, self._start),
            "crossing_y_m": self._crossing,
        }
        return {name: value for name, value in found.items() if value is not None}

    def drawn_as(self, prop: Prop) -> str:
        """Tells the goal's parts from other obstacles."""
        if prop.kind != "obstacle":
            return prop.kind
        if prop.name in ("left post", "right post"):
            return "post"
        return "goal" if prop.name.startswith("goal ") else prop.kind

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """Follows the ball until it crosses the line or comes to rest, and watches for fouls."""
        self._follow_ball(sample)
        if self._in_goal_area(sample):
            return Verdict(False, "entered the goal area", sample.t)
        if self.won:
            return self.won if sample.ended or sample.t >= self.won.time_s + AFTER_GOAL_S else None
        if self._shot_t is not None and self._ball.name in sample.touching:
            return Verdict(False, "touched the ball again after the shot", sample.t)
        if self._crossing is not None:
            if any(self._ball.velocity) and not self._touched:
                return Verdict(False, "the ball rolled over the line untouched", sample.t)
            if abs(self._crossing) >= self._half_width or sample.ball[2] >= self._height:
                return Verdict(False, "the ball missed the goal", sample.t)
            self.won = Verdict(True, "goal", sample.t)
            return None
        # While the ball rolls it may still go in, whatever the robot says.
        if sample.t - self._moved_t < REST_S:
            return None
        if self._shot_t is not None:
            how = "bounced back and " if self._furthest > max(self._start[0], self._last[0]) + REBOUND else ""
            return Verdict(False, f"the ball {how}came to rest {self._beyond - self._last[0]:.2f} m short", sample.t)
        return self.stopped_short(sample)

    def _follow_ball(self, sample: GroundTruth) -> None:
        ball = self._goal.to_local(sample.ball[:2])
        if self._ball.name in sample.touching and not self._touched:
            self._touched = True
            self._met_t = sample.t if self._rolling_in and self._speed > MET_SPEED else None
        if sample.t > self._last_t:
            self._speed = math.dist(ball, self._last) / (sample.t - self._last_t)
            self._top_speed = max(self._top_speed, self._speed)
        if math.dist(ball, self._resting_at) > REST_DISTANCE:
            self._resting_at, self._moved_t = ball, sample.t
        if self._rolling_in:
            self._start, self._furthest, self._rolling_in = ball, ball[0], sample.t - self._moved_t < REST_S
        if self._shot_t is None and math.dist(ball, self._start) >= SHOT_DISTANCE:
            self._shot_t = sample.t
        if self._crossing is None and self._last[0] <= self._beyond < ball[0]:
            self._crossing = float(np.interp(self._beyond, (self._last[0], ball[0]), (self._last[1], ball[1])))
        self._last, self._last_t, self._furthest = ball, sample.t, max(self._furthest, ball[0])
        near = 1 / (1 + math.dist(sample.torso[:2], sample.ball[:2]))
        self.share_done = 0.9 if self._shot_t is not None else 0.8 * near**2

    def _in_goal_area(self, sample: GroundTruth) -> bool:
        """The goal itself counts as part of the area."""
        points: Array = self._goal.to_local(np.vstack([sample.soles, sample.torso[:2]]))
        return bool(((points > self._area[0]) & (points < self._area[1])).all(axis=1).any())

    def standing(self) -> str:
        """Whether it has shot."""
        return "without a shot" if self._shot_t is None else "with the ball still rolling"
