"""Matrix products that stay on the thread that asks for them."""

from __future__ import annotations

import numpy as np

from .band import Array

_ONE_THREAD_PRODUCTS = 262_144
# With more terms than this, OpenBLAS is up to twice as fast on pieces of this width.
_DEEP = 32


def multiply(small: Array, wide: Array, result: Array | None = None) -> Array:
    """`small @ wide` in pieces too small for OpenBLAS to start threads, which would fight ours."""
    piece = max(_ONE_THREAD_PRODUCTS // small.size // 16 * 16, 16)
    if small.shape[1] > _DEEP:
        piece = min(piece, _DEEP)
    whole = wide.shape[1] // piece * piece
    if result is None:
        result = np.empty((len(small), wide.shape[1]), np.float32)
    pieces, out = (a[:, :whole].reshape(len(a), -1, piece).swapaxes(0, 1) for a in (wide, result))
    np.matmul(small, pieces, out=out)
    result[:, whole:] = small @ wide[:, whole:]
    return result
