"""An input as the caller describes it."""

from __future__ import annotations

import copy
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Union

from ...core.base.feedback import LOGGED, Feedback
from ...core.masks.coding import MaskCodes
from ..files import PathLike
from ..formats.raster import Ranges, Raster


@dataclass(frozen=True)
class Image:
    """A raster file or a product as downloaded, with whatever it does not say about itself.

    Attributes
    ----------
    bands : for a role, a band number of this file, or another file. Other roles are found
        from the band names.
    scale, offset : reflectance = stored × scale + offset. None takes the file's own.
    nodata : one more stored value that means no data, or (low, high) ranges by band number.
    crs : one to use in place of the file's.
    codes : for a mask, what its values mean.

    A product as downloaded is read as reflectance, with the gaps that its metadata gives. So
    `scale` and `offset` apply to that reflectance, and `nodata` is not used.
    """

    path: PathLike
    bands: Mapping[str, int | ImageLike] = field(default_factory=dict)
    scale: float | None = None
    offset: float | None = None
    nodata: float | Mapping[int, Ranges] | None = None
    crs: str = ""
    codes: MaskCodes | None = None

    def open(
        self, *, zero_is_value: bool = False, as_mask: bool = False, feedback: Feedback = LOGGED
    ) -> Raster:
        # Products are made of rasters, so this cannot come at the top.
        from .as_raster import ProductRaster, is_whole_product

        if is_whole_product(os.fspath(self.path)):
            return ProductRaster(os.fspath(self.path), feedback, as_mask=as_mask, crs=self.crs)
        ranges = self.nodata
        if ranges is not None and not isinstance(ranges, Mapping):
            ranges = {0: [(ranges, ranges)]}
        return Raster(
            os.fspath(self.path), extra_nodata=ranges, zero_is_value=zero_is_value, crs=self.crs
        )


@dataclass(frozen=True)
class OpenImage(Image):
    """An image whose file is open already, for work that reads it in several ways."""

    raster: Raster | None = field(default=None, compare=False)

    def open(
        self, *, zero_is_value: bool = False, as_mask: bool = False, feedback: Feedback = LOGGED
    ) -> Raster:
        if self.raster is None or as_mask:
            return super().open(zero_is_value=zero_is_value, as_mask=as_mask, feedback=feedback)
        # Copies share the open file, and each has its own idea of what 0 means.
        raster = copy.copy(self.raster)
        raster.zero_is_value = zero_is_value
        return raster


ImageLike = Union[Image, PathLike]


def as_image(image: ImageLike) -> Image:
    return image if isinstance(image, Image) else Image(image)


def open_once(source: ImageLike, feedback: Feedback = LOGGED) -> Image:
    image = as_image(source)
    if isinstance(image, OpenImage):
        return image
    given = {each.name: getattr(image, each.name) for each in fields(Image)}
    given["bands"] = {r: b if isinstance(b, int) else open_once(b) for r, b in image.bands.items()}
    return OpenImage(**given, raster=image.open(feedback=feedback))
