"""What every way of steering shares: tracking the line with the head, and searching for it."""

import math
from collections.abc import Iterator

import numpy as np

from darwinop.behaviour.body import Body
from darwinop.behaviour.view import View
from darwinop.control.commands import Velocity
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import wrap
from darwinop.perception.colours import Colour
from darwinop.perception.line import guess_line_colour, line_mask, line_masks
from darwinop.perception.sightings import draw_mask
from darwinop.perception.tape_contrast import is_coloured
from darwinop.tasks.marathon.line import LineOnFloor
from darwinop.tasks.marathon.markers import read_marker
from darwinop.tasks.marathon.steering import gaze
from darwinop.tasks.marathon.tracker import LineTracker

NEAR_PITCH = 0.95  # rad; the image then begins just before the toes
HEAD_SETTLING = 0.1  # s
SEARCH_TURN, LEAST_TURN = math.tau / 3, 0.6  # of the body, between sweeps of the head, rad
SEARCH_TURNS = 0.0, SEARCH_TURN, SEARCH_TURN  # before each sweep; the first is towards the line as last known
# To which side the head looks, whether at the near floor, and how many sides it may have to swing to get there.
SWEEP = (0, True, 1), (0, False, 0), (1, False, 1), (1, True, 0), (-1, True, 2), (-1, False, 0)
MAX_TILT = 0.45  # rad of roll or pitch, beyond which a picture shows little of the floor
SHOW_PERIOD = 0.5  # s
PICTURE_AFTER = {"straight": 1.0, "curve": 1.0}  # s before it is pictured, since a corner first looks like a curve
MIN_SWING = 0.5  # the head is given the time for at least this turn before each image of a sweep, rad
LOOK_DOWN = 0.45  # m before the tape's end from which the head follows it
START_LENGTH = 0.65  # m; a line that ends sooner may be the start, seen by a robot that faces the wrong way
ON_THE_LINE, MOST_GUESSES = 0.1, 3  # m; the latest guesses at the colour that are tried
STOPPING_STEPS = 1.5  # a turn goes on for so many steps after the order to stop


