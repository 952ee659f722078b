"""What a fill reads of its dates, once their cloud is known."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, Band, any_of, take_points
from ..arrays.windows import ReadMask, Window
from ..dates.date import Date, Site
from ..dates.veil import Optics, lift_veil
from ..masks.codes import shows_ground
from .regression import GroundModel


class Target(NamedTuple):
    """The image to fill. The flags that it reads are (rows, columns)."""

    date: Date
    site: Site
    read_mask: ReadMask  # what to replace
    read_missed_cloud: ReadMask  # cloud and shadow outside the mask, which must not be learnt from
    read_translucent: ReadMask  # masked pixels that are better than a hole
    read_footprint: ReadMask
    read_corrected: ReadMask | None = None  # where `date` has had a veil taken out

    def read_ground(self, window: Window) -> tuple[Array, Array, Array]:
        """Stored values, where they show the ground, and the mask."""
        codes = self.read_mask(window)
        values, clear = self.find_ground(self.date.read(window), codes, window)
        return values.astype(np.float32, copy=False), clear, codes

    def find_ground(
        self, bands: Sequence[Band], codes: Array, window: Window
    ) -> tuple[Array, Array]:
        """An empty band or a quality band counts as zeros, so as not to spoil the others."""
        bands = [
            band if facts.is_measured else Band(np.zeros_like(band.raw))
            for band, facts in zip(bands, self.date.bands)
        ]
        valid = find_valid(bands)
        return stack_values(bands, valid), valid & shows_ground(codes) & ~self.read_missed_cloud(
            window
        )


class Observation(NamedTuple):
    """What a reference shows of the ground in a window."""

    values: Array  # (bands, rows, columns), with any veil lifted
    clear: Array
    veiled: Array

    @property
    def usable(self) -> Array:
        return self.clear | self.veiled


class Estimate(NamedTuple):
    """What the image would have shown in a window, going by one reference."""

    # For some points: (bands, points) in the image's stored units, and features that tell one
    # field from the next.
    predict: Callable[[Array], tuple[Array, Array | None]]
    usable: Array
    veiled: Array  # the part of `usable` that is seen through thin cloud, or in shadow
    model: GroundModel | None = None

    @classmethod
    def from_values(cls, values: Array, usable: Array, veiled: Array) -> Estimate:
        return cls(lambda points: (take_points(values, points), None), usable, veiled)


class Veil(NamedTuple):
    read_flags: ReadMask  # where the ground shows through
    read_maps: Callable[[Window], Array]  # opacity and the depth of shade
    optics: Optics
    is_everywhere: bool  # so that there is little else to learn from


class Reference(NamedTuple):
    date: Date
    predictor_bands: list[int]  # the places of the bands to learn from
    read_clear: ReadMask | None = None
    veil: Veil | None = None
    is_optional: bool = False  # so that it is dropped if there is too little to learn from
    is_last_resort: bool = False

    @property
    def name(self) -> str:
        return self.date.name

    def read(self, window: Window, places: Sequence[int] | None = None) -> Observation:
        places = list(places or self.predictor_bands)
        bands = self.date.read_bands(places, window)
        valid = find_valid(bands)
        clear = valid & self.read_clear(window) if self.read_clear else valid
        veiled = np.zeros_like(clear)
        if self.veil and not clear.all():
            veiled = valid & ~clear & self.veil.read_flags(window)
        values = stack_values(bands, clear | veiled)
        if self.veil and veiled.any():
            values = values.astype(np.float32)
            opacity, depth = self.veil.read_maps(window) * veiled.astype(np.float32)
            lift_veil(values, opacity, depth, Optics(*(part[places] for part in self.veil.optics)))
        return Observation(values, clear, veiled)

    def select_training(self, seen: Observation) -> Array:
        return seen.usable if self.veil and self.veil.is_everywhere else seen.clear


def join_references(references: Sequence[Reference]) -> Reference:
    """One that has the bands of all, and shows the ground only where all do."""
    bands = [
        (reference.date, place) for reference in references for place in reference.predictor_bands
    ]

    def read_bands(places: Sequence[int], window: Window) -> list[Band]:
        read = [
            band
            for each in references
            for band in each.date.read_bands(each.predictor_bands, window)
        ]
        return [read[place] for place in places]

    def read_clear(window: Window) -> Array:
        flags = [each.read_clear(window) for each in references if each.read_clear]
        return np.all([np.ones(window.shape, bool), *flags], axis=0)

    name = " + ".join(reference.name for reference in references)
    date = Date(
        name, [date.bands[place] for date, place in bands], read_bands, references[0].date.extent
    )
    return Reference(date, list(range(len(bands))), read_clear, is_optional=True)


def find_valid(bands: Sequence[Band]) -> Array:
    gaps = any_of(band.missing for band in bands)
    return np.ones(bands[0].raw.shape, bool) if gaps is None else ~gaps


def stack_values(bands: Sequence[Band], valid: Array) -> Array:
    """Stored values, with 0 in place of those that are not valid."""
    stored = np.stack([band.raw for band in bands])
    if not valid.all():
        np.copyto(stored, 0, where=~valid)
    return stored
