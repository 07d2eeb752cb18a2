"""The floor network in PyTorch: a U-Net, and its loss."""

from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from darwinop.perception.floor.cues import COARSE, HALF, SIZE, ZERO
from darwinop.perception.floor.network import HANGING, LOG_NEARNESS, MOVING, NEARNESS, OUTPUTS, SPREAD

WIDTHS = 16, 32, 48, 64, 64  # channels at HALF the size, and at each further halving
BYTE_SCALE = 32  # a cue's usual deviation, in levels
OBSTACLE_WEIGHT, EDGE_WEIGHT = 1.5, 4.0  # in the loss, beside a pixel of open floor
RARE_WEIGHT = 3.0  # of a pixel that hangs or moves


def _layer(inputs: int, outputs: int, stride: int = 1) -> nn.Module:
    convolution = nn.Conv2d(inputs, outputs, 3, stride, 1, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class FloorNetwork(nn.Module):
    """From a batch of `Cues`, as floats with the channels first, to (batch, OUTPUTS, rows, columns) at HALF."""

    def __init__(self) -> None:
        super().__init__()
        first, pairs = WIDTHS[0], list(zip(WIDTHS, WIDTHS[1:], strict=False))
        self.fine, self.coarse = nn.Conv2d(4, first, 4, 2, 1, bias=False), nn.Conv2d(COARSE, first, 1)
        self.mix = nn.Sequential(nn.BatchNorm2d(first), nn.ReLU(inplace=True))
        self.down = nn.ModuleList(nn.Sequential(_layer(a, b, stride=2), _layer(b, b)) for a, b in pairs)
        self.narrow = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b in pairs)
        self.up = nn.ModuleList(_layer(a, a) for a, _ in pairs)
        self.head = nn.Conv2d(first, OUTPUTS, 1)

    def forward(self, fine: Tensor, coarse: Tensor) -> Tensor:
        """See the class."""
        x = self.mix(self.fine((fine - ZERO) * (1 / BYTE_SCALE)) + self.coarse((coarse - ZERO) * (1 / BYTE_SCALE)))
        skips = [x]
        for down in self.down:
            skips.append(x := down(x))
        for level in reversed(range(len(self.up))):
            x = self.up[level](skips[level] + functional.interpolate(self.narrow[level](x), scale_factor=2))
        return self.head(x)

    def export(self, path: Path) -> None:
        """Writes it as ONNX, in a version that OpenCV 4.6 reads."""
        blank = torch.zeros(1, 4, *SIZE[::-1]), torch.zeros(1, COARSE, *HALF[::-1])
        torch.onnx.export(self, blank, path, input_names=["fine", "coarse"], opset_version=11, dynamo=False)


def losses(out: Tensor, floor: Tensor, surface: Tensor) -> dict[str, Tensor]:
    """Each output's mean loss. `floor` (batch, 1, rows, columns) and `surface` are those of `Examples`, as floats."""
    floor = functional.pixel_unshuffle(floor, 2)
    share = floor.mean(1, keepdim=True)
    around = functional.avg_pool2d(share, 3, 1, 1, count_include_pad=False)
    weight = 1 + (OBSTACLE_WEIGHT - 1) * (1 - floor) + EDGE_WEIGHT * ((around > 0) & (around < 1))
    hanging, moving, code = surface.unbind(1)
    nearness = LOG_NEARNESS[0] + code * ((LOG_NEARNESS[1] - LOG_NEARNESS[0]) / 255)
    spread, rare = out[:, SPREAD].clamp(-4, 1), torch.tensor(RARE_WEIGHT)
    # Laplace's distribution, so that the network also says how sure it is.
    surprise = (out[:, NEARNESS] - nearness).abs() * torch.exp(-spread) + spread
    entropy = functional.binary_cross_entropy_with_logits
    return {
        "floor": entropy(out[:, :HANGING], floor, weight),
        "hanging": 0.5 * entropy(out[:, HANGING], hanging, pos_weight=rare),
        "moving": entropy(out[:, MOVING], moving, pos_weight=rare),
        "nearness": 0.06 * (surprise * (1 - share[:, 0] + 2 * RARE_WEIGHT * hanging)).mean(),
    }
