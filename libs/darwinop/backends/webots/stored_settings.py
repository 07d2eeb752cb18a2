"""The settings that a Webots project holds for its controllers."""

from pathlib import Path

from darwinop.behaviour.settings import Settings, profile, upgraded
from darwinop.core.files.yamlfile import read_yaml
from darwinop.core.records import map_plugins, overlay
from darwinop.core.references import anchored


def stored_settings(project: Path, task: str = "") -> Settings:
    """The tuned profile under the project's settings.yaml, if it has one; with a section for `task`."""
    file = project / "settings.yaml"
    stored = upgraded(read_yaml(file)) if file.exists() else {}
    settings = overlay(profile(tasks=[task, *stored] if task else stored), stored)
    return map_plugins(settings, lambda _, reference: anchored(reference, project))