class LinePerception:
    """Keeps the line up to date from the body's views, and tells when it is finished or lost."""

    def __init__(self, body: Body) -> None:
        self._body, self._settings = body, body.settings.marathon.tracking
        self._tracker = LineTracker(body.pose, self._settings)
        self._colours = body.colours.line
        self._guesses: list[Colour] = []
        self._colourless: tuple[tuple[Colour, ...], LineTracker] | None = None  # the first such line at the start
        self._falls = body.falls
        self._shown_at = -math.inf
        self._pictured: set[str] = set()
        self._situation, self._situation_since = "", 0.0

    @property
    def line(self) -> LineOnFloor:
        """The line in the robot's frame as it is now, which makes up for the age of the last image."""
        return self._tracker.line(self._body.pose)

    @property
    def distance(self) -> float:
        """How far the robot has walked, by odometry, m."""
        return self._tracker.distance

    @property
    def finished(self) -> bool:
        """Whether the robot is far enough past the finish to stop."""
        line = self.line
        return not self._fell and line.finishes and line.known < -self._settings.overrun

    @property
    def lost(self) -> bool:
        """Whether it has fallen, or walked too far past the end of the known line."""
        line = self.line
        return self._fell or (not line.finishes and line.known < -self._settings.lost_after)

    @property
    def _fell(self) -> bool:
        """Whether it has fallen since the last search. Odometry does not know how far a fall carried it."""
        return self._body.falls != self._falls

    def update(self, view: View) -> LineOnFloor:
        """Brings the line up to date with a picture, and turns the head along it."""
        if not self._fell and math.hypot(*view.state.angles[:2]) < MAX_TILT:
            self._see(view)
            self._tracker.advance(view.pose)
            self._read_marker(view)
        line = self.line
        if self._tracker.stops and 0 < line.known < LOOK_DOWN:
            # A marker that has not been read yet would pass out of the picture.
            end = line.at(line.known + LOOK_DOWN / 2)
            self._body.look_at((max(end.real, LOOK_DOWN / 2), end.imag))
        else:
            self._body.look(*gaze(line, self._settings))
        return line

    def search(self) -> None:
        """Looks round from one spot, so as not to leave the track. Raises TaskFailed if there is no line."""
        body = self._body
        while True:
            body.journal.event("search: after a fall" if self._fell else "search")
            body.stop()
            self._falls = body.falls
            view, found = self._look_for_line()
            if not self._fell:
                break
        if not (found or self.line.finishes or self._tracker.find(body.pose, any_way=True)):
            body.journal.picture("No line in sight", view.image)
            if self.distance:
                raise TaskFailed(f"lost the line after {self.distance:.1f} m: no line in sight")
            raise TaskFailed("no line in sight" + " of the colour in the colour file" * bool(body.colours.line))
        body.look(*gaze(self.line, self._settings))
        self._picture("The line, found again" if self.distance else "The line, found", view)

    def note(self, view: View) -> None:
        """Keeps the journal and the display up to date."""
        line = self._tracker.line(view.pose)
        shape = {"offset": line.offset, "heading": line.heading(), "curvature": line.curvature(), "known": line.known}
        self._body.journal.row("line", t=view.time, **shape)
        self._body.journal.route(view.pose.to_parent([(point.real, point.imag) for point in line.points.tolist()]))
        if (situation := line.situation) != self._situation:
            self._situation, self._situation_since = situation, view.time
        if situation not in self._pictured and view.time - self._situation_since >= PICTURE_AFTER.get(situation, 0):
            self._pictured.add(situation)
            self._picture(situation.capitalize(), view)
        if view.time - self._shown_at >= SHOW_PERIOD:
            self._shown_at, picture = view.time, view.image.copy()
            line.draw(picture, view.camera)
            self._body.show(picture)

    def _look_for_line(self) -> tuple[View, bool]:
        """The last picture taken, and whether the line was taken up."""
        views: list[View] = []
        for view in self._look_round():
            views.append(view)
            if self._fell:
                break
            # On the way, one picture may show just a neighbouring stretch, or half of the finish.
            if self._resume(views) if self.distance else self._start(views):
                return view, True
        return views[-1], False

    def _look_round(self) -> Iterator[View]:
        body, settings = self._body, self._settings
        for turn in (self.line.heading(), *SEARCH_TURNS[1:]):
            if abs(turn) > LEAST_TURN:
                self._turn(turn)
            for side, near, swing in SWEEP:
                body.look(side * settings.max_pan, NEAR_PITCH if near else settings.gaze_pitch)
                body.wait(HEAD_SETTLING + max(swing * settings.max_pan, MIN_SWING) / body.settings.body.head_speed)
                yield body.view()

    def _turn(self, angle: float) -> None:
        body, start = self._body, self._body.pose.yaw
        rate = math.copysign(body.settings.gait.max_turn / 2, angle)
        body.walk(Velocity(turn=rate))
        enough = min(abs(angle) - abs(rate) * STOPPING_STEPS * body.settings.gait.step_time, SEARCH_TURN)
        body.wait_until(lambda: self._fell or abs(wrap(body.pose.yaw - start)) >= enough)
        body.stop()

    def _start(self, views: list[View]) -> bool:
        """Takes up a line that leads well ahead of the robot. A guessed colour is settled only by such a line."""
        body, last = self._body, len(views) == len(SWEEP) * len(SEARCH_TURNS)
        if not body.colours.line and (guess := guess_line_colour(views[-1].image, body.settings.vision)):
            self._guesses.append(guess)
        guessed = [(guess,) for guess in sorted(self._guesses, key=is_coloured)[::-1][:MOST_GUESSES]]
        for colours in [body.colours.line] if body.colours.line else guessed:
            self._colours, self._tracker = colours, LineTracker(body.pose, self._settings)
            self._map(views)
            sure = bool(body.colours.line) or is_coloured(colours[0])
            if not self._tracker.find(body.pose, len(views) >= len(SWEEP), START_LENGTH, jump=last and sure):
                continue
            if sure:
                return True
            if not self._colourless and self._tracker.is_wide(body.pose):
                self._colourless = colours, self._tracker
                if abs(self.line.offset) < ON_THE_LINE and np.mean(colours[0].shades) < np.mean(
                    colours[0].surroundings
                ):
                    return True
        # A white line may be paint and a grey one a shadow, so it is taken only if there is no coloured one all round.
        if last and self._colourless:
            self._colours, self._tracker = self._colourless
            self._turn(self.line.heading())
            return True
        return False

    def _resume(self, views: list[View]) -> bool:
        if len(views) % len(SWEEP):
            return False
        self._map(views)
        self._tracker.advance(self._body.pose)
        for view in views[-len(SWEEP) :]:
            self._read_marker(view)
        return self._tracker.find(self._body.pose)

    def _map(self, views: list[View]) -> None:
        self._tracker.forget_floor()
        for view in views:
            self._see(view)

    def _see(self, view: View) -> None:
        mask, bleached = line_masks(view.image, self._colours, self._body.settings.vision)
        self._tracker.see(mask, view.camera_in_world, bleached)

    def _read_marker(self, view: View) -> None:
        end, body = self._tracker.tape_end, self._body
        if (
            end
            and not self._tracker.has_read(end.point)
            and (reading := read_marker(view.image, view.camera_in_world, *end, body.settings.vision.marker))
        ):
            new = self._tracker.heed(*reading, end.heading)
            self._tracker.advance(view.pose)
            if new:
                body.journal.event(f"marker: {reading[1]}")
                self._picture(f"A marker says {reading[1]}", view)

    def _picture(self, caption: str, view: View) -> None:
        picture = view.image.copy()
        draw_mask(picture, line_mask(view.image, self._colours, self._body.settings.vision))
        self._tracker.line(view.pose).draw(picture, view.camera)
        self._body.journal.picture(caption, picture)
