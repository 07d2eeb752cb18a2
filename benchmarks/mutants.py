"""How well the tests bite: python -m benchmarks.mutants [WORD...] [--out FILE]

Cosmic Ray makes one small change at a time in the referees' rules, the safety code and the papers' formulas. A change
is killed if a test of that module then fails or hangs. The changed code is only ever in memory. It needs the extra
`mutation`, and a system that can fork. WORDs choose modules by a part of their path, and the same --out resumes.
"""

import argparse
import difflib
import json
import os
import signal
import sys
from collections.abc import Iterator
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType

import cv2  # noqa: F401  What is loaded here need not be loaded for each mutant.
import hypothesis.strategies  # noqa: F401
import pydantic.main  # noqa: F401
import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator

from benchmarks.common import print_table

ROOT = Path(__file__).resolve().parents[1]
RULES = "tasks/test_bounds.py tasks/test_rules.py tasks/test_metrics.py"
SAFETY = "backends/cm730/test_guards.py"
PIXELS = "tasks/navigation/test_pixels.py"
GROUPS = {  # modules under libs/darwinop, each with its tests under tests
    "Rules": {
        "world/referee/rules.py": RULES,
        **{f"tasks/{task}/evaluation/rules.py": RULES for task in ("navigation", "penalty", "marathon", "sprint")},
        "tasks/free/evaluation/rules.py": RULES,
        "tasks/sway/evaluation/rules.py": f"{RULES} tasks/sway/test_measure.py",
    },
    "Safety": {f"backends/cm730/{name}.py": SAFETY for name in ("safety", "shutdown", "motor_cycle", "joints")},
    "Formulas": {
        **dict.fromkeys(("tasks/navigation/objective.py", "tasks/navigation/flow.py", "planning/pso.py"), PIXELS),
        **dict.fromkeys(("perception/hsi.py", "perception/seed_fill.py"), "perception/test_tables.py"),
        **dict.fromkeys(("control/pendulum.py", "control/footsteps.py"), "control/test_pattern.py"),
        **{f"tasks/sway/{name}.py": "tasks/sway/test_measure.py" for name in ("polynomial", "measure")},
        **{f"model/kinematics/{name}.py": "model/test_dh.py" for name in ("dh", "kubo")},
        "control/energy.py": "control/test_keyframes.py",
    },
}
# One change for each kind of operator. `<` for `<=` is left out: between measured floats no test can tell them apart.
SWAPS = "Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul", "Pow_Mul", "BitAnd_BitOr", "Mod_FloorDiv"
NEGATIONS = "Lt_GtE", "LtE_Gt", "Gt_LtE", "GtE_Lt", "Eq_NotEq", "NotEq_Eq", "Is_IsNot", "IsNot_Is"
OPERATORS = (
    *(f"ReplaceBinaryOperator_{swap}" for swap in SWAPS),
    *(f"ReplaceComparisonOperator_{negation}" for negation in NEGATIONS),
    *("ReplaceUnaryOperator_Delete_USub", "ReplaceUnaryOperator_Delete_Not", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "ZeroIterationForLoop", "NumberReplacer"),
)
# Faults that a reviewer would try by hand: the module, its tests, and the text before and after.
BY_HAND = (
    ("tasks/marathon/evaluation/rules.py", RULES, "OFF_TRACK = 0.5", "OFF_TRACK = 0.9"),
    ("tasks/penalty/evaluation/rules.py", RULES, "SHOT_DISTANCE = 0.2", "SHOT_DISTANCE = 0.4"),
    ("tasks/penalty/evaluation/rules.py", RULES, "math.hypot(dx, dy) / 2", "(math.hypot(dx, dy) + 0.1) / 2"),
    ("tasks/penalty/evaluation/rules.py", RULES, " or sample.ball[2] >= self._height", ""),
    ("tasks/navigation/regions.py", PIXELS, "speeds, np.inf).argmin()", "speeds, -np.inf).argmax()"),
    ("tasks/navigation/obstacle_tracker.py", "tasks/navigation/test_perception.py", "and self._with_flow", "and False"),
    ("backends/cm730/motor_cycle.py", SAFETY, "self._silent_cycles * PERIOD > WATCHDOG_TIMEOUT", "False"),
)
SLOW = "every_colour"  # a test that takes seconds, and is of the tables alone
# A mutant hangs if its tests take so many times the original's CPU time, which a busy machine does not lengthen; or,
# if it sleeps, so many seconds on the clock.
PATIENCE, LONGEST_WAIT = 4, 40


