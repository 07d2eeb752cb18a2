"""Warnings about addresses, textures and lights."""

from pathlib import Path

from wbtsim import limits
from wbtsim.errors import Findings
from wbtsim.scene.textures import picture_size, texture_source
from wbtsim.vrml.node import Node
from wbtsim.vrml.table import BASE_NODES

_ADDRESSES = {
    node: [name for name in fields if name.lower().endswith(("url", "sound"))] for node, fields in BASE_NODES.items()
}


def check_assets(node: Node, findings: Findings) -> None:
    """Check one node's files and addresses."""
    for name in _ADDRESSES[node.type]:
        for url in node[name] if isinstance(node[name], list) else [node[name]]:
            if name not in node.fields and url:
                findings.warn(node.place, f'{node.type} downloads its default {name}; write {name} ""')
            elif "://" in url and not _in_stand_in(node, name):
                instead = "; wbtsim draws a plain pattern instead" if node.type == "ImageTexture" else ""
                findings.warn(node.place_of(name), f"'{url}' needs the network{instead}")
    if node.type == "ImageTexture" and any("://" not in url for url in node["url"]):
        _check_texture(node, findings)
    if node.is_a("PointLight") and any(node["attenuation"][:2]):
        findings.warn(node.place_of("attenuation"), "a realistic attenuation is quadratic: write 0 0 k")


def _in_stand_in(node: Node, field: str) -> bool:
    """A stand-in's text has a name in place of a file."""
    return not node.place_of(field).file.suffix


def _check_texture(texture: Node, findings: Findings) -> None:
    place, path = texture.place_of("url"), texture_source(texture)
    if not isinstance(path, Path):
        findings.warn(place, f"the texture '{texture['url'][0]}' does not exist")
    elif (size := picture_size(path)) is None or not all(size):
        findings.error(place, f"the texture '{path.name}' is neither PNG nor JPEG")
    elif max(size) > limits.PICTURE_SIDE:
        findings.note(place, f"a texture larger than the limit of {limits.PICTURE_SIDE} pixels a side")
    elif any(side & (side - 1) for side in size):
        findings.warn(place, f"the texture '{path.name}' is {size[0]} x {size[1]}; Webots rescales it to powers of two")
