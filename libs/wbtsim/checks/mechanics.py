"""Warnings about masses, bounding objects and joints."""

import math

import numpy as np

from wbtsim.checks.placement import Ancestry
from wbtsim.errors import Findings
from wbtsim.scene.build import parameters_of
from wbtsim.scene.mass import given_inertia, mass_of, primitives
from wbtsim.scene.model import Scene
from wbtsim.vrml.node import Node


def check_solid(solid: Node, ancestry: Ancestry, findings: Findings) -> None:
    """Check a Solid's Physics against its bounding object and its parent."""
    physics, bounding = solid["physics"], solid["boundingObject"]
    if physics is None:
        if bounding and ancestry.solid and ancestry.solid["physics"] and solid.type != "TouchSensor":
            findings.warn(
                bounding.place, "this boundingObject has no effect: its Solid lacks the Physics of its parent"
            )
        return
    mass, density = physics["mass"], physics["density"]
    if mass > 0 and density > 0:
        findings.warn(physics.place_of("mass"), "both mass and density are positive; write 'density -1'")
    elif mass <= 0 and density <= 0:
        findings.warn(physics.place_of("density"), "neither mass nor density is positive")
    if len(physics["centerOfMass"]) > 1:
        findings.warn(physics.place_of("centerOfMass"), "only the first centerOfMass is used")
    if given_inertia(physics) is None:
        if physics["inertiaMatrix"]:
            findings.warn(physics.place_of("inertiaMatrix"), f"inertiaMatrix is not used: {_inertia_fault(physics)}")
        if bounding is None:
            findings.warn(physics.place, "with no inertiaMatrix and no boundingObject the inertia is 1 kg m^2")
    for geometry, _ in primitives(bounding):
        if geometry.type == "Plane":
            findings.warn(geometry.place, "a Plane collides only on a Solid without Physics")


def _inertia_fault(physics: Node) -> str:
    if len(physics["inertiaMatrix"]) != 2:
        return "it needs exactly two triples"
    if physics["mass"] <= 0:
        return "it needs a positive mass"
    return "it needs one centerOfMass" if len(physics["centerOfMass"]) != 1 else "it is not positive definite"


def check_hinge(joint: Node, findings: Findings) -> None:
    """Check that the stops, the motor's limits and the position agree."""
    parameters = parameters_of(joint)
    low, high, position = parameters["minStop"], parameters["maxStop"], parameters["position"]
    if low != high and not -math.pi < low <= position <= high < math.pi:
        findings.warn(parameters.place_of("minStop"), "stops need -pi < minStop <= position <= maxStop < pi")
    for motor in (device for device in joint["device"] if device.is_a("Motor")):
        least, most = motor["minPosition"], motor["maxPosition"]
        if (least or most) and not least <= position <= most:
            findings.warn(motor.place_of("minPosition"), f"the motor's range excludes the position {position:g}")
        if least != most and low != high and not (low <= least and most <= high):
            findings.warn(motor.place_of("minPosition"), "the motor's range passes the joint's stops")


def check_masses(scene: Scene, findings: Findings) -> None:
    """Check each rigid body's inertia, and the ratio of the heaviest Solid to the lightest."""
    for body in scene.bodies:
        moments = np.diag(body.mass.inertia) if body.mass else np.ones(3)
        least, _, most = np.linalg.eigvalsh(body.mass.inertia) if body.mass else moments
        if not least > max(1e-12 * most, 1e-14) or (body.mass and body.mass.mass < 1e-9):
            findings.error(body.node.place, f"'{body.node['name']}' has next to no mass, or no inertia about one axis")
        elif moments.min() < 1e-5 and moments.max() > 15 * moments.min():
            findings.warn(
                body.node.place, f"'{body.node['name']}' is light and oblong, which makes the physics unstable"
            )
    masses = {node: mass_of(node).mass for node in scene.mounts if node.is_a("Solid") and node["physics"]}
    if masses and max(masses.values()) > 1e5 * min(masses.values()):
        lightest, heaviest = (choose(masses, key=masses.__getitem__) for choose in (min, max))
        findings.warn(lightest.place, f"'{heaviest['name']}' is over 100000 times as heavy as '{lightest['name']}'")
