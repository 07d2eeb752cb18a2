"""The floor finder on real photographs: python -m benchmarks.floor_photos FOLDER [--method learned]

FOLDER/floors holds a folder for each set, of pictures or one video, with masks/. Each picture is judged alone and
with no camera pose, as `darwinop detect floor` does. No weights were fitted to these pictures.
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.common import print_table
from darwinop.core.files.pictures import files_in, is_video, read_frames, read_picture
from darwinop.core.geometry import Array
from darwinop.perception.floor import find_floor
from darwinop.perception.settings import FloorFinderSettings, VisionSettings

SETS = "white_hall", "grey_hall", "rgbd", "glossy"
Photo = tuple[Array, Array]


def floor_photos(folder: Path) -> list[Photo]:
    """Each picture with its true floor. A mask marks floor by 255 or by 1."""
    masks, files = sorted((folder / "masks").iterdir()), files_in(folder)
    if is_video(files[0]):
        wanted = {int(mask.stem) for mask in masks}
        images = [image for number, image in enumerate(read_frames(files[0])) if number in wanted]
    else:
        images = [read_picture(file) for file in files]
    floors = (np.isin(read_picture(mask)[..., 0], (1, 255)) for mask in masks)
    return list(zip(images, floors, strict=True))


def floor_scores(photos: list[Photo], find: Callable[[Array], Array]) -> tuple[float, float]:
    """The means of the intersection over union, and of the share of obstacle pixels that are called floor."""
    found = [(find(image), true) for image, true in photos]
    overlaps = [(mask & true).sum() / (mask | true).sum() for mask, true in found]
    return float(np.mean(overlaps)), float(np.mean([mask[~true].mean() for mask, true in found]))


def finder(method: str) -> Callable[[Array], Array]:
    settings = VisionSettings(floor_finder=FloorFinderSettings("learned" if method == "learned" else "network"))
    return lambda image: find_floor(image, [], settings).mask


def lower_half(image: Array) -> Array:
    return np.indices(image.shape[:2])[0] >= len(image) / 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--method", choices=("network", "learned"), nargs="+", default=["network"])
    arguments = parser.parse_args()
    finders = {"the lower half": lower_half} | {method: finder(method) for method in arguments.method}
    rows = []
    for name in SETS:
        photos = floor_photos(arguments.folder / "floors" / name)
        scores = ("{:.2f}, {:.1%}".format(*floor_scores(photos, find)) for find in finders.values())
        rows.append((name, len(photos), *scores))
    print_table(("Set", "Pictures", *(f"{name}: IoU, obstacle as floor" for name in finders)), rows)


if __name__ == "__main__":
    main()
