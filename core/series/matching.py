"""Relative radiometric normalisation of many dates to one day. Arrays are of coarse cells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import blur_boxes
from ..arrays.resample import fill_smoothly
from ..sensors.indices import measure_hot
from .surfaces import Surfaces

_NEAR = 15  # days, within which dates count about alike
_ON_THE_DAY = 4  # times as much counts another pass of the target day
_WIDTH = 5  # cells over which a date's level is matched
_FRINGE = 5  # cells from cloud at which a look is fully trusted
_FRINGE_WEIGHT = 0.03  # what is left to a clear cell amid cloud
_BORROWED_WEIGHT = 0.001
_TRUSTED = 0.5  # of a look's greatest weight, from which a cell counts towards its level
_LEAST_SUPPORT = 0.05  # share of known cells under which a local mean is interpolated
_LEAST_FOR_GAIN = 5  # cells
_LEAST_FOR_STRETCH, _TONES = 50, (10, 50, 90)  # cells, and percentiles
_HALF_TRUST = 100  # cells, with which a gain goes half way from 1 to what they show
_GAINS = 0.7, 1.5  # wider would match more dates fully, and stretch more noise
_DARKEST_MATCH = 0.7  # of the darkest cell's value, for a pixel in it
_LEAST_UNCHANGED = 0.1  # share of the cells that two dates both show
_ROUNDS = 12  # of matching the dates to their consensus
_HAZY = 0.008  # this much more blue than another date makes a look count far less
_SEASON = 0.0002  # the blue that the ground and the sun's height may add in a day


class CoarseObservation(NamedTuple):
    """One date's ground as means in coarse cells, with where it is clear or veiled."""

    values: Array  # (bands, rows, columns) means of the clear pixels, or else of the veiled ones
    clear: Array
    veiled: Array  # cells with no clear pixel
    days_off: int  # from the target
    blue: Array | None = None  # as reflectance
    red: Array | None = None
    is_borrowed: bool = False  # from another period, so that it takes this one's level


class Line(NamedTuple):
    """Gains and offsets, with the range of the ground that they were fitted to. All are by band."""

    gains: Array
    offsets: Array
    low: Array
    high: Array
    darkest: Array  # of the ground that it leads to

    def apply(self, values: Array, surfaces: Surfaces, local: Array | float = 0) -> Array:
        """Matched (bands, rows, columns) values. A surface of another kind is left alone."""
        within = np.maximum(np.minimum(values, self.high), self.low)
        is_fitted = surfaces.are_alike(values, within)
        within *= self.gains - 1
        within += self.offsets + local
        within *= is_fitted
        within += values
        # An offset that suits the mean would take dark ground to black in one band, and colour it.
        return np.maximum(within, np.minimum(values, self.darkest), out=within)


class Stretch(NamedTuple):
    """Gains and offsets by band, which take one picture to another's stretch."""

    gains: Array
    offsets: Array

    def apply(self, values: Array) -> Array:
        return values * self.gains + self.offsets


def fit_stretch(look: CoarseObservation, model: CoarseObservation) -> Stretch | None:
    """Match a picture's tones to the model's on shared ground. They can differ by any amount."""
    shared = look.clear & model.clear
    if shared.sum() < _LEAST_FOR_STRETCH:
        return None
    had, wanted = (np.percentile(each.values[:, shared], _TONES, axis=1) for each in (look, model))
    gains = (np.ptp(wanted, axis=0) + 1e-9) / (np.ptp(had, axis=0) + 1e-9)
    offsets = wanted[1] - gains * had[1]
    return Stretch(*np.array([gains, offsets], np.float32)[..., None, None])


class Match(NamedTuple):
    """How one date is normalised to the ground, and the cost of using it in each cell."""

    line: Line
    offsets: Array  # (bands, rows, columns), on top of the line's
    cost: Array  # the least wins


def _fit_gains(look: Array, ground: Array, where: Array) -> tuple[Array, Array]:
    """Gains and offsets that give a date the mean and spread of the ground: moment matching."""
    count = where.sum()
    if count < _LEAST_FOR_GAIN:
        return np.ones((len(look), 1, 1), np.float32), np.zeros((len(look), 1, 1), np.float32)
    ours, theirs = look[:, where], ground[:, where]
    ratios = (theirs.std(axis=1) + 1e-9) / (ours.std(axis=1) + 1e-9)
    gains = np.clip(ratios, *_GAINS) ** (count / (count + _HALF_TRUST))
    offsets = theirs.mean(axis=1) - gains * ours.mean(axis=1)
    return gains[:, None, None], offsets[:, None, None]


def _fit_line(look: Array, ground: Array, where: Array, surfaces: Surfaces) -> Line:
    if where.sum() < _LEAST_FOR_GAIN:
        zeros = np.zeros((len(look), 1, 1), np.float32)
        return Line(zeros + 1, zeros, zeros, zeros, zeros - np.inf)
    ours, darkest = look[:, where], ground[:, where].min(axis=1)
    black = np.zeros_like(darkest)
    black[surfaces.places] = surfaces.blacks
    darkest -= (1 - _DARKEST_MATCH) * np.abs(darkest - black)
    limits = (
        v.astype(np.float32)[:, None, None] for v in (ours.min(axis=1), ours.max(axis=1), darkest)
    )
    gains, offsets = _fit_gains(look, ground, where)
    return Line(gains.astype(np.float32), offsets.astype(np.float32), *limits)


