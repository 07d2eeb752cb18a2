"""What the LEDs show. The emulator's operator goes by them."""

from typing import NamedTuple

from darwinop.backends.cm730 import registers as reg

RED, GREEN, BLUE = 31, 31 << 5, 31 << 10  # the head's and the eyes' colours have five bits of each


class Lights(NamedTuple):
    """The back LEDs' bits, and the colour of the head and the eyes. Green on the back asks for START."""

    back: int
    colour: int


OFF = Lights(0, 0)
WAITING = Lights(reg.GREEN_LED, GREEN)
RUNNING = Lights(reg.BLUE_LED, BLUE)
FAULT = Lights(reg.RED_LED, RED)
# The steps of a calibration.
POSE_RIGHT_ARM = Lights(reg.GREEN_LED, RED | GREEN)
POSE_LEFT_ARM = Lights(reg.GREEN_LED, GREEN | BLUE)
POSE_LEGS = Lights(reg.GREEN_LED, RED | BLUE)
KNEEL = Lights(reg.GREEN_LED, RED | GREEN | BLUE)
