"""Switches the servos' torque off: after a run, or after a driver that was killed."""

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bulk_read import silence_message
from darwinop.backends.cm730.bus import TRIES, Bus
from darwinop.backends.cm730.check import check_port
from darwinop.core.errors import DeviceError

STILL_STIFF = "may still be stiff: hold the robot and press RESET"
MOST_NAMED = 3  # servos that a message lists one by one


def switch_torque(bus: Bus, on: bool) -> None:
    """Switches all servos at the same instant. Nobody confirms a sync write, so it is sent several times."""
    for _ in range(TRIES):
        bus.sync_write(reg.TORQUE_ENABLE, dict.fromkeys(reg.SERVOS, bytes([on])))


def relax_servos(bus: Bus, powered: bool) -> list[int]:
    """Makes every servo limp, and gives the IDs of those that have power and did not confirm it.

    The board's power stays on: cutting it would re-arm a servo that has shut itself down.
    """
    switch_torque(bus, on=False)
    return [servo for servo in reg.SERVOS if powered and not bus.write(servo, reg.TORQUE_ENABLE, b"\x00")]


def unconfirmed(servos: list[int]) -> str:
    """Says which servos did not confirm going limp, and what to do."""
    who = f"{len(servos)} servos" if len(servos) > MOST_NAMED else " and ".join(map(reg.device_name, servos))
    return f"{who} did not confirm that and {STILL_STIFF}"


def relax_robot(bus: Bus) -> None:
    """Makes the robot limp in whatever posture it is, fit or not. Raises DeviceError unless every servo confirms."""
    if (port := check_port(bus.port.name)).state == "fault":
        # That program's next goals would stiffen the servos again.
        raise DeviceError(str(port))
    power = bus.read(reg.BOARD, reg.POWER, 1)
    stiff = relax_servos(bus, powered=power is None or bool(power.data[0]))
    if power is None and stiff:
        raise DeviceError(f"{silence_message(reg.BOARD)}. The servos {STILL_STIFF}")
    if stiff:
        raise DeviceError(f"the robot was told to go limp, but {unconfirmed(stiff)}")
