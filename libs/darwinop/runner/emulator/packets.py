"""Protocol 1.0 as a device sees it. It shares no code with the driver's SDK, so each checks the other."""

from typing import NamedTuple

HEADER = b"\xff\xff"
PING, READ, WRITE, SYNC_WRITE, BULK_READ = 0x01, 0x02, 0x03, 0x83, 0x92


class Instruction(NamedTuple):
    """A packet from the computer, without its frame."""

    device: int
    code: int
    parameters: bytes


def status_packet(device: int, error: int, data: bytes = b"") -> bytes:
    """A device's answer, with its error bits."""
    body = bytes([device, len(data) + 2, error]) + data
    return HEADER + body + bytes([_checksum(body)])


def take_instruction(received: bytearray) -> Instruction | None:
    """Removes the first whole and sound instruction, and any noise before it."""
    while (start := received.find(HEADER)) >= 0:
        del received[:start]
        if len(received) < 4:
            return None
        device, length = received[2:4]
        if device != 0xFF and length >= 2:
            if len(received) < length + 4:
                return None
            if received[length + 3] == _checksum(received[2 : length + 3]):
                instruction = Instruction(device, received[4], bytes(received[5 : length + 3]))
                del received[: length + 4]
                return instruction
        del received[0]
    del received[:-1]
    return None


def _checksum(body: bytes | bytearray) -> int:
    return ~sum(body) & 0xFF
