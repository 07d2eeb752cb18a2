"""What the robot looks like, from primitives. Few round shapes: every triangle is paid for in each camera frame."""

import math
from typing import Any

from darwinop.core.geometry import Vector
from darwinop.world.vrml import Is, Node, appearance

METAL, SERVO, PUPIL = (0.62, 0.63, 0.66), (0.07, 0.07, 0.08), (0.02, 0.02, 0.02)
PLASTIC = Is("plasticColor")
Rotation = tuple[float, float, float, float]
UPRIGHT: Rotation = (0, 0, 1, 0)
FACING_FORWARD: Rotation = (0, 1, 0, math.pi / 2)

# Boxes on the torso and the left limbs: colour, centre from the link's joint, size. Arms are drawn hanging down.
BOXES: dict[str, list[tuple[Any, Vector, Vector]]] = {
    "torso": [
        (PLASTIC, (-0.008, 0, -0.019), (0.082, 0.122, 0.086)),
        (PLASTIC, (-0.058, 0, -0.033), (0.038, 0.112, 0.112)),
        (PLASTIC, (-0.006, 0, -0.076), (0.066, 0.096, 0.03)),
        (METAL, (0.034, 0, -0.02), (0.004, 0.05, 0.026)),
    ],
    "neck": [(METAL, (0, 0, -0.014), (0.022, 0.036, 0.032))],
    "shoulder": [(METAL, (0, -0.007, -0.004), (0.043, 0.032, 0.03))],
    "upper_arm": [(SERVO, (0, 0, -0.01), (0.036, 0.034, 0.044)), (PLASTIC, (0.004, 0, -0.053), (0.046, 0.04, 0.042))],
    "lower_arm": [(PLASTIC, (0.036, 0, 0), (0.084, 0.045, 0.032)), (METAL, (0.103, 0, 0), (0.05, 0.024, 0.018))],
    "hip_yaw": [(METAL, (0, 0, 0.016), (0.05, 0.024, 0.032))],
    "hip_roll": [(SERVO, (-0.02, 0, -0.012), (0.082, 0.036, 0.048))],
    "thigh": [(PLASTIC, (0.004, 0, -0.044), (0.044, 0.05, 0.076)), (SERVO, (0, 0, -0.092), (0.036, 0.038, 0.028))],
    "shank": [(PLASTIC, (0.008, 0, -0.036), (0.046, 0.054, 0.066)), (METAL, (0, 0, -0.08), (0.024, 0.046, 0.04))],
    "ankle": [(SERVO, (-0.02, 0, 0.012), (0.082, 0.036, 0.046))],
    "foot": [(PLASTIC, (-0.001, 0.011, -0.027), (0.105, 0.066, 0.013)), (METAL, (0, 0, -0.012), (0.052, 0.026, 0.02))],
}


def link_shapes(link: str) -> list[Node]:
    """The shapes of any link but the head, in a frame on the link's joint."""
    side = -1 if link.endswith("_r") else 1
    part = link.removesuffix("_l").removesuffix("_r")
    shapes = [_solid(colour, Node("Box", size=size), (x, side * y, z)) for colour, (x, y, z), size in BOXES[part]]
    if part.endswith("_arm"):
        return [Node("Pose", rotation=(side, 0, 0, math.pi / 4), children=shapes)]
    return shapes


def head_shapes() -> list[Node]:
    """The head with its big eyes, ears and LEDs, in a frame on its axis with x along the line of sight."""
    eyes = [(0.0245, side * 0.021, 0.03) for side in (1, -1)]
    ear = Node("Cone", bottomRadius=0.015, height=0.04, subdivision=6)
    return [
        _solid(PLASTIC, Node("Sphere", radius=0.043, subdivision=2), (-0.013, 0, 0.02)),
        *(_solid(PLASTIC, ear, (-0.052, side * 0.024, 0.046), (0, -1, 0, 1.1)) for side in (1, -1)),
        *(_solid(PUPIL, _disc(0.008, 0.018), centre, FACING_FORWARD) for centre in eyes),
        _led("EyeLed", [_solid(METAL, _disc(0.015, 0.015), centre, FACING_FORWARD) for centre in eyes]),
        _led("HeadLed", [_solid(METAL, Node("Box", size=(0.008, 0.014, 0.008)), (0.014, 0, 0.052))]),
    ]


def back_leds() -> list[Node]:
    """The three LEDs on the back, in the torso's frame."""
    colours = {"Red": (1, 0, 0), "Green": (0, 1, 0), "Blue": (0, 0, 1)}
    lamp = Node("Box", size=(0.002, 0.006, 0.006))
    return [
        _led(f"BackLed{name}", [_solid(SERVO, lamp, (-0.0775, 0.012 * (index - 1), 0.01))], colour)
        for index, (name, colour) in enumerate(colours.items())
    ]


def _disc(radius: float, height: float) -> Node:
    return Node("Cylinder", radius=radius, height=height, subdivision=12)


def _solid(colour: Any, geometry: Node, centre: Vector, rotation: Rotation = UPRIGHT) -> Node:
    shape = Node("Shape", appearance=appearance(colour), geometry=geometry)
    turned = {} if rotation == UPRIGHT else {"rotation": rotation}
    return Node("Pose", translation=centre, **turned, children=[shape])


def _led(name: str, shapes: list[Node], colour: Vector | None = None) -> Node:
    """Webots lights the shapes under an LED's first child. With no colour it takes any 0xRRGGBB."""
    lit = shapes if len(shapes) == 1 else [Node("Group", children=shapes)]
    return Node("LED", name=name, children=lit, color=[colour] if colour else [], gradual=colour is None)
