"""An input as the caller describes it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Union

from .raster import Ranges, Raster

PathLike = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True)
class Image:
    """A raster file, with whatever the file does not say about itself.

    Attributes
    ----------
    bands : for a role, a band number of this file, or another file. Other roles are found
        from the band names.
    scale, offset : reflectance = stored × scale + offset. None takes the file's own.
    nodata : one more stored value that means no data, or (low, high) ranges by band number.
    crs : one to use in place of the file's.
    """

    path: PathLike
    bands: Mapping[str, int | ImageLike] = field(default_factory=dict)
    scale: float | None = None
    offset: float | None = None
    nodata: float | Mapping[int, Ranges] | None = None
    crs: str = ""

    def open(self, *, zero_is_value: bool = False) -> Raster:
        ranges = self.nodata
        if ranges is not None and not isinstance(ranges, Mapping):
            ranges = {0: [(ranges, ranges)]}
        return Raster(
            os.fspath(self.path), extra_nodata=ranges, zero_is_value=zero_is_value, crs=self.crs
        )


ImageLike = Union[Image, PathLike]


def as_image(image: ImageLike) -> Image:
    return image if isinstance(image, Image) else Image(image)
