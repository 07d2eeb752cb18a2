"""Finding the ball in a view."""

from collections.abc import Iterator

from darwinop.behaviour.settings import Settings, default_settings
from darwinop.behaviour.view import View
from darwinop.perception.ball import find_balls
from darwinop.perception.colours import Colours
from darwinop.tasks.penalty.ball import Ball, ball_on_floor

_DEFAULTS = default_settings()


def find_ball(view: View, colours: Colours, settings: Settings = _DEFAULTS) -> Ball | None:
    """The likeliest ball that could be lying on the floor, with `on_floor` in the robot's frame; or None."""
    return next(balls_in_view(view, colours, settings), None)


def balls_in_view(view: View, colours: Colours, settings: Settings) -> Iterator[Ball]:
    """The likeliest first. A round patch that would be too small or too large for a ball at its place is none."""
    smallest, largest = settings.penalty.field.ball_radii
    for in_image in find_balls(view.image, colours.ball, settings.vision):
        ball = ball_on_floor(in_image, view.camera)
        if ball and smallest <= ball.radius <= largest:
            yield ball
