"""Writes worlds/, protos/ and the tasks' controllers from layouts/ and the code: `python -m darwinop.world.shipped`."""

from pathlib import Path

import cv2

from darwinop.core.files.output import write_atomically
from darwinop.core.registry import builtin_tasks
from darwinop.world.controllers import controller_files
from darwinop.world.layout import read_layout
from darwinop.world.props import prop_texts
from darwinop.world.robot_proto import robot_proto_text
from darwinop.world.textures import PATTERNS, texture
from darwinop.world.writer import world_text

CHECKOUT = Path(__file__).resolve().parents[3]
LAYOUT_ONLY = "_full"
"""A layout whose name ends so is too large to ship as a world. Nor is a `real` one shipped: its robot is drawn anew."""


def shipped_texts(project: Path) -> dict[str, str]:
    """Each world, PROTO and task's controller by its path in the project."""
    protos = {"DarwinOp": robot_proto_text(), **prop_texts()}
    layouts = {path.stem: read_layout(path) for path in sorted((project / "layouts").glob("*.yaml"))}
    worlds = {
        f"worlds/{name}.wbt": world_text(layout)
        for name, layout in layouts.items()
        if layout.conditions == "clean" and not name.endswith(LAYOUT_ONLY)
    }
    scripts = {path: text for task in builtin_tasks() for path, text in controller_files(task).items()}
    return {f"protos/{name}.proto": text for name, text in protos.items()} | worlds | scripts


def main() -> None:
    """Writes them into the checkout, with the textures."""
    for name, text in shipped_texts(CHECKOUT).items():
        write_atomically(CHECKOUT / name, text)
    for pattern in PATTERNS:
        picture = cv2.imencode(".png", texture(pattern), [cv2.IMWRITE_PNG_COMPRESSION, 9])[1]
        write_atomically(CHECKOUT / "protos" / "textures" / f"{pattern}.png", picture.tobytes())


if __name__ == "__main__":
    main()
