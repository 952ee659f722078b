"""A VRT that stands for a product, so that QGIS can show it without a copy of its pixels.

QGIS reads the VRT's own bands. Our tools follow its tag, and read the product.
"""

from __future__ import annotations

import json
import os
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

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
    root = ElementTree.Element(
        "VRTDataset", rasterXSize=str(grid.width), rasterYSize=str(grid.height)
    )
    if grid.transform:
        _add(root, "SRS", grid.crs)
        _add(root, "GeoTransform", ", ".join(map(repr, grid.transform)))
    _add_tags(root, {**imagery.metadata, **record_method("import"), LINK_KEY: json.dumps(link)})
    layers = product.list_bands(grid, feedback.silent())
    heights = product.sun_heights(grid)
    height = float(np.mean(heights(grid.whole))) if heights else 1
    for role, info in zip((role for role in ROLES if role in layers), imagery.bands.values()):
        band = _add(root, "VRTRasterBand", dataType="Float32", band=str(info.number))
        _add(band, "Description", info.description)
        _add(band, "NoDataValue", "nan")
        _add_tags(band, info.metadata)
        _add_source(band, layers[role][1], grid, 1 if is_thermal(role) else height)
    names = [info.description for info in imagery.bands.values()]
    return ElementTree.tostring(root, encoding="unicode"), names


def _add(parent: Any, tag: str, text: object = "", **attributes: str) -> Any:
    element = ElementTree.SubElement(parent, tag, attributes)
    element.text = str(text)
    return element


def _add_tags(parent: Any, tags: Any) -> None:
    metadata = _add(parent, "Metadata")
    for key, value in tags.items():
        _add(metadata, "MDI", value, key=key)


def _add_source(band: Any, layer: StoredLayer, grid: Grid, divisor: float) -> None:
    raster, number = layer.source, layer.number
    assert isinstance(raster, Raster)
    source = _add(band, "ComplexSource", resampling="bilinear")
    path = raster.path if raster.path.startswith("/vsi") else os.path.abspath(raster.path)
    _add(source, "SourceFilename", path, relativeToVRT="0")
    _add(source, "SourceBand", number)
    own = raster.grid
    (left, right), (top, bottom) = (
        grid.to_pixels(*own.to_map(np.array([0, own.width]), np.array([0, own.height])))
        if grid.transform
        else ((0, grid.width), (0, grid.height))
    )
    for tag, box in (("SrcRect", own.whole), ("DstRect", (left, top, right - left, bottom - top))):
        _add(
            source, tag, **{k: f"{v:.10g}" for k, v in zip(("xOff", "yOff", "xSize", "ySize"), box)}
        )
    info = raster.bands[number]
    _add(source, "NODATA", 0 if info.nodata is None else info.nodata)
    counts = np.linspace(1, 254 if info.dtype.itemsize == 1 else 65534, _KNOTS).round()
    values = layer.convert(counts).astype(np.float64) / divisor
    gain = (values[-1] - values[0]) / (counts[-1] - counts[0])
    if np.allclose(values, values[0] + gain * (counts - counts[0]), rtol=1e-4, atol=1e-5):
        _add(source, "ScaleRatio", gain)
        _add(source, "ScaleOffset", values[0] - gain * counts[0])
    else:
        _add(
            source, "LUT", ",".join(f"{count:g}:{value:g}" for count, value in zip(counts, values))
        )
