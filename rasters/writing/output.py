"""What an output raster is: its bands, tags and colours."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...core.masks.codes import LEGEND, NO_DATA, LegendEntry
from ..files import PathLike
from ..formats.raster import fits_type
from ..sources.spec import SceneSpec


class OutputBand(NamedTuple):
    description: str
    scale: float = 1.0
    offset: float = 0.0
    metadata: Mapping[str, str] = {}
    colour: int = 0


@dataclass(frozen=True)
class Output:
    """With `nodata` None, the writer marks gaps only if there turn out to be some."""

    path: PathLike
    dtype: Any
    bands: Sequence[OutputBand]
    nodata: float | None = None
    metadata: Mapping[str, str] = field(default_factory=dict)
    legend: Mapping[int, LegendEntry] = field(default_factory=dict)
    # Whether a valid pixel that equals `nodata` is moved by one step, so that it stays valid.
    protect_values: bool = False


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


def _portable(metadata: Mapping[str, str]) -> dict[str, str]:
    """Without the items that describe the old pixels or the old format."""
    stale = ("STATISTICS_", "NETCDF_", "NC_GLOBAL", "_FillValue")
    return {key: value for key, value in metadata.items() if not key.startswith(stale)}
