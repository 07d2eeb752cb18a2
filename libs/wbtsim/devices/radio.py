"""Emitters and receivers."""

import math

from wbtsim.devices.base import DeviceContext, Samples, SimulatedDevice
from wbtsim.vrml.node import Node


class _RadioDevice(SimulatedDevice):
    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self.channel: int = node["channel"]
        self.robot = context.simulation.scene.mounts[node].body.robot
        self.solid = context.simulation.solid_of(node)

    def set_channel(self, channel: int) -> None:
        self.channel = channel


class ReceiverDevice(_RadioDevice):
    """Its sample is the packets that have come since the last one."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self.listening = False
        self.heard: list[bytes] = []

    def enable(self, period_ms: int) -> None:
        self.listening = period_ms > 0

    def sample(self, samples: Samples) -> None:
        if self.heard:
            samples.setdefault(self.tag, []).extend(self.heard)
            self.heard = []


class EmitterDevice(_RadioDevice):
    """Queues packets until the next basic step."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self._range: float = node["range"]
        self._waiting: list[tuple[int, float, bytes]] = []

    def set_range(self, reach: float) -> None:
        """In m; -1 is no limit."""
        self._range = reach

    def send(self, packet: bytes) -> None:
        """Queue a packet, on the present channel and with the present range."""
        self._waiting.append((self.channel, self._range, packet))

    def transmit(self, receivers: list[ReceiverDevice]) -> None:
        """Deliver the queued packets. One that nobody is listening to is lost, and a robot never hears itself."""
        for channel, reach, packet in self._waiting:
            for receiver in receivers:
                if (
                    receiver.listening
                    and receiver.robot is not self.robot
                    and receiver.node["type"] == self.node["type"]
                    and (channel == receiver.channel or -1 in (channel, receiver.channel))
                    and (reach < 0 or math.dist(self.solid.position(), receiver.solid.position()) <= reach)
                ):
                    receiver.heard.append(packet)
        self._waiting.clear()
