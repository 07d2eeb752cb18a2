"""Writes a layout as a Webots world that refers to ../protos/."""

import itertools
import math
from collections import Counter
from collections.abc import Collection
from typing import Literal

import numpy as np

from darwinop.core.geometry import axis_angle, rotation_from_angles
from darwinop.core.registry import Sensor, find_task
from darwinop.model.imperfections import draw_robot
from darwinop.world import nodes, vrml
from darwinop.world.layout import Layout
from darwinop.world.mats import draped, height_at, mat_nodes
from darwinop.world.props import BALL, BALL_DECELERATION, BALL_RADIUS, FLOOR
from darwinop.world.robot_node import ROBOT_MATERIAL, ROBOT_PROTO, robot_node
from darwinop.world.stage import Viewpoint, stage_of
from darwinop.world.surfaces import flat_fields
from darwinop.world.vrml import Node

STEP_MS = 8
FOOTPRINT = [(x, y) for x in (-0.07, 0, 0.07) for y in (-0.07, 0, 0.07)]  # m; a mat under any of these lifts the start
SUN_DIRECTION = 0.36, 0.48, -0.8
SUN_EXPOSURE = 0.4  # in full sun the ground is then half as bright again as indoors
SKY_TINT = 0.8, 0.9, 1.0  # in sunlight, which leaves shadows bluish


def world_text(
    layout: Layout,
    *,
    seed: int = 0,
    model: Literal["own", "stock", "twin"] = "own",
    sensors: Collection[Sensor] = (),
    controller: str | None = None,
) -> str:
    """The text of a .wbt file.

    Args:
        seed: Starts the sensors' noise, and under `real` conditions draws the robot.
        sensors: Those that the settings ask for, under any conditions.
        controller: The robot's; by default the task's.
    """
    centre, size = layout.floor_extent
    stage, drawn = stage_of(layout), draw_robot(seed) if layout.conditions == "real" else None
    fitted = {*sensors, *(() if drawn else find_task(layout.task).sensors)}
    floor = Node(FLOOR, translation=(*centre, 0), name="floor", size=size, **flat_fields(layout.floor, size))
    props = [
        floor,
        *mat_nodes(layout.mats),
        *(draped(node, layout.mats) if node.kind == "Tape" else node for node in stage.nodes),
        *map(nodes.mover, layout.movers),
        *map(nodes.obstacle, layout.obstacles),
        *(Node("Push", at=push.at, force=(*push.force, 0), duration=push.duration) for push in layout.pushes),
        Node("Referee", task=layout.task, timeLimit=layout.seconds),
    ]
    robot = robot_node(
        controller or layout.task,
        layout.start_pose,
        layout.camera or ("wide" if "wide camera" in fitted else "real"),
        model=model,
        localised="gps" in fitted if layout.gps is None else layout.gps,
        depth="depth" in {*fitted, *find_task(layout.task).sensors},
        drawn=drawn,
        camera_noise=layout.camera_noise,
    )
    for node in (robot, *(node for node in props if node.kind in (BALL, "Marker"))):
        x, y, z = node.fields["translation"]
        under = np.add((x, y), FOOTPRINT if node is robot else [(0, 0)])
        node.fields["translation"] = x, y, z + height_at(under, layout.mats).max()
    _number_namesakes(props, taken={robot.fields["name"], "referee"})
    info = Node(
        "WorldInfo",
        title=f"DARwIn-OP {layout.task}",
        basicTimeStep=STEP_MS,
        physicsDisableTime=0,
        # A negative seed would ask Webots for a different run each time.
        randomSeed=seed % 2**31,
        contactProperties=contact_properties(layout, ROBOT_MATERIAL[model], drawn.sole_friction if drawn else 1.0),
    )
    protos = [f"../protos/{kind}.proto" for kind in sorted({node.kind for node in props} - {"Solid"})]
    head = [info, _viewpoint(layout, stage.viewpoint, robot.fields["name"]), *_lights(layout)]
    return vrml.world_text(
        [f"../protos/{robot.kind}.proto" if drawn else ROBOT_PROTO[model], *protos], [*head, robot, *props]
    )


def _number_namesakes(props: list[Node], taken: set[str]) -> None:
    """Webots wants every top-level Solid's name to differ."""
    uses: Counter[str] = Counter()
    for node in props:
        name = stem = node.fields.get("name", "")
        while name in taken:
            uses[stem] += 1
            name = f"{stem} {uses[stem] + 1}"
        if name:
            taken.add(name)
            node.fields["name"] = name


def contact_properties(layout: Layout, robot_material: str, sole_friction: float = 1.0) -> list[Node]:
    """Every pair that can touch, since an unlisted pair bounces. Props and Webots' own robot are of "default"."""

    def pair(first: str, second: str, friction: float, bounce: float = 0, **more: object) -> Node:
        silent = dict.fromkeys(("bumpSound", "rollSound", "slideSound"), "")
        materials = {"material1": first, "material2": second}
        return Node("ContactProperties", **materials, coulombFriction=[friction], bounce=bounce, **more, **silent)

    bodies = sorted({robot_material, "default"})
    pairs = [pair(body, "floor", layout.floor.friction * sole_friction) for body in bodies]
    pairs += [pair(first, second, 0.5) for first, second in itertools.combinations_with_replacement(bodies, 2)]
    if ball := next((node for node in stage_of(layout).nodes if node.kind == BALL), None):
        # A torque of rolling * m g slows a rolling solid sphere by rolling * g / (7/5 radius).
        rolling = (
            ball.fields.get("deceleration", BALL_DECELERATION) * 1.4 * ball.fields.get("radius", BALL_RADIUS) / 9.81
        )
        pairs.append(pair("ball", "floor", 0.6, 0.5, bounceVelocity=0.1, rollingFriction=(rolling, 0, 0)))
        pairs += [pair("ball", body, 0.3, 0.5) for body in bodies]
    return pairs


def _lights(layout: Layout) -> list[Node]:
    """Both lights scale with `light`. Webots squares a light's intensity, and a sky colour ends at 1."""
    # A camera exposes for the sun, so the shade darkens more than the rest brightens.
    direct = layout.light * (1 + layout.sunlight) / (1 + SUN_EXPOSURE * layout.sunlight)
    ambient = 0.55 * direct / (1 + layout.sunlight)
    sky = tuple(min(ambient, 1) * (share if layout.sunlight else 1) for share in SKY_TINT)
    return [
        Node("Background", skyColor=[sky], luminosity=max(ambient, 1)),
        Node(
            "DirectionalLight",
            direction=SUN_DIRECTION,
            intensity=1.8 * math.sqrt(direct),
            castShadows=layout.shadows or layout.sunlight > 0 or layout.conditions == "real",
        ),
    ]


def _viewpoint(layout: Layout, view: Viewpoint | None, robot_name: str) -> Node:
    start = layout.start_pose
    view = view or Viewpoint(start.to_parent((0.4, 0)), start.yaw + 0.5, 0.55, 3.2, follows=True)
    rotation = rotation_from_angles(0, view.pitch, view.yaw)
    position = np.append(np.asarray(view.target), 0.2) - view.distance * rotation[:, 0]
    follow = {"follow": robot_name} if view.follows else {}
    return Node("Viewpoint", orientation=axis_angle(rotation), position=tuple(position), **follow)
