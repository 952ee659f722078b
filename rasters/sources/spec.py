"""The one description of a scene, which every tool starts from."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from ...core.arrays.band import Array, Band
from ...core.base.addresses import hide_secrets
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.dates.overpasses import Acquisition
from ...core.scenes.scene import BandFacts, guess_pixel_size
from ...core.sensors.bands import LEVEL_KEY, SURFACE
from ...core.sensors.dates import read_date, read_moment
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
    """The description of a scene: its files, bands, roles, units and grid.

    It pickles, and holds no file open. A band's address is its `Source` and its number there.
    """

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
    may_hold_offset: bool = False  # Sentinel-2's, though it is read as it is
    remote_versions: Sequence[str] = ()  # of those of its files that are on a server
    mask: Source | None = None  # one that came with it
    tiles: Sequence[SceneSpec] = ()  # if it is joined from several, whose first gives its bands

    @property
    def stamp(self) -> str:
        """A hash that changes with its files, with how they are read, and with the plugin."""
        tiles = [tile.stamp for tile in self.tiles]
        return stamp_files(
            (), self.files_stamp, self.remote_versions, self.image, self.sources, self.mask, tiles
        )

    @cached_property
    def area(self) -> Area:
        """The study area on its own pixels, with a margin."""
        return Area.around(self.grid, self.region)

    @property
    def has_mask(self) -> bool:
        return self.mask is not None or any(tile.has_mask for tile in self.tiles)

    @property
    def holds_one_value(self) -> bool:
        """Whether it is a file of one index, such as NDVI."""
        return len(self.bands) == 1 and not self.roles

    @property
    def has_day(self) -> bool:
        with suppress(UncloudedError):
            return bool(self.day)
        return False

    @property
    def has_changed(self) -> bool:
        return stamp_files(self.files) != self.files_stamp

    @property
    def pixel_size(self) -> float:
        """The side of a pixel in metres, or a usual one if the scene has no place on the map."""
        names = " ".join(band.description for band in self.bands)
        is_swath = "MODIS" in names or "mwir" in names
        usual = _SWATH_PIXEL_SIZE if is_swath else guess_pixel_size(self.grid.whole, self.roles)
        return self.grid.pixel_size() or usual

    @property
    def is_surface(self) -> bool:
        return self.metadata.get(LEVEL_KEY) == SURFACE

    @property
    def sun(self) -> Sun | None:
        return read_sun(self.metadata)

    @cached_property
    def day(self) -> datetime.date:
        """The day that it was taken. It raises if neither the metadata nor the name tells."""
        names = [band.description for band in self.bands]
        return read_date(self.metadata, hide_secrets(self.sources[0].path), DATE_KEY, names)

    @cached_property
    def acquisition(self) -> Acquisition:
        moment = read_moment(self.metadata, short_name(self.sources[0].path), self.day)
        return Acquisition(self.day, moment, self.metadata.get("PLATFORM", ""))

    def with_mask(self, mask: ImageLike | Source, feedback: Feedback = LOGGED) -> SceneSpec:
        source = mask if isinstance(mask, Source) else locate_source(mask, as_mask=True)
        source = source if source.region == self.region else replace(source, region=self.region)
        raster = source.open(feedback)
        files, versions = (
            [*self.files, *raster.files],
            [*self.remote_versions, *raster.remote_versions],
        )
        source.close()
        return replace(
            self, mask=source, files=files, files_stamp=stamp_files(files), remote_versions=versions
        )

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
