"""What holds an image's bands. Each kind gives its bands, and wraps results like itself."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays.band import Array, Pixels, cast_values, next_value
from ..arrays.windows import Window
from ..base.errors import UncloudedError
from ..sensors.bands import COLOURS

_MOST_BANDS = 40


class Plane(NamedTuple):
    """One band, with what its container says of it."""

    name: str
    values: Array  # (rows, columns)
    scale: float = 1
    offset: float = 0
    nodata: float | None = None
    file_dtype: np.dtype[Any] | None = None  # if it was 8-bit before its gaps became NaN

    @property
    def marker(self) -> float:
        """The value that a result has in its gaps."""
        if self.nodata is not None:
            return self.nodata
        return np.nan if self.values.dtype.kind == "f" else 0

    def store(self, pixels: Pixels) -> Array:
        """A result in this band's type."""
        values = pixels.values.astype(self.values.dtype)
        if pixels.values.dtype.kind == "f":
            values = cast_values(pixels.values, self.values.dtype)
        if self.nodata is not None:
            # A valid pixel moves by one step, so that it stays valid.
            values[values == self.nodata] = next_value(values.dtype.type(self.nodata))
        values[pixels.gaps()] = self.marker
        return np.ma.array(values, mask=pixels.gaps()) if np.ma.isMA(self.values) else values


class Container:
    """An image's bands in memory, and how to wrap results in the same kind of object.

    This base class is for a mapping from names to arrays, which says nothing of where or when they
    were taken.
    """

    def __init__(self, planes: Sequence[Plane], tags: Mapping[str, Any] = {}) -> None:
        shapes = {plane.values.shape for plane in planes}
        if len(shapes) != 1 or planes[0].values.ndim != 2 or not planes[0].values.size:
            raise UncloudedError(
                f"The bands have the shapes {sorted(shapes)}: give one or more arrays of the "
                "same (rows, columns)."
            )
        self.planes = planes
        self.tags = tags
        self.pixels = Window(0, 0, *planes[0].values.shape[::-1])

    def wrap_image(self, bands: Mapping[int, Array], nodata: float | None) -> Any:
        """Wrap new values for some of the planes, given by their places. Gaps hold `nodata`."""
        return {self.planes[place].name: values for place, values in bands.items()}

    def wrap_layer(self, values: Array, name: str) -> Any:
        """Wrap a mask, or another (rows, columns) array of classes."""
        return values

    def locate(self, window: Window) -> tuple[float, float] | None:
        """The longitude and latitude of a window's middle, or None. See `Site.locate`."""
        return None

    def measure_steps(self, window: Window) -> Array | None:
        """The metres east and north for each column and row, or None. See `Site.measure_steps`."""
        return None

    def matches(self, other: Container) -> bool:
        return self.pixels == other.pixels


class Picture(Container):
    """One array of (rows, columns, colours), as Pillow has it. Alpha is optional."""

    def __init__(self, values: Array) -> None:
        colours = np.moveaxis(values[..., : len(COLOURS)], 2, 0)
        self._alpha = values[..., len(COLOURS) :]
        if self._alpha.size:
            colours = np.ma.array(
                colours, mask=np.broadcast_to(values[..., -1] == 0, colours.shape)
            )
        super().__init__([Plane(role, plane) for role, plane in zip(COLOURS, colours)])

    @staticmethod
    def fits(values: Array) -> bool:
        """Whether an array has its colours last. No image of so many bands is so narrow."""
        return values.shape[2] in (3, 4) and min(values.shape[:2]) > _MOST_BANDS

    def wrap_image(self, bands: Mapping[int, Array], nodata: float | None) -> Array:
        colours = np.ma.dstack(list(bands.values()))
        if not self._alpha.size:
            return colours if np.ma.isMA(self.planes[0].values) else colours.data
        opaque = np.where(self._alpha == 0, self._alpha.max(), self._alpha)
        return np.dstack([colours.data, opaque * ~np.ma.getmaskarray(colours)[..., :1]])


class Cube(Container):
    """One array of (bands, rows, columns)."""

    def __init__(self, values: Array) -> None:
        super().__init__([Plane("", plane) for plane in values])

    def wrap_image(self, bands: Mapping[int, Array], nodata: float | None) -> Array:
        stack = np.ma.stack if np.ma.isMA(self.planes[0].values) else np.stack
        return stack(list(bands.values()))
