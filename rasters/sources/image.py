"""An input as the caller describes it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Union

from ...core.arrays.no_data import Ranges
from ...core.base.feedback import LOGGED, Feedback
from ...core.masks.coding import MaskCodes
from ..files import PathLike
from ..formats.raster import Raster
from ..formats.side_facts import find_data_file
from .products.link import read_link
from .source import Source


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
        return locate_source(self, zero_is_value=zero_is_value, as_mask=as_mask).open(feedback)


ImageLike = Union[Image, PathLike]
Images = Union[ImageLike, Iterable[ImageLike]]


def as_image(image: ImageLike) -> Image:
    return image if isinstance(image, Image) else Image(image)


def locate_source(image: ImageLike, **options: Any) -> Source:
    image = as_image(image)
    path = find_data_file(os.fspath(image.path))
    if link := read_link(path):
        path, options["hints"] = link
        options["in_place"] = True
    return Source(path, image.nodata, image.crs, image.codes, **options)


def list_images(images: Images) -> list[Image]:
    """The images as a list. One image needs no list around it."""
    if isinstance(images, (Image, str, os.PathLike)):
        return [as_image(images)]
    return [as_image(image) for image in images]
