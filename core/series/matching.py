"""Matching many dates to how the ground looked near one day. Arrays are of coarse cells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import blur_boxes
from ..arrays.resample import fill_smoothly
from ..sensors.indices import measure_hot

_NEAR = 15  # days, within which dates count about alike
# In cells: over this width a date's level is matched, and this far from cloud it is trusted.
_WIDTH, _FRINGE = 5, 5
_HAZY = 0.008  # this much more blue than another date makes a look count far less
_SEASON = 0.0002  # the blue that the ground and the sun's height may add in a day


class Look(NamedTuple):
    values: Array  # (bands, rows, columns) means of the clear pixels, or else of the veiled ones
    clear: Array
    veiled: Array  # cells with no clear pixel
    days_off: int  # from the target
    blue: Array | None = None  # as reflectance
    red: Array | None = None


class Match(NamedTuple):
    gains: Array  # by band
    offsets: Array  # (bands, rows, columns)
    cost: Array  # the least wins


def _fit_lines(look: Array, ground: Array, where: Array) -> tuple[Array, Array]:
    """Gains and offsets that give a date the mean and spread of the ground."""
    if np.count_nonzero(where) < 5:
        return np.ones((len(look), 1, 1), np.float32), np.zeros((len(look), 1, 1), np.float32)
    ours, theirs = look[:, where], ground[:, where]
    trust = where.sum() / (where.sum() + 100)
    gains = np.clip((theirs.std(axis=1) + 1e-9) / (ours.std(axis=1) + 1e-9), 0.7, 1.5) ** trust
    offsets = theirs.mean(axis=1) - gains * ours.mean(axis=1)
    return gains[:, None, None], offsets[:, None, None]


def _average(planes: Array, where: Array, width: int) -> Array:
    """The local mean of the cells `where`, carried on smoothly beyond them."""
    weights = blur_boxes(where, width)
    means = np.array([blur_boxes(plane * where, width) for plane in planes]) / np.maximum(
        weights, 1e-6
    )
    return fill_smoothly(means, weights > 0.05)


def _measure_excess(look: Look, others: Sequence[Look]) -> Array:
    """The blue that haze adds to it, going by the clearest of the others in each cell."""
    excess = np.zeros(look.clear.shape, np.float32)
    for other in others:
        if look.blue is None or other.blue is None:
            continue
        bluer = look.blue - other.blue
        if look.red is not None and other.red is not None:
            # Dry summer ground is bluer too, but it gains more red, as white haze does not.
            bluer = np.minimum(bluer, 2 * measure_hot(bluer, look.red - other.red))
        bluer -= _SEASON * abs(look.days_off - other.days_off)
        np.maximum(excess, bluer, out=excess, where=look.clear & other.clear)
    return excess


def _weigh(looks: Sequence[Look]) -> list[Array]:
    """Near in time, far from cloud, and no hazier than the others: no mask has all the haze."""
    has_several, weights = np.sum([look.clear for look in looks], axis=0) > 1, []
    for look in looks:
        openness = blur_boxes(look.clear, _FRINGE) / blur_boxes(np.ones_like(look.clear), _FRINGE)
        weight = look.clear * (0.03 + openness**3) / np.float32(1 + (look.days_off / _NEAR) ** 2)
        weights.append(weight)
        # Where it is the only look, it is as hazy as where it is not.
        shared = look.clear & has_several
        if look.blue is not None and shared.any():
            excess = _average(_measure_excess(look, looks)[None], shared, 3 * _WIDTH)[0]
            weight /= 1 + (excess / _HAZY) ** 4
    return weights


def _find_ground(looks: Sequence[Look], weights: Sequence[Array]) -> Array:
    """The dates' consensus. Each is first matched to it, or an edge would show where one ends."""
    total = np.maximum(np.sum(weights, axis=0), 1e-20)
    shares = np.array([w.sum() for w in weights])
    shares = shares / max(shares.sum(), 1e-20)
    ground: Array = sum(look.values * w for look, w in zip(looks, weights)) / total
    for _ in range(12):
        lines = [_fit_lines(look.values, ground, look.clear) for look in looks]
        # It must stay the weighted mean of the dates, and not drift.
        gain = sum(share / line[0] for share, line in zip(shares, lines))
        offset = sum(-share * line[1] / line[0] for share, line in zip(shares, lines))
        matched = (look.values * g + o for look, (g, o) in zip(looks, lines))
        ground = sum(values * w for values, w in zip(matched, weights)) / total * gain + offset
    return ground.astype(np.float32)


def match_looks(looks: Sequence[Look], order: Sequence[int]) -> list[Match]:
    """In `order`, the veiled cells of each carry the consensus on to where no date is clear."""
    weights = _weigh(looks)
    ground, known = _find_ground(looks, weights), np.any([look.clear for look in looks], axis=0)
    matches, everywhere = {}, blur_boxes(np.ones_like(known), 3)
    for index in order:
        look, usable = looks[index], looks[index].clear | looks[index].veiled
        gains, offsets = _fit_lines(look.values, ground, usable & known)
        offsets = np.broadcast_to(offsets, ground.shape)
        if (usable & known).any():
            left: Array = ground - (look.values * gains + offsets)
            offsets = offsets + _average(left, usable & known, _WIDTH)
        np.copyto(ground, look.values * gains + offsets, where=usable & ~known)
        known = known | usable
        cost = -np.log(np.maximum(blur_boxes(weights[index], 3) / everywhere, 1e-12))
        matches[index] = Match(gains[:, 0, 0], offsets.astype(np.float32), cost.astype(np.float32))
    return [matches[index] for index in range(len(looks))]