def source_of(module: str) -> str:
    return (ROOT / "libs" / "darwinop" / module).read_text(encoding="utf-8")


def mutants(source: str) -> Iterator[str]:
    """A number is only raised by one, and not lowered as well. Declarations of settings and records are left alone."""
    declarations = [line for line in source.splitlines() if "= setting(" in line or line.startswith("@dataclass")]
    nodes = list(ast_nodes(get_ast(source)))
    for name in OPERATORS:
        operator = get_operator(f"core/{name}")()
        count = sum(len(list(operator.mutation_positions(node))) for node in nodes)
        for occurrence in range(0, count, 2 if name == "NumberReplacer" else 1):
            mutant = mutate_code(source, operator, occurrence)
            if all(line in mutant for line in declarations):
                yield mutant


def passes(module: str, source: str, tests: str, seconds: float) -> bool:
    """Runs the tests for at most so many CPU seconds, in a child process in which `module` has that source."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    original = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        changed = Path(loader.path).as_posix().endswith(f"darwinop/{module}")
        return compile(source, loader.path, "exec") if changed else original(loader, name)

    SourceFileLoader.get_code = get_code  # type: ignore[method-assign,assignment]
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.setitimer(signal.ITIMER_REAL, LONGEST_WAIT)
    paths = [str(ROOT / "tests" / test) for test in tests.split()]
    os._exit(pytest.main(["-x", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-k", f"not {SLOW}", *paths]))


def survivors(module: str, tests: str, killed: set[str], log: Path) -> tuple[int, list[str]]:
    """How many mutants the module has, and the changed lines of those that no test kills."""
    source, start = source_of(module), sum(os.times()[2:4])
    if not passes(module, source, tests, 600):
        sys.exit(f"The tests of {module} fail even without a change.")
    limit, changed, alive = PATIENCE * (sum(os.times()[2:4]) - start), list(mutants(source)), []
    for mutant in changed:
        lines = difflib.unified_diff(source.splitlines(), mutant.splitlines(), n=0)
        change = f"{module}: " + " ".join(" ".join(line for line in list(lines)[2:] if line[0] != "-").split())
        if change in killed:
            continue
        if passes(module, mutant, tests, limit):
            alive.append(change)
        else:
            with log.open("a", encoding="utf-8") as file:
                print(json.dumps(change), file=file)
    return len(changed), alive


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--out", type=Path, default=Path(os.devnull), help="lists the mutants that have been killed")
    flags = parser.parse_args()
    killed = set(map(json.loads, flags.out.read_text(encoding="utf-8").splitlines())) if flags.out.exists() else set()
    rows: list[tuple[str, int, int]] = []
    for group, modules in GROUPS.items():
        count = dead = 0
        for module, tests in modules.items():
            if any(word in module for word in flags.words):
                total, alive = survivors(module, tests, killed, flags.out)
                count, dead = count + total, dead + total - len(alive)
                print(*alive, sep="\n", file=sys.stderr, flush=True)
        rows.append((group, count, dead))
    caught = sum(not passes(path, source_of(path).replace(old, new), tests, 600) for path, tests, old, new in BY_HAND)
    rows.append(("Made by hand", len(BY_HAND), caught))
    print_table(("Code", "Changes", "Killed", "Score"), ((*row, f"{row[2] / max(row[1], 1):.0%}") for row in rows))


if __name__ == "__main__":
    main()
