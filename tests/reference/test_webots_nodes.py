"""wbtsim's table of nodes, and our worlds and PROTOs, against the reference list of Webots' nodes."""

import json
import re
from pathlib import Path

import pytest

from darwinop.core.registry import builtin_tasks
from darwinop.world.random_layouts import random_layout
from darwinop.world.robot_proto import STOCK_TWIN, robot_proto_text
from darwinop.world.writer import world_text
from wbtsim.vrml.table import BASE_NODES

ROOT = Path(__file__).resolve().parents[2]
SHIPPED = sorted([*ROOT.glob("worlds/*.wbt"), *ROOT.glob("protos/*.proto")])
WIDTHS = {"Vec2f": 2, "Vec3f": 3, "Color": 3, "Rotation": 4}
ITEMS = {"Bool": "TRUE|FALSE", "Int32": r"-?\d+", "String": '".*"', "Node": r"\w+"}
# Of Webots' RobotisOp2, the fields that a world of ours may set.
STOCK = {"translation": "SFVec3f", "rotation": "SFRotation", "name": "SFString", "controller": "SFString"}
STOCK |= {"bodySlot": "MFNode", "headSlot": "MFNode"}


@pytest.fixture(scope="module")
def nodes(shared):
    listed = json.loads((shared / "webots" / "nodes.json").read_text())
    return {name: fields for name, fields in listed.items() if not name.startswith("_")}


def test_the_table_has_every_node_and_field(nodes):
    def entry(field):
        flags = {"values": sorted(field.choices), "hidden": field.hidden, "deprecated": field.deprecated}
        return {"type": field.type, "default": json.loads(json.dumps(field.default))} | {
            key: value for key, value in flags.items() if value
        }

    assert set(BASE_NODES) == set(nodes)
    for name, fields in nodes.items():
        for field in fields.values():
            field.get("values", []).sort()
        assert {key: entry(field) for key, field in BASE_NODES[name].items()} == fields, name


def interface(text):
    return {name: {"type": kind} for kind, name in re.findall(r"^ *\w*[fF]ield (\w+) (\w+)", text, re.MULTILINE)}


def hold(text, nodes):
    """Reads the text without wbtsim's parser, and gives the number of fields that it held against `nodes`."""
    known = nodes | {"RobotisOp2": {name: {"type": kind} for name, kind in STOCK.items()}}
    known |= {path.stem: interface(path.read_text()) for path in ROOT.glob("protos/*.proto")}
    words = re.findall(r'"(?:\\.|[^"\\])*"|#.*|[\[\]{}]|[^\s,\[\]{}]+', text)
    words = [word for word in words if word[0] != "#"]
    if "PROTO" in words:
        words = words[words.index("{") + 1 : -1]
    words, held = [word for word in words if word != "EXTERNPROTO" and not word.endswith('.proto"')][::-1], 0

    def item(kind, field):
        if kind == "Node":
            return node()
        for word in [words.pop() for _ in range(WIDTHS.get(kind, 1))]:
            assert re.fullmatch(ITEMS.get(kind, r"-?[\d.]+(e[+-]?\d+)?"), word), (kind, word)
            assert word.strip('"') in field.get("values", [word.strip('"')])
        return None

    def node():
        nonlocal held
        if words[-1] == "DEF":
            del words[-2:]
        fields = known[words.pop()]
        assert words.pop() == "{"
        while (name := words.pop()) != "}":
            field, held = fields[name], held + 1
            assert not field.get("deprecated") and not field.get("hidden"), name
            if words[-1] == "IS":
                assert interface(text)[words[-2]]["type"] == field["type"], name
                del words[-2:]
            elif words[-1] == "[" and field["type"][0] == "M":
                words.pop()
                while words[-1] != "]":
                    item(field["type"][2:], field)
                words.pop()
            else:
                item(field["type"][2:], field)

    while words:
        node()
    return held


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)
def test_shipped_files(nodes, path):
    assert hold(path.read_text(), nodes) or path.stem == "Push"


@pytest.mark.parametrize("task", [name for name, task in builtin_tasks().items() if task.generator])
@pytest.mark.parametrize("model", ["own", "stock"])
def test_written_worlds(nodes, task, model):
    for seed in range(1, 4):
        assert hold(world_text(random_layout(task, seed), model=model, sensors=["depth"]), nodes) > 50


def test_the_twin(nodes):
    assert hold(robot_proto_text(STOCK_TWIN), nodes) > 500


@pytest.mark.parametrize("text", ["Solid { scale 1 1 1 }", "Camera { width 1.5 }", "Box { size 1 1 }", "Soldi { }"])
def test_the_reader_objects(nodes, text):
    with pytest.raises((KeyError, AssertionError)):
        hold(text, nodes)
