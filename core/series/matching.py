"""Relative radiometric normalisation of many dates to one day. Arrays are of coarse cells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import blur_boxes
from ..arrays.resample import fill_smoothly
from ..sensors.indices import measure_hot

_NEAR = 15  # days, within which dates count about alike
_ON_THE_DAY = 4  # times as much counts the target day itself, so that no other is mixed into it
_WIDTH = 5  # cells over which a date's level is matched
_FRINGE = 5  # cells from cloud at which a look is fully trusted
_FRINGE_WEIGHT = 0.03  # what is left to a clear cell amid cloud
_BORROWED_WEIGHT = 0.001
_TRUSTED = 0.5  # of a look's greatest weight, from which a cell counts towards its level
_LEAST_SUPPORT = 0.05  # share of known cells under which a local mean is interpolated
_LEAST_FOR_GAIN = 5  # cells
_HALF_TRUST = 100  # cells, with which a gain goes half way from 1 to what they show
_GAINS = 0.7, 1.5  # wider would match more dates fully, and stretch more noise
_ROUNDS = 12  # of matching the dates to their consensus
_HAZY = 0.008  # this much more blue than another date makes a look count far less
_SEASON = 0.0002  # the blue that the ground and the sun's height may add in a day


class Look(NamedTuple):
    values: Array  # (bands, rows, columns) means of the clear pixels, or else of the veiled ones
    clear: Array
    veiled: Array  # cells with no clear pixel
    days_off: int  # from the target
    blue: Array | None = None  # as reflectance
    red: Array | None = None
    is_borrowed: bool = False  # from another period, so that it takes this one's level


class Match(NamedTuple):
    gains: Array  # by band
    offsets: Array  # (bands, rows, columns)
    cost: Array  # the least wins


def _fit_lines(look: Array, ground: Array, where: Array) -> tuple[Array, Array]:
    """Gains and offsets that give a date the mean and spread of the ground: moment matching."""
    count = where.sum()
    if count < _LEAST_FOR_GAIN:
        return np.ones((len(look), 1, 1), np.float32), np.zeros((len(look), 1, 1), np.float32)
    ours, theirs = look[:, where], ground[:, where]
    ratios = (theirs.std(axis=1) + 1e-9) / (ours.std(axis=1) + 1e-9)
    gains = np.clip(ratios, *_GAINS) ** (count / (count + _HALF_TRUST))
    offsets = theirs.mean(axis=1) - gains * ours.mean(axis=1)
    return gains[:, None, None], offsets[:, None, None]


def fit_to(look: Look, models: Sequence[Look]) -> tuple[Array, Array]:
    """Gains and offsets that give a date the level of some others."""
    counts = np.sum([model.clear for model in models], axis=0)
    mean = np.sum([model.values * model.clear for model in models], axis=0) / np.maximum(counts, 1)
    return _fit_lines(look.values, mean, (look.clear | look.veiled) & (counts > 0))


def _average(planes: Array, where: Array, width: int) -> Array:
    """Normalised convolution of the cells `where`, carried on smoothly beyond them."""
    weights = blur_boxes(where, width)
    sums = np.array([blur_boxes(plane * where, width) for plane in planes])
    return fill_smoothly(sums / np.maximum(weights, 1e-6), weights > _LEAST_SUPPORT)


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
    has_several = np.sum([look.clear for look in looks], axis=0) > 1
    weights = []
    for look in looks:
        openness = blur_boxes(look.clear, _FRINGE) / blur_boxes(np.ones_like(look.clear), _FRINGE)
        remoteness = np.float32(1 + (look.days_off / _NEAR) ** 2)
        remoteness /= _ON_THE_DAY if look.days_off == 0 else 1
        weight = look.clear * (_FRINGE_WEIGHT + openness**3) / remoteness
        weight *= _BORROWED_WEIGHT if look.is_borrowed else 1
        # Where it is the only look, it is as hazy as where it is not.
        shared = look.clear & has_several
        if look.blue is not None and shared.any():
            excess = _average(_measure_excess(look, looks)[None], shared, 3 * _WIDTH)[0]
            weight /= 1 + (excess / _HAZY) ** 4
        weights.append(weight)
    return weights


def _find_ground(looks: Sequence[Look], weights: Sequence[Array]) -> Array:
    """The dates' consensus. Each is first matched to it, or an edge would show where one ends."""
    total = np.maximum(np.sum(weights, axis=0), 1e-20)
    shares = np.array([w.sum() for w in weights])
    shares = shares / max(shares.sum(), 1e-20)
    ground: Array = sum(look.values * w for look, w in zip(looks, weights)) / total
    # Haze that a mask has left beside its cloud must not raise the level of all the ground.
    trusted = [weight > _TRUSTED * weight.max() for weight in weights]
    for _ in range(_ROUNDS):
        lines = [_fit_lines(look.values, ground, part) for look, part in zip(looks, trusted)]
        matched = (look.values * g + o for look, (g, o) in zip(looks, lines))
        mean = sum(values * w for values, w in zip(matched, weights)) / total
        # The mean inverse of the lines takes it back to the dates' own level, or it would drift.
        gain = sum(share / g for share, (g, _) in zip(shares, lines))
        offset = sum(-share * o / g for share, (g, o) in zip(shares, lines))
        ground = mean * gain + offset
    return ground.astype(np.float32)


def match_looks(looks: Sequence[Look], order: Sequence[int]) -> list[Match]:
    """In `order`, the veiled cells of each carry the consensus on to where no date is clear."""
    weights = _weigh(looks)
    ground = _find_ground(looks, weights)
    known = np.any([look.clear for look in looks], axis=0)
    everywhere = blur_boxes(np.ones_like(known), 3)
    matches = {}
    for index in order:
        look = looks[index]
        usable = look.clear | look.veiled
        gains, offsets = _fit_lines(look.values, ground, usable & known)
        offsets = np.broadcast_to(offsets, ground.shape)
        if (usable & known).any():
            residual: Array = ground - (look.values * gains + offsets)
            offsets = offsets + _average(residual, usable & known, _WIDTH)
        np.copyto(ground, look.values * gains + offsets, where=usable & ~known)
        known = known | usable
        cost = -np.log(np.maximum(blur_boxes(weights[index], 3) / everywhere, 1e-12))
        matches[index] = Match(gains[:, 0, 0], offsets.astype(np.float32), cost.astype(np.float32))
    return [matches[index] for index in range(len(looks))]
