"""What an output raster is: its bands, tags and colours."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.no_data import fits_type
from ...core.masks.codes import LEGEND, NO_DATA, LegendEntry
from ..files import PathLike
from ..sources.spec import SceneSpec


class OutputBand(NamedTuple):
    description: str
    scale: float = 1.0
    offset: float = 0.0
    metadata: Mapping[str, str] = {}
    colour: int = 0
    palette: Sequence[tuple[int, ...]] = ()
    categories: Sequence[str] = ()


@dataclass(frozen=True)
class Output:
    """The description of a raster to write: its path, type, bands, tags and legend.

    With `nodata` None, the writer marks gaps only if there turn out to be some.
    """

    path: PathLike
    dtype: Any
    bands: Sequence[OutputBand]
    nodata: float | None = None
    metadata: Mapping[str, str] = field(default_factory=dict)
    legend: Mapping[int, LegendEntry] = field(default_factory=dict)
    # Whether a valid pixel that equals `nodata` is moved by one step, so that it stays valid.
    protect_values: bool = False
    # What gaps hold if `nodata` is None. By default it is NaN, or the least value of the type.
    spare_value: int | None = None


def class_output(
    path: PathLike,
    metadata: Mapping[str, str],
    legend: Mapping[int, LegendEntry] = LEGEND,
    description: str = "mask",
) -> Output:
    """One Byte band of classes, by default those of a mask."""
    return Output(path, np.uint8, [OutputBand(description)], NO_DATA, metadata, legend)


def output_like(
    path: PathLike, spec: SceneSpec, metadata: Mapping[str, str], places: Iterable[int] = ()
) -> Output:
    """An output with a scene's data type, band names, units and tags, for some bands or all."""
    tags = [spec.tags[place] for place in places] or spec.tags
    bands = [
        OutputBand(b.description, b.scale, b.offset, _portable(b.metadata), b.colour) for b in tags
    ]
    dtype = np.result_type(*(band.dtype for band in tags))
    nodata = tags[0].nodata
    if nodata is not None and not fits_type(nodata, dtype):
        nodata = None
    metadata = {**_portable(spec.metadata), **metadata}
    return Output(path, dtype, bands, nodata, metadata, protect_values=True)


def masked_output(
    path: PathLike, spec: SceneSpec, metadata: Mapping[str, str], places: Sequence[int] = ()
) -> Output:
    """An output for a scene with pixels blanked.

    The other pixels keep their values, and classes their legend.
    """
    like = replace(output_like(path, spec, metadata, places), protect_values=False)
    if not path or len(like.bands) > 1:
        return like
    place = places[0] if places else 0
    tags = spec.tags[place]
    band = like.bands[0]._replace(palette=tags.palette, categories=tags.categories)
    return replace(like, bands=[band], spare_value=_find_spare_value(spec, place))


def _find_spare_value(spec: SceneSpec, place: int) -> int | None:
    """The highest value that no class has. In a single unsigned band, 0 is too often real."""
    tags = spec.tags[place]
    if tags.dtype.kind != "u" or tags.dtype.itemsize > 4:
        return None
    source, number = spec.bands[place].address
    named = (value for value, name in enumerate(tags.categories) if name)
    used = {*np.unique(source.open().sample_values(number)).tolist(), *named}
    return next((v for v in range(np.iinfo(tags.dtype).max, 0, -1) if v not in used), None)


def _portable(metadata: Mapping[str, str]) -> dict[str, str]:
    """The metadata without the items that describe the old pixels or the old format."""
    stale = ("STATISTICS_", "NETCDF_", "NC_GLOBAL", "_FillValue")
    return {key: value for key, value in metadata.items() if not key.startswith(stale)}
