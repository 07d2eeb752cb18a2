"""From a checked tree of nodes to bodies, hinges and colliders."""

import numpy as np

from wbtsim.scene.frames import IDENTITY, Frame, frame_of
from wbtsim.scene.mass import Mass, combined, mass_of, primitives
from wbtsim.scene.model import Body, Collider, Hinge, Mount, Scene, top_level
from wbtsim.vrml.node import Node


def build_scene(root: Node) -> Scene:
    """The scene of a tree that has passed the checks."""
    return _Builder(root).finish()


def end_point(joint: Node) -> Node | None:
    """What a joint carries, looking through Slots."""
    end = joint["endPoint"]
    while end and end.type == "Slot":
        end = end["endPoint"]
    return end


def parameters_of(joint: Node) -> Node:
    """A HingeJoint's parameters; default ones, at the joint's own position, if it has none."""
    return joint["jointParameters"] or Node(
        "HingeJointParameters", joint.place, fields={"position": joint.base_field("position")}
    )


class _Builder:
    """Walks the tree in world coordinates, then moves everything into its body's frame."""

    def __init__(self, root: Node) -> None:
        self._scene = Scene(root, top_level(root, "WorldInfo"), [Body(0, root, IDENTITY)])
        self._masses: dict[Body, list[Mass]] = {}
        self._visit(root, Mount(root, self._scene.bodies[0], IDENTITY), None)

    def _visit(self, node: Node, outer: Mount, robot: Node | None) -> None:
        if node.is_a("Solid"):
            self._solid(node, outer, robot, jointed=False)
        elif node.is_a("Group"):
            if node.is_a("Pose"):
                outer = self._scene.mounts[node] = Mount(node, outer.body, outer.frame.then(frame_of(node)), outer)
            for child in node["children"]:
                self._visit(child, outer, robot)
        elif node.type == "Slot" and node["endPoint"]:
            self._visit(node["endPoint"], outer, robot)
        elif node.type == "HingeJoint":
            self._hinge(node, outer, robot)
        elif node.type == "Shape" or node.is_a("Light"):
            self._scene.visuals.append(Mount(node, outer.body, outer.frame, outer))

    def _solid(self, node: Node, outer: Mount, robot: Node | None, jointed: bool) -> Body:
        scene, body, frame = self._scene, outer.body, outer.frame.then(frame_of(node))
        if node.type == "Robot":
            robot, scene.devices[node] = node, []
        elif robot and node.is_a("Device"):
            scene.devices[robot].append(node)
        if jointed or body.index == 0:
            body = Body(len(scene.bodies), node, frame, robot)
            scene.bodies.append(body)
            if node["physics"]:
                self._masses[body] = []
        if node["physics"] and body in self._masses:
            self._masses[body].append(mass_of(node).moved(frame))
        # On a dynamic body, a Solid without Physics has no effect on collisions, unless it is a TouchSensor.
        if node["physics"] or node.type == "TouchSensor" or body not in self._masses:
            for geometry, placed in primitives(node["boundingObject"], frame):
                if geometry.type != "Plane" or body not in self._masses:
                    scene.colliders.append(Collider(geometry, body, placed, solid=node))
        mount = scene.mounts[node] = Mount(node, body, frame, outer)
        for child in node["children"]:
            self._visit(child, mount, robot)
        return body

    def _hinge(self, joint: Node, outer: Mount, robot: Node | None) -> None:
        end, parameters = end_point(joint), parameters_of(joint)
        if end is None or not end.is_a("Solid"):
            return
        if robot:
            self._scene.devices[robot] += joint["device"]
        child = self._solid(end, outer, robot, jointed=True)
        anchor, axis = outer.frame.apply(parameters["anchor"]), outer.frame.rotation @ parameters["axis"]
        axis /= np.linalg.norm(axis)
        child.hinge = Hinge(outer.body, child, parameters, joint["device"], anchor, axis, parameters["position"])
        outer.body.children.append(child)

    def finish(self) -> Scene:
        scene = self._scene
        for body, parts in self._masses.items():
            whole = combined(parts)
            body.frame = Frame(whole.centre, body.frame.rotation)
            body.mass = whole.moved(body.frame.inverse())
        inverses = [body.frame.inverse() for body in scene.bodies]
        for mount in (*scene.mounts.values(), *scene.colliders, *scene.visuals):
            mount.frame = inverses[mount.body.index].then(mount.frame)
        scene.hinges = [body.hinge for body in scene.bodies if body.hinge]
        for hinge in scene.hinges:
            inverse = inverses[hinge.child.index]
            hinge.anchor, hinge.axis = inverse.apply(hinge.anchor), inverse.rotation @ hinge.axis
        order = {robot: index for index, robot in enumerate([None, *scene.devices])}
        scene.hinges.sort(key=lambda hinge: (order[hinge.child.robot], hinge.motor is None))
        return scene
