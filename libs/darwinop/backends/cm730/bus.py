"""Protocol 1.0 on dynamixel-sdk, without its traps. One thread at a time may use a bus.

The SDK builds and parses the packets. Its calls that receive are not used: they take a short reply for a good one,
and lose the rest of a bulk read to one bad packet.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dynamixel_sdk import COMM_SUCCESS, INST_PING, Protocol1PacketHandler

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.port import QUIET, Port, SerialPort

STATUS_BYTES = 6  # of a status packet, besides its data
TIMEOUT, TRIES = 0.05, 3  # for a question outside the motor cycle
LOCK_STEP_TIMEOUT = 120.0  # an emulator in lock-step always says something, however slow the machine


class Block(NamedTuple):
    """Registers to read."""

    device: int
    address: int
    length: int


class Reply(NamedTuple):
    error: int
    data: bytes


class Answers(NamedTuple):
    replies: dict[int, Reply]  # by device: the whole and sound ones
    short: set[int]  # devices whose packet was sound, but not of the length asked for


class Bus:
    def __init__(self, port: Port, lock_step: bool = False) -> None:
        self.port, self.lock_step = port, lock_step
        self._sdk = Protocol1PacketHandler()

    def ping(self, device: int) -> bool:
        for _ in range(TRIES):
            self._free().txPacket(self.port, [0, 0, device, 2, INST_PING, 0])
            if self._reply(Block(device, 0, 0)):
                return True
        return False

    def read(self, device: int, address: int, length: int) -> Reply | None:
        """None if no whole reply comes in a few tries."""
        for _ in range(TRIES):
            self._free().readTx(self.port, device, address, length)
            if reply := self._reply(Block(device, address, length)):
                return reply
        return None

    def write(self, device: int, address: int, data: bytes) -> bool:
        """Whether the device confirmed it. One that got it garbled answers too, with an error bit."""
        _refuse_harm(device, address, len(data))
        for _ in range(TRIES):
            self._free().writeTxOnly(self.port, device, address, len(data), data)
            if (reply := self._reply(Block(device, address, 0))) and not reply.error & reg.NOT_OBEYED:
                return True
        return False

    def sync_write(self, address: int, data: Mapping[int, bytes], hold: bool = False) -> None:
        """The same registers of many devices, in one packet that nobody answers. If held, it leaves with the next."""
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
        self.ask(blocks)
        return self._answers(blocks)

    def ask(self, blocks: Sequence[Block], timeout: float = TIMEOUT, gap: float = TIMEOUT) -> None:
        """Begins a bulk read. Each device answers after the one before it, so a silent one silences the rest."""
        flat = [value for block in blocks for value in (block.length, block.device, block.address)]
        self._free().bulkReadTx(self.port, flat, len(flat))
        self._expect(blocks, timeout, gap)

    def hear(self, blocks: Sequence[Block], patience: float) -> Answers | None:
        """Ends that bulk read; None if its answer is not over after `patience` seconds."""
        return self._answers(blocks) if self.lock_step or self.port.gather(patience) else None

    def close(self) -> None:
        self.port.close()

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
        while self.port.unread:
            packet, result = self._sdk.rxPacket(self.port)
            if result == COMM_SUCCESS and (device := packet[2]) in lengths:
                if packet[3] == lengths[device] + 2:
                    answers.replies[device] = Reply(packet[4], bytes(packet[5:-1]))
                else:
                    answers.short.add(device)
        return answers


def open_bus(port: str) -> Bus:
    return Bus(SerialPort(port.removeprefix(reg.LOCK_STEP)), port.startswith(reg.LOCK_STEP))


def _refuse_harm(device: int, address: int, length: int) -> None:
    if address < reg.RAM:
        raise ValueError(f"address {address} is in EEPROM, which darwinop never writes")
    if device != reg.BOARD and address <= reg.TORQUE_LIMIT + 1 and address + length > reg.TORQUE_LIMIT:
        raise ValueError("writing the torque limit would re-arm a servo that has shut itself down")
