"""The network of core/clouds/network.py in PyTorch, and its training."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from unclouded.core.arrays.band import Array
from unclouded.core.clouds.features import CELL_FEATURES, PIXEL_FEATURES

_BATCH, _RATE, _DECAY, _SHADOW_WEIGHT = 32, 6e-3, 0.02, 1.2
_FINE, _COARSE, _HIDDEN = 16, 24, 6


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        shapes = {
            "spectral": (CELL_FEATURES, 32, 1),
            "squeeze": (32, _FINE, 1),
            "near": (_FINE, _FINE, 3),
            "middle": (_FINE, _COARSE, 3),
            "far": (_COARSE, _COARSE, 3),
            "back": (_COARSE, _FINE, 1),
            "join": (2 * _FINE, _FINE, 1),
            "context": (_FINE, _HIDDEN + 2, 1),
        }
        self.layers = nn.ModuleDict(
            {k: nn.Conv2d(*s, padding=s[2] // 2) for k, s in shapes.items()}
        )
        self.layers["pixel"] = nn.Conv2d(PIXEL_FEATURES, _HIDDEN, 1)
        self.layers["output"] = nn.Conv2d(_HIDDEN, 2, 1)

    def forward(self, cells: Tensor, pixels: Tensor, places: Tensor) -> Tensor:
        def apply(name: str, values: Tensor) -> Tensor:
            return torch.relu(self.layers[name](values))

        def double(values: Tensor) -> Tensor:
            return functional.interpolate(values, scale_factor=2, mode="bilinear")

        fine = apply("squeeze", apply("spectral", cells))
        near = apply("near", functional.avg_pool2d(fine, 2))
        middle = apply("middle", functional.avg_pool2d(near, 2))
        far = apply("far", functional.avg_pool2d(middle, 2))
        around = double(near + double(apply("back", middle + double(far))))
        context = self.layers["context"](apply("join", torch.cat([fine, around], 1)))
        here = functional.grid_sample(
            context, places[:, None], padding_mode="border", align_corners=False
        )
        hidden = torch.relu(self.layers["pixel"](pixels[:, :, None]) + here[:, 2:])
        return (self.layers["output"](hidden) + here[:, :2])[:, :, 0]


def fit_network(samples: dict[str, Array], kept: Array, steps: int, seed: int) -> dict[str, Array]:
    """The mean of the last weights, which varies less from run to run than any one of them."""
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    random, network = np.random.default_rng(seed), Network().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), _RATE, weight_decay=_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, _RATE, steps, pct_start=0.1, final_div_factor=1
    )
    mean = torch.optim.swa_utils.AveragedModel(network)
    weights = torch.tensor([1, _SHADOW_WEIGHT])
    for step in range(steps):
        chosen = random.choice(kept, _BATCH)
        cells, pixels, places, labels = (
            torch.from_numpy(samples[name][chosen]).float()
            for name in ("cells", "pixels", "places", "labels")
        )
        for axis in np.flatnonzero(random.random(2) < 0.5).tolist():
            cells, places[..., axis] = cells.flip(3 - axis), -places[..., axis]
        if random.random() < 0.5:
            cells, places = cells.transpose(2, 3), places.flip(2)
        logits = network(cells.contiguous(memory_format=torch.channels_last), pixels, places)
        losses = functional.binary_cross_entropy_with_logits(
            logits, labels.clamp(0, 1), reduction="none"
        )
        optimiser.zero_grad()
        ((losses * (labels >= 0)).mean((0, 2)) @ weights).backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step()
        schedule.step()
        if step > 0.85 * steps and step % 10 == 0:
            mean.update_parameters(network)
    return {
        name.removeprefix("layers."): values.detach().contiguous().numpy()
        for name, values in mean.module.named_parameters()
    }
