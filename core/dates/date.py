"""One date of a place, as functions that read its arrays. It may be in memory or in files."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Callable, NamedTuple

from ..arrays.band import Array, Band
from ..arrays.windows import MapBlocks, ReadMask, Window, map_in_turn
from ..clouds.limits import Levels
from .veil import Optics


class Site(NamedTuple):
    """The pixels that all the dates are read on."""

    pixels: Window
    pixel_size: float  # metres
    map_blocks: MapBlocks = map_in_turn


class BandFacts(NamedTuple):
    role: str  # or "" if it is not known
    scale: float = 1.0
    offset: float = 0.0
    is_empty: bool = False  # it has no data, though other bands have
    is_quality: bool = False  # flags or classes, which are never learnt from or filled

    @property
    def is_measured(self) -> bool:
        return not (self.is_empty or self.is_quality)


class Twin(NamedTuple):
    """A reference's band of the same kind as one of the image's, in like units."""

    place: int
    scale: float
    offset: float


class Reflectance(NamedTuple):
    """What the detector needs of a date."""

    roles: Collection[str]
    read: Callable[[Window], Mapping[str, Band]]
    levels: Levels
    optics: Optics  # of all the date's bands
    # A shadow's offset in pixels for each metre of height, if the sun's place is known.
    shadow_offset: Array | None = None


@dataclass(frozen=True)
class Date:
    name: str
    bands: Sequence[BandFacts]
    read_bands: Callable[[Sequence[int], Window], list[Band]]  # by their places in `bands`
    extent: Window  # the part of the site that it can cover
    reflectance: Reflectance | None = None  # None if its bands or units are not known
    read_mask: ReadMask | None = None  # a mask that came with it
    twins: Sequence[Twin] | None = None  # if it has one for every band of the image
    # A preview screens the same dates again at every change of a setting.
    surveys: dict[object, Any] = field(default_factory=dict)

    @property
    def places_with_data(self) -> list[int]:
        return [place for place, band in enumerate(self.bands) if band.is_measured]

    def read(self, window: Window) -> list[Band]:
        return self.read_bands(range(len(self.bands)), window)
