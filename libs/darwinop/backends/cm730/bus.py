"""Protocol 1.0 on dynamixel-sdk, without its traps. One thread at a time may use a bus.

The SDK builds and parses the packets. Its calls that receive are not used: they take a short reply for a good one,
and lose the rest of a bulk read to one bad packet.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dynamixel_sdk import COMM_SUCCESS, INST_PING, Protocol1PacketHandler

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.port import QUIET, Port, SerialPort

STATUS_BYTES = 6  # of a status packet, besides its data
TIMEOUT, TRIES = 0.05, 3  # for a question outside the motor cycle; s
# On a bus that garbles packets, a sound device can miss a few questions in a row. It must not pass for a dead one.
NOISY_TRIES = 16
LOCK_STEP_TIMEOUT = 120.0  # s; an emulator in lock-step always says something, however slow the machine


class Block(NamedTuple):
    """Registers to read."""

    device: int
    address: int
    length: int


class Reply(NamedTuple):
    """A status packet's error bits and data."""

    error: int
    data: bytes


class Answers(NamedTuple):
    """What came back from one question."""

    replies: dict[int, Reply]  # by device: the whole and sound ones
    short: set[int]  # devices whose packet was sound, but not of the length asked for


class Bus:
    """The wire to the board and the servos. In `lock_step` it leads to an emulator whose time waits for the driver."""

    def __init__(self, port: Port, lock_step: bool = False) -> None:
        self.port, self.lock_step = port, lock_step
        self._sdk = Protocol1PacketHandler()
        self._noisy = False  # a packet has been garbled

    def ping(self, device: int) -> bool:
        """Whether the device answers."""
        for _ in self._tries():
            self._free().txPacket(self.port, [0, 0, device, 2, INST_PING, 0])
            if self._reply(Block(device, 0, 0)):
                return True
        return False

    def read(self, device: int, address: int, length: int) -> Reply | None:
        """Reads `length` bytes of a device's table. Gives None if no whole reply comes in a few tries."""
        for _ in self._tries():
            self._free().readTx(self.port, device, address, length)
            if reply := self._reply(Block(device, address, length)):
                return reply
        return None

    def write(self, device: int, address: int, data: bytes) -> bool:
        """Writes to a device's table, and gives whether it confirmed that. An error bit is no confirmation."""
        _refuse_harm(device, address, len(data))
        for _ in self._tries():
            self._free().writeTxOnly(self.port, device, address, len(data), data)
            if (reply := self._reply(Block(device, address, 0))) and not reply.error & reg.NOT_OBEYED:
                return True
        return False

    def sync_write(self, address: int, data: Mapping[int, bytes], hold: bool = False) -> None:
        """Writes the same registers of many devices in one packet, which nobody answers.

        With `hold` the packet waits for the next one, so that both share a USB transfer.
        """
        (length,) = {len(values) for values in data.values()}
        flat = bytearray()
        for device, values in data.items():
            _refuse_harm(device, address, length)
            flat.append(device)
            flat += values
        self._free().syncWriteTxOnly(self.port, address, length, flat, len(flat))
        if not hold:
            self.port.flush()

    def bulk_read(self, blocks: Sequence[Block]) -> Answers:
        """Reads a block from each device, and waits for the answers."""
        self.ask(blocks)
        return self._answers(blocks)

    def ask(self, blocks: Sequence[Block], timeout: float = TIMEOUT, gap: float = TIMEOUT) -> None:
        """Begins a bulk read. Each device answers after the one before it, so a silent one silences the rest.

        The answer is given up after `timeout` seconds without a first byte, or `gap` without a further one.
        """
        flat = [value for block in blocks for value in (block.length, block.device, block.address)]
        self._free().bulkReadTx(self.port, flat, len(flat))
        self._expect(blocks, timeout, gap)

    def hear(self, blocks: Sequence[Block], patience: float) -> Answers | None:
        """Ends that bulk read; None if its answer is not over after `patience` seconds."""
        return self._answers(blocks) if self.lock_step or self.port.gather(patience) else None

    def close(self) -> None:
        """Frees the port."""
        self.port.close()

    def _tries(self) -> Iterator[int]:
        yield from range(TRIES)
        if self._noisy:
            yield from range(TRIES, NOISY_TRIES)

    def _free(self) -> Protocol1PacketHandler:
        """An exception inside the SDK leaves the port marked busy, and it would then send nothing."""
        self.port.is_using = False
        return self._sdk

    def _reply(self, block: Block) -> Reply | None:
        self._expect([block], TIMEOUT, TIMEOUT)
        return self._answers([block]).replies.get(block.device)

    def _expect(self, blocks: Sequence[Block], timeout: float, gap: float) -> None:
        count = sum(block.length + STATUS_BYTES for block in blocks)
        self.port.expect(count, *((LOCK_STEP_TIMEOUT, QUIET) if self.lock_step else (timeout, gap)))

    def _answers(self, blocks: Sequence[Block]) -> Answers:
        lengths, answers = {block.device: block.length for block in blocks}, Answers({}, set())
        self.port.gather()
        unexplained = self.port.unread
        while self.port.unread:
            packet, result = self._sdk.rxPacket(self.port)
            if result == COMM_SUCCESS and (device := packet[2]) in lengths:
                unexplained -= len(packet) * (not packet[4] & reg.CHECKSUM_ERROR)
                if packet[3] == lengths[device] + 2:
                    answers.replies[device] = Reply(packet[4], bytes(packet[5:-1]))
                else:
                    answers.short.add(device)
        self._noisy |= unexplained >= STATUS_BYTES
        return answers


def open_bus(port: str) -> Bus:
    """The bus on a serial port, or on an emulator's, whose name may begin with `lock-step:`."""
    return Bus(SerialPort(port.removeprefix(reg.LOCK_STEP)), port.startswith(reg.LOCK_STEP))


def _refuse_harm(device: int, address: int, length: int) -> None:
    if address < reg.RAM:
        raise ValueError(f"address {address} is in EEPROM, which darwinop never writes")
    if device != reg.BOARD and address <= reg.TORQUE_LIMIT + 1 and address + length > reg.TORQUE_LIMIT:
        raise ValueError("writing the torque limit would re-arm a servo that has shut itself down")
