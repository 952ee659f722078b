"""The files of one item, as reflectance on any grid."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ....core.arrays.band import Array, Pixels
from ....core.arrays.windows import Window
from ....core.base.addresses import is_web_address
from ....core.base.errors import UncloudedError
from ....core.base.text import tr
from ....core.sensors.bands import is_thermal, name_roles
from ....core.sensors.plausibility import SENTINEL_OFFSET
from ....core.series.offsets import lies_over_offset
from ...formats.remote import Download, RemoteRaster
from ...grids.align import Readable, align, find_overlap, overlaps
from ...grids.area import Region
from ...grids.crs import same_crs, to_wkt
from ...grids.grid import Grid
from ...web.session import Session, map_requests
from ..products.gridded import Layer
from .assets import Asset
from .collections import Scaling
from .items import Item, Offset

QUALITY = "quality"  # in place of a role
# No other driver may open an asset: a VRT, for one, could point at any file or server.
_DRIVERS = ["GTiff", "JP2OpenJPEG", "JP2KAK", "JP2ECW"]
_OVERVIEW_SIDE = 400  # pixels across a tile, by which its offset is judged
_DARK_ROLES = ("red", "swir22", "nir")  # dark over plants, water and snow


class View(NamedTuple):
    """One layer of a tile, aligned to a grid."""

    pixels: Readable
    window: Window  # of the grid, which the tile reaches


class _Part(NamedTuple):
    raster: RemoteRaster
    bands: list[int]
    window: Window


class Tile:
    """The remote files of one item, each opened when it is first needed. Thread-safe.

    Only downloads get threads of their own, as PROJ is slow to start on each new thread.
    """

    def __init__(self, item: Item, session: Session) -> None:
        is_tiff = all(asset.is_tiff for asset in item.bands.values())
        self.item, self._session = item, session if is_tiff else session.for_whole_files()
        self._assets = {**item.bands, **({QUALITY: item.quality[0]} if item.quality else {})}
        self._downloads: dict[str, Download] = {}
        self._rasters: dict[str, RemoteRaster] = {}
        self._opening, self._judging = threading.Lock(), threading.Lock()
        self._offset = item.offset

    def has(self, role: str) -> bool:
        return role in self._assets

    def open_files(self, roles: Sequence[str]) -> None:
        """Download the headers of some roles' files, in parallel."""
        if lacking := [role for role in roles if not self.has(role)]:
            raise refuse_without(lacking)
        with self._opening:
            hrefs = sorted({self._assets[role].href for role in roles} - set(self._downloads))
            for href in hrefs:
                if not is_web_address(href):
                    raise _refuse_address(href)
            downloads = map_requests(lambda href: Download(href, self._session), hrefs)
            self._downloads.update(zip(hrefs, downloads))

    def open(self, role: str) -> RemoteRaster:
        """A role's file. Unless it is a TIFF, all of it is downloaded."""
        self.open_files([role])
        asset = self._assets[role]
        with self._opening:
            if asset.href not in self._rasters:
                self._rasters[asset.href] = self._open_raster(asset, is_quality=role == QUALITY)
            raster = self._rasters[asset.href]
        if not (raster.grid.transform and raster.grid.crs and asset.number in raster.bands):
            text = tr("“{name}” has no place on the map, or lacks a band that the catalogue lists.")
            raise UncloudedError(text.format(name=raster.name))
        return raster

    def _open_raster(self, asset: Asset, *, is_quality: bool) -> RemoteRaster:
        download, (crs, transform, shape) = self._downloads[asset.href], asset.placement
        raster = RemoteRaster(
            asset.href, download, self._session, drivers=_DRIVERS, stored_only=True
        )
        own = raster.grid
        transform = own.transform or (transform if shape == own.whole.shape else None)
        raster.grid = replace(own, transform=transform, crs=own.crs or (crs and to_wkt(crs)))
        raster.code_bands = [asset.number] if is_quality else []
        return raster

    def find_grid(self, role: str, region: Region) -> Grid | None:
        """A file's grid, or None if it misses the region.

        The catalogue's word is taken where asking the file would mean downloading all of it.
        """
        asset = self._assets.get(role)
        if asset and not asset.is_tiff and all(asset.placement):
            crs, transform, (height, width) = asset.placement
            if region.find_window(stated := Grid(width, height, transform, to_wkt(crs))):
                return stated
        grid = self.open(role).grid
        return grid if region.find_window(grid) else None

    def close(self) -> None:
        """Free the disk of what was downloaded."""
        self._rasters.clear()
        self._downloads.clear()

    def view(self, role: str, grid: Grid) -> View | None:
        """A band as reflectance or kelvin, or the quality layer as it is stored."""
        raster = self.open(role)
        if not overlaps(raster.grid, grid):
            return None
        asset, source = self._assets[role], _Thinned(raster, _choose_step(raster, grid))
        if role == QUALITY:
            layer = Layer(source, np.asarray, asset.number)
        else:
            convert = partial(_calibrate, self._find_scaling(role), self._find_fills(role))
            layer = Layer(source, convert, asset.number)
        # In one CRS, pixels keep their measured values.
        is_smooth = role != QUALITY and not same_crs(raster.grid.crs, grid.crs)
        pixels = align(layer, grid, raster.name, smooth=is_smooth, may_miss=True)
        return View(pixels, find_overlap(source.grid, grid))

    def download(self, roles: Sequence[str], grid: Grid) -> None:
        """Download, in parallel, the blocks that reading `grid` will take."""
        parts = self._locate(roles, grid)
        map_requests(lambda part: part.raster.download(part.bands, part.window), parts)

    def measure_download(self, roles: Sequence[str], grid: Grid) -> int:
        """The bytes that reading some roles on `grid` takes."""
        parts = self._locate([role for role in roles if self._assets[role].is_tiff], grid)
        blocks = sum(part.raster.measure_download(part.bands, part.window) for part in parts)
        return blocks + self.measure_whole_files(roles)

    def measure_whole_files(self, roles: Sequence[str]) -> int:
        """The bytes of those roles' files that cannot be read in parts."""
        whole = [role for role in roles if not self._assets[role].is_tiff]
        self.open_files(whole)
        return sum(
            self._downloads[href].file.size for href in {self._assets[r].href for r in whole}
        )

    def _locate(self, roles: Sequence[str], grid: Grid) -> list[_Part]:
        self.open_files(roles)
        parts = []
        for role, raster in zip(roles, map(self.open, roles)):
            if overlaps(raster.grid, grid):
                window = find_overlap(grid, raster.grid)._replace(step=_choose_step(raster, grid))
                parts.append(_Part(raster, [self._assets[role].number], window))
        return parts

    def _find_fills(self, role: str) -> list[float]:
        asset = self._assets[role]
        fills = asset.fill, self.item.collection.fill, self.open(role).bands[asset.number].nodata
        return [fill for fill in fills if fill is not None]

    def _find_scaling(self, role: str) -> Scaling:
        """The scale and offset of a band.

        The catalogue's claim comes first, then what we know, and then the file's own tags.
        """
        asset, collection = self._assets[role], self.item.collection
        band = self.open(role).bands[asset.number]
        if None in (asset.scale, asset.offset) and band.dtype.kind != "f" and not band.has_units:
            asset = self._borrow_scaling(role)
        known = collection.temperature if is_thermal(role) else collection.reflectance
        if not (known or asset.scale or band.has_units or band.dtype.kind == "f"):
            text = tr(
                "The catalogue does not say how the numbers of “{name}” become reflectance: "
                "download the scene yourself, and give its scale."
            )
            raise UncloudedError(text.format(name=self.open(role).name))
        usual = known or Scaling(band.scale, band.offset)
        scale = asset.scale or usual.scale
        if self.item.offset is Offset.AS_DECLARED:
            return Scaling(scale, asset.offset or usual.offset)
        return Scaling(scale, -SENTINEL_OFFSET if self._holds_offset(scale) else 0)

    def _borrow_scaling(self, role: str) -> Asset:
        """A band that the catalogue says nothing of, with what it says of all the others alike."""
        asset = self._assets[role]
        alike = (a for r, a in self.item.bands.items() if is_thermal(r) == is_thermal(role))
        claims = {(other.scale, other.offset or 0) for other in alike if other.scale}
        if asset.scale:
            # Only its offset is missing, and that of a band with another scale says nothing.
            claims = {
                (scale, offset) for scale, offset in claims if scale == asset.scale and offset
            }
            return asset._replace(offset=claims.pop()[1]) if len(claims) == 1 else asset
        if len(claims) > 1:
            text = tr("The catalogue gives “{name}” no scale, and its other bands different ones.")
            raise UncloudedError(text.format(name=self.open(role).name))
        scale, offset = claims.pop() if claims else (None, None)
        return asset._replace(scale=scale, offset=offset if asset.offset is None else asset.offset)

    def _holds_offset(self, scale: float) -> bool:
        with self._judging:
            if self._offset is Offset.IN_DOUBT:
                roles = filter(self.has, _DARK_ROLES)
                has_room = all(self._has_room(role, scale) for role in roles)
                self._offset = Offset.PRESENT if has_room else Offset.ABSENT
        return self._offset is Offset.PRESENT

    def _has_room(self, role: str, scale: float) -> bool:
        """Whether the darkest ground of the whole tile is bright enough to hold the offset."""
        raster = self.open(role)
        window = raster.grid.whole.thin_to(_OVERVIEW_SIDE)
        stored = raster.read([self._assets[role].number], window).values
        return lies_over_offset(stored[stored > 0] * scale)


