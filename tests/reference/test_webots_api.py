"""wbtsim's `controller` module, and every call that the project makes, against the reference list of Webots' API."""

import ast
import inspect
import json
import re
from pathlib import Path

import pytest

from wbtsim.api import controller

ROOT = Path(__file__).resolve().parents[2]
SOURCES = sorted([*ROOT.glob("controllers/**/*.py"), *ROOT.glob("libs/darwinop/**/*.py")])
# Webots names its methods in camelCase and we do not. Files that use none of its names are passed over.
OTHER_LIBRARIES = re.compile(r"(cv2|logging)\b")


@pytest.fixture(scope="module")
def api(shared):
    """Each class with what it inherits."""
    listed = json.loads((shared / "webots" / "controller-api.json").read_text())

    def whole(name, part):
        inherited = [whole(base, part) for base in listed[name]["bases"] if base in listed]
        return {key: value for found in (*inherited, listed[name][part]) for key, value in found.items()}

    return {
        name: listed[name] | {part: whole(name, part) for part in ("methods", "constants", "properties")}
        for name in listed
        if not name.startswith("_")
    }


def signature(method):
    """As the reference gives it, without `self`."""
    kind, empty = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    return inspect.Signature(
        inspect.Parameter(p["name"], kind, default=p.get("default", empty)) for p in method["params"]
    )


@pytest.mark.parametrize("kind", controller.__all__, ids=lambda kind: kind.__name__)
def test_our_module_offers_nothing_that_webots_lacks(api, kind):
    real = api[kind.__name__]
    assert real["exported"]
    assert set(real["methods"]) - {"__init__"} <= set(dir(kind)), "each method is served, or refused by name"
    for name in [*real["methods"].keys() & {"__init__"}, *(name for name in dir(kind) if not name.startswith("_"))]:
        if not hasattr(kind, name):
            assert name in real["methods"], name
        elif isinstance(ours := getattr(kind, name), property):
            assert real["properties"][name].startswith("rw" if ours.fset else "r"), name
        elif not callable(ours):
            assert name in real["attributes"] + api["Robot"]["attributes"] or real["constants"][name] == ours, name
        elif (kind, name) != (controller.Field, "__init__"):  # only a Node makes a Field
            parameters = [p for p in inspect.signature(ours).parameters.values() if p.name != "self"]
            wanted = signature(real["methods"][name]).parameters.values()
            assert [(p.name, p.default) for p in parameters] == [(p.name, p.default) for p in wanted], name


def calls(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            yield node.func.attr, node


def fits(call, method):
    try:
        signature(method).bind(*call.args, **{keyword.arg: None for keyword in call.keywords})
    except TypeError:
        return any(isinstance(argument, ast.Starred) for argument in call.args)
    return True


def test_every_call_that_we_make(api):
    """A call on an untyped object cannot be tied to its class, so it must fit some class, in Webots and in wbtsim."""
    ours, checked = {kind.__name__: kind for kind in controller.__all__}, set()
    offered = {name for real in api.values() for name in real["methods"] if not name.islower()}
    for path in SOURCES:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module == "controller":
                assert all(api[alias.name]["exported"] and alias.name in ours for alias in node.names), path
        found = [(name, call) for name, call in calls(tree) if not OTHER_LIBRARIES.match(ast.unparse(call.func))]
        if not offered & dict(found).keys():
            continue
        for name, call in found:
            if re.fullmatch(r"[a-z]+[A-Z]\w*|enable|disable", name):
                classes = [kind for kind in ours if name in api[kind]["methods"] and hasattr(ours[kind], name)]
                assert any(fits(call, api[kind]["methods"][name]) for kind in classes), f"{path}:{call.lineno}: {name}"
                checked.add(name)
    assert {"setPosition", "getImage", "getContactPoints", "simulationQuit", "enable"} <= checked
    assert not checked & {"addTorque", "addForceWithOffset", "getImageArray"}  # broken in R2025a
