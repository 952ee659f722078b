"""What every reader offers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import Callable, NamedTuple

import numpy as np

from ....core.arrays.band import Array, Pixels
from ....core.arrays.windows import ReadMask, Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.codes import NO_DATA
from ....core.sensors.bands import Sensor
from ...files import short_name
from ...formats.band_info import BandInfo
from ...formats.raster import Raster
from ...formats.side_facts import BITS_KEY
from ...grids.grid import Grid
from ...grids.target_grid import GridRequest
from ..tags import DATE_KEY, record_units

NIGHT, NO_IMAGERY = "night", "imagery"  # the fields of those refusals
_LARGE, _OVERVIEW_SIDE = (
    2000,
    200,
)  # pixels across: a scene that is sampled coarsely, and that sample


class Hints(NamedTuple):
    """What the user says of a product whose files may not."""

    geolocation: str = ""
    date: str = ""
    sensor: Sensor | None = None
    scale: float | None = None
    offset: float | None = None
    band_files: tuple[tuple[str, str], ...] = ()  # (band, path), if they have been found already
    # For each band of raw counts in turn: radiance = gain × count + bias.
    gains: tuple[float, ...] = ()
    biases: tuple[float, ...] = ()


class Product(ExitStack):
    """A satellite product, which gives calibrated imagery and its provider's mask on a grid.

    Use it as a context, which closes its files.
    """

    block_size: tuple[int, int] | None = None  # if the usual one does not suit it
    may_hold_offset = False  # Sentinel-2's, as is found when its imagery is opened
    count_bits = 0  # the same, if its bands stay raw counts

    def __init__(self, path: str, kind: str) -> None:
        super().__init__()
        self.path, self.name, self.kind = path, short_name(path), kind
        self.files = [path]
        self.rasters: list[Raster] = []
        self.date = ""
        self.metadata: dict[str, str] = {}

    @property
    def has_overviews(self) -> bool:
        return all(raster.has_overviews for raster in self.rasters)

    @property
    def has_quality(self) -> bool:
        """Whether it comes with its provider's cloud mask."""
        return False

    def release(self) -> None:
        """Let go of its files. What was slow to decode is kept until the product is closed."""
        for raster in self.rasters:
            raster.release()

    def choose_grid(self, request: GridRequest, feedback: Feedback) -> Grid:
        """The one grid for both the imagery and the quality band."""
        raise NotImplementedError

    def open_imagery(self, grid: Grid, sun_correction: bool, feedback: Feedback) -> ProductRaster:
        raise self.refuse_without_imagery()

    def open_land(self, grid: Grid) -> ReadMask | None:
        """A reader of its provider's flags of land, if it has those."""
        return None

    def refuse_without_imagery(self) -> UncloudedError:
        message = tr(
            "“{name}” is {kind}, which holds no imagery: run “Decode quality band” on it, or "
            "import the product that has the scene's bands.",
            name=self.name,
            kind=self.kind,
        )
        return UncloudedError(message, NO_IMAGERY)

    def refuse_night(self) -> UncloudedError:
        message = tr(
            "“{name}” was taken at night, so it has no reflectance: choose a daytime scene.",
            name=self.name,
        )
        return UncloudedError(message, NIGHT)

    def open_quality(self, grid: Grid, feedback: Feedback) -> Callable[[Window], Array]:
        """A reader of the provider's own cloud mask, in our codes."""
        message = tr(
            "“{name}” is {kind} with no quality band that can be decoded: use a MOD35, MOD09, "
            "Landsat Collection or Sentinel-2 L2A product, or run “Detect clouds automatically”.",
            name=self.name,
            kind=self.kind,
        )
        raise UncloudedError(message)


class ProductRaster(Raster):
    """A product's bands or its provider's cloud mask, read as if they had been imported.

    For some places in `descriptions`, `read_planes` gives (bands, rows, columns) of float32
    reflectance or kelvin, with NaN for no data, or else of mask codes.
    """

    is_striped = False

    def __init__(
        self,
        product: Product,
        grid: Grid,
        descriptions: Sequence[str],
        read_planes: Callable[[Window, Sequence[int]], Array],
        metadata: Mapping[str, str],
    ) -> None:
        self._product = product
        self.path, self.name, self.files = product.path, product.name, product.files
        self.grid = grid
        self.read_planes = read_planes
        self.has_overviews, self.block_size = product.has_overviews, product.block_size
        self.may_hold_offset = product.may_hold_offset
        self.metadata = {**metadata, DATE_KEY: product.date}
        counts = {BITS_KEY: str(product.count_bits)} if product.count_bits else {}
        self.bands = {
            number: BandInfo(number, text, np.dtype(np.uint8), 1, 0, NO_DATA, {})
            if text == "mask"
            else BandInfo(
                number, text, np.dtype(np.float32), 1, 0, np.nan, counts or record_units(text)
            )
            for number, text in enumerate(descriptions, 1)
        }

    @property
    def has_quality(self) -> bool:
        return self._product.has_quality

    def open_land(self, grid: Grid) -> ReadMask | None:
        return self._product.open_land(grid)

    def _take_sample(self) -> Pixels:
        """A sample of the pixels, from an overview if a large scene has one and is read whole.

        Patches from all over JPEG 2000 would cost whole tiles, and its overviews are quick.
        """
        whole = self.grid.whole
        if self.focus or not self.has_overviews or max(whole.shape) < _LARGE:
            return super()._take_sample()
        pixels = self.read(
            list(self.bands), whole._replace(step=max(whole.shape) // _OVERVIEW_SIDE)
        )
        return Pixels(*(part.reshape(len(part), -1) for part in (pixels.values, pixels.gaps())))

    def hold(self) -> None:
        for raster in self._product.rasters:
            raster.hold()

    def close(self) -> None:
        self._product.release()

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        values = self.read_planes(window, [number - 1 for number in bands])
        missing = values == NO_DATA if values.dtype == np.uint8 else np.isnan(values)
        return Pixels(values, missing if missing.any() else None)
