"""Packets against the worked examples of ROBOTIS' Protocol 1.0 manual, on the driver's side and on the emulator's."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from darwinop.backends.cm730 import bus as bus_module
from darwinop.backends.cm730.bus import Block, Bus, Reply
from darwinop.backends.cm730.port import QUIET, Port
from darwinop.runner.emulator.packets import Instruction, status_packet, take_instruction
from tests.backends.cm730.workbench import Workbench

pytestmark = pytest.mark.onboard

BULK = [Block(1, 0x1E, 2), Block(2, 0x24, 2)]
# The call, the manual's instruction packet, its status packets, and what the call must make of them.
EXAMPLES = {
    "ping": (lambda bus: bus.ping(1), "ff ff 01 02 01 fb", "ff ff 01 02 00 fc", True),
    "read": (lambda bus: bus.read(1, 43, 1), "ff ff 01 04 02 2b 01 cc", "ff ff 01 03 00 20 db", Reply(0, b"\x20")),
    "write": (lambda bus: bus.write(1, 12, b"\x64\xaa"), "ff ff 01 05 03 0c 64 aa dc", "ff ff 01 02 24 d8", True),
    "sync write": (
        lambda bus: bus.sync_write(0x1E, {0: bytes.fromhex("10 00 50 01"), 1: bytes.fromhex("20 02 60 03")}),
        "ff ff fe 0e 83 1e 04 00 10 00 50 01 01 20 02 60 03 67",
        "",
        None,
    ),
    "bulk read": (
        lambda bus: bus.bulk_read(BULK).replies,
        "ff ff fe 09 92 00 02 01 1e 02 02 24 1d",
        "ff ff 01 04 00 00 80 7a ff ff 02 04 00 00 80 79",
        {1: Reply(0, b"\x00\x80"), 2: Reply(0, b"\x00\x80")},
    ),
}


class Recording(Port):
    def __init__(self, answer):
        super().__init__("recording")
        self.answer, self.sent, self.time = bytearray(answer), b"", 0.0

    def send(self, data):
        self.sent += data

    def receive(self, count):
        self.time += QUIET
        piece, self.answer = self.answer[: min(count, 5)], self.answer[min(count, 5) :]
        return bytes(piece)

    def now(self):
        return self.time


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_driver_sends_and_reads_the_manuals_packets(name, monkeypatch):
    call, instruction, status, meaning = EXAMPLES[name]
    if name == "write":
        monkeypatch.setattr(bus_module, "_refuse_harm", lambda *_: None)  # the manual's example is in EEPROM
    port = Recording(bytes.fromhex(status))
    assert call(Bus(port)) == meaning
    assert port.sent.hex(" ") == instruction


@pytest.mark.parametrize("name", ["ping", "read", "sync write", "bulk read"])
def test_the_emulator_answers_the_manuals_packets(name):
    _, instruction, status, _ = EXAMPLES[name]
    bench = Workbench()
    bench.connect()
    chain = bench.chain
    chain.on_bulk_read = lambda: None
    chain.servos[1].table[43] = 0x20
    chain.servos[1].table[30:32] = chain.servos[2].table[36:38] = b"\x00\x80"
    assert chain.hear(bytes.fromhex(instruction)).data.hex(" ") == status
    if name == "sync write":
        assert chain.servos[1].table[30:34].hex(" ") == "20 02 60 03"


def test_the_head_led_packet_is_that_of_robotis_framework():
    port = Recording(status_packet(200, 0))
    assert Bus(port).write(200, 26, b"\xe0\x03")
    assert port.sent.hex(" ") == "ff ff c8 05 03 1a e0 03 32"


@pytest.mark.parametrize(
    ("address", "length", "words"), [(5, 1, "EEPROM"), (23, 2, "EEPROM"), (34, 2, "re-arm"), (30, 5, "re-arm")]
)
def test_harmful_writes_never_reach_the_wire(address, length, words):
    port = Recording(b"")
    with pytest.raises(ValueError, match=words):
        Bus(port).write(3, address, bytes(length))
    with pytest.raises(ValueError, match=words):
        Bus(port).sync_write(address, {3: bytes(length)})
    assert not port.sent


def test_a_short_reply_is_not_taken_for_data_and_spares_the_next():
    answers = Bus(Recording(status_packet(1, 0, b"\x07") + status_packet(2, 32, b"\xff\xff"))).bulk_read(BULK)
    assert answers == ({2: Reply(32, b"\xff\xff")}, {1})


@given(st.integers(0, 15), st.integers(1, 255))
def test_a_garbled_byte_never_gives_a_wrong_value(place, flip):
    answer = bytearray(status_packet(1, 0, b"\x34\x02") + status_packet(2, 0, b"\xff\x0f"))
    answer[place] ^= flip
    replies = Bus(Recording(answer)).bulk_read(BULK).replies
    assert replies.items() < {1: Reply(0, b"\x34\x02"), 2: Reply(0, b"\xff\x0f")}.items()


@given(st.lists(st.sampled_from([0xFF, 0xFF, 0, 1, 2, 4, 0xFD, 0xFE]), max_size=40).map(bytes))
def test_noise_hangs_and_crashes_neither_side(noise):
    assert all(len(reply.data) == 2 for reply in Bus(Recording(noise)).bulk_read(BULK).replies.values())
    received = bytearray(noise + bytes(260) + bytes.fromhex(EXAMPLES["ping"][1]))
    assert list(iter(lambda: take_instruction(received), None))[-1] == Instruction(1, 1, b"")


def test_an_interrupted_call_does_not_block_the_next():
    bench = Workbench()
    bench.connect()

    def interrupt():
        bench.while_reading = lambda: None
        raise KeyboardInterrupt

    bench.while_reading = interrupt
    with pytest.raises(KeyboardInterrupt):
        bench.bus.bulk_read(BULK)
    assert bench.bus.read(7, 3, 1) == Reply(0, b"\x07")
