"""The one description of a scene, which every tool starts from."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...core.arrays.band import Array, Band
from ...core.base.addresses import hide_secrets
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.scenes.scene import USUAL_PIXEL_SIZE, BandFacts
from ...core.sensors.bands import LEVEL_KEY, SURFACE
from ...core.sensors.dates import read_date, read_time
from ...core.sensors.sun import Sun, read_sun
from ..files import short_name, stamp_files
from ..formats.band_info import BandInfo
from ..grids.area import WHOLE_IMAGE, Area, Region
from ..grids.grid import Grid
from .image import Image, ImageLike, locate_source
from .source import Source
from .tags import DATE_KEY

_SWATH_PIXEL_SIZE = 1000  # metres, of MODIS bands that have no place


@dataclass(frozen=True)
class SceneSpec:
    """It pickles, and holds no file open. A band's address is its `Source` and its number there."""

    image: Image  # what the user said of it
    name: str
    sources: Sequence[Source]  # the image's own file comes first
    bands: Sequence[BandFacts]
    tags: Sequence[BandInfo]  # of each band, for an output that is like it
    roles: Mapping[str, BandFacts]
    grid: Grid
    metadata: Mapping[str, str]
    files: Sequence[str]
    files_stamp: str  # as they were when it was described
    is_striped: bool
    block_size: tuple[int, int] | None  # if its source needs smaller blocks than the usual ones
    question: UncloudedError | None  # why its reflectance is not known
    region: Region = WHOLE_IMAGE
    mask: Source | None = None  # one that came with it
    tiles: Sequence[SceneSpec] = ()  # if it is joined from several, whose first gives its bands

    @property
    def stamp(self) -> str:
        """Changes with its files, with how they are read, and with the plugin."""
        tiles = [tile.stamp for tile in self.tiles]
        return stamp_files((), self.files_stamp, self.image, self.sources, self.mask, tiles)

    @cached_property
    def area(self) -> Area:
        """The study area on its own pixels, with a margin."""
        return Area.around(self.grid, self.region)

    @property
    def has_mask(self) -> bool:
        return self.mask is not None or any(tile.has_mask for tile in self.tiles)

    @property
    def has_changed(self) -> bool:
        return stamp_files(self.files) != self.files_stamp

    @property
    def pixel_size(self) -> float:
        """In metres."""
        names = " ".join(band.description for band in self.bands)
        is_swath = "MODIS" in names or "mwir" in names
        return self.grid.pixel_size() or (_SWATH_PIXEL_SIZE if is_swath else USUAL_PIXEL_SIZE)

    @property
    def is_surface(self) -> bool:
        return self.metadata.get(LEVEL_KEY) == SURFACE

    @property
    def sun(self) -> Sun | None:
        return read_sun(self.metadata)

    @property
    def day(self) -> datetime.date:
        """It raises if neither the metadata nor the name tells."""
        names = [band.description for band in self.bands]
        return read_date(self.metadata, hide_secrets(self.sources[0].path), DATE_KEY, names)

    @property
    def time(self) -> str:
        return read_time(self.metadata, short_name(self.sources[0].path))

    def with_mask(self, mask: ImageLike | Source, feedback: Feedback = LOGGED) -> SceneSpec:
        source = mask if isinstance(mask, Source) else locate_source(mask, as_mask=True)
        source = replace(source, region=self.region)
        files = [*self.files, *source.open(feedback).files]
        source.close()
        return replace(self, mask=source, files=files, files_stamp=stamp_files(files))

    def sample_values(self, place: int) -> Array:
        """Some valid values of a band, with its tagged scale and offset applied."""
        source, number = self.bands[place].address
        tags = self.tags[place]
        return Band(source.open().sample_values(number), tags.scale, tags.offset).values()

    def drop_samples(self) -> None:
        for source in self.sources:
            source.open().drop_sample()
        for tile in self.tiles:
            tile.drop_samples()

    def close(self) -> None:
        """Let go of the files that reading has opened. A later read opens them again."""
        for source in filter(None, (*self.sources, self.mask, *self.tiles)):
            source.close()
