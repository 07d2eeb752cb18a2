"""The experiment's only rule is not to fall."""

from darwinop.world.referee.rules import GroundTruth, Rules, Verdict


class SwayRules(Rules):
    """The robot does as it likes until it says that it is done, and must not fall."""

    def decide(self, sample: GroundTruth) -> Verdict | None:
        """A fall fails, and the end of the behaviour succeeds."""
        self.share_done = sample.t / self.time_limit
        if self.falls:
            return Verdict(False, "fell", sample.t)
        if sample.says == "done":
            return Verdict(True, "finished without a fall", sample.t)
        return self.stopped_short(sample)

    def standing(self) -> str:
        """The behaviour has not ended."""
        return "before the robot said that it was done"
