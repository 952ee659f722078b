"""A second teacher: a logistic probe on DINOv2 (Meta, Apache-2.0), which sees colour alone.

It finds thin, rippled sheets and small cumulus, which the U-Net misses.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import torch
from atmosphere import add_air
from sources import Scene
from torch import Tensor
from torch.nn import functional
from transformers import AutoModel

from unclouded.core.arrays.band import Array

_MODEL, _LAYERS = "facebook/dinov2-small", (6, 9, 12)
_SIDE, _PATCH = 448, 14  # pixels of what it is shown, and of one token
_PIECE, _FITTED_SIDE = 256, 64  # pixels of a scene that are shown at once, and that are learnt from
_WHITE, _GAMMA = 0.45, 1.6
_MEAN, _DEVIATION = (0.485, 0.456, 0.406), (0.229, 0.224, 0.225)
_STEPS, _RATE, _DECAY = 150, 0.01, 0.003
_LEAST_KNOWN = 0.2  # of a piece


def _cut_pieces(scene: Scene) -> Iterator[tuple[tuple[slice, slice], Tensor]]:
    """Each piece's place in the scene, and its picture."""
    bands = add_air(scene.bands)
    colours = np.nan_to_num([bands[role] for role in ("red", "green", "blue")])
    picture = torch.from_numpy(np.clip(colours / _WHITE, 0, 1) ** (1 / _GAMMA)).float()
    edges = (
        np.linspace(0, n, max(round(n / _PIECE), 1) + 1).astype(int) for n in colours.shape[1:]
    )
    rows, columns = ([slice(*pair) for pair in zip(each, each[1:])] for each in edges)
    for place in ((row, column) for row in rows for column in columns):
        yield place, picture[(..., *place)]


def _resize(planes: Tensor, shape: Sequence[int]) -> Tensor:
    return functional.interpolate(planes, tuple(shape), mode="bilinear", antialias=True)


class Probe:
    """It is fitted to the labelled pieces of some scenes."""

    def __init__(self, scenes: Sequence[Scene]) -> None:
        self._model = AutoModel.from_pretrained(_MODEL).eval()
        tokens, colours, labels = [], [], []
        for scene in scenes:
            for place, picture in _cut_pieces(scene):
                if np.isfinite(scene.cloud[place]).mean() > _LEAST_KNOWN:
                    tokens.append(self._describe(picture))
                    colours.append(_resize(picture[None], [_FITTED_SIDE] * 2)[0])
                    known = torch.from_numpy(scene.cloud[place].copy())[None, None]
                    labels.append(functional.interpolate(known, _FITTED_SIDE)[0])
        self._fit(*map(torch.stack, (tokens, colours, labels)))

    @torch.no_grad()
    def _describe(self, picture: Tensor) -> Tensor:
        """(rows, columns, features) tokens."""
        mean, deviation = (torch.tensor(each)[:, None, None] for each in (_MEAN, _DEVIATION))
        shown = (_resize(picture[None], [_SIDE] * 2) - mean) / deviation
        states = self._model(shown, output_hidden_states=True).hidden_states
        layers = [functional.layer_norm(states[n][0, 1:], states[n].shape[2:]) for n in _LAYERS]
        return torch.cat(layers, 1).reshape(_SIDE // _PATCH, _SIDE // _PATCH, -1)

    def _weigh(self, tokens: Tensor, colours: Tensor) -> Tensor:
        coarse = functional.interpolate(
            (tokens @ self._of_tokens)[:, None], colours.shape[2:], mode="bilinear"
        )
        return coarse + functional.conv2d(10 * (colours - 0.5), self._of_colour, self._bias)

    def _fit(self, tokens: Tensor, colours: Tensor, labels: Tensor) -> None:
        shapes = tokens.shape[-1:], (1, 3, 1, 1), (1,)
        weights = [torch.zeros(shape, requires_grad=True) for shape in shapes]
        self._of_tokens, self._of_colour, self._bias = weights
        optimiser = torch.optim.Adam(weights, _RATE)
        for _ in range(_STEPS):
            losses = functional.binary_cross_entropy_with_logits(
                self._weigh(tokens, colours), labels.nan_to_num(), reduction="none"
            )
            optimiser.zero_grad()
            (losses[labels.isfinite()].mean() + _DECAY * self._of_tokens.square().sum()).backward()
            optimiser.step()

    @torch.no_grad()
    def find_cloud(self, scene: Scene) -> Array:
        """The probability of cloud at each pixel."""
        cloud = np.empty(scene.cloud.shape, np.float32)
        for place, picture in _cut_pieces(scene):
            cloud[place] = self._weigh(self._describe(picture)[None], picture[None]).sigmoid()[0, 0]
        return cloud