def _find_unchanged(look: Array, ground: Array, shared: Array, surfaces: Surfaces) -> Array:
    """The shared cells that show one surface, unless they are so few that they do by chance."""
    alike = shared & surfaces.are_alike(look, ground)
    return alike & (alike.sum() > _LEAST_UNCHANGED * shared.sum())


def fit_to(
    look: CoarseObservation, models: Sequence[CoarseObservation], surfaces: Surfaces
) -> Line:
    """The line that gives a date the level of some others."""
    counts = np.sum([model.clear for model in models], axis=0)
    mean = np.sum([model.values * model.clear for model in models], axis=0) / np.maximum(counts, 1)
    shared = (look.clear | look.veiled) & (counts > 0)
    return _fit_line(
        look.values, mean, _find_unchanged(look.values, mean, shared, surfaces), surfaces
    )


def _average(planes: Array, where: Array, width: int) -> Array:
    """Normalised convolution of the cells `where`, carried on smoothly beyond them."""
    weights = blur_boxes(where, width)
    sums = np.array([blur_boxes(plane * where, width) for plane in planes])
    return fill_smoothly(sums / np.maximum(weights, 1e-6), weights > _LEAST_SUPPORT)


def _measure_excess(look: CoarseObservation, others: Sequence[CoarseObservation]) -> Array:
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


def _weigh(looks: Sequence[CoarseObservation]) -> list[Array]:
    """Each observation's weight by cell: most if near in time, far from cloud and least hazy.

    Haze is compared between the dates, since no mask has all of it.
    """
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


def _find_ground(
    looks: Sequence[CoarseObservation], weights: Sequence[Array], surfaces: Surfaces
) -> Array:
    """The dates' consensus. Each is first matched to it, or an edge would show where one ends."""
    best, surface = np.argmax(weights, axis=0), looks[0].values.copy()
    for index, look in enumerate(looks):
        np.copyto(surface, look.values, where=best == index)
    weights = [w * surfaces.are_alike(look.values, surface) for look, w in zip(looks, weights)]
    total = np.maximum(np.sum(weights, axis=0), 1e-20)
    shares = np.array([w.sum() for w in weights])
    shares = shares / max(shares.sum(), 1e-20)
    ground: Array = sum(look.values * w for look, w in zip(looks, weights)) / total
    # Haze that a mask has left beside its cloud must not raise the level of all the ground.
    trusted = [weight > _TRUSTED * weight.max() for weight in weights]
    for _ in range(_ROUNDS):
        lines = [_fit_gains(look.values, ground, part) for look, part in zip(looks, trusted)]
        matched = (look.values * g + o for look, (g, o) in zip(looks, lines))
        mean = sum(values * w for values, w in zip(matched, weights)) / total
        # The mean inverse of the lines takes it back to the dates' own level, or it would drift.
        gain = sum(share / g for share, (g, _) in zip(shares, lines))
        offset = sum(-share * o / g for share, (g, o) in zip(shares, lines))
        ground = mean * gain + offset
    return ground.astype(np.float32)


def _match(values: Array, ground: Array, shared: Array, surfaces: Surfaces) -> tuple[Line, Array]:
    """A line and local offsets that take `values` to the ground, from what has not changed."""
    unchanged = _find_unchanged(values, ground, shared, surfaces)
    line = _fit_line(values, ground, unchanged, surfaces)
    if unchanged.sum() < _LEAST_FOR_GAIN:
        return line, np.zeros_like(values)
    return line, _average(ground - line.apply(values, surfaces), unchanged, _WIDTH)


def match_observations(
    looks: Sequence[CoarseObservation], order: Sequence[int], target: int | None, surfaces: Surfaces
) -> list[Match]:
    """Normalise each date to that of the `target` day or, if there is none, to their consensus.

    In `order`, the veiled cells of each carry that on to where no date is clear.
    """
    weights = _weigh(looks)
    others = [weight * (index != target) for index, weight in enumerate(weights)]
    ground, known = _find_ground(looks, others, surfaces), np.any(others, axis=0)
    if target is not None:
        own = looks[target]
        line, offsets = _match(ground, own.values, known & own.clear, surfaces)
        ground = np.where(own.clear, own.values, line.apply(ground, surfaces, offsets))
        known = known | own.clear
    everywhere = blur_boxes(np.ones_like(known), 3)
    matches = {}
    for index in order:
        look = looks[index]
        usable = look.clear | look.veiled
        line, offsets = _match(look.values, ground, usable & known, surfaces)
        if (usable & ~known).any():
            np.copyto(ground, line.apply(look.values, surfaces, offsets), where=usable & ~known)
        known = known | usable
        cost = -np.log(np.maximum(blur_boxes(weights[index], 3) / everywhere, 1e-12))
        matches[index] = Match(line, offsets.astype(np.float32), cost.astype(np.float32))
    return [matches[index] for index in range(len(looks))]
