"""The world model of the penalty kick: it moves the head, and remembers the ball, the goal and the keeper."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import cv2
import numpy as np

from darwinop.behaviour.body import Body
from darwinop.behaviour.view import View
from darwinop.core.geometry import Array, Pose
from darwinop.model.darwin_op import PAN, TILT, UPPER
from darwinop.perception.floor_contrast import FloorColour, floor_colours, floor_contrast
from darwinop.perception.similarity import FULL
from darwinop.tasks.penalty.aim import ShotGeometry
from darwinop.tasks.penalty.ball import FASTEST, Ball, BallTrack, ball_on_floor
from darwinop.tasks.penalty.find_ball import balls_in_view, find_ball
from darwinop.tasks.penalty.goal import Goal
from darwinop.tasks.penalty.goal_finder import SURE, goal_by_posts, goal_from_rays, moved_to_post
from darwinop.tasks.penalty.keeper import Keeper, KeeperMotion, find_keeper
from darwinop.tasks.penalty.overlay import draw_goal
from darwinop.tasks.penalty.skyline import FloorView, skyline

FAR_PITCH, NEAR_PITCH = 0.42, 1.1  # the floor from 0.35 m to the horizon, and from the toes to 0.45 m
OVERLAP = 0.15  # of neighbouring pictures in a sweep
GOAL_BORDER = 0.2  # rad to each side of where the goal was
LINE_BELOW = 0.06  # rad from the picture's middle down to the goal line, so that the goal's back shows too
RANGE_ERROR = 0.3  # of a ball seen while walking, as a share of its distance
HEAD_STILL, HEAD_CHECK, LONGEST_GLANCE = 0.01, 0.04, 1.5  # still is under so many rad in so many s; longest wait, s
NECK_MARGIN = 0.15  # a sweep keeps this far from the neck's limit, rad
SIZE_ERROR = 1.5  # the factor by which the tracked ball may seem larger or smaller
CLEAR_BALL, CUT_PENALTY = 0.55, 0.3  # the score of a ball that ends the search; what the picture's edge takes off it
LENIENCE = 0.35  # of the least score, for a ball that is where it is expected; a white one merges with the lines
SECOND_LOOK, LEAST_ROLL = 0.3, 0.03  # a ball rolls if in so many s it moves so many m
SAME_GOAL, FRESHER = 0.3, 0.3  # m that a post may seem to have moved; the evidence that a newer sweep is worth
KEEPER_SHIFT = 0.08  # m; less may be an error of measurement
DRIFT_SPEED = 0.03  # m/s at which a ball that lies still may seem to move
LARGEST_DRIFT = 0.15  # m; if the ball seems to have moved further, it has


class WorldModel:
    """What the robot has seen, in the odometry's frame.

    Attributes:
        ball: Its recent sightings; false if there are none.
        goal: None until it has been measured.
        evidence: For that goal; see `goal_by_posts`.
        rolling: Whether the ball may be on the move.
        lenient: Whether a search takes a doubtful ball too.
        keeper: None if none was seen, or it is no longer watched.
    """

    def __init__(self, body: Body) -> None:
        self.ball = BallTrack()
        self.goal: Goal | None = None
        self.keeper: Keeper | None = None
        self._body = body
        self.keeper_motion, self.rolling = KeeperMotion(), False
        self._floors: list[FloorColour] = []
        self.evidence, self.lenient = 0.0, False
        vision = body.settings.vision
        doubtful = replace(vision.ball, least_score=LENIENCE * vision.ball.least_score)
        self._lenient = replace(body.settings, vision=replace(vision, ball=doubtful))
        self._keeper_shifted = False  # whether two sweeps saw it in two places
        self._ball_in_goal: Array | None = None  # as of the last sweep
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

    @property
    def keeper_has_moved(self) -> bool:
        """Whether the keeper has been seen to walk, or to have changed its place."""
        return self._keeper_shifted or self.keeper_motion.top_speed > 0

    @property
    def goal_beside_ball(self) -> Goal | None:
        """The goal as it lay from the ball. Near the ball that takes the odometry's drift out of it."""
        if self.goal is None or self._ball_in_goal is None or not self.ball:
            return self.goal
        x, y = self.ball_in_world - self.goal.frame.to_parent(self._ball_in_goal)
        drift = math.hypot(x, y) < LARGEST_DRIFT
        return self.goal._replace(frame=Pose(x, y).compose(self.goal.frame)) if drift else self.goal

    def see_ball(self, view: View) -> bool:
        """Adds the tracked ball to its track if the view holds it, and says whether it does."""
        body = self._body
        balls = balls_in_view(view, body.colours, self._lenient if self.ball or self.lenient else body.settings)
        ball = next((ball for ball in balls if self._is_tracked(ball, view)), None)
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
        view = self.steady_view()
        if found := self.see_ball(view):
            self.ball.keep_latest()
        return found

    def search(self) -> bool:
        """Looks all round, far and then near, and notes the goal on the way. Whether it saw the ball.

        It breaks off at a ball that rolls, which `rolling` then says.
        """
        self.ball, self.rolling = BallTrack(), False
        views: list[View] = []
        best: tuple[float, View] | None = None
        for pitch in (FAR_PITCH, NEAR_PITCH):
            for view in self._sweep(lambda _, pitch=pitch: pitch, urgent=pitch == FAR_PITCH):  # type: ignore[misc]
                views += [view] * (pitch == FAR_PITCH)
                self._latest = view, None
                ball = find_ball(view, self._body.colours, self._lenient if self.lenient else self._body.settings)
                # Of two pictures that hold the ball, the one in which it is whole is preferred.
                score = ball.in_image.score - CUT_PENALTY * ball.in_image.cut if ball else -math.inf
                if ball and not (best and best[0] > score) and self._rolls(view):
                    return True
                best = (score, view) if ball and (not best or score > best[0]) else best
            if best and best[0] > CLEAR_BALL:
                break
        self.ball = BallTrack()
        found = bool(best and self.see_ball(best[1]))
        self._map(views)
        return found

    def survey(self) -> bool:
        """Measures the goal and the keeper afresh, standing. Whether it found the goal."""
        views = list(self._sweep_goal(self.goal)) if self.goal and self.evidence >= SURE else []
        if not (views and self._map(views)):
            views = list(self._sweep(lambda _: FAR_PITCH))
            if not self._map(views):
                self.goal, self.evidence = None, 0.0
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
                keeper = find_keeper(self._floor_views([view]), goal)
            if keeper is None:
                return
            self.keeper, self._latest = keeper, (view, None)
            x, y = body.pose.to_local(goal.on_line(keeper.middle))
            # A head that moves blurs the picture, and makes its moment matter.
            if abs(math.atan2(y, x) - view.state.joints[PAN]) > body.lens.field_of_view / 6:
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

    def _rolls(self, view: View) -> bool:
        """Takes a second picture like `view`, and says whether the ball has moved between the two."""
        self.ball = BallTrack()
        if not self.see_ball(view):
            return False
        before = self.ball.latest
        self._body.wait(view.time + SECOND_LOOK - self._body.time)
        second = self._body.view()
        # The robot may still be settling, or the estimator noisy: the ball must have moved on either assumption.
        at_rest = replace(second, moment=view.state._replace(time=second.time, joints=second.state.joints))
        self.rolling = True
        if self.see_ball(second) and self._latest and (ball := self._latest[1]):
            same = ball_on_floor(ball.in_image, at_rest.camera_in_world)
            self.rolling = bool(
                same and min(math.dist(before, at) for at in (same.on_floor, self.ball.latest)) > LEAST_ROLL
            )
        else:
            self.rolling = False
        return self.rolling

    def _is_tracked(self, ball: Ball, view: View) -> bool:
        if self.ball and not 1 / SIZE_ERROR < ball.radius / self.ball.radius < SIZE_ERROR:
            return False
        place, error = view.pose.to_parent(ball.on_floor), RANGE_ERROR * math.hypot(*ball.on_floor)
        if self.ball and ball.in_image.score < self._body.settings.vision.ball.least_score:
            return math.dist(place, self.ball.position(view.time)) < error
        return self.ball.admits(view.time, place, error + LARGEST_DRIFT / 2, FASTEST if self.rolling else DRIFT_SPEED)

    def _sweep(
        self, pitch_at: Callable[[float], float], right: float = -math.pi, left: float = math.pi, urgent: bool = False
    ) -> Iterator[View]:
        """Pictures that cover the bearings from `right` to `left`, as far as the neck allows.

        Args:
            urgent: Whether the middle comes first, where a ball may be rolling by, and not the nearer end.
        """
        body, half = self._body, self._body.lens.field_of_view / 2
        reach, middle = UPPER[PAN] - NECK_MARGIN, (right + left) / 2
        first, last = np.clip((min(right + half, middle), max(left - half, middle)), -reach, reach)
        pans = np.linspace(first, last, 1 + math.ceil((last - first) / (2 * half * (1 - OVERLAP)))).tolist()
        pans = pans[:: 1 if body.state.joints[PAN] < middle else -1]
        for pan in [*pans[1:], pans[0]] if urgent else pans:
            body.look(pan, pitch_at(pan))
            yield self.steady_view()

    def _sweep_goal(self, goal: Goal) -> Iterator[View]:
        """Along the goal line, which from close by lies below a level sweep."""
        line = self._body.pose.to_local(goal.on_line(np.linspace(-goal.half_width, goal.half_width, 20)))
        bearings = np.arctan2(line[:, 1], line[:, 0])
        pitches = np.maximum(np.arctan2(self._body.state.position[2], np.hypot(*line.T)) - LINE_BELOW, FAR_PITCH)
        span = bearings.min() - GOAL_BORDER, bearings.max() + GOAL_BORDER
        return self._sweep(lambda pan: float(pitches[np.abs(bearings - pan).argmin()]), *span)

    def _map(self, views: list[View]) -> bool:
        """Finds the goal and the keeper in a sweep of views. Where only one post shows, that corrects a known goal."""
        body, settings = self._body, self._body.settings.penalty
        views = sorted(views, key=lambda view: -view.state.joints[PAN])
        with body.journal.deciding():
            floors = self._floor_views(views)
            outline, known, goal, samples = skyline(floors), self.goal, None, body.colours.goal
            if settings.goal_finder == "rays":
                goal, self.evidence = goal_from_rays(floors, samples, body.settings.vision, settings.field), SURE
            elif found := goal_by_posts(outline, self.ball_in_world if self.ball else None, samples, settings.field):
                if known and np.abs(found[0].posts - known.posts).max() < SAME_GOAL:
                    goal, self.evidence = found[0], max(found[1], self.evidence)
                elif not known or found[1] > self.evidence - FRESHER:
                    goal, self.evidence = found
            if not (goal := goal or (known and moved_to_post(known, outline, settings.field))):
                return False
            keeper = find_keeper(floors, goal)
            if known and keeper and self.keeper:
                self._keeper_shifted |= min(abs(np.subtract(keeper, self.keeper))) > KEEPER_SHIFT
            self.goal, self.keeper = goal, keeper
            self._ball_in_goal = goal.frame.to_local(self.ball_in_world) if self.ball else None
        return True

    def _floor_views(self, views: list[View]) -> list[FloorView]:
        """The floor's colour is taken from all of the pictures, since a goal may fill one of them."""
        images = [cv2.GaussianBlur(view.image, (3, 3), 0.7) for view in views]
        if len(views) > 2 or not self._floors:
            self._floors = floor_colours(np.hstack(images))[:1]
        return [
            FloorView(view.camera_in_world, image, floor_contrast(image, self._floors) < FULL / 2)
            for view, image in zip(views, images, strict=True)
        ]
