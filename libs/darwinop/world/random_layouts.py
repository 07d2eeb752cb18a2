"""Seeded random layouts. The same task, seed and options always give the same scene."""

import dataclasses
import inspect
from random import Random
from typing import Any

from darwinop.core.errors import InputError
from darwinop.core.files.wording import unknown
from darwinop.core.references import load
from darwinop.core.registry import find_task, working_tasks
from darwinop.world.layout import default_layout
from darwinop.world.random_looks import between


def random_layout(task: str, seed: int, **options: Any) -> Any:
    """A layout from the task's generator, under a random light.

    Args:
        options: Parameters of that generator, or keys of the layout to replace.
    """
    generator = find_task(task).generator
    if generator is None:
        having = (other.name for other in working_tasks() if other.generator)
        raise InputError(f"no random layouts: {unknown('task', task, having)}")
    own = generator_options(task)
    valid = dict.fromkeys(own + [field.name for field in dataclasses.fields(default_layout(task))])
    for name in options.keys() - valid:
        raise InputError(unknown("option", name, valid))
    random = Random(f"{task} {seed}")
    light = between(random, 0.4, 1.6)
    layout = load(generator)(random, **{name: options.pop(name) for name in own if name in options})
    return dataclasses.replace(layout, **{"light": light, **options})


def generator_options(task: str) -> list[str]:
    """The names of the options that the task's generator takes; none if it has no generator."""
    generator = find_task(task).generator
    return list(inspect.signature(load(generator)).parameters)[1:] if generator else []
