"""Finding the ball in an image: the interface of a detector, and the built-in ones."""

import functools
from abc import ABC, abstractmethod
from collections.abc import Sequence

from darwinop.core.errors import InputError
from darwinop.core.geometry import Array
from darwinop.core.references import load_subclass
from darwinop.perception.colours import Colour
from darwinop.perception.outline_ball import outline_balls
from darwinop.perception.published_balls import kubo_balls, seed_fill_balls
from darwinop.perception.settings import VisionSettings
from darwinop.perception.sightings import BallInImage
from darwinop.perception.similarity import similarity_to

ORANGE_OR_YELLOW = (
    Colour(((240, 85, 25), (240, 130, 30), (245, 160, 80))),
    Colour(((235, 190, 40), (210, 225, 45), (215, 220, 85))),
)


class BallDetector(ABC):
    """Finds balls in single images. One is made for each calibration and then kept, so it may load a model.

    Attributes:
        colours: The ball's colour samples; those of an orange or yellow ball if there is no calibration.
        settings: The section `vision`.
    """

    def __init__(self, colours: tuple[Colour, ...], settings: VisionSettings) -> None:
        self.colours, self.settings = colours, settings

    @abstractmethod
    def detect(self, image: Array) -> list[BallInImage]:
        """Every likely ball in an image of shape (height, width, 3), 8-bit BGR, which must be left as it is."""


class OutlineDetector(BallDetector):
    """The method `outline`."""

    def detect(self, image: Array) -> list[BallInImage]:
        """Round edges about the ball's colour, or else about anything that lies on the floor."""
        settings = self.settings.ball
        return outline_balls(
            image, similarity_to(self.colours, settings.hue_deg), settings, self.colours != ORANGE_OR_YELLOW
        )


class KuboDetector(BallDetector):
    """The method `kubo`."""

    def detect(self, image: Array) -> list[BallInImage]:
        """The regions that pass the KUBO paper's colour filter."""
        return kubo_balls(image, self.colours, self.settings.ball)


class SeedFillDetector(BallDetector):
    """The method `seed_fill`."""

    def detect(self, image: Array) -> list[BallInImage]:
        """The regions of the penalty paper's seed fill."""
        return seed_fill_balls(image, self.colours, self.settings)


DETECTORS: dict[str, type[BallDetector]] = {
    "outline": OutlineDetector,
    "kubo": KuboDetector,
    "seed_fill": SeedFillDetector,
}


def find_balls(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> list[BallInImage]:
    """Every likely ball, the highest score first, by the detector that `settings.ball.method` names.

    Args:
        image: 8-bit BGR, (height, width, 3).
        colours: The ball's samples; with none, an orange or yellow ball is sought first.
    """
    detector = _detector(tuple(colours) or ORANGE_OR_YELLOW, settings)
    balls = detector.detect(image)
    if not (isinstance(balls, Sequence) and all(isinstance(ball, BallInImage) for ball in balls)):
        raise InputError(
            f"{type(detector).__name__}.detect gave {balls!r:.80}; it must give a list of darwinop.BallInImage"
        )
    # NumPy's scalars, which a user's detector is likely to give, cannot be written as JSON.
    plain = (BallInImage(float(b.x), float(b.y), float(b.radius), float(b.score), bool(b.cut)) for b in balls)
    return sorted(plain, key=lambda ball: -ball.score)


@functools.lru_cache(maxsize=4)
def _detector(colours: tuple[Colour, ...], settings: VisionSettings) -> BallDetector:
    method = settings.ball.method
    return (DETECTORS.get(method) or load_subclass(method, BallDetector))(colours, settings)
