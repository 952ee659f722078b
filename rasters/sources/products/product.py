"""What every reader offers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import Callable, NamedTuple

from ....core.arrays.band import Array
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.bands import Sensor
from ...files import short_name
from ...formats.raster import Raster
from ...grids.grid import Grid
from ...grids.target_grid import GridRequest


class Hints(NamedTuple):
    """What the user says of a product whose files may not."""

    geolocation: str = ""
    date: str = ""
    sensor: Sensor | None = None
    scale: float | None = None
    offset: float | None = None


class Imagery(NamedTuple):
    descriptions: Sequence[str]
    # Gives float32 (bands, rows, columns) in reflectance or kelvin, with NaN for no data, for some
    # places in `descriptions`.
    read: Callable[[Window, Sequence[int]], Array]
    metadata: Mapping[str, str]


class Product(ExitStack):
    """Use as a context, which closes its files."""

    block_size: tuple[int, int] | None = None  # if the usual one does not suit it

    def __init__(self, path: str, kind: str) -> None:
        super().__init__()
        self.path, self.name, self.kind = path, short_name(path), kind
        self.files = [path]
        self._rasters: list[Raster] = []
        self.date = ""
        self.metadata: dict[str, str] = {}

    @property
    def has_overviews(self) -> bool:
        return all(raster.has_overviews for raster in self._rasters)

    def release(self) -> None:
        """Let go of its files. A later read opens them again."""
        for raster in self._rasters:
            raster.close()

    def choose_grid(self, request: GridRequest, feedback: Feedback) -> Grid:
        """The one grid for both the imagery and the quality band."""
        raise NotImplementedError

    def open_imagery(self, grid: Grid, sun_correction: bool, feedback: Feedback) -> Imagery:
        raise self.refuse_without_imagery()

    def refuse_without_imagery(self) -> UncloudedError:
        message = tr(
            "“{name}” is {kind}, which holds no imagery: run “Decode quality band” on it, or "
            "import the product that has the scene's bands.",
            name=self.name,
            kind=self.kind,
        )
        return UncloudedError(message)

    def refuse_night(self) -> UncloudedError:
        message = tr(
            "“{name}” was taken at night, so it has no reflectance: choose a daytime scene.",
            name=self.name,
        )
        return UncloudedError(message)

    def open_quality(self, grid: Grid, feedback: Feedback) -> Callable[[Window], Array]:
        """A reader of the provider's own cloud mask, in our codes."""
        message = tr(
            "“{name}” is {kind} with no quality band that can be decoded: use a MOD35, MOD09, "
            "Landsat Collection or Sentinel-2 L2A product, or run “Detect clouds automatically”.",
            name=self.name,
            kind=self.kind,
        )
        raise UncloudedError(message)
