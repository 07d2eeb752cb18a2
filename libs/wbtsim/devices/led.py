"""LEDs."""

from wbtsim.devices.base import SimulatedDevice


class LedDevice(SimulatedDevice):
    """Makes the shapes below it glow."""

    def light(self, value: int) -> None:
        """An index from 1 into `color`; if gradual, a brightness up to 255, or 0xRRGGBB when there is no colour."""
        colours, colour = self.node["color"], (0.0, 0.0, 0.0)
        if self.node["gradual"] and colours:
            colour = tuple(channel * min(max(value, 0), 255) / 255 for channel in colours[0])
        elif self.node["gradual"]:
            colour = (value >> 16 & 255) / 255, (value >> 8 & 255) / 255, (value & 255) / 255
        elif 0 < value <= len(colours):
            colour = colours[value - 1]
        self.context.led_colours[self.node] = colour
