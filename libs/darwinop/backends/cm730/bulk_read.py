"""Which devices each cycle's bulk read asks, and which of them have stopped answering."""

import math
from collections import Counter, deque
from collections.abc import Mapping, Sequence

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import STATUS_BYTES, Answers, Block
from darwinop.backends.cm730.readings import BOARD_BLOCK
from darwinop.model.darwin_op import LEGS, PERIOD

WIRE_BUDGET = 0.0042  # s of each period; the rest is for USB's latency and for computing the next targets
GOALS_TIME = (8 + 3 * len(reg.SERVOS)) * reg.BYTE_TIME  # of the sync write, s
REQUEST_BYTES, BYTES_PER_BLOCK, POSITION_LENGTH = 7, 3, 2
HEALTH_LENGTH = reg.TEMPERATURE - reg.TORQUE_LIMIT + 1  # torque limit, position, speed, load, voltage, temperature
LEG_SERVOS = reg.SERVOS[LEGS]
OLDEST_LEG_ANGLE = 3  # cycles between two readings of a leg's joint that the gait still balances with
UPPER_BODY_CYCLES = 4  # where the legs need the whole budget, one of them makes way in every so many reads
SUSPECT_MISSES = 2  # cycles missed in a row


class BulkReadSchedule:
    """Asks the board in every cycle, as many servos as the wire has time for, and one of them for its health.

    The gait balances by the legs' angles, so the legs come first. The arms and the head take turns in what is left.

    Attributes:
        legs_per_cycle: How many of the legs' servos each read asks.
        others_per_cycle: The same for the arms and the head. At 0 they are still asked now and then.
    """

    def __init__(self, return_delays: Mapping[int, float]) -> None:
        """`return_delays` holds the board and each servo that has answered a ping, by ID, in seconds."""
        servos = [device for device in return_delays if device != reg.BOARD]
        self._legs = deque(servo for servo in servos if servo in LEG_SERVOS)
        self._others = deque(servo for servo in servos if servo not in LEG_SERVOS)
        room = _servos_per_cycle([return_delays[servo] for servo in servos], return_delays[reg.BOARD])
        needed = math.ceil(len(self._legs) / OLDEST_LEG_ANGLE)
        self.legs_per_cycle = min(len(self._legs), room - 1 if room > needed and self._others else room)
        self.others_per_cycle = room - self.legs_per_cycle
        self._health_turns, self._reads = deque(servos), 0
        self._misses: Counter[int] = Counter()
        self._short: set[int] = set()

    @property
    def leg_cycles(self) -> int:
        """The most reads from one reading of a leg's joint to the next."""
        cycles = math.ceil(len(self._legs) / max(self.legs_per_cycle, 1))
        return cycles + bool(self._others and not self.others_per_cycle)

    def next_blocks(self) -> list[Block]:
        """What the next bulk read asks for, in order.

        Servos that have missed their last turns are asked in every cycle, and last, where their silence costs no other
        answer. A loose cable silences a whole limb: the longest silent comes first, or all would share the misses.
        """
        self._reads += 1
        extra = bool(self._others) and not self.others_per_cycle and self._reads % UPPER_BODY_CYCLES == 0
        asked = _take_turns(self._legs, self.legs_per_cycle - extra)
        asked += _take_turns(self._others, self.others_per_cycle + extra)
        examined = next((servo for servo in self._health_turns if servo in asked), None)
        if examined is not None:
            self._health_turns.remove(examined)
            self._health_turns.append(examined)
        suspects = [servo for servo, _ in self._misses.most_common() if self._is_suspect(servo)]
        return [BOARD_BLOCK] + [
            Block(servo, reg.TORQUE_LIMIT, HEALTH_LENGTH)
            if servo == examined
            else Block(servo, reg.POSITION, POSITION_LENGTH)
            for servo in [*(servo for servo in asked if servo not in suspects), *suspects]
        ]

    def note(self, blocks: Sequence[Block], answers: Answers, cycles: int) -> None:
        """Counts the misses of a read that took `cycles` periods.

        A device answers only after the one before it, so it is blamed only if that one was heard.
        """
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
        """A message about a device that has given no valid answer for `silence` seconds, if there is one."""
        for device, misses in self._misses.items():
            if misses * PERIOD >= silence:
                return silence_message(device, device in self._short)
        return None

    def _is_suspect(self, device: int) -> bool:
        return device != reg.BOARD and self._misses[device] >= SUSPECT_MISSES


def silence_message(device: int, short: bool = False) -> str:
    """Says that a device does not answer, or sends short replies, and what to do."""
    if device == reg.BOARD and not short:
        # RESET restarts the board, which then says nothing for a second.
        return f"{reg.device_name(device)} has gone silent. Unless RESET was pressed, check its cables"
    return f"{reg.device_name(device)} {'sends short replies' if short else 'has gone silent'}. Check its cables"


def _servos_per_cycle(delays: Sequence[float], board_delay: float) -> int:
    """How many positions fit into the budget, even if the slowest servos are asked together."""
    board = REQUEST_BYTES + BYTES_PER_BLOCK + STATUS_BYTES + BOARD_BLOCK.length
    spare = WIRE_BUDGET - GOALS_TIME - (board + HEALTH_LENGTH - POSITION_LENGTH) * reg.BYTE_TIME - board_delay
    count = 0
    for delay in sorted(delays, reverse=True):
        spare -= (BYTES_PER_BLOCK + STATUS_BYTES + POSITION_LENGTH) * reg.BYTE_TIME + delay
        count += spare >= 0
    return count


def _take_turns(queue: deque[int], count: int) -> list[int]:
    taken = list(queue)[:count]
    queue.rotate(-count)
    return taken
