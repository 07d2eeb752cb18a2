"""Whom each cycle's bulk read asks, and who has stopped answering."""

from collections import Counter, deque
from collections.abc import Mapping, Sequence

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import STATUS_BYTES, Answers, Block
from darwinop.backends.cm730.readings import BOARD_BLOCK
from darwinop.model.darwin_op import PERIOD

# What is left of a period is for USB's latency and for working out the next targets.
WIRE_BUDGET = 0.0042
GOALS_TIME = (8 + 3 * len(reg.SERVOS)) * reg.BYTE_TIME
HEALTH_LENGTH = reg.TEMPERATURE - reg.TORQUE_LIMIT + 1
SUSPECT = 2  # cycles missed in a row


class BulkReadSchedule:
    """The board every cycle; every joint if the wire has the time, else in rotation; one servo's health."""

    def __init__(self, return_delays: Mapping[int, float]) -> None:
        """`return_delays` holds the board and each servo that has answered a ping, in seconds."""
        self._servos = [device for device in return_delays if device != reg.BOARD]
        # The request's frame, the board's block, and the health beyond a position.
        fixed = 7 + 3 + STATUS_BYTES + BOARD_BLOCK.length + HEALTH_LENGTH - 2
        spare = WIRE_BUDGET - GOALS_TIME - fixed * reg.BYTE_TIME - return_delays[reg.BOARD]
        self.per_cycle = 0
        for delay in sorted((return_delays[servo] for servo in self._servos), reverse=True):
            spare -= (3 + STATUS_BYTES + 2) * reg.BYTE_TIME + delay
            self.per_cycle += spare >= 0
        self._turns, self._health_turns = deque(self._servos), deque(self._servos)
        self._misses: Counter[int] = Counter()
        self._short: set[int] = set()

    def next_blocks(self) -> list[Block]:
        """Suspects are asked every cycle, and last, where their silence costs nobody else's answer.

        A loose cable silences a whole limb. The longest silent comes first, or they would share the blame in turns.
        """
        asked = list(self._turns)[: self.per_cycle]
        self._turns.rotate(-self.per_cycle)
        examined = next((servo for servo in self._health_turns if servo in asked), None)
        if examined is not None:
            self._health_turns.remove(examined)
            self._health_turns.append(examined)
        suspects = [servo for servo, _ in self._misses.most_common() if self._is_suspect(servo)]
        return [BOARD_BLOCK] + [
            Block(servo, reg.TORQUE_LIMIT, HEALTH_LENGTH) if servo == examined else Block(servo, reg.POSITION, 2)
            for servo in [*(servo for servo in asked if servo not in suspects), *suspects]
        ]

    def note(self, blocks: Sequence[Block], answers: Answers, cycles: int) -> None:
        """A device is blamed only if it had its turn: the one before it was heard. The read took `cycles`."""
        had_its_turn = True
        for device, _, _ in blocks:
            if device in answers.replies:
                self._misses.pop(device, None)
                self._short.discard(device)
            elif had_its_turn or device in answers.short:
                self._misses[device] += cycles
            had_its_turn = device in answers.replies or device in answers.short
        self._short |= answers.short

    def lost(self, silence: float) -> str | None:
        """Names a device that has given no valid answer for `silence` seconds of cycles, if there is one."""
        for device, misses in self._misses.items():
            if misses * PERIOD >= silence:
                return unheard(device, device in self._short)
        return None

    def _is_suspect(self, device: int) -> bool:
        return device != reg.BOARD and self._misses[device] >= SUSPECT


def unheard(device: int, short: bool = False) -> str:
    """The cause and its fix."""
    if device == reg.BOARD and not short:
        # RESET restarts the board, which then says nothing for a second.
        return f"{reg.device_name(device)} has gone silent. Unless RESET was pressed, check its cables"
    return f"{reg.device_name(device)} {'sends short replies' if short else 'has gone silent'}. Check its cables"
