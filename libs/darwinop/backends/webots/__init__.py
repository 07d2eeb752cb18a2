"""A behaviour inside a Webots controller, which wbtsim runs too."""

from pathlib import Path

MANAGERS_PATH = Path(__file__).parent / "managers" / "standalone"
"""The folder that, on a controller's path, makes `import managers` work."""
