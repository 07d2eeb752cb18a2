"""The section `fetch` of the settings."""

from dataclasses import dataclass

from darwinop import setting


@dataclass(frozen=True)
class FetchSettings:
    """A behaviour reads these as `body.settings.fetch`."""

    speed: float = setting(0.2, "Top speed towards the ball, m/s", gt=0, le=1)
    stop_distance: float = setting(0.3, "Distance from the ball at which to stop, m", ge=0.15, le=1)
    patience: float = setting(10.0, "Time without a sight of the ball after which to give up, s", gt=0)
