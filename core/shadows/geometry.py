"""Where clouds' shadows should fall, found on a coarse copy of the scene.

Offsets are (rows, columns) in its cells.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..base.lazy import fft, ndimage

HIGHEST_CLOUD, TYPICAL_CLOUD = 9000.0, 2000.0  # metres
# A sensor that looks 10° to the side sees cloud displaced, which turns the apparent direction.
_PARALLAX = 16  # degrees
# A match weaker than this, in units of one dark cell's worth over the root of the cells, is chance.
_LEAST_MATCH = 5.0
# A cloud's top and base cast shadows this much further and nearer than its middle.
_DEPTH = 0.12
_MAX_CLOUD_CELLS = 120_000
_MAX_DISTANCES = 100


class Cast(NamedTuple):
    """The direction in which a scene's shadows fall, and how well each distance matches."""

    direction: Array  # a unit offset
    distances: Array
    support: Array  # from 0 to 1, how well the whole scene matches at each distance
    usual: float  # the distance that matches best
    is_matched: bool


def find_cast(
    cloud: Array, excess: Array, ground: Array, shadow_offset: Array | None, reach: float
) -> Cast | None:
    """Find the shadows' offset, by sliding all the cloud to where the ground is darkest.

    `excess` is each ground cell's darkness less the mean. `shadow_offset` is the offset for each
    metre of height, if the sun is known. `reach` is the furthest offset to try otherwise.
    """
    if shadow_offset is None:
        angles = np.radians(np.arange(0, 360, 2))
    else:
        angles = np.arctan2(*shadow_offset) + np.radians(np.arange(-_PARALLAX, _PARALLAX + 1, 2))
        reach = HIGHEST_CLOUD * float(np.hypot(*shadow_offset))
    furthest = int(min(max(reach, 2), max(cloud.shape)))
    distances = np.unique(np.rint(np.linspace(1, furthest, _MAX_DISTANCES)))
    if cloud.any():
        rows, columns = (
            np.rint(f(angles)[:, None] * distances).astype(int) for f in (np.sin, np.cos)
        )
        match = _correlate(cloud, excess, ground, furthest)[rows, columns]
        # Of two equal matches, the lower cloud is the likelier.
        match *= 1 - 0.2 * distances / furthest
        # Clouds at several heights give several peaks along the true direction.
        angle = (np.maximum(match, 0) ** 4).sum(axis=1).argmax()
        distance = match[angle].argmax()
        if match[angle, distance] > _LEAST_MATCH:
            direction = np.array([np.sin(angles[angle]), np.cos(angles[angle])])
            support = np.clip(match[angle] / match[angle, distance], 0, 1)
            return Cast(direction, distances, support, float(distances[distance]), True)
    if shadow_offset is None or not shadow_offset.any():
        return None
    length = float(np.hypot(*shadow_offset))
    usual = min(TYPICAL_CLOUD * length, furthest)
    support = np.exp(-np.abs(np.log(distances / max(usual, 1))))
    return Cast(shadow_offset / length, distances, support, usual, False)


def _correlate(cloud: Array, excess: Array, ground: Array, reach: int) -> Array:
    shape = [fft.next_fast_len(size + reach + 1, True) for size in cloud.shape]
    shifted = np.conj(fft.rfft2(cloud.astype(np.float32), shape))
    dark, seen = (
        fft.irfft2(fft.rfft2(layer.astype(np.float32), shape) * shifted, shape)
        for layer in (excess, ground)
    )
    # Cloud that lands on cloud or outside is only half excused, or chance matches of the rest win.
    return dark / np.sqrt((np.maximum(seen, 0) + np.count_nonzero(cloud)) / 2 + 20)


def project_clouds(cloud: Array, excess: Array, ground: Array, cast: Cast, piece: int) -> Array:
    """Each cloud's footprint at the height where it covers the darkest ground.

    A cloud wider than `piece` cells is cut up, since its parts can lie at different heights.
    """
    rows, columns = np.nonzero(cloud)
    if not rows.size:
        return cloud
    pieces_across = cloud.shape[1] // piece + 1
    places = (rows // piece) * pieces_across + columns // piece
    names = ndimage.label(cloud)[0][rows, columns].astype(np.int64) * (places.max() + 1) + places
    owners = np.unique(names, return_inverse=True)[1]
    count, pad = owners.max() + 1, int(cast.distances[-1] * (1 + _DEPTH)) + 2
    width = cloud.shape[1] + 2 * pad
    cells = (rows + pad) * width + columns + pad

    def offset(distance: Array) -> Array:
        down, across = (np.rint(part * distance).astype(np.intp) for part in cast.direction)
        return down * width + across

    stride = rows.size // _MAX_CLOUD_CELLS + 1
    tried, tried_owners = cells[::stride], owners[::stride]
    dark, seen = np.pad(excess, pad).ravel(), np.pad(ground, pad).ravel()
    # A footprint that is small or mostly hidden proves little, and follows the scene instead.
    doubt = 0.3 * np.bincount(tried_owners, minlength=count) + 3
    best, chosen = np.full(count, -np.inf), np.zeros(count)
    for distance, support in zip(cast.distances, cast.support):
        landed = tried + offset(distance)
        sums = [np.bincount(tried_owners, layer.take(landed), count) for layer in (dark, seen)]
        fit = sums[0] / (sums[1] + doubt) + 0.25 * support
        chosen[fit > best] = distance
        best = np.maximum(best, fit)
    footprints = np.zeros(dark.size, bool)
    for share in np.linspace(1 - _DEPTH, 1 + _DEPTH, 5):
        footprints[cells + offset(chosen * share)[owners]] = True
    return footprints.reshape(-1, width)[pad:-pad, pad:-pad]


def sweep_flags(flags: Array, direction: Array, distances: Array, *, beyond: bool) -> Array:
    """The union of `flags` moved by each distance. `beyond` is their value outside the scene."""
    pad = int(distances.max(initial=0)) + 1
    padded, swept = np.pad(flags, pad, constant_values=beyond), np.zeros(flags.shape, bool)
    for distance in distances:
        top, left = pad - np.rint(direction * distance).astype(int)
        swept |= padded[top : top + flags.shape[0], left : left + flags.shape[1]]
    return swept
