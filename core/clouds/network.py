"""The detector's network: a small U-Net that weighs colour, texture and surroundings.

One part runs once, on cells of the whole scene, and gives each cell a context. The other weighs a
pixel's own colour with the context there. It uses no matrix product, whose rounding could depend on
the size of the block. `tools/training` makes the weights.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays.band import Array, clip_in_place
from ..arrays.products import multiply
from ..arrays.resample import double_planes, halve_planes

Weights = Mapping[str, Array]

WEIGHTS_FILE = Path(__file__).with_name("network.npz")
COLOUR_WEIGHTS_FILE = Path(__file__).with_name("colour_network.npz")  # for pictures and counts
# In cells: a piece must start on a multiple of the first, and is felt as far as the second.
ALIGNMENT, REACH = 8, 40
_STRIP_VALUES = 200_000  # which fit the processor's cache


@lru_cache(maxsize=8)
def load_weights(path: Path) -> Weights:
    with np.load(path, allow_pickle=False) as file:
        return {name: file[name] for name in file.files}


def _convolve(weights: Weights, name: str, planes: Array, *, rectify: bool = True) -> Array:
    kernel, (_, rows, columns) = weights[f"{name}.weight"], planes.shape
    matrix, size = kernel.reshape(len(kernel), -1), kernel.shape[2]
    if size == 3:
        planes = np.pad(planes, ((0, 0), (1, 1), (1, 1)), "edge")
    # (planes, size, size, rows, columns), of which only a strip is ever copied.
    shifted = sliding_window_view(planes, (1, rows, columns))[:, :, :, 0]
    result = np.empty((len(kernel), rows * columns), np.float32)
    strip_rows = max(_STRIP_VALUES // (matrix.shape[1] * columns), 1)
    for top in range(0, rows, strip_rows):
        strip = shifted[..., top : top + strip_rows, :].reshape(matrix.shape[1], -1)
        product = multiply(matrix, np.ascontiguousarray(strip))
        product += weights[f"{name}.bias"][:, None]
        result[:, top * columns : (top + strip_rows) * columns] = (
            clip_in_place(product, 0) if rectify else product
        )
    return result.reshape(-1, rows, columns)


def find_context(weights: Weights, features: Array) -> Array:
    """Run the U-Net on (features, rows, columns) cells, giving each its context planes.

    The first two planes add to the log odds of cloud and of shadow.
    """
    rows, columns = features.shape[1:]
    padding = (0, 0), (0, -rows % ALIGNMENT), (0, -columns % ALIGNMENT)
    if np.any(padding):
        features = np.pad(features, padding, "symmetric")
    apply = partial(_convolve, weights)
    fine = apply("squeeze", apply("spectral", features))
    near = apply("near", halve_planes(fine))
    middle = apply("middle_again", apply("middle", halve_planes(near)))
    far = apply("far", halve_planes(middle))
    middle = apply("middle_up", middle + double_planes(far))
    near = apply("near_up", near + double_planes(middle))
    joined = apply("join", np.concatenate([fine, double_planes(near)]))
    return apply("context", joined, rectify=False)[:, :rows, :columns]


def weigh_pixels(weights: Weights, context: Array, features: Sequence[Array]) -> Array:
    """The log odds of cloud and of shadow. `context`, which is at the pixels, is overwritten."""
    odds, term = context[:2], np.empty_like(features[0])
    odds += weights["output.bias"][:, None, None]
    inputs, outputs = (weights[f"{name}.weight"][:, :, 0, 0] for name in ("pixel", "output"))
    for hidden, row, bias, column in zip(context[2:], inputs, weights["pixel.bias"], outputs.T):
        hidden += bias
        for weight, feature in zip(row, features):
            hidden += np.multiply(feature, weight, out=term)
        clip_in_place(hidden, 0)
        for weight, total in zip(column, odds):
            total += np.multiply(hidden, weight, out=term)
    return odds
