"""The world model of the penalty kick: it moves the head, and remembers the ball, the goal and the keeper."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

import cv2
import numpy as np

from darwinop.behaviour.body import Body
from darwinop.behaviour.view import View
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import PAN, TILT, UPPER
from darwinop.perception.colours import Colour
from darwinop.perception.floor import find_floor
from darwinop.perception.goal import find_goal
from darwinop.perception.learning import learn_colour
from darwinop.tasks.penalty.aim import ShotGeometry
from darwinop.tasks.penalty.ball import Ball, BallTrack
from darwinop.tasks.penalty.find_ball import balls_in_view, find_ball
from darwinop.tasks.penalty.goal import Goal, fit_goal, foot_points, refine_goal
from darwinop.tasks.penalty.keeper import Keeper, SegmentedView, find_keeper
from darwinop.tasks.penalty.overlay import draw_goal

FAR_PITCH, NEAR_PITCH = 0.42, 1.1  # the floor from 0.35 m to the horizon, and from the toes to 0.45 m
OVERLAP = 0.15  # of neighbouring pictures in a sweep
GOAL_BORDER = 0.2  # rad to each side of where the goal was
LINE_BELOW = 0.06  # rad from the picture's middle down to the goal line, so that the goal's back shows too
RANGE_ERROR = 0.3  # of a ball seen while walking, as a share of its distance
HEAD_STILL, HEAD_CHECK, LONGEST_GLANCE = 0.01, 0.04, 1.5  # still is under so many rad in so many s; longest wait, s
NECK_MARGIN = 0.15  # a sweep keeps this far from the neck's limit, rad
MIN_FLOOR_SHARE = 0.25  # of the near floor that a shade must cover to be learnt as the floor's
BALL_MASK = 1.6  # the ball is blacked out to so many radii before the goal is sought


class WorldModel:
    """What the robot has seen, in the odometry's frame.

    Attributes:
        ball: Its recent sightings; false if there are none.
        goal: None until it has been measured.
        keeper: None if none was seen, or it is no longer watched.
    """

    def __init__(self, body: Body) -> None:
        self.ball = BallTrack()
        self.goal: Goal | None = None
        self.keeper: Keeper | None = None
        self._body = body
        self._floor: Sequence[Colour] = ()
        self._latest: tuple[View, Ball | None] | None = None

    @property
    def ball_in_world(self) -> Array:
        """The ball's position (2,) now, m."""
        return self.ball.position(self._body.time)

    @property
    def ball_on_floor(self) -> Array:
        """The same in the robot's frame."""
        return self._body.pose.to_local(self.ball_in_world)

    @property
    def scene(self) -> ShotGeometry:
        """The ball, the goal and the keeper together. The goal must be known."""
        assert self.goal is not None
        return ShotGeometry(self.ball_in_world, self.ball.radius, self.goal, self.keeper)

    def see_ball(self, view: View) -> bool:
        """Adds the tracked ball to its track if the view holds it, and says whether it does."""
        body = self._body
        ball = next(
            filter(lambda ball: self._is_tracked(ball, view), balls_in_view(view, body.colours, body.settings)), None
        )
        self._latest = view, ball
        if ball is not None:
            x, y = position = view.pose.to_parent(ball.on_floor)
            self.ball.add(view.time, position, ball.radius)
            body.journal.row(
                "ball",
                t=view.time,
                ahead=float(ball.on_floor[0]),
                left=float(ball.on_floor[1]),
                x=float(x),
                y=float(y),
                speed=self.ball.speed,
                direction=self.ball.direction,
            )
        return ball is not None

    def look_at(self, point_in_world: Array) -> None:
        """Turns the head to a point (2,) on the floor, m."""
        self._body.look_at(self._body.pose.to_local(point_in_world))

    def steady_view(self) -> View:
        """The first picture after the head has come to rest."""
        body, end = self._body, self._body.time + LONGEST_GLANCE
        while body.time < end:
            before = body.state.joints[[PAN, TILT]]
            body.wait(HEAD_CHECK)
            if np.abs(body.state.joints[[PAN, TILT]] - before).max() < HEAD_STILL:
                break
        body.wait(body.settings.penalty.head_rest)
        return body.view()

    def glance_at_ball(self) -> bool:
        """Looks where the ball was, and says whether it is there. If so, its track starts anew from that image."""
        self.look_at(self.ball_in_world)
        remembered, self.ball = self.ball, BallTrack()
        if not (found := self.see_ball(self.steady_view())):
            self.ball = remembered
        return found

    def search(self) -> bool:
        """Looks all round, far and then near, and notes the goal on the way. Whether it saw the ball."""
        body, self.ball = self._body, BallTrack()
        views = list(self._sweep(lambda _: FAR_PITCH))
        # Of two pictures that hold the ball, the one in which it is whole is preferred.
        sightings = [find_ball(view, body.colours, body.settings) for view in views]
        scores = [ball.in_image.score - ball.in_image.cut if ball else -math.inf for ball in sightings]
        found = self.see_ball(views[int(np.argmax(scores))]) or any(
            map(self.see_ball, self._sweep(lambda _: NEAR_PITCH))
        )
        self._map(views)
        return found

    def survey(self) -> bool:
        """Measures the goal and the keeper afresh, standing. Whether it found the goal."""
        views = list(self._sweep_goal(self.goal)) if self.goal else []
        if not (views and self._map(views, self.goal)):
            views = list(self._sweep(lambda _: FAR_PITCH))
            if not self._map(views):
                return False
        assert self.goal is not None
        x, y = self._body.pose.to_local(self.goal.on_line(self.keeper.middle / 2 if self.keeper else 0.0))
        self._latest = min(views, key=lambda view: abs(view.state.joints[PAN] - math.atan2(y, x))), None
        return True

    def watch_keeper(self) -> Iterator[tuple[float, Keeper]]:
        """Follows it with the head, and yields each sighting with its time, until it is out of sight."""
        body, goal = self._body, self.goal
        assert goal is not None and self.keeper is not None
        self.look_at(goal.on_line(self.keeper.middle))
        for view in itertools.chain([self.steady_view()], body.views()):
            with body.journal.deciding():
                keeper = find_keeper(self._segmented([view]), goal)
            if keeper is None:
                return
            self.keeper, self._latest = keeper, (view, None)
            self.look_at(goal.on_line(keeper.middle))
            yield view.time, keeper

    def picture(self, target: Array | None = None) -> Array:
        """The latest view, with all that is known drawn in."""
        assert self._latest is not None
        view, ball = self._latest
        image = view.image.copy()
        if self.goal is not None:
            draw_goal(image, view.camera_in_world, self.goal, self.keeper, target, self._body.settings.penalty.field)
        if ball is not None:
            ball.in_image.draw(image)
        return image

    def _is_tracked(self, ball: Ball, view: View) -> bool:
        return self.ball.admits(view.time, view.pose.to_parent(ball.on_floor), RANGE_ERROR * math.hypot(*ball.on_floor))

    def _sweep(
        self, pitch_at: Callable[[float], float], right: float = -math.pi, left: float = math.pi
    ) -> Iterator[View]:
        """Pictures that cover the bearings from `right` to `left`, as far as the neck allows, from the nearer end."""
        body, half = self._body, self._body.lens.field_of_view / 2
        reach, middle = UPPER[PAN] - NECK_MARGIN, (right + left) / 2
        first, last = np.clip((min(right + half, middle), max(left - half, middle)), -reach, reach)
        pans = np.linspace(first, last, 1 + math.ceil((last - first) / (2 * half * (1 - OVERLAP)))).tolist()
        for pan in pans[:: 1 if body.state.joints[PAN] < middle else -1]:
            body.look(pan, pitch_at(pan))
            yield self.steady_view()

    def _sweep_goal(self, goal: Goal) -> Iterator[View]:
        """Along the goal line, which from close by lies below a level sweep."""
        line = self._body.pose.to_local(goal.on_line(np.linspace(-goal.half_width, goal.half_width, 20)))
        bearings = np.arctan2(line[:, 1], line[:, 0])
        pitches = np.maximum(np.arctan2(self._body.state.position[2], np.hypot(*line.T)) - LINE_BELOW, FAR_PITCH)
        span = bearings.min() - GOAL_BORDER, bearings.max() + GOAL_BORDER
        return self._sweep(lambda pan: float(pitches[np.abs(bearings - pan).argmin()]), *span)

    def _map(self, views: list[View], remembered: Goal | None = None) -> bool:
        """Fits the goal and the keeper to a sweep of views, starting from a remembered goal if one is given."""
        body, field = self._body, self._body.settings.penalty.field
        views = sorted(views, key=lambda view: -view.state.joints[PAN])
        with body.journal.deciding():
            near_floor = np.hstack([view.image[body.lens.height // 2 :: 3, ::3] for view in views])
            self._floor = body.colours.floor or [learn_colour(near_floor, least_share=MIN_FLOOR_SHARE)]
            looks = self._segmented(views)
            points = np.vstack([foot_points(look.goal, look.camera) for look in looks])
            if remembered is None:
                # A goal that runs on past the ends of the sweep cannot be measured.
                whole = not (looks[0].goal[:, 0].any() or looks[-1].goal[:, -1].any())
                remembered = fit_goal(points, body.pose[:2], field) if whole else None
            if remembered is None or (goal := refine_goal(remembered, points, field)) is None:
                return False
            self.goal, self.keeper = goal, find_keeper(looks, goal)
        return True

    def _segmented(self, views: list[View]) -> list[SegmentedView]:
        """The pictures are searched side by side, so that all agree on which colour is the goal's."""
        vision = self._body.settings.vision
        strip = np.hstack([self._without_ball(view) for view in views])
        goal = find_goal(strip, self._body.colours.goal, vision)
        masks = goal.mask if goal else np.zeros(strip.shape[:2], bool), find_floor(strip, self._floor, vision).mask
        goals, floors = (np.hsplit(mask, len(views)) for mask in masks)
        return [SegmentedView(view.camera_in_world, *pair) for view, *pair in zip(views, goals, floors, strict=True)]

    def _without_ball(self, view: View) -> Array:
        """An orange ball could pass for part of a red goal."""
        image, camera = view.image.copy(), view.camera_in_world
        if self.ball:
            centre = np.append(self.ball_in_world, self.ball.radius)
            depth = (centre - camera.position) @ camera.rotation[:, 0]
            if depth > 2 * self.ball.radius:
                x, y = camera.to_image(centre).round().astype(int).tolist()
                cv2.circle(
                    image, (x, y), round(BALL_MASK * camera.focal_length * self.ball.radius / depth) + 2, (0, 0, 0), -1
                )
        return image
