"""Prints, as JSON, what a program can rely on in whichever darwinop is on the path.

Its arguments are `module:name` references to describe besides the public names.
"""

import dataclasses
import inspect
import json
import pkgutil
import sys

import typer

import darwinop
from darwinop.cli.main import build_app


def parameters(function):
    """Each one's name, kind and whether it is required, in order."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # an exception's class has no signature
        return []
    return [(item.name, item.kind.name, item.default is item.empty and "VAR" not in item.kind.name) for item in found]


def describe(name, thing):
    yield name, parameters(thing) if callable(thing) else []
    if inspect.isclass(thing):
        fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        for member in (member for member in {*dir(thing), *fields} if not member.startswith("_")):
            value = getattr(thing, member, None)
            yield f"{name}.{member}", parameters(value) if inspect.isfunction(value) else []


def commands(name, command):
    """For each command, its arguments in order and then its options: each spelling, and whether it is required."""
    yield (
        name,
        [
            (spelling if item.param_type_name == "option" else "", item.param_type_name, item.required)
            for item in sorted(command.params, key=lambda item: item.param_type_name)
            for spelling in [*item.opts, *item.secondary_opts]
        ],
    )
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(f"{name} {word}", inner)


things = {name: getattr(darwinop, name) for name in darwinop.__all__}
things |= {reference: pkgutil.resolve_name(reference) for reference in sys.argv[1:]}
# The manual documents these as `body.journal` and `view.camera`.
things["journal"] = inspect.get_annotations(darwinop.Body.__init__, eval_str=True)["journal"].__args__[0]
things["camera"] = inspect.get_annotations(darwinop.View.camera.func, eval_str=True)["return"]
names = dict(pair for name, thing in things.items() for pair in describe(name, thing))
print(json.dumps({"names": names, "commands": dict(commands("darwinop", typer.main.get_command(build_app())))}))
