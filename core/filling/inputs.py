"""What a fill reads of its dates, once their cloud is known."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, Band, any_of, take_points
from ..arrays.windows import ReadMask, Window
from ..masks.codes import shows_ground
from ..scenes.scene import BandFacts, Scene
from ..sensors.bands import ROLES
from .regression import GroundModel

# These bands show the air of their own day more than they show the ground.
_ATMOSPHERIC = ("coastal", "nir09", "cirrus")


def _nowhere(window: Window) -> Array:
    return np.zeros(window.shape, bool)


class Target(NamedTuple):
    """The image to fill. The flags that it reads are (rows, columns)."""

    scene: Scene
    read_mask: ReadMask  # what to replace
    read_footprint: ReadMask
    read_missed_cloud: ReadMask = _nowhere  # outside the mask, and not to be learnt from
    read_translucent: ReadMask = _nowhere  # masked pixels that are better than a hole
    read_corrected: ReadMask | None = None  # where `scene` has had a veil taken out
    read_changed: ReadMask = _nowhere  # ground that could pass for cloud or shadow
    read_new_ground: ReadMask = _nowhere  # plainly changed, and so no guide to the rest

    def read_ground(self, window: Window) -> tuple[Array, Array, Array]:
        """Stored values, where they show the ground, and the mask."""
        codes = self.read_mask(window)
        values, clear = self.find_ground(self.scene.read_all(window), codes, window)
        return values.astype(np.float32, copy=False), clear, codes

    def find_ground(
        self, bands: Sequence[Band], codes: Array, window: Window
    ) -> tuple[Array, Array]:
        """The stored values of `bands`, stacked, and where they show clear ground.

        An empty band or a quality band counts as zeros, so as not to spoil the others.
        """
        bands = [
            band if facts.is_measured else Band(np.zeros_like(band.raw))
            for band, facts in zip(bands, self.scene.bands)
        ]
        valid = find_valid(bands)
        clear = valid & shows_ground(codes) & ~self.read_missed_cloud(window)
        return stack_values(bands, valid), clear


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
    """A reference's thin cloud and shadow: where the ground shows through, and how to dehaze it."""

    read_flags: ReadMask  # where the ground shows through
    # Takes some bands, what was read of them, the window, and its veiled pixels.
    lift: Callable[[Sequence[BandFacts], list[Band], Window, Array], list[Band]]
    is_everywhere: bool  # so that there is little else to learn from


class Reference(NamedTuple):
    """Another date to fill from, and where it shows the ground."""

    scene: Scene
    read_clear: ReadMask | None = None
    veil: Veil | None = None
    is_optional: bool = False  # so that it is dropped if there is too little to learn from
    is_last_resort: bool = False

    @classmethod
    def from_mask(cls, scene: Scene, read_mask: ReadMask | None) -> Reference:
        """A reference that is clear where its mask shows ground, or everywhere if it has none."""
        return cls(scene, (lambda window: shows_ground(read_mask(window))) if read_mask else None)

    @property
    def predictors(self) -> list[BandFacts]:
        """The bands to learn from, in an order that does not depend on their file's."""
        bands = self.scene.bands
        useful = [band for band in bands if band.is_measured and band.role not in _ATMOSPHERIC]
        order = [*ROLES, ""]
        return sorted(useful, key=lambda band: order.index(band.role)) or [bands[0]]

    def read(self, window: Window, facts: Sequence[BandFacts] = ()) -> Observation:
        facts = facts or self.predictors
        bands = self.scene.read_bands(facts, window)
        valid = find_valid(bands)
        clear = valid & self.read_clear(window) if self.read_clear else valid
        veiled = np.zeros_like(clear)
        if self.veil and not clear.all():
            veiled = valid & ~clear & self.veil.read_flags(window)
        if self.veil and veiled.any():
            bands = self.veil.lift(facts, bands, window, veiled)
        return Observation(stack_values(bands, clear | veiled), clear, veiled)

    def select_training(self, seen: Observation) -> Array:
        return seen.usable if self.veil and self.veil.is_everywhere else seen.clear


def join_references(references: Sequence[Reference]) -> Reference:
    """One reference that has the bands of all, and shows the ground only where all do."""

    def read_bands(facts: Sequence[BandFacts], window: Window) -> list[Band]:
        """Read the predictor bands of every reference, whichever `facts` are asked for."""
        return [b for each in references for b in each.scene.read_bands(each.predictors, window)]

    def read_clear(window: Window) -> Array:
        flags = [each.read_clear(window) for each in references if each.read_clear]
        return np.all([np.ones(window.shape, bool), *flags], axis=0)

    name = " + ".join(each.scene.name for each in references)
    bands = [band for each in references for band in each.predictors]
    scene = replace(references[0].scene, name=name, bands=bands, roles={}, read_bands=read_bands)
    return Reference(scene, read_clear, is_optional=True)


def find_valid(bands: Sequence[Band]) -> Array:
    gaps = any_of(band.missing for band in bands)
    return np.ones(bands[0].raw.shape, bool) if gaps is None else ~gaps


def stack_values(bands: Sequence[Band], valid: Array) -> Array:
    """Stored values, with 0 in place of those that are not valid."""
    stored = np.stack([band.raw for band in bands])
    if not valid.all():
        np.copyto(stored, 0, where=~valid)
    return stored
