"""Makes the examples and trains the floor network on them. Both resume from their folder."""

import math
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.floor.cues import LIKENESS
from darwinop.runner.tuning.floor.examples import Examples, make_examples

BATCH = 16
LEARNING_RATE, WARM_UP, WEIGHT_DECAY = 4e-3, 200, 0.03
SAVE_EVERY = 500  # steps


def gather_examples(folder: Path, count: int, seed: int, map_unordered: Callable[..., Any]) -> Iterator[int]:
    """Fills the folder with `count` sets of examples, and yields how many it holds after each."""
    missing = [(seed, number) for number in range(count) if not (folder / f"{seed}-{number}").is_dir()]
    for done, (name, examples) in enumerate(map_unordered(_made_on_one_core, missing), count - len(missing) + 1):
        (unfinished := folder / "unfinished").mkdir(parents=True, exist_ok=True)
        for field, array in examples._asdict().items():
            np.save(unfinished / field, array)
        unfinished.rename(folder / "{}-{}".format(*name))
        yield done


def train(
    folder: Path, out: Path, steps: int, seed: int, threads: int | None
) -> Iterator[tuple[int, dict[str, float]]]:
    """Trains on the folder's examples. Now and then it writes `out`, and yields the step and the mean losses."""
    import torch

    from darwinop.runner.tuning.floor.model import FloorNetwork, losses

    torch.manual_seed(seed)
    torch.set_num_threads(threads or torch.get_num_threads())
    network = FloorNetwork().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=True)
    checkpoint, done = folder / "checkpoint", 0
    if checkpoint.is_file():
        weights, moments, done = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.load_state_dict(moments)
    chance, sums = np.random.default_rng((seed, done)), dict[str, float]()
    sets = [
        Examples(*(np.load(path / f"{field}.npy", mmap_mode="r") for field in Examples._fields))
        for path in sorted(folder.glob("*-*"))
    ]
    for step in range(done + 1, steps + 1):
        picked = (sets[index] for index in chance.integers(len(sets), size=BATCH))
        batch = zip(*(_varied(chance, each, int(chance.integers(len(each.fine)))) for each in picked), strict=True)
        fine, coarse, floor, surface = (torch.from_numpy(np.stack(part)).permute(0, 3, 1, 2) for part in batch)
        with torch.autocast("cpu", torch.bfloat16):
            answer = network(fine.bfloat16(), coarse.bfloat16())
        parts = losses(answer.float().contiguous(), floor.float(), surface.float().contiguous())
        optimiser.zero_grad()
        torch.stack(list(parts.values())).sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.param_groups[0]["lr"] = LEARNING_RATE * min(step / WARM_UP, 1, 1.6 * (1 - step / steps) + 0.005)
        optimiser.step()
        sums = {name: sums.get(name, 0) + loss.item() for name, loss in parts.items()}
        if step % SAVE_EVERY == 0 or step == steps:
            torch.save((network.state_dict(), optimiser.state_dict(), step), unfinished := folder / "saving")
            unfinished.replace(checkpoint)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # the newer exporter has no version so old
                network.export(unfinished)
            out.write_bytes(unfinished.read_bytes())
            yield step, {name: total / (step - done) for name, total in sums.items()}
            sums, done = {}, step


def _made_on_one_core(seed: tuple[int, int]) -> Examples:
    cv2.setNumThreads(1)
    return make_examples(seed)


def _varied(chance: np.random.Generator, examples: Examples, index: int) -> list[Array]:
    """One example, perhaps mirrored, with its hues turned and its contrast changed."""
    fine, coarse, floor, surface = (np.array(part[index]) for part in examples)
    angle, contrast = chance.uniform(0, math.tau), math.exp(chance.normal(0, 0.2))
    colour = contrast * math.exp(chance.normal(-0.1, 0.3))
    mixing = np.diag([contrast, 0, 0, contrast])
    mixing[1:3, 1:3] = colour * np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    fine = cv2.transform(fine, np.column_stack([mixing, 128 * (1 - mixing.sum(axis=1))]))
    if chance.random() < 0.1:  # as after a change of light
        coarse[..., LIKENESS] = 0
    parts = [fine, coarse, floor[..., None], surface]
    return [part[:, ::-1] for part in parts] if chance.random() < 0.5 else parts
