"""The network of core/clouds/network.py in PyTorch, and its training."""

from collections.abc import Callable

import torch
from batches import Batch
from torch import Tensor, nn
from torch.nn import functional

from unclouded.core.arrays.band import Array

_HIDDEN = 8
# Name: (inputs, outputs, the kernel's width). The first inputs are as many as the features.
_LAYERS = {
    "spectral": (None, 48, 1),
    "squeeze": (48, 24, 1),
    "near": (24, 24, 3),
    "middle": (24, 48, 3),
    "middle_again": (48, 48, 3),
    "far": (48, 48, 3),
    "middle_up": (48, 24, 3),
    "near_up": (24, 16, 3),
    "join": (24 + 16, 24, 1),
    "context": (24, _HIDDEN + 2, 1),
    "pixel": (None, _HIDDEN, 1),
    "output": (_HIDDEN, 2, 1),
}
_SMALL_LAYERS = ("context", "pixel", "output")
_RATE, _DECAY, _MOMENTUM = 5e-3, 0.1, 0.9
_WARMING, _COOLING = 0.03, 0.6  # shares of the steps, over which the rate rises and falls
_SHADOW_WEIGHT = 0.8
# On sources that it has not seen, the network is surer than it has a right to be.
_SURENESS = 0.55


class Network(nn.Module):
    def __init__(self, cell_features: int, pixel_features: int) -> None:
        super().__init__()
        inputs = {"spectral": cell_features, "pixel": pixel_features}
        self.layers = nn.ModuleDict(
            {
                name: nn.Conv2d(*shape, padding=1, padding_mode="replicate")
                if shape[2] == 3
                else nn.Conv2d(inputs.get(name, shape[0]), *shape[1:])
                for name, shape in _LAYERS.items()
            }
        )

    def forward(self, cells: Tensor, pixels: Tensor, places: Tensor) -> Tensor:
        def apply(name: str, values: Tensor) -> Tensor:
            return torch.relu_(self.layers[name](values))

        def halve(values: Tensor) -> Tensor:
            return functional.avg_pool2d(values, 2)

        def double(values: Tensor) -> Tensor:
            return functional.interpolate(values, scale_factor=2, mode="bilinear")

        fine = apply("squeeze", apply("spectral", cells))
        near = apply("near", halve(fine))
        middle = apply("middle_again", apply("middle", halve(near)))
        far = apply("far", halve(middle))
        middle = apply("middle_up", middle + double(far))
        near = apply("near_up", near + double(middle))
        context = self.layers["context"](apply("join", torch.cat([fine, double(near)], 1)))
        here = functional.grid_sample(
            context, places[:, None], padding_mode="border", align_corners=False
        )
        hidden = torch.relu(self.layers["pixel"](pixels[:, :, None]) + here[:, 2:])
        return (self.layers["output"](hidden) + here[:, :2])[:, :, 0]


class Muon(torch.optim.Optimizer):
    """Momentum whose steps are made orthogonal. PyTorch's own takes no convolution kernels."""

    @torch.no_grad()
    def step(self) -> None:
        (group,) = self.param_groups
        for weight in group["params"]:
            velocity = self.state[weight].setdefault("velocity", torch.zeros_like(weight))
            velocity.mul_(_MOMENTUM).add_(weight.grad)
            step = _orthogonalise((weight.grad + _MOMENTUM * velocity).flatten(1))
            # This gives steps of the size of Adam's, so that both can share a rate.
            step *= 0.2 * max(step.shape) ** 0.5
            weight.mul_(1 - group["lr"] * _DECAY).sub_(group["lr"] * step.view(weight.shape))


def _orthogonalise(matrix: Tensor) -> Tensor:
    """The Newton-Schulz iteration, which takes every singular value to near 1."""
    matrix = matrix / (matrix.norm() + 1e-9)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * gram @ gram - 4.775 * gram) @ matrix
    return matrix


def _measure_loss(logits: Tensor, labels: Tensor) -> Tensor:
    losses = functional.binary_cross_entropy_with_logits(
        logits, labels.nan_to_num(), reduction="none"
    )
    return (losses * labels.isfinite()).mean((0, 2)) @ torch.tensor([1, _SHADOW_WEIGHT])


def fit_network(draw: Callable[[], Batch], steps: int, seed: int) -> dict[str, Array]:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)
    batch = draw()
    network = Network(batch.cells.shape[1], batch.pixels.shape[1]).to(
        memory_format=torch.channels_last
    )
    kernels = [layer.weight for name, layer in network.layers.items() if name not in _SMALL_LAYERS]
    others = [weight for weight in network.parameters() if all(weight is not k for k in kernels)]
    optimisers = Muon(kernels, {"lr": _RATE}), torch.optim.Adam(others, _RATE, fused=True)
    for step in range(steps):
        done = (step + 0.5) / steps
        cells, pixels, places, labels = map(torch.from_numpy, draw() if step else batch)
        logits = network(cells.contiguous(memory_format=torch.channels_last), pixels, places)
        network.zero_grad()
        _measure_loss(logits, labels).backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = _RATE * min(done / _WARMING, 1, (1 - done) / _COOLING)
            optimiser.step()
    weights = {
        name.removeprefix("layers."): values.detach().contiguous().numpy()
        for name, values in network.named_parameters()
    }
    temper(weights)
    return weights


def temper(weights: dict[str, Array]) -> None:
    """Temperature scaling of the log odds of cloud, which are the first output of both layers."""
    for name in ("context.weight", "context.bias", "output.weight", "output.bias"):
        weights[name][0] *= _SURENESS
