"""Reading (bands, rows, columns) pixels at other positions. Pixel i spans i to i + 1."""

from __future__ import annotations

from typing import Any

import numpy as np

from .band import Array, Pixels, any_of, take_points


def shrink_pixels(pixels: Pixels, factor: int) -> Pixels:
    """Average squares of `factor` pixels. A square is missing if most of it is."""
    bands, rows, columns = pixels.values.shape
    padding = ((0, 0), (0, -rows % factor), (0, -columns % factor))
    valid = np.pad(~pixels.gaps(), padding, mode="edge")
    values = np.where(valid, np.pad(pixels.values, padding, mode="edge"), 0)
    shape = (bands, valid.shape[1] // factor, valid.shape[2] // factor)
    total, count = np.zeros(shape, _float_type(values)), np.zeros(shape, np.int32)
    for row in range(factor):
        for column in range(factor):
            total += values[:, row::factor, column::factor]
            count += valid[:, row::factor, column::factor]
    total /= np.maximum(count, 1)
    return Pixels(total, 2 * count < factor**2)


def sample_nearest(pixels: Pixels, x: Array, y: Array) -> Pixels:
    """The pixels at positions (x, y), which broadcast. Outside the array they are missing."""
    _, rows, columns = pixels.values.shape
    outside = ~((x >= 0) & (x < columns) & (y >= 0) & (y < rows))
    flat = _clamp(y, rows) * columns + _clamp(x, columns)
    values = take_points(pixels.values, flat)
    if pixels.missing is not None:
        return Pixels(values, take_points(pixels.missing, flat) | outside)
    return Pixels(values, np.broadcast_to(outside, values.shape) if outside.any() else None)


def sample_bilinear(pixels: Pixels, x: Array, y: Array) -> Pixels:
    """Like `sample_nearest`, but blending the valid ones of the four pixels around a position."""
    if x.ndim == y.ndim == 2 and x.shape[0] == y.shape[1] == 1:
        return _sample_upright(pixels, x[0], y[:, 0])
    nearest = sample_nearest(pixels, x, y)
    left, top = np.floor(x - 0.5), np.floor(y - 0.5)
    dtype = _float_type(pixels.values)
    across, down = (x - 0.5 - left).astype(dtype), (y - 0.5 - top).astype(dtype)
    _, rows, columns = pixels.values.shape
    # Adding differences from the nearest pixel keeps flat ground and aligned grids exact.
    base = nearest.values.astype(dtype)
    total, weights = np.zeros_like(base), np.zeros_like(base)
    for row, row_weight in ((top, 1 - down), (top + 1, down)):
        for column, column_weight in ((left, 1 - across), (left + 1, across)):
            weight = row_weight * column_weight
            if not weight.any():
                continue
            flat = _clamp(row, rows) * columns + _clamp(column, columns)
            with np.errstate(invalid="ignore", over="ignore"):
                difference = take_points(pixels.values, flat) - base
            if pixels.missing is not None:
                gap = take_points(pixels.missing, flat)
                difference[gap | nearest.gaps()] = 0
                weight = weight * ~gap
            total += difference * weight
            weights += weight
    return Pixels(base + total / np.maximum(weights, 1e-6), nearest.missing)


def _sample_upright(pixels: Pixels, x: Array, y: Array) -> Pixels:
    """Bilinear sampling on an unrotated grid: one axis after the other, which is far faster."""
    _, rows, columns = pixels.values.shape

    def blend(planes: Array) -> Array:
        for axis, positions, size in ((2, x, columns), (1, y, rows)):
            first = np.floor(positions - 0.5)
            share = (positions - 0.5 - first).astype(planes.dtype)
            planes = _blend(planes, _clamp(first, size), _clamp(first + 1, size), share, axis)
        return planes

    values, missing = pixels.values.astype(_float_type(pixels.values), copy=False), pixels.missing
    if missing is None:
        values = blend(values)
    else:
        weights = blend((~missing).astype(values.dtype))
        values = blend(np.where(missing, 0, values)) / np.maximum(weights, 1e-6)
        missing = missing.take(_clamp(x, columns), 2).take(_clamp(y, rows), 1)
    inside = [(at >= 0) & (at < size) for at, size in ((x, columns), (y, rows))]
    if not (inside[0].all() and inside[1].all()):
        outside = np.broadcast_to(~(inside[0] & inside[1][:, None]), values.shape)
        missing = any_of([missing, outside])
    return Pixels(values, missing)


def _blend(planes: Array, first: Array, second: Array, share: Array, axis: int) -> Array:
    """Interpolate linearly between two sets of indices, along one of the last two axes.

    Adding a difference keeps flat ground exact.
    """
    start, result = planes.take(first, axis, mode="clip"), planes.take(second, axis, mode="clip")
    result -= start
    result *= share if axis % planes.ndim == planes.ndim - 1 else share[:, None]
    result += start
    return result


def interpolate_lattice(nodes: Array, x: Array, y: Array) -> Array:
    """Interpolate (..., rows, columns) nodes at 1-D positions counted in nodes."""
    for axis, positions in ((-1, x), (-2, y)):
        before = np.clip(np.floor(positions).astype(np.intp), 0, nodes.shape[axis] - 2)
        nodes = _blend(nodes, before, before + 1, (positions - before).astype(nodes.dtype), axis)
    return nodes


def halve_planes(planes: Array) -> Array:
    rows = planes[..., ::2, :] + planes[..., 1::2, :]
    return (rows[..., ::2] + rows[..., 1::2]) / 4


def double_planes(planes: Array) -> Array:
    """Upsample by two, bilinearly. Each new pixel is a quarter of a cell from the old centre."""
    count, rows, columns = planes.shape
    padded = np.pad(planes, ((0, 0), (1, 1), (1, 1)), mode="edge")
    wide = np.empty((count, rows + 2, 2 * columns), np.float32)
    wide[..., ::2] = 3 * padded[..., 1:-1] + padded[..., :-2]
    wide[..., 1::2] = 3 * padded[..., 1:-1] + padded[..., 2:]
    wide /= 16
    result, middle = np.empty((count, 2 * rows, 2 * columns), np.float32), 3 * wide[:, 1:-1]
    np.add(middle, wide[:, :-2], out=result[:, ::2])
    np.add(middle, wide[:, 2:], out=result[:, 1::2])
    return result


def fill_smoothly(values: Array, known: Array) -> Array:
    """Give every pixel of (bands, rows, columns) values the mean of the nearest known ones.

    This is pull-push interpolation (Gortler et al. 1996).
    """
    weights = known.astype(np.float32)
    return _pull_and_push(np.concatenate([np.where(known, values, 0) * weights, weights[None]]))


def _pull_and_push(sums: Array) -> Array:
    if max(sums.shape[1:]) == 1:
        return sums[:-1] / np.maximum(sums[-1], 1e-30)
    rows, columns = sums.shape[1:]
    coarser = halve_planes(np.pad(sums, ((0, 0), (0, rows % 2), (0, columns % 2))))
    broad = double_planes(_pull_and_push(coarser))[:, :rows, :columns]
    sure = np.minimum(2 * sums[-1], 1)
    return broad + sure * (sums[:-1] / np.maximum(sums[-1], 1e-30) - broad)


def _float_type(values: Array) -> np.dtype[Any]:
    return np.result_type(values.dtype, np.float32)


def _clamp(positions: Array, size: int) -> Array:
    return np.fmin(np.fmax(positions, 0), size - 1).astype(np.intp)
