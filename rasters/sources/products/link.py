"""A VRT that stands for a product, so that QGIS can show it without a copy of its pixels.

QGIS reads the VRT's own bands. Our tools follow its tag, and read the product.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from html import escape
from typing import cast

import numpy as np

from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.sensors.bands import ROLES, find_sensor, is_thermal
from ...formats.raster import Raster
from ...gdal_calls import open_dataset
from ...grids.grid import Grid
from ..tags import record_method
from .gridded import GriddedProduct, StoredLayer
from .product import Hints

LINK_KEY = "UNCLOUDED_PRODUCT"
_KNOTS = 64  # of the table that gives temperatures, which are not linear in the counts


def read_link(path: str) -> tuple[str, Hints] | None:
    """The product's path and what the user said of it, or None for any other file."""
    with suppress(UncloudedError, LookupError, TypeError, ValueError):
        if path.lower().endswith(".vrt"):
            link = json.loads(open_dataset(path).GetMetadataItem(LINK_KEY))
            sensor = find_sensor(link["sensor"])
            return link["path"], Hints("", link["date"], sensor, link["scale"], link["offset"])
    return None


def format_link(product: GriddedProduct, hints: Hints, feedback: Feedback) -> tuple[str, list[str]]:
    """The VRT's text, and the descriptions of its bands."""
    grid = product.native
    imagery = product.open_imagery(grid, True, feedback)
    link = {
        "path": os.path.abspath(product.path),
        "date": hints.date,
        "sensor": hints.sensor.name if hints.sensor else "",
        "scale": hints.scale,
        "offset": hints.offset,
    }
    parts = [
        _format_tags({**imagery.metadata, **record_method("import"), LINK_KEY: json.dumps(link)})
    ]
    if grid.transform:
        parts += [
            _leaf("SRS", grid.crs),
            _leaf("GeoTransform", ", ".join(map(str, grid.transform))),
        ]
    layers = product.list_bands(grid, feedback.progress_only())
    heights = product.sun_heights(grid)
    height = float(np.mean(heights(grid.whole))) if heights else 1
    for role, info in zip((role for role in ROLES if role in layers), imagery.bands.values()):
        band = [
            _leaf("Description", info.description),
            _leaf("NoDataValue", "nan"),
            _format_tags(info.metadata),
            _format_source(layers[role][1], grid, 1 if is_thermal(role) else height),
        ]
        parts.append(_element("VRTRasterBand", band, dataType="Float32", band=info.number))
    text = _element("VRTDataset", parts, rasterXSize=grid.width, rasterYSize=grid.height)
    return text, [info.description for info in imagery.bands.values()]


def _element(tag: str, children: Iterable[str] = (), **attributes: object) -> str:
    listed = "".join(f' {name}="{escape(str(value))}"' for name, value in attributes.items())
    return f"<{tag}{listed}>{''.join(children)}</{tag}>\n"


def _leaf(tag: str, text: object, **attributes: object) -> str:
    return _element(tag, [escape(str(text), quote=False)], **attributes)


def _format_tags(tags: Mapping[str, str]) -> str:
    return _element("Metadata", (_leaf("MDI", value, key=key) for key, value in tags.items()))


def _format_source(layer: StoredLayer, grid: Grid, divisor: float) -> str:
    # Only products whose bands are raster files can be linked.
    raster = cast(Raster, layer.source)
    own, info = raster.grid, raster.bands[layer.number]
    placed = (0, 0, grid.width, grid.height)
    if grid.transform:
        left, top = grid.to_pixels(*own.to_map(0, 0))
        right, bottom = grid.to_pixels(*own.to_map(own.width, own.height))
        placed = left, top, right - left, bottom - top
    path = raster.path if raster.path.startswith("/vsi") else os.path.abspath(raster.path)
    parts = [
        _leaf("SourceFilename", path, relativeToVRT=0),
        _leaf("SourceBand", layer.number),
        _format_box("SrcRect", own.whole[:4]),
        _format_box("DstRect", placed),
        _leaf("NODATA", 0 if info.nodata is None else info.nodata),
    ]
    counts = np.linspace(1, 254 if info.dtype.itemsize == 1 else 65534, _KNOTS).round()
    values = layer.convert(counts).astype(np.float64) / divisor
    gain = (values[-1] - values[0]) / (counts[-1] - counts[0])
    if np.allclose(values, values[0] + gain * (counts - counts[0]), rtol=1e-4, atol=1e-5):
        parts += [_leaf("ScaleRatio", gain), _leaf("ScaleOffset", values[0] - gain * counts[0])]
    else:
        knots = (f"{count:g}:{value:g}" for count, value in zip(counts, values))
        parts.append(_leaf("LUT", ",".join(knots)))
    return _element("ComplexSource", parts, resampling="bilinear")


def _format_box(tag: str, box: Iterable[float]) -> str:
    x, y, width, height = (f"{value:.10g}" for value in box)
    return _element(tag, xOff=x, yOff=y, xSize=width, ySize=height)