def _calibrate(scaling: Scaling, fills: Sequence[float], stored: Array) -> Array:
    values = stored.astype(np.float32) * np.float32(scaling.scale) + np.float32(scaling.offset)
    for fill in set(fills):
        values[stored == fill] = np.nan
    return values


def _choose_step(raster: RemoteRaster, grid: Grid) -> int:
    """The step of the coarsest overview that is as fine as `grid`. Overviews halve their size."""
    if same_crs(grid.crs, raster.grid.crs):
        ratio = _measure_column(grid) / _measure_column(raster.grid)
    else:
        ratio = (grid.pixel_size() or 1) / (raster.grid.pixel_size() or math.inf)
    ratio = min(1.05 * ratio, *raster.grid.whole.shape)
    is_allowed = raster.may_use_overviews(raster.code_bands)
    return 2 ** int(math.log2(ratio)) if raster.has_overviews and is_allowed and ratio > 1 else 1


def _measure_column(grid: Grid) -> float:
    """The width of a grid's pixel, in the units of the CRS."""
    return math.dist(grid.to_map(0, 0), grid.to_map(1, 0))


class _Thinned(NamedTuple):
    """Every `step`-th pixel of a raster, which GDAL takes from an overview."""

    source: Readable
    step: int

    @property
    def grid(self) -> Grid:
        full, step = self.source.grid, self.step
        return full.crop(Window(0, 0, full.width // step * step, full.height // step * step, step))

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        return self.source.read(bands, Window(*(value * self.step for value in window)))


def _refuse_address(href: str) -> UncloudedError:
    if href.lower().startswith(("s3:", "gs:")):
        message = tr(
            "This collection's files are in cloud storage that needs an account and a payment: "
            "use the Planetary Computer, where Landsat and Sentinel-2 Level-2A are open."
        )
    else:
        message = tr("The catalogue gives no http or https address for a file, so it is not read.")
    return UncloudedError(message, "url")


def refuse_without(roles: Sequence[str]) -> UncloudedError:
    text = tr("The catalogue has no GeoTIFF or JPEG 2000 file of these bands: {roles}.")
    return UncloudedError(text.format(roles=name_roles(roles)))
