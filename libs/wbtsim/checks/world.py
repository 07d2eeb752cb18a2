"""Loading a file with every check applied."""

from pathlib import Path

from wbtsim.checks.assets import check_assets
from wbtsim.checks.mechanics import check_hinge, check_masses, check_solid
from wbtsim.checks.placement import Ancestry, check_top_level, misplacement
from wbtsim.checks.ranges import check_ranges
from wbtsim.checks.support import check_support
from wbtsim.errors import Finding, Findings, Place, WorldError
from wbtsim.scene.build import build_scene
from wbtsim.scene.model import Scene
from wbtsim.vrml.expand import load
from wbtsim.vrml.node import Node


def load_scene(path: Path, findings: Findings) -> Scene:
    """The world's scene. Raises WorldError for anything but warnings, which are left in `findings`."""
    scene = _examine(path, findings)
    findings.refuse()
    assert scene
    return scene


def check(path: Path) -> list[Finding]:
    """All that is found in a world, or in a PROTO with its default values, by file and line."""
    findings = Findings()
    try:
        _examine(path, findings)
    except WorldError as error:
        findings.error(error.place, error.cause)
    return sorted(findings.all(), key=lambda finding: finding.place)


def _examine(path: Path, findings: Findings) -> Scene | None:
    root = load(path, findings)
    walk = _Walk(findings)
    for node in root["children"]:
        if path.suffix == ".proto":
            # A PROTO cannot tell where it will stand, so it is given every ancestor that it may need.
            robot = None if node.type == "Robot" else Node("Robot", root.place)
            walk.visit(node, Ancestry(None, "children", robot, robot), anywhere=True)
        else:
            walk.visit(node, Ancestry(None, "children"))
    if path.suffix != ".proto":
        check_top_level(root, findings)
    if any(finding.level != "WARNING" for finding in findings.all()):
        return None
    scene = build_scene(root)
    check_masses(scene, findings)
    return scene


class _Walk:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._seen: set[Node] = set()
        self._names: dict[tuple[str, Node | None, str], Node] = {}

    def visit(self, node: Node, ancestry: Ancestry, anywhere: bool = False) -> bool:
        """Check a subtree. False if a node in it is misplaced, which makes rules about the whole meaningless."""
        findings = self._findings
        if not anywhere and (cause := misplacement(node, ancestry)):
            findings.error(node.place, cause)
            return False
        self._check_sharing(node, ancestry)
        if node not in self._seen:
            self._seen.add(node)
            check_ranges(node, findings)
            check_assets(node, findings)
            self._check_name(node, ancestry)
        placed = dict.fromkeys(node.fields, True)
        for field, child in node.below():
            placed[field] &= self.visit(child, ancestry.inside(node, field))
        if ancestry.bounding and node.is_a("Pose") and len(node["children"]) > 1:
            findings.warn(node["children"][1].place, "a Pose in a boundingObject uses only its first child")
        if node.is_a("Solid") and placed.get("physics", True) and placed.get("boundingObject", True):
            check_solid(node, ancestry, findings)
        if node.type == "HingeJoint" and placed.get("jointParameters", True) and placed.get("device", True):
            check_hinge(node, findings)
        if all(placed.values()):
            check_support(node, ancestry, findings)
        return all(placed.values())

    def _check_sharing(self, node: Node, ancestry: Ancestry) -> None:
        if node in self._seen and any(map(node.is_a, ("Solid", "Joint", "Parameters", "Device"))):
            self._findings.error(node.place, f"this {node.type} is used twice, through USE or IS")
        driven = node.type in ("Appearance", "PBRAppearance") or node.is_a("Light")
        if driven and node in self._seen and ancestry.solid and ancestry.solid.type == "LED":
            self._findings.warn(node.place, f"an LED cannot drive a USE of this {node.type}")

    def _check_name(self, node: Node, ancestry: Ancestry) -> None:
        for kind, scope in (("Device", ancestry.robot), ("Solid", ancestry.solid)):
            if node.is_a(kind):
                name = node["name"]
                first = self._names.setdefault((kind, scope, name), node)
                if first is not node:
                    self._findings.warn(
                        _naming(node), f"the {kind} at line {_naming(first).line} is also called '{name}'"
                    )
                    return
                if ":" in (name.replace("::", "") if node.is_a("Motor") else name):
                    self._findings.warn(_naming(node), f"the name '{name}' holds a colon, which Webots reserves")


def _naming(node: Node) -> Place:
    """Where a node gets its name: a PROTO's default name is blamed on the instance."""
    place = node.place_of("name")
    return place if place.file == node.place.file else node.place
