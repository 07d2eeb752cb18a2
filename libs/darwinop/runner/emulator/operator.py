"""The person beside the emulated robot, who goes by its lights: presses START, and poses it for a calibration."""

import math
import random
from collections.abc import Iterator
from itertools import chain, repeat

import numpy as np

from darwinop.backends.cm730 import lights
from darwinop.control.keyframes import blend
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import INDEX, JOINTS, LEGS, LOWER, PERIOD, UPPER

HAND_ERROR = math.radians(1)  # each joint is set within this of the pose, either way; a guess
HAND_GAIN = 64  # a simulated hand is a servo with this P
MOVE_TIME, HOLD_TIME = 1.2, 0.4  # s
# Each pose as its words describe it, in true angles, rad. It is not taken from the driver, so each checks the other.
POSES = {
    lights.POSE_RIGHT_ARM: {"ShoulderR": 0.0, "ArmUpperR": 0.7854, "ArmLowerR": 0.0},
    lights.POSE_LEFT_ARM: {"ShoulderL": 0.0, "ArmUpperL": -0.7854, "ArmLowerL": 0.0},
    lights.POSE_LEGS: {joint.name: 0.0 for joint in JOINTS[LEGS]},
}


class Operator:
    """Does what the lights ask for, then holds START until they change.

    Attributes:
        hands: The true angle that each joint is held at, (20,), rad; NaN where it is not held.
    """

    def __init__(self) -> None:
        self.hands = np.full(len(JOINTS), math.nan)
        self._random = random.Random(0)
        self._lights, self._kneeling = lights.OFF, self.hands.copy()
        self._move: Iterator[Array] | None = None

    @property
    def presses_start(self) -> bool:
        """Whether START is down."""
        return self._lights.back == lights.WAITING.back and self._move is None

    def see(self, shown: lights.Lights, angles: Array) -> None:
        """Takes the lights whenever they are set, and the joints' true angles, (20,), rad."""
        self._lights, goal = shown, self.hands.copy()
        if shown in POSES:
            for name, angle in POSES[shown].items():
                goal[INDEX[name]] = angle + self._random.uniform(-HAND_ERROR, HAND_ERROR)
        elif shown == lights.KNEEL or (shown != lights.RUNNING and not np.isnan(goal).all()):
            goal = self._kneeling
        else:
            return
        self._kneeling = np.where(np.isnan(self._kneeling) & ~np.isnan(goal), angles, self._kneeling)
        goal = goal.clip(LOWER, UPPER)
        self._move = chain(blend(angles, goal, MOVE_TIME), repeat(goal, round(HOLD_TIME / PERIOD)))

    def tick(self) -> None:
        """Moves on by one period. A robot that has been knelt down again is let go."""
        if self._move is None:
            return
        if (hands := next(self._move, None)) is not None:
            self.hands = hands
            return
        self._move = None
        if self._lights not in POSES and self._lights != lights.RUNNING:
            self.hands = self._kneeling = np.full(len(JOINTS), math.nan)
