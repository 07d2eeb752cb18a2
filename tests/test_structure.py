"""The layers of docs/architecture.md hold, with no exception."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest

from darwinop.core.registry import builtin_tasks

ROOT = Path(__file__).resolve().parents[1]
LIBRARY = ROOT / "libs/darwinop"
LAYERS = [
    "core",
    "model",
    "control",
    "perception",
    "planning",
    "behaviour",
    "backends",
    "world",
    "tasks",
    "runner",
    "cli",
]
TASKS = builtin_tasks()


def module_name(path):
    return ".".join(path.relative_to(ROOT / "libs").with_suffix("").parts).removesuffix(".__init__")


TREES = {module_name(path): ast.parse(path.read_text(encoding="utf-8")) for path in sorted(LIBRARY.rglob("*.py"))}


def imported(tree):
    """Each dotted name that is imported anywhere in the module, inside functions too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            assert not node.level or tree not in TREES.values(), "darwinop's imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def ours(module):
    """The darwinop modules that it imports."""
    names = (name for name in imported(TREES[module]) if name.split(".")[0] == "darwinop")
    return {name if name in TREES else name.rpartition(".")[0] for name in names}


def below(package):
    return [module for module in TREES if f"{module}.".startswith(f"darwinop.{package}.")]


def test_the_manual_lists_the_layers_and_its_modules_exist():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| `(\w+)` \|", page, re.M) == LAYERS
    paths = re.findall(rf"`((?:{'|'.join(LAYERS)})/[\w/]+\.py)`", page)
    assert len(paths) > 10 and [path for path in paths if not (LIBRARY / path).is_file()] == []


def test_the_packages_are_the_layers():
    assert {path.parent.name for path in LIBRARY.glob("*/__init__.py")} == set(LAYERS)
    assert {path.stem for path in LIBRARY.glob("*.py")} == {"__init__", "__main__", "legacy", "managers"}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_from_those_before_it(layer):
    allowed = {module for earlier in LAYERS[: LAYERS.index(layer) + 1] for module in below(earlier)}
    assert [(module, name) for module in below(layer) for name in ours(module) - allowed] == []


@pytest.mark.parametrize("task", TASKS)
def test_only_its_own_folder_imports_a_task(task):
    own = set(below(f"tasks.{task}"))
    # `darwinop.tasks` itself lists what the tasks add to the public interface.
    assert [module for module in TREES.keys() - own - {"darwinop.tasks"} if ours(module) & own] == []


def words_of_code(tree):
    """Names, attributes and strings; not docstrings, which may cite a paper."""
    prose = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in prose:
            yield node.value
        elif isinstance(node, ast.Attribute) and "settings" in ast.unparse(node.value).lower():
            yield node.attr
        elif isinstance(node, ast.ClassDef):
            yield re.split(r"(?<=.)(?=[A-Z])", node.name)[0]  # a PenaltyRules is a task's, a CostPenalty is not


def test_nothing_outside_tasks_names_one():
    # "sway" and "free" are everyday words too, so those two count only on their own, as a name would stand.
    anywhere = "|".join(TASKS.keys() - {"sway", "free"})
    named = re.compile(rf"(?i){anywhere}|^({'|'.join(TASKS)})$")
    outside = TREES.keys() - set(below("tasks"))
    assert [(module, word) for module in outside for word in words_of_code(TREES[module]) if named.search(word)] == []


@pytest.mark.parametrize("task", TASKS)
def test_a_behaviour_reaches_neither_its_evaluation_nor_the_world(task):
    unread = [module for module in below(f"tasks.{task}") if ".evaluation" not in module]
    assert TASKS[task].behaviour.partition(":")[0] in unread
    reached = set()
    while unread:
        reached.add(module := unread.pop())
        unread += ours(module) - reached
    assert [module for module in reached if ".evaluation" in module or module.startswith("darwinop.world")] == []


def test_wbtsim_knows_nothing_of_darwinop():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "libs/wbtsim").rglob("*.py"))
    names = {name.split(".")[0] for tree in trees for name in imported(tree)}
    assert "numpy" in names and "darwinop" not in names


def test_a_class_name_has_one_meaning():
    names = Counter(node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []
